using System.Globalization;
using System.Text.RegularExpressions;
using PepLab.Benchmarks.Solvers;
using PepLab.Output;

namespace PepLab.Benchmarks;

/// <summary>
/// Times the manual's cross-check of FISTA, as whole processes with the Python program included. The peer is certifying the same model,
/// which every cross-check must do. Arguments: the values of N (30 100). It needs sh and python3.
/// </summary>
internal static partial class CrosscheckSuite
{
    public static void Run(string[] arguments)
    {
        string program = Path.Combine(Folders.Repository, "examples", "python", "check_fista.py");
        var table = new Table("N", "seconds", "CPU seconds", "CPU seconds of certify", "ratio of CPU times", "verdict");
        foreach (string n in arguments.Length > 0 ? arguments : ["30", "100"])
        {
            (_, double peer, _) = Time($"certify fista -N {n}");
            (double seconds, double cpu, string verdict) = Time($"crosscheck --model fista -N {n} --exec \"python3 -B '{program}'\"");
            table.Add(n, Math.Round(seconds, 1), Math.Round(cpu, 1), Math.Round(peer, 1), Math.Round(cpu / peer, 1), verdict);
        }
        Console.Write(table.ToMarkdown());
    }

    /// <summary>The last line of the shell's times has the user and system times of all that it has waited for.</summary>
    private static (double Seconds, double Cpu, string LastLine) Time(string arguments)
    {
        Timing timing = new TimedProcess("sh").Run(1, $"-c \"\\\"$@\\\"; times\" sh \"{TimedProcess.PepLab.Program}\" {arguments}", withMemory: false);
        string[] lines = timing.Output.TrimEnd().Split('\n');
        static double Number(Group digits) => double.Parse(digits.Value.Replace(',', '.'), CultureInfo.InvariantCulture);
        double cpu = Duration().Matches(lines[^1]).Sum(time => 60 * Number(time.Groups[1]) + Number(time.Groups[2]));
        return (timing.Seconds, cpu, lines.Length > 2 ? lines[^3] : timing.Errors.Trim());
    }

    [GeneratedRegex(@"(\d+)m([\d.,]+)s")]
    private static partial Regex Duration();
}
