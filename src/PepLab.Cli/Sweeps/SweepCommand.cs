using System.CommandLine;
using System.Text.Json.Nodes;
using PepLab.Analysis.Sweeps;
using PepLab.Files;
using PepLab.Modeling;
using PepLab.Reports.Plotting;

namespace PepLab.Cli.Sweeps;

internal sealed class SweepCommand
{
    private readonly Option<string> shard = new("--shard")
    {
        HelpName = "i/n",
        Description = "Do only share i of n, counted from 1.",
    };
    private readonly Option<string> folder = new("--out")
    {
        HelpName = "DIR",
        Description = "Keep each point's result and certificate in this folder, and skip the points that it holds.",
    };
    private readonly Option<string> csv = OptionalName(
        "--csv", "The table to write; sweep.csv in the folder unless named.");
    private readonly Option<string> plot = OptionalName(
        "--plot", "The plot to write; sweep.svg in the folder unless named.");
    private readonly Option<int?> jobs = new("--jobs")
    {
        HelpName = "n",
        Description = "Points at a time; one per core unless given.",
    };
    private readonly Option<bool> dryRun =
        new("--dry-run") { Description = "Check the model and the options, and count the points." };
    private readonly ModelArguments model;
    private readonly CertifyArguments certify;
    private readonly Shell shell;

    private SweepCommand(Shell shell, Command command)
    {
        this.shell = shell;
        model = new(command, takesLists: true);
        foreach (Option option in new Option[] { shard, folder, csv, plot, jobs, dryRun })
        {
            command.Add(option);
        }
        certify = new(command);
    }

    public static Command Create(Shell shell)
    {
        var command = new Command(
            "sweep",
            "Certify a grid of parameter values.\nExample: peplab sweep gradient-descent -N 1..20 --set h=0.5,1 --out results");
        return shell.Bind(command, new SweepCommand(shell, command).Run);
    }

    /// <summary>These outputs are checked once the folder that may hold them has been made.</summary>
    private static Option<string> OptionalName(string name, string description) =>
        new(name) { HelpName = "FILE", Description = description, Arity = ArgumentArity.ZeroOrOne };

    private Reply Run(ParseResult parsed)
    {
        PepModel source = ModelArguments.Open(model.Name(parsed));
        Grid grid = Grid.Parse(model.Settings(parsed));
        var progress = new PointCounter(shell);
        var options = new SweepOptions
        {
            Certify = certify.Read(parsed),
            Folder = parsed.GetValue(folder),
            Shard = parsed.GetValue(shard) is string share ? Shard.Parse(share) : Shard.Whole,
            Progress = progress,
        };
        var sweep = new Sweep(source, grid, options with { Jobs = parsed.GetValue(jobs) ?? options.Jobs });
        string? csvPath = OutputPath(parsed, csv, "sweep.csv"), plotPath = OutputPath(parsed, plot, "sweep.svg");
        OutputCheck.Run([model.Name(parsed)], new[] { csvPath, plotPath }.OfType<string>());
        if (parsed.GetValue(dryRun))
        {
            return new(0, [$"points     {sweep.Count}"], () => new() { ["points"] = sweep.Count });
        }

        progress.Total = sweep.Count;
        IReadOnlyList<PointResult> results = sweep.Run(shell.Cancellation);
        Warn(results);
        RateFit[] rates = [.. RateFit.All(results)];
        shell.Save(csvPath, () => SweepTable.Csv(grid, results));
        shell.Save(
            plotPath, () => SweepPlot.Draw(Path.GetFileNameWithoutExtension(model.Name(parsed)), grid, results, rates));
        if (results.Select(result => result.SaveError).OfType<string>().ToList() is [string first, ..] unsaved)
        {
            shell.FailLater(new(2, $"{unsaved.Count} of {results.Count} points were not saved. {first}"));
        }
        int reused = results.Count(result => result.IsReused);
        string[] written = !shell.HasSavedAll ? [] : [.. new[] { csvPath, plotPath }.OfType<string>()];
        return new(
            results.Select(result => result.ExitCode).DefaultIfEmpty().Max(),
            [
                .. SweepTable.Lines(grid, results),
                "",
                .. rates.Select(rate => $"rate       {rate}"),
                $"points     {results.Count - reused} computed, {reused} finished before",
                .. written.Select(file => $"wrote      {file}"),
            ],
            () => new()
            {
                ["rows"] = new JsonArray([.. results.Select(SweepTable.Row)]),
                ["rates"] = new JsonArray([.. rates.Select(rate => rate.ToJson())]),
                ["computed"] = results.Count - reused,
                ["skipped"] = reused,
            });
    }

    /// <summary>
    /// A shard writes only the files that it is asked for, as its table would pass for the whole sweep's.
    /// </summary>
    private string? OutputPath(ParseResult parsed, Option<string> option, string usualName)
    {
        bool isWanted =
            parsed.GetResult(option) is not null
            || (parsed.GetValue(folder) is not null && parsed.GetValue(shard) is null);
        return parsed.GetValue(option) ?? (isWanted ? Path.Combine(parsed.GetValue(folder) ?? "", usualName) : null);
    }

    private void Warn(IEnumerable<PointResult> results)
    {
        foreach (PointResult result in results)
        {
            foreach (string warning in result.Warnings.Append(result.Reason).OfType<string>())
            {
                shell.Warn(result.Point.Count == 0 ? warning : $"{Grid.Text(result.Point)}: {warning}");
            }
        }
    }

    private sealed class PointCounter(Shell shell) : IProgress<PointResult>
    {
        private int done;

        public int Total { get; set; }

        public void Report(PointResult value) =>
            shell.ShowProgress($"{Interlocked.Increment(ref done)} of {Total} points");
    }
}
