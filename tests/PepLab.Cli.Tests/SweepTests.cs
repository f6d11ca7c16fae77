using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using PepLab.Analysis;
using PepLab.Analysis.Sweeps;
using PepLab.Modeling;
using static PepLab.Cli.Tests.Workspace;

namespace PepLab.Cli.Tests;

public sealed class SweepTests : IDisposable
{
    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Fact]
    public void Every_point_has_the_known_rate_and_a_certificate_that_verifies()
    {
        var (exit, sweep) = Json("sweep", "gradient-descent", "-N", "1..3", "--set", "h=1/3,0.5", "--out", space["out"]);
        Assert.Equal((0, 6), (exit, Rows(sweep).Length));
        Assert.All(Rows(sweep), row =>
        {
            AssertDroriTeboulle(row);
            var (code, verdict) = Json("verify", Path.Combine(space["out"], (string)row["certificate"]!));
            Assert.Equal((0, (string?)row["certified_bound"]), (code, (string?)verdict["bound"]));
        });
        string[] csv = File.ReadAllLines(space["out/sweep.csv"]);
        Assert.StartsWith("N,h,status,upper,lower,certified_bound,claim,solver,seconds,", csv[0]);
        Assert.Equal(["1,1/3", "1,0.5", "2,1/3", "2,0.5", "3,1/3", "3,0.5"], csv[1..].Select(line => line.Split(",certified")[0]));
        Assert.EndsWith(",certificate,attained,tight", csv[0]);
        Assert.Contains("certified bound, h=0.5", Labels(space["out/sweep.svg"]));
    }

    [Fact]
    public void Shards_that_are_killed_and_resumed_give_the_bounds_of_one_run()
    {
        string[] sweep = ["sweep", "gradient-descent", "-N", "1..15", "--set", "h=0.5,0.75,1"], stored = [.. sweep, "--out", space["out"]];
        Directory.CreateDirectory(space["out"]);
        Process[] shards = [.. Enumerable.Range(1, 3).Select(i => space.StartPepLab([.. stored, "--shard", $"{i}/3", "--jobs", "1"]))];
        SpinWait.SpinUntil(() => Results().Length >= 4 || shards.All(shard => shard.HasExited), TimeSpan.FromMinutes(2));
        Array.ForEach(shards, shard => shard.Kill());
        Assert.All(shards, shard => Assert.True(shard.WaitForExit(Patience.Limit)));
        Array.ForEach(shards, shard => shard.Dispose());
        int finished = Results().Length;
        Assert.InRange(finished, 4, 44);

        JsonNode[] resumed = [.. Enumerable.Range(1, 3).Select(i => Json([.. stored, "--shard", $"{i}/3"]).Json)];
        Assert.Equal((finished, 45 - finished), (resumed.Sum(run => (int)run["skipped"]!), resumed.Sum(run => (int)run["computed"]!)));
        Assert.False(File.Exists(space["out/sweep.csv"]));
        JsonNode merged = Json(stored).Json, whole = Json(sweep).Json;
        Assert.Equal((0, 45), ((int)merged["computed"]!, (int)merged["skipped"]!));
        Assert.All(Rows(merged), AssertDroriTeboulle);
        Assert.All(Rows(merged).Zip(Rows(whole)), pair => Assert.Equal(1, (Bound(pair.First) / Bound(pair.Second)).ToDouble(), 1e-6));
    }

    [SkippableFact]
    public void The_recipe_for_GNU_parallel_shards_and_merges_whatever_the_folder_is_called()
    {
        Require("bash", "parallel");
        const string Folder = "it's {} $HOME {= 1 =}";
        string script = Path.Combine(TestPaths.Repository, "examples", "cluster", "sweep-parallel.sh");
        var (exit, output) = space.RunProgram("bash", script, "3", "gradient-descent", "-N", "1..5", "--out", Folder, "--json");
        JsonNode merged = JsonNode.Parse(output)!;
        Assert.Equal((0, 0, 5), (exit, (int)merged["computed"]!, (int)merged["skipped"]!));
        Assert.Contains("claim", Labels(space[$"{Folder}/sweep.svg"]));
    }

    [Fact]
    public void Shards_partition_the_grid_whatever_the_order_of_the_options()
    {
        string[][] orders = [["a=1..3", "b=1..4", "N=1,2"], ["N=2,1", "b=1..4", "a=1..3"]];
        var points = Enumerable.Range(1, 5).SelectMany(i => Grid.Parse(orders[i % 2]).Points(new(i, 5)))
            .Select(p => (p["N"], p["a"], p["b"])).ToList();
        Assert.Equal((24, 24), (points.Count, points.Distinct().Count()));
    }

    [Fact]
    public void A_result_of_another_model_or_tolerance_is_neither_reused_nor_lost()
    {
        const string Model = "param N = 1; x = point(); assume sqnorm(x) <= N; maximize sqnorm(x)";
        string[] sweep = ["sweep", space.Write("m.pep", Model), "-N", "1,2", "--out", space["out"]];
        Json(sweep);
        Assert.Equal(2, (int)Json([.. sweep, "--tol", "1e-4"]).Json["computed"]!);
        space.Write("m.pep", Model + " * 5");
        Assert.Equal(10, Bound(Rows(Json(sweep).Json)[1]).ToDouble(), 1e-4);
        space.Write("m.pep", Model);
        Assert.Equal(2, (int)Json(sweep).Json["skipped"]!);
    }

    [Fact]
    public void Damaged_files_are_computed_again()
    {
        string[] sweep = ["sweep", "appm", "-N", "1..6", "--out", space["out"]];
        Json(sweep);
        string[] results = Results(), certificates = [.. results.Select(file => file.Replace(".result.", ".cert."))];
        File.WriteAllText(results[0], File.ReadAllText(results[0])[..40]);
        File.WriteAllText(results[1], File.ReadAllText(results[1]).Replace("\"1/4\"", "\"1/5\""));
        File.Delete(certificates[2]);
        File.WriteAllText(certificates[3], "");
        File.Copy(results[5], results[4], overwrite: true);
        File.SetLastWriteTimeUtc(space.Write(results[0] + ".0.partial", "{"), DateTime.UtcNow.AddDays(-1));
        JsonNode again = Json(sweep).Json;
        Assert.Equal(5, (int)again["computed"]!);
        Assert.Equal(Enumerable.Range(1, 6).Select(n => new Rational(1, n * n)), Rows(again).Select(Bound));
        Assert.Empty(Directory.GetFiles(space["out"], "*.partial"));
    }

    [Fact]
    public void One_failed_point_does_not_stop_the_rest_and_is_tried_again()
    {
        string[] sweep = ["sweep", "appm", "-N", "0,2,1000000000", "--out", space["out"]];
        var (exit, first) = Json(sweep);
        Assert.Equal(2, exit);
        Assert.Equal(["failed", "certified", "failed"], Rows(first).Select(row => (string?)row["status"]));
        Assert.Contains("limit", (string?)Rows(first)[2]["reason"]);
        Assert.Equal(2, (int)Json(sweep).Json["computed"]!);
    }

    [Fact]
    public void A_point_that_ran_out_of_time_is_tried_again_only_with_more_time()
    {
        string[] sweep = ["sweep", "gradient-descent", "-N", "6", "--out", space["out"]], hurried = [.. sweep, "--time-limit", "1e-6"];
        Assert.Equal(3, Json(hurried).Exit);
        Assert.Equal(1, (int)Json(hurried).Json["skipped"]!);
        Assert.Equal(0, Json(sweep).Exit);
    }

    [Fact]
    public void The_library_runs_a_sweep_that_the_command_resumes()
    {
        Grid grid = Grid.Parse("N=1,2").With("h", new Rational(1, 2));
        IReadOnlyList<PointResult> results = new Sweep(
            BuiltInModels.Find("gradient-descent")!, grid, new() { Folder = space["out"] }).Run();
        Assert.Equal([new Rational(1, 4), new Rational(1, 6)], results.Select(result => result.Bound!.Value));
        Assert.All(results, result =>
            Assert.Equal((CertifyStatus.Certified, ClaimVerdict.Proved), (result.Status, result.Claim)));
        Assert.Equal(2, (int)Json(
            "sweep", "gradient-descent", "-N", "1,2", "--set", "h=0.5", "--out", space["out"]).Json["skipped"]!);
    }

    [Fact]
    public void A_point_that_cannot_be_saved_is_still_shown()
    {
        string[] sweep = ["sweep", "appm", "-N", "1,2", "--out", space["out"]];
        Json(sweep);
        string blocked = Results()[0];
        File.Delete(blocked);
        Directory.CreateDirectory(blocked);
        var (exit, again) = Json(sweep);
        Assert.Equal((2, 2), (exit, Rows(again).Length));
        Assert.StartsWith("1 of 2 points were not saved", (string)again["error"]!);
    }

    [Fact]
    public void Plots_keep_an_even_grid_linear_and_mark_the_failed_claims()
    {
        string model = space.Write(
            "m.pep", "param a = 1; param b = 1; x = point(); assume sqnorm(x) <= a * b; maximize sqnorm(x); claim 40");
        string[] Plot(string a, string b)
        {
            Json("sweep", model, "--set", $"a={a}", "--set", $"b={b}", "--plot", space["p.svg"]);
            return [.. Labels(space["p.svg"])];
        }

        // Only a linear axis has a tick at 70.
        string[] curve = Plot("1..81:20", "1");
        Assert.Contains("70", curve);
        Assert.Contains("the claim does not stand", curve);
        Assert.DoesNotContain("the claim does not stand", Plot("1,2", "1"));
        Assert.Contains("certified bound, a=2", Plot("1,2", "1..7"));
        string[] heatMap = Plot("1..7", "1..7");
        Assert.Contains("49", heatMap);
        Assert.Contains("the claim does not stand", heatMap);
    }

    [Fact]
    public void A_false_claim_exits_1() => Assert.Equal(1, Json("sweep", "gradient-descent", "-N", "2", "--set", "h=1,1.9").Exit);

    [Fact]
    public void The_fit_finds_a_power_law_and_a_geometric_one()
    {
        JsonNode power = Json("sweep", "appm", "-N", "1..6").Json["rates"]![0]!;
        Assert.Equal(-2, (double)power["exponent"]!, 1e-5);
        RateFit geometric = RateFit.Fit([], [.. Enumerable.Range(1, 9).Select(n => ((double)n, 3 * Math.Pow(0.8, n)))]);
        Assert.Equal((true, 3, 0.8), (geometric.IsGeometric, Math.Round(geometric.Constant, 9), Math.Round(geometric.Rate, 9)));
    }

    [Fact]
    public void A_parameter_named_like_a_field_keeps_its_own_column()
    {
        string model = space.Write("m.pep", "param upper = 1; x = point(); assume sqnorm(x) <= 2 * upper; maximize sqnorm(x)");
        JsonNode row = Rows(Json("sweep", model, "--set", "upper=3").Json)[0];
        Assert.Equal((3, 6), ((double)row["params.upper"]!, Math.Round((double)row["upper"]!, 4)));
    }

    [Theory]
    [InlineData("h=3,1,2,1", "1 2 3")]
    [InlineData("h=0.1..0.35:0.1", "0.1 0.2 0.3")]
    [InlineData("h = −1..1, 1/3", "-1 0 1/3 1")]
    public void Lists_and_ranges_are_exact(string setting, string values) =>
        Assert.Equal(values, string.Join(' ', Grid.Parse([setting]).Axes[0].Values.Select(Grid.Text)));

    [Theory]
    [InlineData("-N 5..1", "upwards")]
    [InlineData("-N 1...5", "three dots")]
    [InlineData("-N 1..1000000000", "limit of 100000 points")]
    [InlineData("-N 1..1000 --set lambda=1..1000", "limit of 100000 points")]
    [InlineData("--set lambda=0.1..0.5", "needs a step")]
    [InlineData("--set lambda=1 --set lambda=2", "set twice")]
    [InlineData("--set lamda=1,2", "'lambda'")]
    [InlineData("--shard 0/3", "from 1 to n")]
    [InlineData("--shard 4/3", "from 1 to n")]
    [InlineData("--jobs 0", "--jobs")]
    [InlineData("--tol 2", "--tol")]
    [InlineData("--csv no/such/folder.csv", "folder that exists")]
    public void Bad_usage_is_refused_before_any_work(string options, string cause)
    {
        var (exit, reply) = Json(["sweep", "appm", .. options.Split(' ')]);
        Assert.Equal(2, exit);
        Assert.Contains(cause, (string?)reply["error"]);
    }

    private static JsonNode[] Rows(JsonNode sweep) => [.. sweep["rows"]!.AsArray()!];

    private static Rational Bound(JsonNode row) => Rational.Parse((string)row["certified_bound"]!);

    private static IEnumerable<string> Labels(string svg) => XDocument.Load(svg).Descendants().Select(element => element.Value);

    // Drori and Teboulle: 1/(4Nh + 2) for h ≤ 1.
    private static void AssertDroriTeboulle(JsonNode row)
    {
        Rational n = Rational.Parse((string)row["params"]!["N"]!), h = Rational.Parse((string)row["params"]!["h"]!);
        Assert.InRange((Bound(row) * (4 * n * h + 2) - 1).ToDouble(), 0, 1e-6);
    }

    private string[] Results() => [.. Directory.GetFiles(space["out"], "*.result.json").Order(StringComparer.Ordinal)];
}
