using System.Diagnostics;
using System.Numerics;
using System.Text.Json.Nodes;
using PepLab.Modeling;
using PepLab.Proofs;

namespace PepLab.Analysis.Tests;

public class ResourceTests
{
    [Theory]
    [InlineData("DOTNET_EnableAVX512", "0")]
    [InlineData("DOTNET_EnableHWIntrinsic", "0")]
    [InlineData("DOTNET_PROCESSOR_COUNT", "1")]
    public void Bounds_hold_on_lesser_machines(string variable, string value) => Assert.All(["appm", "ppm", "gradient-descent"], name =>
    {
        JsonNode result = JsonNode.Parse(Run($"certify {name} -N 18 --constraints all --no-hints --json", variable, value).Output);
        Assert.InRange(Rational.Parse((string)result["certified_bound"]).ToDouble() / Models.Known(name, 18), 1 - 1e-15, 1 + 1e-6);
    });

    [Theory]
    [InlineData("auto")]
    [InlineData("ipm")]
    [InlineData("admm")]
    public void A_solve_that_cannot_fit_is_refused_with_what_would(string solver)
    {
        (int exitCode, string output) = Run($"certify appm -N 200 --constraints all --solver {solver} --json", "DOTNET_GCHeapHardLimit", "0x40000000");
        Assert.Equal(2, exitCode);
        Assert.Matches("20100 constraints needs about .* GB.* At most about [0-9]+ constraints fit", output);
    }

    [Theory]
    [InlineData("ppm", 30)]
    [InlineData("ppm", 35)]
    [InlineData("appm", 30)]
    [InlineData("gradient-descent", 30)]
    public void A_tight_claim_costs_no_search_for_a_counterexample(string name, int n)
    {
        var stages = new StageLog();
        Assert.Equal(ClaimVerdict.WithinTolerance, Certifier.Certify(Models.Shipped(name, n), new() { UseHints = false, Progress = stages }).Claim);
        Assert.Contains("Checking the proof", stages);
        Assert.DoesNotContain("Looking for a counterexample", stages);
    }

    [Fact]
    public void Piled_up_denominators_meet_the_limit_before_they_are_added()
    {
        Certificate honest = Certifier.Certify(Models.Shipped("ppm", 10)).Certificate;
        var weights = honest.Multipliers.Keys.Index().ToDictionary(name => name.Item, name => new Rational(1, BigInteger.Pow(10, 19_000) + 2 * name.Index + 1));
        Assert.Throws<LimitException>(() => CertificateChecker.Verify(honest with { Multipliers = weights }));
    }

    [Fact]
    public void Only_the_checker_makes_a_valid_verdict() => Assert.False(new Verification().IsValid);

    [Fact]
    public void The_statement_shows_the_model_without_what_a_comment_hides()
    {
        PepProblem problem = PepModel.Parse("param N = 1\nN = 3 # note\rN = 1\nx = point()\nassume sqnorm(x) <= N\nmaximize sqnorm(x)").Build();
        Assert.Equal(["  param N = 1", "  N = 3", "  x = point()", "  assume sqnorm(x) <= N", "  maximize sqnorm(x)"], Statement.ModelLines(problem));
    }

    private static (int ExitCode, string Output) Run(string arguments, string variable, string value)
    {
        var start = new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", $"\"{Path.Combine(AppContext.BaseDirectory, "peplab.dll")}\" {arguments}")
        {
            Environment = { [variable] = value },
        };
        (int exit, string output, _) = Patience.Run(start);
        return (exit, output);
    }

    private sealed class StageLog : HashSet<string>, IProgress<CertifyProgress>
    {
        public void Report(CertifyProgress value) => Add(value.Stage);
    }
}
