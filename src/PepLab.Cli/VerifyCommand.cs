using System.CommandLine;
using System.Text.Json.Nodes;
using PepLab.Analysis.Writing;
using PepLab.Files;
using PepLab.Proofs;

namespace PepLab.Cli;

internal static class VerifyCommand
{
    private const long MaxFileBytes = 512 << 20;

    public static Command Create(Shell shell)
    {
        var file = new Argument<string>("CERTIFICATE");
        var command = new Command(
            "verify",
            "Check a certificate in exact arithmetic.\nExample: peplab verify cert.json")
        {
            file,
        };
        var forAllN = new VerifyRate(command);
        return shell.Bind(command, parsed =>
        {
            string text = TextFile.Read(parsed.GetRequiredValue(file), MaxFileBytes);
            if (forAllN.Run(text, parsed, shell) is Reply reply)
            {
                return reply;
            }
            var evidence = Evidence.FromJson(text);
            Verification verdict = VerifyText.Check(evidence, shell.Cancellation);
            return new(verdict.IsValid ? 0 : 1, VerifyText.Lines(verdict), Json);

            JsonObject Json() => new()
            {
                ["valid"] = verdict.IsValid,
                ["bound"] = (verdict.IsValid ? verdict.Bound : evidence.Certificate?.Bound)?.ToString(),
                ["reason"] = verdict.Reason,
                ["statement"] = verdict.Statement,
                ["attained"] = verdict.Attained?.ToString(),
                ["infeasible"] = verdict.IsInfeasible,
                ["unbounded"] = verdict.IsUnbounded,
                ["rounded"] = verdict.IsRounded,
                ["rounded_only"] = ResultFields.Names(verdict.Standings?.RoundedOnly ?? []),
            };
        });
    }
}
