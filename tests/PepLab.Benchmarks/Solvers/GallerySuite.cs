using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace PepLab.Benchmarks.Solvers;

/// <summary>
/// Times `certify --no-hints` as whole processes against T, which is CSDP's time on appm at N = 60 in the same run.
/// Arguments: a pattern that picks cases by "row: arguments", and the seconds that a case may take (60).
/// The rows are gallery, primal-dual, fista, linear-rate, long, all-pairs and admm. The solvers suite has SDPLIB.
/// </summary>
internal sealed class GallerySuite(string folder, string limit)
{
    private const int GalleryHorizon = 30;

    /// <summary>Every ratio rests on T, so it is the median of this many runs.</summary>
    private const int PeerRuns = 3;

    private readonly Dictionary<string, double> peerSeconds = [];
    private TimedProcess? csdp;

    public static void Run(string[] arguments)
    {
        if (!Csdp.IsInstalled)
        {
            Console.WriteLine("Skipped: csdp is not installed.");
            return;
        }
        string pattern = arguments.ElementAtOrDefault(0) ?? "";
        DirectoryInfo folder = Directory.CreateTempSubdirectory("peplab");
        var suite = new GallerySuite(folder.FullName, arguments.ElementAtOrDefault(1) ?? "60");
        Console.WriteLine($"T is {suite.PeerSeconds("appm"):0.00} s.");
        IEnumerable<Case> picked = Cases().Where(item => Regex.IsMatch($"{item.Row}: {item.Arguments}", pattern));
        foreach (IGrouping<string, Case> row in picked.GroupBy(item => item.Row))
        {
            Console.WriteLine($"\n## {row.Key}\n");
            Console.WriteLine("| `certify` | Verdict | Seconds | MB | Over CSDP's time | Target |");
            Console.WriteLine("|---|---|---|---|---|---|");
            Summarize([.. row.Select(suite.Measure)]);
        }
        folder.Delete(recursive: true);
    }

    private static IEnumerable<Case> Cases() =>
    [
        .. from model in VerdictCase.AtDefaults
           where Regex.IsMatch(model.Text, @"(?m)^param N\b")
           select new Case("gallery", $"{model.Name} -N {NearestHorizon(model)}", 0.25),
        .. from size in new[] { (N: 50, Target: 0.5), (N: 100, Target: 3.0) }
           from model in new[] { "pdfp", "apdfp", "spapc", "pdhg-residual" }
               .Concat([FileOf("chambolle-pock"), FileOf("condat-vu")])
           select new Case("primal-dual", $"{model} -N {size.N}", size.Target),
        new("fista", "fista -N 100", 1),
        .. from model in new[] { "douglas-rachford-contraction", "davis-yin-contraction", "triple-momentum" }
           select new Case("linear-rate", $"{model} -N 100", 0.5),
        new("long", "appm -N 1000", 1),
        .. from model in new[] { "appm", "ppm", "gradient-descent" }
           select new Case("all-pairs", $"{model} -N 60 --constraints all", 0.1) { PeerModel = model },
        new("admm", "gradient-descent -N 60 --solver admm --tol 1e-4", 0.25),
    ];

    private static string FileOf(string model) =>
        $"\"{Path.Combine(Folders.Repository, "tests", "PepLab.Benchmarks", "Solvers", $"{model}.pep")}\"";

    private static int NearestHorizon(VerdictCase model) =>
        Enumerable.Range(1, 2 * GalleryHorizon).OrderBy(n => Math.Abs(n - GalleryHorizon))
            .First(n => (model with { Settings = $"N={n}" }).Build() is not null);

    private static void Summarize(List<Outcome> outcomes)
    {
        double[] ratios = [.. outcomes.Select(outcome => outcome.Ratio).Order()];
        Console.WriteLine(
            $"\nOf {outcomes.Count} cases, {outcomes.Count(outcome => outcome.IsCertified)} are certified, and "
            + $"{outcomes.Count(outcome => outcome.IsOnTarget)} of those are on target. "
            + $"The ratios run from {ratios[0]:0.000} to {ratios[^1]:0.000}, "
            + $"with a median of {TimedProcess.Median(ratios):0.000}.");
    }

    private Outcome Measure(Case item)
    {
        Timing run = TimedProcess.PepLab.Run(1, $"certify {item.Arguments} --no-hints --json --time-limit {limit}");
        JsonNode? result = run.Output.StartsWith('{') ? JsonNode.Parse(run.Output) : null;
        string status = (string?)result?["status"] ?? "error";
        bool isCertified = status == "certified", timedOut = run.Errors.Contains("The time limit was reached.");
        string verdict = status + ((bool?)result?["tight"] == true ? ", tight" : "") + (timedOut ? ", timed out" : "");
        double ratio = run.Seconds / PeerSeconds(item.PeerModel);
        Console.WriteLine(string.Create(
            CultureInfo.InvariantCulture,
            $"| `{item.Title}` | {verdict} | {run.Seconds:0.00} | {run.Megabytes:0} | {ratio:0.000} | {item.Target} |"));
        return new(ratio, isCertified, isCertified && !timedOut && ratio <= item.Target);
    }

    private double PeerSeconds(string model)
    {
        csdp ??= Csdp.Fastest(Csdp.Export(folder, "appm", 40));
        return peerSeconds.TryGetValue(model, out double known)
            ? known
            : peerSeconds[model] = csdp.Run(PeerRuns, $"\"{Csdp.Export(folder, model, 60)}\"").Seconds;
    }

    /// <param name="Row">The row of the table.</param>
    /// <param name="Arguments">Those of `certify`.</param>
    /// <param name="Target">The share of CSDP's time that it should take at most.</param>
    private sealed record Case(string Row, string Arguments, double Target)
    {
        public string PeerModel { get; init; } = "appm";

        /// <summary>The arguments, without the folder of a file.</summary>
        public string Title => Regex.Replace(Arguments, "^\".*[/\\\\](.*)\"", "$1");
    }

    private sealed record Outcome(double Ratio, bool IsCertified, bool IsOnTarget);
}
