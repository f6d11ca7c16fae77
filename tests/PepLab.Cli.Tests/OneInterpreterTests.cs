using static PepLab.Cli.Tests.Workspace;

namespace PepLab.Cli.Tests;

/// <summary>Every command runs the language by one interpreter, so no spelling and no class is known to just some.</summary>
public class OneInterpreterTests
{
    private const string Start = "assume sqnorm(x - xs) <= 1", Step = "x = x - grad(f, x)";

    /// <summary>
    /// pseudocontractive was added by the recipe of docs/architecture.md: one file, and one line of the catalog. The
    /// step is half of a nonexpansive one, whose worst case is that of the proximal point method.
    /// </summary>
    private const string Mann = """
        param N = 3
        operator T : pseudocontractive(1/3)
        xs = fixed_point(T)
        x = point()
        assume sqnorm(x - xs) <= 1
        for k in 1..N { before = x; x = x + (T(x) - x) / 3 }
        maximize sqnorm(x - before)
        claim 1 / N
        """;

    public static TheoryData<string, string> Spellings => new()
    {
        { $"{Start}\ndef step(z, h) {{ g = grad(f, z); return z - h * g }}", "for k in 1..N { x = step(x, 1) }" },
        { $"{Start}\ndef next() = x - grad(f, x)", "for k in 1..N { x = next() }" },
        { Start, $"for k in 2*N..1 by -2 {{ {Step} }}" },
        { Start, "for k in 1..N by 1 { g, h = [grad(f, x), min(1, 2)]; x = x - h * g }" },
        { "assume norm(x - xs) <= 1", $"for k in 1..N {{ if not(2 < 1) {{ {Step} }} }}" },
    };

    /// <summary>Drori and Teboulle's bound for steps of length 1/L.</summary>
    [Theory]
    [MemberData(nameof(Spellings))]
    public void Gradient_descent_has_one_theorem_in_any_spelling(string start, string loop)
    {
        using var space = new Workspace();
        string model = space.Write("m.pep", Descent(start, loop));
        var (exit, json) = Json("prove", model, "--out", space["all.json"], "--proof", space["p.tex"]);
        Assert.Equal((0, "1/(2*(2*N + 1))"), (exit, (string)json["bound"]));
        var verdict = Json("verify", space["all.json"], "-N", "4").Json;
        Assert.Equal((true, false), ((bool)verdict["fixed"]["unrolled"], (bool)verdict["rounded"]));
    }

    [SkippableTheory]
    [MemberData(nameof(Spellings))]
    public void Coq_accepts_it_in_any_spelling(string start, string loop) => AssertCoqAccepts("prove", Descent(start, loop));

    [SkippableTheory]
    [InlineData("maximize norm(grad(f, x))")]
    [InlineData("y, g = line_search(f, x, grad(f, x))\nmaximize min(f(y), f(x)) - f(xs)")]
    [InlineData("y = x - inexact_grad(f, x, relative = 1/2) / 2\nmaximize f(y) - f(xs)")]
    public void Coq_accepts_steps_and_measures_that_are_made_of_several_conditions(string end) =>
        AssertCoqAccepts("certify", $"function f : smooth_convex(1)\nxs = minimizer(f)\nx = point()\n{Start}\n{end}");

    [Fact]
    public void A_new_class_is_certified_in_format_2_and_proved_for_all_N()
    {
        using var space = new Workspace();
        string model = space.Write("m.pep", Mann);
        var (exit, json) = Json("certify", model, "--out", space["one.json"]);
        // (1 − 1/N)^(N−1)/N at N = 3.
        Assert.Equal((0, true), (exit, (bool)json["tight"]));
        Assert.Equal(4.0 / 27, Modeling.Rational.Parse((string)json["certified_bound"]).ToDouble(), 1e-6);
        Assert.Contains("\"format\": 2", File.ReadAllText(space["one.json"]));
        Assert.Equal(0, Text("verify", space["one.json"]).Exit);
        Assert.Equal("proved", (string)Json("prove", model).Json["claim"]);
        Assert.Contains("pseudocontractive", Text("list", "--kind", "operator").Output);
    }

    [SkippableFact]
    public void A_new_class_is_stated_in_Coq() => AssertCoqAccepts("prove", Mann);

    private static string Descent(string start, string loop) => $"""
        param N = 3
        function f : smooth_convex(1)
        xs = minimizer(f)
        x = point()
        {start}
        {loop}
        maximize f(x) - f(xs)
        claim 1 / (4 * N + 2)
        """;

    private static void AssertCoqAccepts(string command, string model)
    {
        Require("coqc");
        using var space = new Workspace();
        var (exit, _, errors) = Text(command, space.Write("m.pep", model), "--proof", space["Bound.v"]);
        Assert.True(exit == 0, errors);
        Assert.Equal(0, space.RunProgram("coqc", "Bound.v").Exit);
    }
}
