using System.Text.Json.Nodes;
using static PepLab.Cli.Tests.Workspace;

namespace PepLab.Cli.Tests;

public sealed class LimitTests : IDisposable
{
    private static readonly Dictionary<string, string> Excesses = new()
    {
        ["passes"] = "for i in 1..1000000000 { a = i }",
        ["tower"] = "a = 2^2^2^2^2^2",
        ["squaring"] = "a = 3; for i in 1..100 { a = a * a }",
        ["digits"] = "a = " + new string('9', 200_000),
        ["parentheses"] = "a = " + new string('(', 100_000),
        ["signs"] = "a = " + new string('-', 100_000) + "1",
        ["indices"] = "a = " + string.Concat(Enumerable.Repeat("b[", 100_000)),
        ["loops"] = string.Concat(Enumerable.Repeat("for i in 1..1 {\n", 100_000)),
        ["points"] = "for i in 1..100000 { y = point() }",
    };

    private readonly Workspace space = new();

    public static TheoryData<string> ExcessNames => [.. Excesses.Keys];

    public void Dispose() => space.Dispose();

    [Theory]
    [MemberData(nameof(ExcessNames))]
    public void A_model_over_a_limit_is_refused_alone_and_inside_a_certificate(string excess)
    {
        string model = Excesses[excess] + "\nx = point(); assume sqnorm(x) <= 1; maximize sqnorm(x)";
        AssertOverLimit("certify", space.Write("m.pep", model));
        AssertOverLimit("verify", Changed("model", model, "params", new JsonObject()));
    }

    [Fact]
    public void A_huge_horizon_is_refused()
    {
        AssertOverLimit("certify", "appm", "-N", "1000000000");
        AssertOverLimit("verify", Changed("params", new JsonObject { ["N"] = "1000000000" }));
    }

    [Fact]
    public void A_certificates_own_numbers_and_nesting_are_limited()
    {
        AssertOverLimit("verify", Changed("bound", "1e1000000000"));
        var weights = new JsonArray([.. Enumerable.Repeat("1e-99999", 100_000).Select(text => JsonValue.Create(text))]);
        AssertOverLimit("verify", Changed("measure_weights", weights));
        AssertOverLimit("verify", space.Write("c.json", new string('[', 100_000)));
    }

    [Fact]
    public void A_model_that_does_not_build_makes_the_certificate_invalid_whatever_its_words() =>
        Assert.Equal(1, Json("verify", Changed("model", "limit = 1; maximize (1 + limit + 1) / 0", "params", new JsonObject())).Exit);

    [Theory]
    [InlineData("\"bound\"")]
    [InlineData("\"\\u0062ound\"")]
    public void A_field_that_is_given_twice_is_refused(string name)
    {
        string text = File.ReadAllText(ReleaseTests.Fixture("exact")).Replace("\"format\"", $"{name}: \"0\", \"format\"");
        Assert.Equal(2, Json("verify", space.Write("c.json", text)).Exit);
    }

    /// <summary>Its irrational steps take minutes to unroll.</summary>
    [Fact]
    public void The_time_limit_holds_while_a_model_is_built()
    {
        var (exit, reply) = Json("certify", "ogm", "-N", "900", "--time-limit", "0.1");
        Assert.Equal((3, "failed"), (exit, (string?)reply["status"]));
        Assert.Contains("time limit", (string?)reply["reason"]);
    }

    private static void AssertOverLimit(params string[] arguments)
    {
        var (exit, reply) = Json(arguments);
        Assert.Equal(2, exit);
        Assert.Contains("limit", (string?)reply["error"]);
    }

    private string Changed(string field, JsonNode value, string? otherField = null, JsonNode? otherValue = null)
    {
        JsonNode certificate = JsonNode.Parse(File.ReadAllText(ReleaseTests.Fixture("exact")))!;
        certificate[field] = value;
        if (otherField is not null)
        {
            certificate[otherField] = otherValue;
        }
        return space.Write("c.json", certificate.ToJsonString());
    }
}
