using System.Xml.Linq;
using static PepLab.Cli.Tests.Workspace;

namespace PepLab.Cli.Tests;

public sealed class WrittenProofTests
{
    private const string AwkwardNames = """
        function dot_f : convex()
        Qed = minimizer(dot_f)
        forall = point()
        assume sqnorm(forall - Qed) <= 1
        ж_1 = prox(dot_f, 1, forall)
        E = prox(dot_f, 1, forall)
        maximize dot_f(ж_1) - dot_f(Qed) + sqnorm(E - ж_1)
        """;

    [Fact]
    public void A_proof_for_one_N_has_the_models_points_and_Kims_multipliers()
    {
        string text = Written("p.md", "certify", "appm", "-N", "3", "--no-hints");
        Assert.All(
            [@"x_{i + 1} = (\mathrm{Id} + {\lambda}\,M)^{-1}(y_{i})", @"\tfrac{4}{9}\,Q_{M}(x_{1}, x_{2})",
                @"\tfrac{2}{3}\,Q_{M}(x_{\star}, x_{3})"],
            part => Assert.Contains(part, text));
    }

    [Fact]
    public void A_proof_for_all_N_has_its_parts_and_indexes_a_plain_name()
    {
        string text = Written("p.md", "prove", "gradient-descent");
        Assert.All(
            ["**Start.**", "**Step.**", "**Finish.**", "**Induction.**", "x_{i} = x_{i - 1}", @"\nabla f(x_{k + 1})",
                @"\tfrac{L}{2(2N + 1)}"],
            part => Assert.Contains(part, text));
    }

    [Fact]
    public void A_rounded_models_proof_says_so() =>
        Assert.Contains("about the rounded model", Written("p.md", "certify", "heavy-ball", "-N", "2"));

    [Fact]
    public void A_minimum_is_bounded_through_a_mean_of_its_measures()
    {
        using var space = new Workspace();
        string model = space.Write(
            "m.pep", "x = point()\ny = point()\nassume sqnorm(x) + sqnorm(y) <= 1\nmaximize min(sqnorm(x), sqnorm(y))");
        Assert.Contains("at most the weighted mean", Written("p.md", "certify", model));
    }

    [Fact]
    public void What_Coq_cannot_state_is_refused_with_its_place()
    {
        using var space = new Workspace();
        string model = space.Write("m.pep",
            "x = point()\nassume sqnorm(x) <= 1\nassume dot(x, x) <= exp(1)\nmaximize sqnorm(x)");
        var (exit, output, errors) = Text("certify", model, "--proof", space["p.v"]);
        Assert.Equal((2, ""), (exit, output));
        Assert.Matches(":3:.*Not covered by the Coq export: exp", errors);
        Assert.False(File.Exists(space["p.v"]));
    }

    [SkippableFact]
    public void Coq_accepts_a_proof_for_all_N_and_not_with_a_lower_bound()
    {
        Require("coqc");
        using var space = new Workspace();
        string text = Written("p.v", "prove", "ppm");
        Assert.Equal(0, space.RunProgram("coqc", space.Write("Rate.v", text)).Exit);
        string lowered = text.Replace("Theorem bound : measure <= ", "Theorem bound : measure <= 99 / 100 * ");
        Assert.Equal(1, space.RunProgram("coqc", space.Write("Rate.v", lowered)).Exit);
    }

    [SkippableFact]
    public void Coq_accepts_a_proof_for_one_N_whatever_the_names()
    {
        Require("coqc");
        using var space = new Workspace();
        string text = Written("p.v", "certify", space.Write("m.pep", AwkwardNames));
        Assert.Equal(0, space.RunProgram("coqc", space.Write("Names.v", text)).Exit);
    }

    [SkippableFact]
    public void LaTeX_sets_a_proof_on_one_page_whatever_the_names()
    {
        Require("pdflatex");
        using var space = new Workspace();
        foreach (string text in new[] { Written("p.tex", "prove", "appm"),
            Written("p.tex", "certify", space.Write("m.pep", AwkwardNames)) })
        {
            space.Write("p.tex", text);
            var (exit, log) = space.RunProgram("pdflatex", "-interaction=nonstopmode", "p.tex");
            Assert.Equal(0, exit);
            Assert.Contains("(1 page", log);
        }
    }

    [Theory]
    [InlineData("gradient-descent", "x[3]")]
    [InlineData("ppm", "x[0]")]
    public void A_plot_names_the_iterates(string model, string point)
    {
        using var space = new Workspace();
        Assert.Equal(0, Text("certify", model, "-N", "3", "--plot", space["p.svg"]).Exit);
        Assert.Contains(XElement.Load(space["p.svg"]).Descendants(), element => element.Value == point);
    }

    private static string Written(string file, params string[] command)
    {
        using var space = new Workspace();
        var (exit, _, errors) = Text([.. command, "--proof", space[file]]);
        Assert.True(exit == 0, errors);
        return File.ReadAllText(space[file]);
    }
}
