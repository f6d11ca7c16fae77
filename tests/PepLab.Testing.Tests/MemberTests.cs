using PepLab.Analysis;
using PepLab.Testing.Instances;
using PepLab.Testing.Members;
using PepLab.Testing.Models;

namespace PepLab.Testing.Tests;

/// <summary>The real members, against the interpolation conditions that certificates rest on.</summary>
public class MemberTests
{
    private const int Size = 3;

    [Theory]
    [InlineData("function f : convex()")]
    [InlineData("function f : strongly_convex(1/5)")]
    [InlineData("function f : smooth_convex(3)")]
    [InlineData("function f : smooth_strongly_convex(1/5, 3)")]
    [InlineData("function f : smooth(2)")]
    [InlineData("function f : strongly_convex(-1/5)")]
    [InlineData("function f : smooth_strongly_convex(-1/5, 3)")]
    [InlineData("function f : support()")]
    [InlineData("operator f : averaged(1/4)")]
    [InlineData("operator f : pseudocontractive(1/2)")]
    [InlineData("operator f : strongly_monotone(-1/5)")]
    [InlineData("function f : quadratic(1/5, 3)")]
    [InlineData("function f : indicator()")]
    [InlineData("operator f : monotone()")]
    [InlineData("operator f : strongly_monotone(1/5)")]
    [InlineData("operator f : cocoercive(2)")]
    [InlineData("operator f : lipschitz(2)")]
    [InlineData("operator f : negatively_comonotone(1/5)")]
    [InlineData("operator f : linear(2)")]
    [InlineData("operator f : symmetric_linear(-1, 2)")]
    [InlineData("operator f : skew_linear(2)")]
    [InlineData("operator f : lipschitz_strongly_monotone(1/5, 2)")]
    [InlineData("operator f : cocoercive_strongly_monotone(1/5, 2)")]
    public void The_extension_of_any_data_meets_the_conditions_of_its_class(string declaration)
    {
        bool isFunction = declaration.StartsWith("function", StringComparison.Ordinal);
        Oracle declared = (Oracle)Model($"{declaration}\nmaximize 0").Oracles[0];
        string Step(string step, int k) => $"{(isFunction ? "prox" : "resolvent")}(f, {step}, x[{k}])";
        string Plain(int k) => isFunction ? $"grad(f, x[{k}])" : $"f(x[{k}])";
        string[] calls =
            declared.Class is Indicator or NegativelyComonotone ? [Step("1", 1), Step("1/2", 2), Step("3", 3)]
            : declared.Class.Weakness is not null ? [Step("1", 1), Step("1/2", 2), Plain(3)]
            : [Plain(1), Plain(2), declared.Class is Linear ? "adjoint(f, x[3])" : Plain(3)];
        string solution = declared.Class is Smooth ? "xs = minimizer(f)\n" : "";
        var model = new TestedModel(
            Model($"{declaration}\n{solution}x = [point() for k in 1..3]\nanswers = [{string.Join(", ", calls)}]\nmaximize 0"));
        ConditionSet conditions = model.Opened.BuildConditions();
        Sample[] samples = [.. model.Oracles[0].Samples];

        var dice = new Dice(new(4), Size);
        double[] Vector() => dice.UnitVector().Times(2 * dice.Scale());
        for (int trial = 0; trial < 25; trial++)
        {
            Jet[] jets = [.. Enumerable.Range(0, 6)
                .Select(k => new Jet(Vector(), Vector().Times(k == 0 && solution != "" ? 0 : 1), dice.Scale()))];
            Dictionary<string, double[]> points = model.All<FreeVector>()
                .ToDictionary(free => free.Vector.Key, free => free.Vector is SolutionVector ? jets[0].Point : Vector());
            var run = new ModelRun(new(model, new(Size, points, new() { ["f"] = new(jets, jets[3..]) })));
            double Of(Scalar scalar) => run.Evaluate(scalar).Value;

            Assert.All(conditions.Singles, single =>
                Assert.InRange(Of(single.Excess), single.IsEquality ? -1e-8 : double.MinValue, 1e-8));
            Assert.All(conditions.Matrices, matrix => Assert.All(
                Enumerable.Range(0, matrix.Order), i => Assert.True(Of(matrix.Entry(i, i)) > -1e-8)));
            bool hasPairs = !declared.Class.IsLinear && declared.Class is not Quadratic;
            Assert.All(
                from a in samples from b in samples where hasPairs select Of(declared.Class.PairExcess(a, b)),
                excess => Assert.True(excess <= 1e-8, $"{excess}"));
        }
    }

    [Fact]
    public void The_worst_case_of_gradient_descent_is_the_Huber_function_of_Drori_and_Teboulle()
    {
        PepProblem problem = Model("gradient-descent", "N=3");
        Instance worst =
            Instance.FromWorstCase(problem, Certifier.Certify(problem, new() { FindWorstCase = true }).WorstCase);
        double[] x = worst.Points["x"], origin = worst.Points["xs"];
        Assert.Equal(0, origin.Norm());
        // The method visits neither of these points.
        Assert.Equal(0.8 / 7 - 1.0 / 98, worst.Value("f", x.Times(0.8)) - worst.Value("f", origin), 1e-5);
        Assert.Equal(0, worst.Gradient("f", x.Times(0.1)).Minus(x.Times(0.1)).Norm(), 1e-5);
    }

    [Fact]
    public void Random_instances_start_on_the_edge_of_the_assumptions_and_follow_their_seed()
    {
        double[][] Starts(int seed) =>
            [.. Instance.Random(Model("sgd-interpolation"), seed).Take(10).Select(i => i.Points["x"].Minus(i.Points["xs"]))];
        Assert.Equal(Starts(1), Starts(1));
        Assert.NotEqual(Starts(1), Starts(2));
        Assert.All(Starts(1), start => Assert.Equal(1, start.Norm(), 1e-12));
    }

    [Fact]
    public void Random_members_keep_the_bounds_of_their_class() => Assert.All(
        Instance.Random(Model(
            "function f : lipschitz_convex(1/10)\nfunction C : indicator(D = 1/3)\nx = point()\nmaximize 0")).Take(20),
        instance =>
        {
            double[] far = instance.Points["x"].Times(1e3);
            Assert.InRange(instance.Gradient("f", far).Norm(), 0, 0.1 + 1e-12);
            Assert.InRange(
                instance.Prox("C", 1, far).Minus(instance.Prox("C", 1, far.Times(-1))).Norm(), 0, 1.0 / 3 + 1e-12);
            Assert.Equal(double.PositiveInfinity, instance.Value("C", far));
        });
}
