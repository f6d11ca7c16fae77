using System.Text.Json.Nodes;
using PepLab.Modeling;
using static PepLab.Cli.Tests.Workspace;

namespace PepLab.Cli.Tests;

/// <summary>Theorems in symbols. The expected bounds are those of the papers that the models cite.</summary>
public sealed class FreeParameterTests : IDisposable
{
    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Theory]
    [InlineData("gd-value", "L*R^2/(4*N*h + 2)", "L > 0; R > 0; 0 < h <= 1")]
    [InlineData("gd-distance", "R^2*((L - mu)/(L + mu))^(2*N)", "L > 0; 0 < mu < L; R > 0")]
    [InlineData("gd-value-strong", "Delta*(1 - mu/L)^(2*N)", "L > 0; 0 < mu < L; Delta > 0")]
    [InlineData("nesterov-strong", "Delta*(1 - sqrt(mu/L))^N", "L > 0; 0 < mu < L; Delta > 0")]
    [InlineData("appm-residual", "R^2/(lambda*N)^2", "lambda > 0; R > 0")]
    [InlineData("ppm-strong", "R^2/(1 + lambda*mu)^(2*N)", "lambda > 0; mu > 0; R > 0")]
    [InlineData("subgradient-best", "M*R/sqrt(N + 1)", "M > 0; R > 0")]
    public void A_theorem_is_proved_for_all_its_parameters(string model, string theorem, string conditions)
    {
        var (exit, json) = Json("prove", Theorem(model), "--for", "all", "--out", space["c.json"], "--proof", space["p.md"]);
        Assert.Equal((0, "proved"), (exit, (string)json["claim"]));
        Assert.Equal(conditions, string.Join("; ", json["conditions"].AsArray().Select(each => (string)each)));
        Assert.Equal(ValueOf(theorem), ValueOf((string)json["bound"]));
        Assert.Equal(ValueOf(theorem), ValueOf((string)Json("verify", space["c.json"]).Json["bound"]));
        Assert.Equal(0, Text("verify", space["c.json"], "-N", "3").Exit);
    }

    [Fact]
    public void Scales_are_symbols_unless_they_are_set()
    {
        JsonNode json = Json("prove", Theorem("gd-value"), "--set", "h=1").Json;
        Assert.Equal(ValueOf("L*R^2/(4*N + 2)"), ValueOf((string)json["general_bound"]));
        Assert.Equal(ValueOf("3*2^2/(4*N + 2)"), ValueOf((string)json["bound"]));
        JsonNode withL = Json("prove", Theorem("gd-value"), "--set", "h=1", "--set", "L=5").Json;
        Assert.Equal(ValueOf("5*R^2/(4*N + 2)"), ValueOf((string)withL["general_bound"]));
    }

    [Fact]
    public void A_claim_that_fails_for_a_larger_scale_is_not_called_proved_for_all()
    {
        const string Restriction = "proved, but only at the parameters' values";
        Assert.Contains(Restriction, Text("prove", WithClaim("gd-value", "3*R^2/(4*N*h + 2)")).Output);
        Assert.DoesNotContain(Restriction, Text("prove", Theorem("gd-value")).Output);
    }

    [Fact]
    public void A_written_theorem_is_in_the_parameters()
    {
        Assert.Equal(0, Text("prove", Theorem("gd-distance"), "--for", "all", "--proof", space["p.md"]).Exit);
        string proof = File.ReadAllText(space["p.md"]);
        Assert.Contains(@"Let $0 < {\mu} < L$.", proof);
        Assert.DoesNotContain("Set $L", proof);
    }

    [Fact]
    public void A_last_iterate_has_a_rate_in_the_root_of_N()
    {
        var (exit, json) = Json("prove", WithClaim("pdfp-last", "2/sqrt(N)"));
        Assert.Equal((0, "proved"), (exit, (string)json["claim"]));
    }

    /// <summary>The claims are true for the defaults, and false for a large L, a small h, or from N = 1000 on.</summary>
    [Theory]
    [InlineData("gd-value", "3*R^2/(4*N*h + 2)")]
    [InlineData("gd-value", "L*R^2/(4*N*h + 2 + (h - 1)^2/1000)")]
    [InlineData("subgradient-best", "M*R*sqrt(N + 1)*2/(N + 1 + (N + 1)^2/1000)")]
    public void A_claim_that_fails_somewhere_is_not_proved(string model, string claim)
    {
        var (exit, json) = Json("prove", WithClaim(model, claim), "--for", "all", "--time-limit", "3");
        Assert.Equal(1, exit);
        Assert.NotEqual("proved", (string)json["claim"]);
    }

    [Theory]
    [InlineData("high", "2")]
    [InlineData("high", "")]
    [InlineData("low", "-1")]
    [InlineData("unit", "-1")]
    [InlineData("unit", "p4")]
    [InlineData("offset", "N")]
    public void A_certificate_with_another_range_is_invalid(string field, string value)
    {
        Assert.Equal(0, Text("prove", Theorem("gd-value"), "--for", "L,R", "--for", "h", "--out", space["c.json"]).Exit);
        JsonNode certificate = JsonNode.Parse(File.ReadAllText(space["c.json"]));
        JsonObject step = certificate["coordinates"].AsArray().Single(own => (string)own["name"] == "h").AsObject();
        step.Remove(field);
        if (value != "")
        {
            step[field] = value;
        }
        Assert.Equal(1, Text("verify", space.Write("wider.json", certificate.ToJsonString())).Exit);
    }

    [Fact]
    public void A_class_names_the_first_value_of_a_parameter_that_is_assigned_again()
    {
        Assert.Equal(0, Text("prove", Theorem("gd-value"), "--for", "L", "--out", space["c.json"]).Exit);
        JsonNode certificate = JsonNode.Parse(File.ReadAllText(space["c.json"]));
        certificate["model"] = certificate["model"] + "\nL = 100 * L";
        Assert.Contains("smooth_convex(L = L@1)", Text("verify", space.Write("again.json", certificate.ToJsonString())).Output);
    }

    [Fact]
    public void A_theorem_unrolls_only_within_its_range()
    {
        Assert.Equal(0, Text("prove", "gradient-descent", "--for", "L,h=0..1", "--out", space["c.json"]).Exit);
        JsonNode single = Json("verify", space["c.json"], "-N", "2", "--set", "L=7", "--set", "h=1/2").Json["fixed"];
        Assert.Equal(("7/6", true), ((string)single["bound"], (bool)single["unrolled"]));
        Assert.Contains("0 <= h <= 1", Text("verify", space["c.json"], "-N", "2", "--set", "h=3/2").Errors);
    }

    [Theory]
    [InlineData("nosuch", "nosuch")]
    [InlineData("N", "takes no value for N")]
    [InlineData("L,,h", "Cannot read --for")]
    [InlineData("h=0..1,h=0..2", "needs one range")]
    public void A_bad_list_of_free_parameters_is_refused(string list, string cause)
    {
        var (exit, _, errors) = Text("prove", "gradient-descent", "--for", list);
        Assert.Equal(2, exit);
        Assert.Contains(cause, errors);
    }

    private string WithClaim(string model, string claim)
    {
        IEnumerable<string> lines = File.ReadLines(Theorem(model)).Where(line => !line.StartsWith("claim", StringComparison.Ordinal));
        return space.Write("m.pep", string.Join('\n', lines.Append($"claim {claim}")));
    }

    private static string Theorem(string name) => Path.Combine(TestPaths.Repository, "tests", "cases", "theorems", name + ".pep");

    /// <summary>A formula's value at parameters that are no model's defaults.</summary>
    private static Rational? ValueOf(string formula, int n = 3) =>
        PepModel.Parse($"N = {n}; L = 18; R = 5; Delta = 19; h = 3/11; mu = 2; lambda = 13; M = 17\nmaximize scalar()\nclaim {formula}")
            .Build().ClaimedBound;
}
