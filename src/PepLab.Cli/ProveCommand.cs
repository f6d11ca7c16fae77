using System.CommandLine;
using System.Text.Json.Nodes;
using PepLab.Analysis;
using PepLab.Analysis.Rates;
using PepLab.Analysis.Writing;
using PepLab.Modeling;
using PepLab.Proofs.Induction;

namespace PepLab.Cli;

internal static class ProveCommand
{
    public static Command Create(Shell shell)
    {
        var certificate = new OutputOption("--out") { Description = "Write the certificate to this JSON file." };
        var proof = new OutputOption("--proof")
        {
            Description = "Write the theorem and its proof to this .tex, .md or .v (Coq) file.",
        };
        var free = new Option<string[]>("--for")
        {
            HelpName = "names",
            Description = "Leave parameters free: L,R or all for what the model allows, h=0..1 for a range. May be repeated.",
        };
        var seconds = new Option<double?>(
            "--time-limit")
        { Description = "Seconds after which the best bound so far is reported." };
        var best = new Option<bool>("--best")
        {
            Description = "Look for the best bound, even where the claim is proved.",
        };
        var command = new Command(
            "prove", "Prove a rate for every N.\nExample: peplab prove gradient-descent --for h=0..1 --out cert.json")
        {
            certificate, proof, free, best, seconds,
        };
        var model = new ModelArguments(command, takesHorizon: false);
        return shell.Bind(command, parsed =>
        {
            var options = new RateOptions
            {
                Parameters = ParameterText.Values(model.Settings(parsed)),
                Best = parsed.GetValue(best),
                TimeLimit = parsed.GetValue(seconds) is not double limit ? null
                    : limit > 0
                        ? TimeSpan.FromSeconds(Math.Min(limit, 1e9))
                        : throw new InputException("--time-limit must be positive."),
            };
            options = ParameterText.WithFree(options, parsed.GetValue(free) ?? []);
            PepModel opened = ModelArguments.Open(model.Name(parsed));
            Func<RateResult, string>? writeProof = parsed.GetValue(proof) is string file
                ? ProofFile.ForAllN(file, opened, options)
                : null;
            RateResult result = RateProver.Prove(opened, options, shell.Cancellation);
            if (result is { Claim: ClaimVerdict.Proved, Theorem.ProvesClaim: false })
            {
                shell.Warn("This bound is the better one for large N, but is not shown to imply the claim. "
                    + "The claim's own proof is the one without --best.");
            }
            Save(parsed.GetValue(certificate), theorem => theorem.Certificate.ToJson());
            Save(parsed.GetValue(proof), _ => writeProof!(result));
            return new(ExitCode(result), RateText.Lines(result), () => Json(result));

            void Save(string? path, Func<RateTheorem, string> text)
            {
                if (result.Theorem is RateTheorem theorem)
                {
                    shell.Save(path, () => text(theorem));
                }
                else if (path is not null)
                {
                    shell.Warn($"There is no proof, so {path} was not written.");
                }
            }
        });
    }

    private static int ExitCode(RateResult result) => result switch
    {
        { Claim: ClaimVerdict.Refuted or ClaimVerdict.Undecided } => 1,
        { Status: RateStatus.None } => 3,
        _ => 0,
    };

    private static JsonObject Json(RateResult result) => new()
    {
        ["status"] = JsonText.Spell(result.Status),
        ["bound"] = result.Bound,
        ["general_bound"] = result.GeneralBound,
        ["conditions"] = ResultFields.Names(result.Conditions),
        ["factor"] = result.Factor?.ToString(),
        ["claim"] = result.Claim is ClaimVerdict verdict ? JsonText.Spell(verdict) : null,
        ["counterexample_N"] = (long?)result.Counterexample?["N"].Numerator,
        ["potential"] = result.Potential,
        ["reason"] = result.Reason,
        ["observed"] = result.Observed,
        ["timed_out"] = result.TimedOut,
        ["seconds"] = result.Elapsed.TotalSeconds,
    };
}
