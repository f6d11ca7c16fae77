using System.Numerics;
using PepLab.Modeling.Language;
using Member = System.Func<System.Numerics.Complex, (double Value, System.Numerics.Complex Answer)>;

namespace PepLab.Modeling.Tests;

/// <summary>Real functions and operators on the plane against the conditions. A condition that is too strong would certify a false bound.</summary>
public class MemberTests
{
    /// <summary>The members lie on the edge of their class, and the outsiders just beyond it.</summary>
    private static readonly Dictionary<string, (Member[] Members, Member[] Outsiders)> Cases = new()
    {
        ["convex()"] = ([Norm(2), Bowl(0, 3)], [Bowl(-0.5, 0)]),
        ["differentiable_convex(2)"] = ([Bowl(2, 9), Kinked(2, 7)], [Bowl(1.5, 2)]),
        ["strongly_convex(2)"] = ([Bowl(2, 9), Plus(Bowl(2, 2), Norm(1))], [Bowl(1.5, 2)]),
        ["smooth(3)"] = ([Bowl(-3, 3), Kinked(-3, 3), x => (3 * Math.Cos(x.Real), -3 * Math.Sin(x.Real))], [Bowl(-3.5, 0)]),
        ["smooth_convex(3)"] = ([Bowl(0, 3), Huber(3, 1)], [Bowl(0, 3.5), Norm(1)]),
        ["smooth_strongly_convex(2, 5)"] = ([Bowl(2, 5), Kinked(2, 5)], [Bowl(1.5, 5), Bowl(2, 5.5)]),
        ["smooth_strongly_convex(2, 2)"] = ([Bowl(2, 2)], [Bowl(2, 2.1)]),
        ["lipschitz_convex(2)"] = ([Norm(2), Huber(3, 2)], [Norm(2.1)]),
        ["smooth_lipschitz_convex(3, 2)"] = ([Huber(3, 2), Huber(1, 1)], [Huber(3, 2.1), Huber(5, 2)]),
        ["support()"] = ([Norm(2), Triangle], [Huber(3, 2), Plus(Norm(1), _ => (1, 0))]),
        ["support(M = 2)"] = ([Norm(2), Triangle], [Norm(2.1)]),
        ["quadratic(2, 5)"] = ([Bowl(2, 5), Bowl(3, 3)], [Kinked(2, 5), Bowl(1.9, 5), Bowl(2, 5.1)]),
        ["quadratic(0, 5)"] = ([Plus(Bowl(0, 5), x => (x.Real, 1))], [Huber(5, 1)]),
        ["quadratic_growth(3)"] = ([Bowl(0, 3), Huber(3, 1), Corner], [Bowl(0, 3.5), Norm(1)]),
        ["restricted_secant(2, 5)"] = ([Bowl(2, 5), Wavy], [Bowl(1.9, 5), Bowl(2, 5.1)]),
        ["lojasiewicz(2, 5)"] = ([Bowl(2, 5), Bowl(0, 2), Kinked(2, 5)], [Bowl(1.9, 5), Bowl(2, 5.5)]),
        ["lojasiewicz(2, 5, alpha = 1/3)"] = ([Bowl(2, 5), Bowl(0, 2), Kinked(2, 5), Terrace], [Bowl(1.9, 5)]),
        ["lojasiewicz(2, 5, alpha = 1/10)"] = ([Bowl(2, 5), Kinked(2, 5), Terrace], [Bowl(1.9, 5)]),
        ["block_smooth_convex(P, [1, 4])"] = ([Ridge(1, 2), Bowl(1, 4)], [Ridge(1.2, 2), Bowl(1, 5)]),
        ["block_smooth_convex(P, [1, 4], refined = 1)"] = ([Ridge(1, 2), Ridge(1, -2), Bowl(1, 4), Kinked(0, 1)], [Ridge(1.2, 2)]),
        ["strongly_convex(-2)"] = ([Bowl(-2, 9), Plus(Bowl(-2, -2), Norm(1))], [Bowl(-2.5, -2)]),
        ["smooth_strongly_convex(-2, 5)"] = ([Bowl(-2, 5), Kinked(-2, 5)], [Bowl(-2.5, 5), Bowl(-2, 5.5)]),
        ["gradient_dominated(2)"] = ([Bowl(2, 50), Bowl(0, 2), Terrace], [Bowl(1.9, 1.9), Bowl(-2, 2)]),
        ["smooth_convex_concave(P, 3)"] =
            ([Bowl(3, -3), Bowl(0, 0), x => (3 * x.Real * x.Imaginary, new(3 * x.Imaginary, 3 * x.Real))], [Bowl(1, 1), Bowl(-1, -1), Bowl(4, 0)]),
        ["strongly_monotone(-2)"] = ([Times(new(-2, 5))], [Times(new(-2.1, 5))]),
        ["averaged(1/4)"] = ([Times(new(0.75, 0.25)), Times(0.5), Kinked(0.5, 1)], [Times(0.49), Times(new(0.75, 0.26))]),
        ["pseudocontractive(1/2)"] = ([Times(-3), Times(new(-1, 2)), Kinked(-3, 1)], [Times(-3.1), Times(1.1)]),
        ["weak_minty(1/4)"] = ([Times(new(-2, 2)), Times(-4), Wavy], [Times(new(-2, 1.9))]),
        ["monotone()"] = ([Times(new(0, 5)), Norm(1)], [Times(new(-0.1, 5))]),
        ["strongly_monotone(2)"] = ([Times(new(2, 5))], [Times(new(1.9, 5))]),
        ["cocoercive(1/4)"] = ([Times(new(2, 2)), Huber(4, 1)], [Times(new(2, 2.1))]),
        ["lipschitz(5)"] = ([Times(new(-3, 4)), Kinked(-5, 5)], [Times(new(3, 4.1))]),
        ["nonexpansive()"] = ([Times(new(0.6, 0.8)), Huber(1, 1)], [Times(-1.1)]),
        ["negatively_comonotone(1/4)"] = ([Times(new(-2, 2)), Times(-4), Norm(1)], [Times(new(-2, 1.9))]),
        ["linear(5)"] = ([Times(new(3, 4)), Bowl(-5, 1)], [Times(5.1), Kinked(1, 2)]),
        ["symmetric_linear(-2, 5)"] = ([Bowl(-2, 5), Bowl(1, 1)], [Bowl(-2.1, 5), Bowl(0, 5.1), Times(new(1, 0.1))]),
        ["skew_linear(5)"] = ([Times(new(0, 5)), Times(new(0, -1))], [Times(new(0, 5.1)), Times(new(0.1, 1))]),
        ["cocoercive_strongly_monotone(2, 1/4)"] = ([Times(new(2, 2)), Kinked(2, 4)], [Times(new(2, 2.1)), Times(1.9)]),
        ["cocoercive_strongly_monotone(3, 1/4, mixes = [1/4, 1/2])"] = ([Times(new(3, 1.7)), Times(3.5), Kinked(3, 4), Bowl(3, 4)], [Times(2.9)]),
        ["lipschitz_strongly_monotone(3, 5)"] = ([Times(new(3, 4)), Kinked(3, 5)], [Times(new(3, 4.1)), Times(2.9)]),
        ["lipschitz_strongly_monotone(3, 5, mixes = [1/4, 1/2])"] =
            ([Times(new(3, 4)), Times(4), Kinked(3, 5), Bowl(3, 5), Plus(Times(new(3, 1)), Huber(1.8, 1))], [Times(2.9)]),
    };

    public static TheoryData<string> Classes => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Classes))]
    public void Shifted_members_meet_the_conditions_and_outsiders_do_not(string declaration)
    {
        string keyword = ClassCatalog.All.Single(entry => entry.Name == declaration.Split('(')[0]).Keyword;
        bool hasBlocks = declaration.Contains("(P,", StringComparison.Ordinal);
        PepProblem problem = PepModel.Parse($$"""
            P = partition(2)
            {{keyword}} f : {{declaration}}
            for i in 1..5 { g = {{(keyword == "function" ? "grad(f, point())" : "f(point())")}} }
            maximize 0
            """).Build();
        var oracle = (Oracle)problem.Oracles[0];
        ConditionSet conditions = problem.BuildConditions();
        var random = new Random(7);
        // Linear maps and support functions are tied to the origin.
        double drift = oracle.Class.IsLinear || oracle.Class is Support ? 0 : 5;

        Assert.All(Cases[declaration].Members, member => Assert.Empty(Enumerable.Range(0, 20).SelectMany(_ => Violations(member))));
        Assert.All(Cases[declaration].Outsiders, outsider => Assert.Contains(Enumerable.Range(0, 40), _ => Violations(outsider).Count > 0));

        List<string> Violations(Member member)
        {
            var instance = new Instance();
            (Complex shift, Complex lift) = (Draw(random, drift), Draw(random, drift));
            foreach (Sample call in oracle.Samples)
            {
                Complex x = call.Origin == SampleOrigin.Solution ? 0 : Draw(random, 2);
                (double value, Complex answer) = member(x);
                instance.Set(call.X, x + shift);
                instance.Set(call.G, answer + (oracle.IsFunction || oracle.Class.HasMinimizer ? 0 : lift));
                instance.Set(call.F, value + lift.Real);
                // The first block of a gradient is the basis vector after it, and here it is the real axis.
                instance.Set(hasBlocks ? new Point(problem, RationalVector.Unit(call.G.Coordinates.Indices[0] + 1)) : null, answer.Real);
            }
            return instance.Violations(conditions);
        }
    }

    [Fact]
    public void Every_class_has_a_case_and_is_listed_as_exact_only_if_it_is()
    {
        foreach (ClassEntry entry in ClassCatalog.All)
        {
            string declaration = Cases.Keys.Append("indicator()").First(text => text.Split('(')[0] == entry.Name);
            PepProblem problem = PepModel.Parse($"P = partition(2)\n{entry.Keyword} f : {declaration}\nmaximize 0").Build();
            Assert.Equal(entry.IsExact, ((Oracle)problem.Oracles[0]).Class.IsExact);
        }
    }

    [Theory]
    [InlineData(4, 2, true)]
    [InlineData(3, 2, false)]
    [InlineData(4, 1, false)]
    public void A_shifted_disc_of_radius_2_has_its_diameter_and_radius(int diameter, int radius, bool isMember)
    {
        var problem = new PepProblem();
        PepFunction set = problem.Declare(new Indicator(diameter, radius));
        var (instance, middle) = (new Instance(), new Complex(7, -3));
        instance.Set(((Oracle)problem.Oracles[0]).Center, middle);
        for (int k = 0; k < 6; k++)
        {
            (Point x, Complex normal) = (problem.NewPoint(), Complex.FromPolarCoordinates(1, k * Math.PI / 3));
            instance.Set(x, middle + 2 * normal);
            instance.Set(set.Gradient(x), k * normal);
        }
        Assert.Equal(isMember, instance.Violations(problem.BuildConditions()).Count == 0);
    }

    [Theory]
    [InlineData(3, true)]
    [InlineData(4, false)]
    [InlineData(-1, false)]
    public void A_glide_reflection_moves_every_point_by_its_displacement(double along, bool isDisplacement)
    {
        var problem = new PepProblem();
        PepOperator map = problem.Declare(new Lipschitz(1));
        var (instance, random) = (new Instance(), new Random(2));
        instance.Set(map.Displacement(), along);
        for (int k = 0; k < 5; k++)
        {
            (Point x, Complex at) = (problem.NewPoint(), Draw(random, 9));
            instance.Set(x, at);
            instance.Set(map.Apply(x), Complex.Conjugate(at) + new Complex(-3, 8));
        }
        Assert.Equal(isDisplacement, instance.Violations(problem.BuildConditions()).Count == 0);
    }

    /// <summary>The calls that a sum-of-squares form of the refinement would exclude.</summary>
    [Fact]
    public void A_ramp_meets_the_refinement_at_every_mix()
    {
        var problem = new PepProblem();
        PepOperator map = problem.Declare(new LipschitzStronglyMonotone(0, 1, Enumerable.Range(1, 19).Select(k => new Rational(k, 20))));
        var instance = new Instance();
        foreach (double at in (double[])[-1, 3, 0])
        {
            Point x = problem.NewPoint();
            instance.Set(x, at);
            instance.Set(map.Apply(x), Math.Max(at, 0));
        }
        Assert.Empty(instance.Violations(problem.BuildConditions()));
    }

    private static Complex Draw(Random random, double size) => size * new Complex(2 * random.NextDouble() - 1, 2 * random.NextDouble() - 1);

    private static Member Plus(Member first, Member second) => x => (first(x).Value + second(x).Value, first(x).Answer + second(x).Answer);

    private static Member Times(Complex factor) => x => (0, factor * x);

    private static Member Bowl(double across, double up) =>
        x => ((across * x.Real * x.Real + up * x.Imaginary * x.Imaginary) / 2, new(across * x.Real, up * x.Imaginary));

    private static Member Kinked(double left, double right) => x => Bowl(x.Real < 0 ? left : right, x.Imaginary < 0 ? right : left)(x);

    private static Member Norm(double slope) => x => (slope * x.Magnitude, x == 0 ? 0 : slope * x / x.Magnitude);

    private static Member Huber(double curvature, double slope) =>
        x => curvature * x.Magnitude <= slope
            ? Bowl(curvature, curvature)(x)
            : (slope * x.Magnitude - slope * slope / (2 * curvature), Norm(slope)(x).Answer);

    /// <summary>A Huber function of a·x₁ + b·x₂, which is a²-smooth along the first axis and b²-smooth along the second.</summary>
    private static Member Ridge(double a, double b) => x =>
    {
        (double value, Complex slope) = Huber(1, 2)(Instance.Dot(x, new(a, b)));
        return (value, slope.Real * new Complex(a, b));
    };

    private static (double, Complex) Triangle(Complex x) =>
        new Complex[] { 2, new(0, 1), new(-1, -1) }.Select(corner => (Value: Instance.Dot(corner, x), corner)).MaxBy(pair => pair.Value);

    /// <summary>3·max(x₁², x₂²)/2, which has kinks.</summary>
    private static (double, Complex) Corner(Complex x) => (Math.Abs(x.Real) > Math.Abs(x.Imaginary) ? Bowl(3, 0) : Bowl(0, 3))(x);

    /// <summary>Nonconvex, with the slope r·(3.5 + 1.5·cos r²·4) at the radius r.</summary>
    private static (double, Complex) Wavy(Complex x) =>
        (1.75 * Instance.Dot(x, x) + 1.5 / 8 * Math.Sin(4 * Instance.Dot(x, x)), (3.5 + 1.5 * Math.Cos(4 * Instance.Dot(x, x))) * x);

    /// <summary>Curvature 5, then −5 until the slope is down to √(4f), then 2, which keeps it there.</summary>
    private static (double, Complex) Terrace(Complex x)
    {
        double t = Math.Abs(x.Real), fall = 1 - Math.Sqrt(4.0 / 7);
        (double bend, double tail) = (Math.Clamp(t - 1, 0, fall), Math.Max(0, t - 1 - fall));
        double slope = 5 * Math.Min(t, 1) - 5 * bend;
        return (2.5 * Math.Min(t, 1) * Math.Min(t, 1) + 5 * bend - 2.5 * bend * bend + slope * tail + tail * tail,
            Math.Sign(x.Real) * (slope + 2 * tail));
    }
}
