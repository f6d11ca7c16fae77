using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using PepLab.Files;
using PepLab.Modeling;
using PepLab.Testing;

namespace PepLab.Cli.Crosschecks;

/// <summary>The cross-checks of one program, one for each N, and their reply.</summary>
/// <param name="shell">The shell.</param>
/// <param name="command">The program's command line.</param>
/// <param name="model">What the rows call the model.</param>
/// <param name="timeLimit">How long the program may take for one run.</param>
internal sealed class ProgramCheck(Shell shell, string command, string model, TimeSpan timeLimit)
{
    private const long MaxSavedBytes = 256 << 20;

    private readonly List<CrosscheckResult> results = [];
    private string? savedAs;

    public List<Comparison> Rows { get; } = [];

    /// <summary>
    /// The check that speaks for all: the first with the worst verdict, and of those one that is not the model's
    /// method.
    /// </summary>
    private CrosscheckResult Decisive =>
        results.MaxBy(result => (result.Verdict, result.SameAsModel == false, result.SameAsModel is null))!;

    public void Run(PepProblem problem, int seed) =>
        Add(program => Crosscheck.Run(problem, program.Run, seed, shell.Cancellation));

    public void Replay(string path)
    {
        string saved = TextFile.Read(path, MaxSavedBytes);
        Add(program => Crosscheck.Replay(saved, program.Run, shell.Cancellation));
        savedAs = path;
    }

    public void SaveTrace(string? path)
    {
        if (Decisive.TracedModel is string text)
        {
            shell.Save(path, () => text);
        }
        else if (path is not null)
        {
            shell.Warn($"{path} was not written, as the code cannot be traced.");
        }
    }

    /// <summary>
    /// Saves the failing instance. Without a path, its name comes from its content, so that it replaces nothing else.
    /// </summary>
    public void SaveFailure(string? path)
    {
        if (Decisive.FailedInstance is not string text)
        {
            return;
        }
        string file = path
            ?? $"crosscheck-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 4)}.json";
        try
        {
            AtomicFile.WriteText(file, text);
            savedAs = file;
        }
        catch (InputException error)
        {
            shell.Warn($"The failing instance was not saved. {error.Message}");
        }
    }

    public Reply Answer()
    {
        CrosscheckResult result = Decisive;
        string? replay = savedAs is null || result.Passed
            ? null
            : $"peplab crosscheck --replay {CommandWords.Quote(savedAs)} --exec {CommandWords.Quote(command)}";
        CrosscheckResult? untraced = results.Find(each => each.SameAsModel is null);
        string verdict = results.Count == 1 ? result.Summary
            : !result.Passed ? $"{result.Summary} This is for N = {result.N}."
            : untraced is null ? "Passed: every run is within the certified bound for its N."
            : $"Runs only: none exceeds the certified bound for its N, but at N = {untraced.N} the code was not traced, "
                + "so its worst case is unknown.";
        string?[] sentences = [result.Trace, verdict, replay is null ? null : $"To run that instance again: {replay}"];
        return new(
            result.Verdict switch { Verdict.Passed => 0, Verdict.Failed => 1, _ => 3 },
            [.. ComparisonReply.Table(Rows), .. sentences.OfType<string>()],
            () => new JsonObject
            {
                ["passed"] = result.Passed,
                ["rows"] = ComparisonReply.Json(Rows),
                ["same_as_model"] = result.SameAsModel,
                ["verdict"] = verdict,
                ["trace"] = result.Trace,
                ["traced_bound"] = result.TracedBound?.ToString(),
                ["saved"] = replay is null ? null : savedAs,
                ["replay"] = replay,
            });
    }

    private void Add(Func<ExternalProgram, CrosscheckResult> check)
    {
        using var program = new ExternalProgram(command, timeLimit, shell.Cancellation);
        CrosscheckResult result = check(program);
        foreach (string warning in result.Warnings.Append(program.Finish()).OfType<string>())
        {
            shell.Warn(warning);
        }
        results.Add(result);
        Rows.AddRange(
            result.Observations.Select(row => new Comparison(command, model, result.N, row, result.CertifiedBound)));
    }
}
