using PepLab.Modeling;

namespace PepLab.Proofs.Tests;

public class StatementTests
{
    private const string Start = "function f : smooth_convex(1)\nxs = minimizer(f)\nx = point()\nassume sqnorm(x - xs) <= 1\n";

    [Fact]
    public void A_reassigned_name_and_a_redefined_built_in_are_shown() =>
        Assert.Equal(
            [
                "For every f : smooth_convex(L = 1),",
                "  if sqnorm(x@1 - xs) <= 1,",
                "  then sqnorm@1(x@2) - sqnorm@1(xs) <= 1.",
                "x@1 stands for value 1 of x, as set by 'x = point()'.",
                "sqnorm@1 stands for value 1 of sqnorm, as set by 'sqnorm = f'.",
                "x@2 stands for value 2 of x, as set by 'x = x - grad(f, x)'.",
                "Warning: sqnorm is not the built-in of that name after 'sqnorm = f'.",
            ],
            Statement.Theorem(Build(Start + "x = x - grad(f, x)\nsqnorm = f\nmaximize sqnorm(x) - sqnorm(xs)"), 1));

    [Theory]
    [InlineData("y[1] = x\nmaximize f(y[1]) - f(xs)", "f(y[1]) - f(xs)")]
    [InlineData("y[1] = x\ny[1] = xs\nmaximize f(y[1])", "f(y[1]@2)")]
    [InlineData("y = [x]\ny[1] = xs\nmaximize f(y[1])", "f(y[1]@2)")]
    [InlineData("for x in [xs] { }\nmaximize f(x)", "f(x@2)")]
    [InlineData("param N = 5\nfor N in 1..1 { }\nmaximize N", "N@2")]
    [InlineData("function f : convex()\nmaximize f(x)", "f@2(x)")]
    [InlineData("for k in 1..3 { x = x - grad(f, x); maximize k * f(x) }", "the least of k * f(x@2..4)")]
    [InlineData("x = xs\nmaximize sum(f(x) for x in [x])", "sum(f(x) for x in [x@2])")]
    [InlineData("maximize f(x # ) - 100 * f(x\n  + xs)", "f(x + xs)")]
    [InlineData("maximize f(x)\u2028-\r\u200Bf(xs)", "f(x) -  f(xs)")]
    [InlineData("γ = 1\nmaximize γ * f(x)", "γ * f(x)")]
    [InlineData("\u0445 = xs\nmaximize f(\u0445)", @"f(\u0445)")]
    public void One_name_in_the_measure_is_one_thing(string text, string measure) => Assert.Equal(measure, Statement.Measure(Build(Start + text)));

    [Fact]
    public void A_built_in_that_only_the_method_uses_in_another_sense_is_flagged() =>
        Assert.Contains("zero is not the built-in", Assert.Single(Statement.Notes(Build("operator zero : lipschitz(1)\ny = zero(0)\nmaximize sqnorm(y)"))));

    [Theory]
    [InlineData("maximize sqrt(2)", "relative error of at most")]
    [InlineData("maximize 0\nclaim sqrt(2)", "Only the model's claim")]
    public void Rounding_is_stated(string text, string note) => Assert.Contains(note, Assert.Single(Statement.Notes(Build(text))));

    private static PepProblem Build(string text) => PepModel.Parse(text).Build();

    [Fact]
    public void A_bound_within_the_error_of_the_claim_is_not_passed_as_its_proof()
    {
        // The true claim is 0. Format 1 rounds the root down, which makes it about 1e14.
        const string Model = "x = point(); assume sqnorm(x) <= 1; maximize sqnorm(x); claim (2 - sqrt(2)^2) * 1e30";
        const string Proof = """ "bound": 1, "measure_weights": [1], "multipliers": {"assume(1)": 1} """;
        Assert.Contains("which it does not prove", Files.Verify(Model, Proof, format: 1).Statement);
    }

    [Fact]
    public void A_curve_of_a_rounded_model_is_tried_on_the_true_numbers()
    {
        Verification check = Files.Verify("t = scalar(); maximize sqrt(2) * t", """
            "curve": {"coordinates": [], "terms": [{"power": 0, "metric": [], "values": [0]}, {"power": 1, "metric": [], "values": [1]}]}
            """);
        Assert.Contains("The growth also holds for the true numbers", check.Statement);
    }
}
