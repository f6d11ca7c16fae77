using System.CommandLine;
using System.Diagnostics;
using PepLab.Cli;
using PepLab.Modeling;

namespace PepLab.Benchmarks;

/// <summary>
/// Writes the Coq files of the built-in models, for one N and for all N, and compiles each. It fails if Coq rejects one.
/// </summary>
internal static class CoqSuite
{
    private const int LongestMessage = 200;

    private static readonly (string Command, string Scope, string File)[] Exports =
        [("certify", "one N", "OneN.v"), ("prove", "all N", "AllN.v")];

    public static void Run(string[] arguments)
    {
        var seconds = new Option<double>("--time-limit")
        {
            Description = "Seconds that coqc may take for each file.",
            DefaultValueFactory = _ => 60,
        };
        var keep = new Option<string>("--out") { Description = "Keep the files in this folder." };
        var models = new Argument<string[]>("models") { Description = "Built-in names or paths. All built-in models by default." };
        var command = new RootCommand("Compile the Coq files that models give.") { seconds, keep, models };
        command.SetAction(parsed =>
        {
            IEnumerable<string> chosen = parsed.GetValue(models) is [_, ..] given ? given : BuiltInModels.Names;
            string folder = parsed.GetValue(keep) ?? Directory.CreateTempSubdirectory("peplab-coq").FullName;
            bool isAccepted = CompileAll(chosen, folder, TimeSpan.FromSeconds(parsed.GetValue(seconds)));
            if (parsed.GetValue(keep) is null)
            {
                Directory.Delete(folder, recursive: true);
            }
            return isAccepted ? 0 : 1;
        });
        Environment.ExitCode = command.Parse(arguments).Invoke();
    }

    private static bool CompileAll(IEnumerable<string> models, string folder, TimeSpan limit)
    {
        if (models.FirstOrDefault(model => BuiltInModels.Find(model) is null && !File.Exists(model)) is string unknown)
        {
            Console.Error.WriteLine($"There is no model named {unknown}.");
            return false;
        }
        var outcomes = new List<(string Scope, CoqOutcome Outcome)>();
        foreach (string model in models)
        {
            string own = Directory.CreateDirectory(Path.Combine(folder, Path.GetFileNameWithoutExtension(model))).FullName;
            foreach ((string command, string scope, string file) in Exports)
            {
                var clock = Stopwatch.StartNew();
                (CoqOutcome outcome, string message) = WriteAndCompile(command, model, Path.Combine(own, file), limit);
                string note = message.ReplaceLineEndings(" ").Trim();
                Console.WriteLine(
                    $"{model,-40} {scope}  {Spell(outcome),-11} {clock.Elapsed.TotalSeconds,6:0.0} s  {note[..Math.Min(note.Length, LongestMessage)]}");
                outcomes.Add((scope, outcome));
            }
        }
        foreach (IGrouping<string, CoqOutcome> scope in outcomes.GroupBy(entry => entry.Scope, entry => entry.Outcome))
        {
            IEnumerable<string> counts = Enum.GetValues<CoqOutcome>().Select(kind => $"{scope.Count(outcome => outcome == kind)} {Spell(kind)}");
            Console.WriteLine($"For {scope.Key}: {string.Join(", ", counts)}.");
        }
        return outcomes.All(entry => entry.Outcome != CoqOutcome.Rejected);
    }

    /// <summary>A crash while the file is written counts as a rejection, so that it cannot pass for a refusal.</summary>
    private static (CoqOutcome Outcome, string Message) WriteAndCompile(string command, string model, string path, TimeSpan limit)
    {
        File.Delete(path);
        using var errors = new StringWriter();
        Shell.Run([command, model, "--proof", path], TextWriter.Null, errors);
        string message = errors.ToString();
        if (message.Contains("Internal failure", StringComparison.Ordinal))
        {
            return (CoqOutcome.Rejected, message);
        }
        return File.Exists(path) ? CoqFile.Compile(path, limit) : (CoqOutcome.NotCovered, message);
    }

    private static string Spell(CoqOutcome outcome) => outcome switch
    {
        CoqOutcome.Compiled => "compiled",
        CoqOutcome.Rejected => "rejected",
        CoqOutcome.OutOfTime => "out of time",
        _ => "not covered",
    };
}
