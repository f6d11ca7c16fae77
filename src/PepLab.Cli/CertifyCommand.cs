using System.CommandLine;
using PepLab.Analysis;
using PepLab.Analysis.Judging;
using PepLab.Analysis.Writing;
using PepLab.Modeling;
using PepLab.Proofs;
using PepLab.Reports.Plotting;

namespace PepLab.Cli;

internal static class CertifyCommand
{
    public static Command Create(Shell shell)
    {
        var certificate = new OutputOption("--out")
        {
            Description = "Write the exact evidence to this JSON file, for peplab verify.",
        };
        var proof = new OutputOption("--proof")
        {
            Description = "Write the theorem and its proof to this .tex, .md or .v (Coq) file.",
        };
        var worstCase = new OutputOption("--worst-case")
        {
            Description = "Write the worst instance that was checked, in coordinates, as JSON.",
        };
        var plot = new OutputOption("--plot")
        {
            Description = "Draw a worst instance of dimension 1 or 2 to this SVG file.",
        };
        var explain = new Option<bool>("--explain")
        {
            Description = "Also print the steps and remedies that ran, with their sizes and times.",
        };
        var command = new Command(
            "certify",
            "Find a model's worst case and prove a bound on it.\nExample: peplab certify gradient-descent -N 5 --set h=1/2 --out cert.json")
        {
            certificate, proof, worstCase, plot, explain,
        };
        var settings = new CertifyArguments(command);
        var model = new ModelArguments(command);
        return shell.Bind(command, parsed =>
        {
            (string? certificatePath, string? proofPath) = (parsed.GetValue(certificate), parsed.GetValue(proof));
            bool showsWorstCase = (parsed.GetValue(worstCase) ?? parsed.GetValue(plot)) is not null;
            CertifyOptions options = settings.Read(parsed) with
            {
                FindWorstCase = showsWorstCase,
                Progress = new ProgressBar(shell),
            };
            (PepProblem? problem, TimeSpan building, TimeSpan? timeLeft) =
                model.BuildWithin(options.TimeLimit, parsed, shell);
            if (problem is null)
            {
                return Answer(Verdicts.OutOfTimeInSetUp(options.Solver, building), problem: null, options, explains: false, shell);
            }
            options = options with { TimeLimit = timeLeft };
            Func<Certificate, string>? writeProof = proofPath is null
                ? null
                : ProofFile.ForOneN(proofPath, problem, model.Name(parsed), options, shell.Cancellation);
            CertifyResult result = Certifier.Certify(problem, options, shell.Cancellation);
            Save(certificatePath, result.Evidence, "exact evidence", found => found.ToJson());
            Save(parsed.GetValue(worstCase), result.WorstCase, "worst case to show", found => found.ToJson());
            WorstCase? drawn = result.WorstCase is { Dimension: <= WorstCasePlot.MaxDimension } flat ? flat : null;
            string missing = result.WorstCase is null
                ? "worst case to draw"
                : $"worst case of dimension 1 or 2 to draw (the least found is {result.WorstCase.Dimension})";
            Save(parsed.GetValue(plot), drawn, missing, found => WorstCasePlot.Draw(problem, found));
            Save(proofPath, result.Certificate, "proof", found => writeProof!(found));
            return Answer(result, problem, options, parsed.GetValue(explain), shell);

            void Save<T>(string? path, T? found, string kind, Func<T, string> text)
            {
                if (path is not null && found is not null)
                {
                    shell.Save(path, () => text(found));
                }
                else if (path is not null)
                {
                    shell.Warn($"There is no {kind}, so {path} was not written.");
                }
            }
        });
    }

    private static Reply Answer(
        CertifyResult result, PepProblem? problem, CertifyOptions options, bool explains, Shell shell)
    {
        foreach (string warning in ResultFields.Warnings(result))
        {
            shell.Warn(warning);
        }
        IEnumerable<string> lines = CertifyText.Lines(problem, result).Concat(explains ? CertifyText.Steps(result) : []);
        return new(ResultFields.ExitCode(result, options), lines, () => ResultFields.Json(result));
    }

    /// <summary>Shows only once the work has taken half a second.</summary>
    private sealed class ProgressBar(Shell shell) : IProgress<CertifyProgress>
    {
        private long next = Environment.TickCount64 + 500;

        public void Report(CertifyProgress value)
        {
            if (Environment.TickCount64 >= next)
            {
                next = Environment.TickCount64 + 100;
                shell.ShowProgress($"[{new string('#', (int)(20 * value.Fraction)),-20}] {value.Stage}");
            }
        }
    }
}
