using static PepLab.Cli.Tests.Workspace;

namespace PepLab.Cli.Tests;

public class ProveCommandTests
{
    private const string Descent = """
        param N = 3
        param h = 1
        function f : smooth_convex(1)
        xs = minimizer(f)
        x = point()
        assume sqnorm(x - xs) <= 1
        for k in 1..N { x = x - h * grad(f, x) }
        maximize f(x) - f(xs)

        """;

    [Fact]
    public void A_proof_is_saved_checked_and_unrolled_into_format_1()
    {
        using var space = new Workspace();
        var (exit, json) = Json("prove", "appm", "--out", space["all.json"], "--proof", space["proof.md"]);
        Assert.Equal((0, "proved", "1/N^2", "proved"),
            (exit, (string)json["status"], (string)json["bound"], (string)json["claim"]));
        Assert.Null(json["factor"]);
        Assert.Contains(@"\le \tfrac{1}{N^{2}}$", File.ReadAllText(space["proof.md"]));
        Assert.Equal(0, Text("verify", space["all.json"], "-N", "12", "--out", space["one.json"]).Exit);
        Assert.Contains("\"format\": 1", File.ReadAllText(space["one.json"]));
        Assert.Equal("1/144", (string)Json("verify", space["one.json"]).Json["bound"]);
        Assert.Equal(2, Text("verify", space["one.json"], "-N", "3").Exit);
        space.Write("damaged.json", File.ReadAllText(space["all.json"]).Replace("\"1/N^2\"", "\"1/N^3\""));
        Assert.Equal(1, Text("verify", space["damaged.json"]).Exit);
    }

    [Fact]
    public void The_exit_code_tells_a_false_claim_from_no_bound()
    {
        using var space = new Workspace();
        var (exit, json) = Json("prove", space.Write("false.pep", Descent + "claim 1 / (6 * N)"));
        Assert.Equal((1, "proved", "refuted", 2),
            (exit, (string)json["status"], (string)json["claim"], (int)json["counterexample_N"]));
        (exit, json) = Json("prove", space.Write("diverges.pep", Descent), "--set", "h=3");
        Assert.Equal((3, "none"), (exit, (string)json["status"]));
        Assert.Contains("line 8 does not fall", (string)json["reason"]);
        Assert.Contains("grows. This is a fit", (string)json["observed"]);
    }

    [Fact]
    public void The_best_bound_replaces_a_loose_claim()
    {
        using var space = new Workspace();
        var (exit, json) = Json("prove", space.Write("loose.pep", Descent + "claim 1 / N"), "--best");
        Assert.Equal((0, "1/(2*(2*N + 1))", "proved"), (exit, (string)json["bound"], (string)json["claim"]));
        Assert.True(json.AsObject().TryGetPropertyValue("observed", out var observed) && observed is null);
    }

    [Theory]
    [InlineData("appm -N 3", "no value for N")]
    [InlineData("appm --for lambda=1", "name=a..b")]
    [InlineData("appm --for lambda=2..1", "low <= high")]
    [InlineData("appm --for lambda=-1..1", "must be positive")]
    [InlineData("appm --set lamda=2", "lambda")]
    [InlineData("gradient-descent --for L=-1..2", "gradient-descent.pep:")]
    [InlineData("triple-momentum --set mu=2", "requires")]
    [InlineData("gradient-potential", "no parameter N")]
    public void Bad_input_names_its_cause(string arguments, string cause)
    {
        var (exit, _, errors) = Text(["prove", .. arguments.Split(' ')]);
        Assert.Equal(2, exit);
        Assert.Contains(cause, errors);
    }
}
