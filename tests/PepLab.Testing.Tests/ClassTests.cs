using PepLab.Testing.Members;
using PepLab.Testing.Models;

namespace PepLab.Testing.Tests;

/// <summary>A cross-check knows a class by its conditions alone, and a method by what it does.</summary>
public class ClassTests
{
    private const string OwnClasses = """
        class function quasar_convex(gamma) {
          for (x, g, fx), solution (xs, gs, fs) { assume fs >= fx + dot(g, xs - x) / gamma }
        }
        class operator comonotone(rho) {
          for (x, u), (y, v) { assume dot(u - v, x - y) >= rho * sqnorm(u - v) }
        }

        """;

    private const string Descent = """
        param N = 4
        function f : smooth_convex(1)
        xs = minimizer(f)
        x = point()

        """;

    [Theory]
    [InlineData("function f : smooth_strongly_convex(1/5, 3)", 0.2, 3)]
    [InlineData("function f : smooth_strongly_convex(3, 3)", 3, 3)]
    [InlineData("function f : smooth_convex(1e8)", 0, 1e8)]
    [InlineData("function f : strongly_convex(-1/5)", -0.2, double.PositiveInfinity)]
    [InlineData("function f : lojasiewicz(1/5, 3)", 0.2, 3)]
    [InlineData("function f : quadratic(1/5, 3)", 0.2, 3)]
    [InlineData("operator f : averaged(1/4)", 0.5, 1)]
    [InlineData("operator f : cocoercive(4) and strongly_monotone(1/10)", 0.1, 0.25)]
    [InlineData("operator f : comonotone(4)", 0, 0.25)]
    [InlineData("operator f : symmetric_linear(-1, 2)", -1, 2)]
    public void The_slopes_of_a_class_are_read_from_its_conditions(string declaration, double least, double most)
    {
        var oracle = (Oracle)Model($"{OwnClasses}{declaration}\nmaximize 0").Oracles[0];
        Interval range = Slopes.Of(new(oracle)).Range;
        Assert.Equal(least, range.Least, 1e-14);
        Assert.Equal(1 / most, 1 / range.Most, 1e-14 / most);
    }

    [Theory]
    [InlineData("function f : lipschitz_convex(1)", "prox(f, 1, x)")]
    [InlineData("function f : differentiable_convex(1/2)", "prox(f, 1, x)")]
    [InlineData("function f : support(1)", "prox(f, 1, x)")]
    [InlineData("function f : strongly_convex(-1/4)", "prox(f, 1, x)")]
    [InlineData("function f : smooth_strongly_convex(-1/4, 1)", "prox(f, 1, x)")]
    [InlineData("function f : indicator(R = 2)", "prox(f, 1, x)")]
    [InlineData("function f : quadratic_growth(1)", "x - grad(f, x) / 2")]
    [InlineData("function f : restricted_secant(1/2, 1)", "x - grad(f, x) / 2")]
    [InlineData("function f : lojasiewicz(1/2, 1, refined = 1)", "x - grad(f, x) / 2")]
    [InlineData("function f : gradient_dominated(1/2) and smooth(1)", "x - grad(f, x) / 2")]
    [InlineData("function f : quasar_convex(1/2) and smooth(1)", "x - grad(f, x) / 2")]
    [InlineData("operator f : weak_minty(1/8) and lipschitz(1)", "x - f(x) / 2")]
    [InlineData("operator f : lipschitz_strongly_monotone(1/2, 1, mixes = [1/2])", "x - f(x) / 2")]
    [InlineData("operator f : strongly_monotone(-1/4)", "resolvent(f, 1, x)")]
    [InlineData("operator f : comonotone(1)", "x - f(x)")]
    public void A_class_of_any_kind_gets_members_and_a_traced_method(string declaration, string step)
    {
        string solution = declaration.StartsWith("function", StringComparison.Ordinal) ? "minimizer" : "zero";
        PepProblem problem = Model(
            $"{OwnClasses}{declaration}\nxs = {solution}(f)\nx = point()\nassume sqnorm(x - xs) <= 1\n"
            + $"for k in 1..2 {{ x = {step} }}\nmaximize sqnorm(x - xs)");
        CrosscheckResult result = Crosscheck.Run(problem, Follow(problem));
        Assert.True(result is { Passed: true, SameAsModel: true }, result.ToString());
        Assert.InRange(result.Row("random").Observed, 1e-3, double.MaxValue);

        CrosscheckResult other = Crosscheck.Run(problem, Follow(problem, factor: 0.5));
        Assert.True(other is { SameAsModel: false, TracedBound: not null }, other.ToString());
    }

    // For α = 1/2, the bound is that of the proximal point method, (1 − 1/N)^(N−1)/N, by Gu and Yang.
    [Theory]
    [InlineData("averaged(1/2)", "T(x)")]
    [InlineData("pseudocontractive(1/2)", "3/4 * x + T(x) / 4")]
    public void A_new_class_reaches_its_known_worst_case_and_a_short_step_fails(string kind, string step)
    {
        PepProblem problem = Model(
            $"operator T : {kind}\nxs = fixed_point(T)\nx = point()\nassume sqnorm(x - xs) <= 1\n"
            + $"for k in 1..3 {{ x = {step} }}\nmaximize sqnorm(x - ({step}))");
        CrosscheckResult result = Crosscheck.Run(problem, Follow(problem));
        Assert.True(result is { Passed: true, SameAsModel: true, Warnings: [] }, result.ToString());
        Assert.Equal(27.0 / 256, result.Row("worst case").Observed, 1e-4);

        CrosscheckResult idle = Crosscheck.Run(problem, i => Reported("x", i.Points["x"].Plus(0.01, i.Apply("T", i.Points["x"]).Minus(i.Points["x"]))));
        Assert.True(idle is { Passed: false, FailedInstance: not null }, idle.ToString());
    }

    [Fact]
    public void A_member_outside_its_class_is_seen()
    {
        var model = new TestedModel(Model("function f : smooth_convex(1)\nmaximize 0"));
        var jets = new Jets([new([0], [0], 0), new([1], [1], 0.5)], []);
        bool Holds(double curvature) => model.Classes[model.Oracles[0]].Holds(new CurvedFunction(jets.Calls, curvature, curvature), jets, [0]);
        Assert.Equal((false, true, false), (Holds(-0.01), Holds(1), Holds(1.01)));
    }

    [Theory]
    [InlineData("assume sqnorm(x - xs) <= 1\ndef step(y) { return y - grad(f, y) }\nfor k in 1..N { x = step(x) }")]
    [InlineData("assume sqnorm(x - xs) <= 1\nfor k in 2..2*N by 2 { x = x - grad(f, x) }")]
    [InlineData("assume sqnorm(x - xs) <= 1\nfor k in 1..N { x, before = [x - grad(f, x), x] }")]
    [InlineData("assume norm(x - xs) <= 1\nfor k in 1..N { x = x - grad(f, x) }")]
    [InlineData("assume sqnorm(x - xs) <= 1\nfor k in 0..N { if not(k == 0) { x = x - grad(f, x) } }")]
    public void Gradient_descent_gets_one_verdict_however_it_is_written(string method)
    {
        PepProblem problem = Model($"{Descent}{method}\nmaximize f(x) - f(xs)");
        CrosscheckResult Check(double h) => Crosscheck.Run(problem, Steps((i, x) => x.Plus(-h, i.Gradient("f", x))));
        (CrosscheckResult right, CrosscheckResult wrong) = (Check(1), Check(0.5));
        Assert.True(right is { Passed: true, SameAsModel: true }, right.ToString());
        // Drori and Teboulle's 1/(4Nh + 2).
        Assert.Equal(1.0 / 18, right.Row("worst case").Observed, 1e-6);
        Assert.False(wrong.Passed);
        Assert.Equal(1.0 / 10, wrong.Row("traced worst case").Observed, 1e-6);
    }
}
