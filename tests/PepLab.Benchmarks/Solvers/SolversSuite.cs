using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using PepLab.Modeling;

namespace PepLab.Benchmarks.Solvers;

/// <summary>PepLab and CSDP side by side as whole processes, as Markdown tables. The arguments name parts; none means all.</summary>
internal sealed class SolversSuite(string folder)
{
    private const int Repeats = 3;
    private static readonly string[] PeerModels = ["appm", "ppm", "gradient-descent"];

    private readonly Dictionary<string, Timing> peerRuns = [];
    private TimedProcess? csdp;

    private TimedProcess Peer => csdp ??= Csdp.Fastest(Export("appm", 40));

    public static void Run(string[] parts)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("peplab");
        var suite = new SolversSuite(folder.FullName);
        (string Name, Action Run, bool NeedsPeer)[] all =
        [
            ("peer", suite.AgainstPeer, true), ("sdplib", suite.Sdplib, true), ("blas", Kernels, false), ("startup", suite.StartUp, false), ("growth", suite.Growth, false),
        ];
        foreach ((string name, Action run, bool needsPeer) in all.Where(part => parts.Length == 0 || parts.Contains(part.Name)))
        {
            Console.WriteLine($"\n## {name}\n");
            (needsPeer && !Csdp.IsInstalled ? () => Console.WriteLine("Skipped: csdp is not installed.") : run)();
        }
        folder.Delete(recursive: true);
    }

    /// <summary>The tight bounds of Kim, of Gu and Yang, and of Drori and Teboulle.</summary>
    private static double Known(string model, int n) =>
        model switch { "appm" => 1.0 / n / n, "ppm" => Math.Pow(1 - 1.0 / n, n - 1) / n, _ => 1.0 / (4 * n + 2) };

    private static void Row(params object?[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    private static void Head(params string[] titles)
    {
        Row(titles);
        Console.WriteLine(string.Concat(titles.Select(_ => "|---")) + "|");
    }

    private static void Kernels()
    {
        Head("Order 2000", "PepLab, ms", "OpenBLAS, ms", "Share of its speed");
        IEnumerable<string[]> lines = Csdp.KernelChoices.Select(variables => new TimedProcess(Environment.ProcessPath!, variables).Run(1, "blas").Output)
            .SelectMany(output => output.Split('\n', StringSplitOptions.RemoveEmptyEntries)).Select(line => line.Split(' '));
        foreach (IGrouping<string, double[]> kernel in lines.GroupBy(line => line[0], line => Array.ConvertAll(line[1..], Convert.ToDouble)))
        {
            double[] times = kernel.MinBy(pair => pair[1])!;
            Row(kernel.Key, $"{1e3 * times[0]:0.0}", $"{1e3 * times[1]:0.0}", $"{times[1] / times[0]:0%}");
        }
    }

    private string Export(string model, int n) => Csdp.Export(folder, model, n);

    private void AgainstPeer()
    {
        Console.WriteLine($"CSDP runs with OPENBLAS_CORETYPE={Peer.Variables[0].Value}.\n");
        Head("CSDP, N = 60", "Seconds", "MB", "Error");
        foreach (string model in PeerModels)
        {
            Timing run = peerRuns[model] = Peer.Run(Repeats, $"\"{Export(model, 60)}\"");
            Row(model, $"{run.Seconds:0.00}", $"{run.Megabytes:0}", $"{Csdp.Objective(run.Output) / Known(model, 60) - 1:0e0}");
        }
        Console.WriteLine();
        Head("`certify`", "Seconds", "CSDP's time over this", "MB", "Error", "`verify`, seconds");
        Array.ForEach(PeerModels, model => Compare(model, 60, "", model, 3 * Repeats));
        Array.ForEach(PeerModels, model => Compare(model, 60, " --constraints all --solver ipm", model));
        Compare("ppm", 60, " --constraints all --solver admm --tol 1e-4", "ppm");
        Compare("appm", 200, " --tol 1e-5", "appm");
        Compare("gradient-descent", 200, " --tol 1e-5", "appm");
        Compare("appm", 1000, " --tol 1e-4", "appm");
    }

    private void Compare(string model, int n, string options, string peerModel, int repeats = Repeats)
    {
        (Timing run, JsonNode result, Timing check) = Certify($"{model} -N {n}{options}", repeats);
        Row(
            $"`{model} -N {n}{options}`", $"{run.Seconds:0.00}", $"{peerRuns[peerModel].Seconds / run.Seconds:0.0#}", $"{run.Megabytes:0}",
            $"{Bound(result) / Known(model, n) - 1:0e0}", $"{check.Seconds:0.00}");
    }

    private static double Bound(JsonNode result) => (string?)result["certified_bound"] is string bound ? Rational.Parse(bound).ToDouble() : double.NaN;

    private (Timing Run, JsonNode Result, Timing Check) Certify(string arguments, int repeats)
    {
        string file = Path.Combine(folder, "certificate.json");
        File.Delete(file);
        Timing run = TimedProcess.PepLab.Run(repeats, $"certify {arguments} --no-hints --json --out \"{file}\"");
        Timing check = TimedProcess.PepLab.Run(repeats, $"verify \"{file}\"");
        return (run, JsonNode.Parse(run.Output)!, check.Output.StartsWith("valid", StringComparison.Ordinal) ? check : check with { Seconds = double.NaN });
    }

    private void Growth()
    {
        Head("Model", "N", "Seconds", "MB", "Bound over attained, less 1", "`verify`, seconds");
        foreach ((string model, int[] horizons) in new[] { ("fista", new[] { 15, 30, 60, 100 }), ("guler-monotone", [15, 30, 60, 100]), ("apdfp", [5, 10, 20, 30]) })
        {
            foreach (int n in horizons)
            {
                (Timing run, JsonNode result, Timing check) = Certify($"{model} -N {n}", n == horizons[^1] ? 1 : Repeats);
                Row(model, n, $"{run.Seconds:0.00}", $"{run.Megabytes:0}", $"{Bound(result) / (double?)result["lower"] - 1:0e0}", $"{check.Seconds:0.00}");
            }
        }
    }

    private void StartUp()
    {
        string project = Path.Combine(folder, "empty");
        var dotnet = new TimedProcess("dotnet");
        dotnet.Run(1, $"new console --output \"{project}\"");
        File.WriteAllText(Path.Combine(project, "Program.cs"), "return;");
        dotnet.Run(1, $"build \"{project}\" -c Release --output \"{project}/out\" --disable-build-servers");
        (string Name, TimedProcess Program, string Arguments)[] cases =
        [
            ("An empty console program", new(Path.Combine(project, "out", "empty")), ""),
            ("`certify appm -N 10 --no-hints`", TimedProcess.PepLab, "certify appm -N 10 --no-hints"),
        ];
        // In turns, so that a slow spell of the machine falls on both.
        double[][] turns = [.. Enumerable.Range(0, 41).Select(_ => Array.ConvertAll(cases, run => run.Program.Run(1, run.Arguments, withMemory: false).Seconds))];
        double[] medians = [.. cases.Select((_, k) => TimedProcess.Median(turns.Select(turn => turn[k])))];
        Head("Whole process", "ms", "Times an empty program");
        for (int k = 0; k < cases.Length; k++)
        {
            Row(cases[k].Name, $"{1e3 * medians[k]:0}", $"{medians[k] / medians[0]:0.0}");
        }
    }

    private void Sdplib()
    {
        string data = Path.Combine(Folders.OutsideData, "sdplib");
        if (!Directory.Exists(data))
        {
            Console.WriteLine("Skipped: set PEPLAB_DATA to a folder that holds sdplib/.");
            return;
        }
        (double own, double peer, int files, int missed) = (0, 0, 0, 0);
        Head("Problem", "Status", "CSDP succeeds", "PepLab, ms", "CSDP, ms");
        foreach (string file in Directory.GetFiles(data, "*.dat-s").Order(StringComparer.Ordinal).Where(IsModerate))
        {
            Timing ours = TimedProcess.PepLab.Run(Repeats, $"sdp \"{file}\" --json"), theirs = Peer.Run(Repeats, $"\"{file}\"");
            string? status = (string?)JsonNode.Parse(ours.Output)!["status"];
            bool peerSucceeds = theirs.Output.Split('\n').Any(line => line.StartsWith("Success: SDP solved", StringComparison.Ordinal));
            (own, peer, files) = (own + ours.Seconds, peer + theirs.Seconds, files + 1);
            missed += peerSucceeds && status != "optimal" ? 1 : 0;
            Row(Path.GetFileNameWithoutExtension(file), status, peerSucceeds, $"{1e3 * ours.Seconds:0}", $"{1e3 * theirs.Seconds:0}");
        }
        Console.WriteLine($"\n{files} files, of which {missed} are not optimal although CSDP succeeds: PepLab {own:0.0} s, CSDP {peer:0.0} s, ratio {own / peer:0.00}.");
    }

    /// <summary>Up to 3,100 rows, and blocks whose orders add up to 1,100.</summary>
    private static bool IsModerate(string file)
    {
        int[][] head =
        [
            .. File.ReadLines(file).Where(line => !line.StartsWith('"') && !line.StartsWith('*')).Take(3)
                .Select(line => Regex.Matches(line, @"\d+").Select(number => int.Parse(number.Value, CultureInfo.InvariantCulture)).ToArray()),
        ];
        return head is [[<= 3100, ..], _, int[] orders] && orders.Sum() <= 1100;
    }
}
