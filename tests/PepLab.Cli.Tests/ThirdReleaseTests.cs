using System.Text.Json.Nodes;
using PepLab.Proofs;
using PepLab.Proofs.Induction;
using PepLab.Testing;
using static PepLab.Cli.Tests.Workspace;

namespace PepLab.Cli.Tests;

/// <summary>
/// Release 0.3.0 wrote the files in Release-0.3.0/. They stand for users' files, so they are never written again.
/// </summary>
public sealed class ThirdReleaseTests
{
    // The first bound is Kim's 1/N².
    [Theory]
    [InlineData("bound.json", "1/16", "On one such instance")]
    [InlineData("lemma.json", "1", "On one such instance")]
    [InlineData("contradiction.json", null, "no such instance")]
    [InlineData("curve.json", null, "refutes")]
    public void Evidence_for_one_N_opens_whole(string name, string? bound, string said)
    {
        var (exit, verdict) = Json("verify", Fixture(name));
        Assert.Equal((0, true, bound), (exit, (bool)verdict["valid"], (string)verdict["bound"]));
        Assert.Contains(said, (string)verdict["statement"]);
        AssertWrittenBack(name, text => Evidence.FromJson(text).ToJson());
    }

    [Fact]
    public void A_lemma_and_a_curve_are_kept()
    {
        Assert.NotEmpty(Evidence.FromJson(File.ReadAllText(Fixture("lemma.json"))).Lemmas);
        Assert.NotNull(Evidence.FromJson(File.ReadAllText(Fixture("curve.json"))).Curve);
    }

    // Each bound is the one that its release printed.
    [Theory]
    [InlineData("polynomial.json", "1/(2*(2*N + 1))")]
    [InlineData("linear.json", "(81/100)^N")]
    [InlineData("free.json", "1/(4*N*lambda)")]
    [InlineData("sequence.json", "1/(2*t[N]^2)")]
    [InlineData("root.json", "-33*(((1/10)^(1/2)) - 1)/20*(20/33)^N")]
    public void Certificates_for_all_N_open_whole(string name, string bound)
    {
        var (exit, verdict) = Json("verify", Fixture(name));
        Assert.Equal((0, true, bound), (exit, (bool)verdict["valid"], (string)verdict["bound"]));
        AssertWrittenBack(name, text => RateCertificate.FromJson(text).ToJson());
    }

    /// <summary>It is the worst case of three steps of length h = 0.999: Drori and Teboulle's 1/(12h + 2).</summary>
    [Fact]
    public void A_saved_instance_is_run_again()
    {
        string saved = File.ReadAllText(Fixture("instance.json"));
        CrosscheckResult shortSteps = Crosscheck.Replay(saved, instance => Descend(instance, 0.999));
        Assert.False(shortSteps.Passed);
        Assert.Equal(1 / (12 * 0.999 + 2), shortSteps.Observations[0].Observed, 1e-7);
        Assert.True(Crosscheck.Replay(saved, instance => Descend(instance, 1)).Passed);
    }

    [Fact]
    public void A_sweep_resumes_without_computing()
    {
        using var space = new Workspace();
        Array.ForEach(Directory.GetFiles(Fixture("sweep")), file => File.Copy(file, space[Path.GetFileName(file)]));
        JsonNode sweep = Json("sweep", Fixture("descent.pep"), "-N", "1,2", "--set", "bounded=0,1", "--out", space["."]).Json;
        Assert.Equal((0, 4), ((int)sweep["computed"], (int)sweep["skipped"]));
        JsonArray rows = sweep["rows"].AsArray();
        Assert.Equal([null, "1/6", null, "1/10"], rows.Select(row => (string?)row["certified_bound"]));
        Assert.Equal([false, true, false, true], rows.Select(row => (bool)row["tight"]));
        Assert.All(rows, row => Assert.Equal(0, Json("verify", space[(string)row["certificate"]]).Exit));
    }

    private static string Fixture(string name) =>
        Path.Combine(TestPaths.Repository, "tests", "PepLab.Cli.Tests", "Release-0.3.0", name);

    /// <summary>The factors and terms of a formula may come back in another order, as p*N does in N*p.</summary>
    private static void AssertWrittenBack(string name, Func<string, string> readAndWrite)
    {
        string text = File.ReadAllText(Fixture(name));
        Assert.Equal(SortedLines(text), SortedLines(readAndWrite(text)));

        static IEnumerable<string> SortedLines(string json) =>
            json.ReplaceLineEndings("\n").Split('\n').Select(line => string.Concat(line.Order()));
    }

    private static Dictionary<string, double[]> Descend(Instance instance, double step)
    {
        double[] x = instance.Points["x"];
        for (int k = 0; k < instance.Parameters["N"]; k++)
        {
            x = [.. x.Zip(instance.Gradient("f", x), (entry, slope) => entry - step * slope)];
        }
        return new() { ["x"] = x };
    }
}
