using System.CommandLine;
using System.Text.Json.Nodes;
using PepLab.Analysis;
using PepLab.Analysis.Rates;
using PepLab.Analysis.Writing;
using PepLab.Modeling;
using PepLab.Proofs;
using PepLab.Proofs.Induction;

namespace PepLab.Cli;

/// <summary>What verify does with a certificate for all N.</summary>
internal sealed class VerifyRate
{
    private readonly Option<int?> horizon =
        new("-N") { HelpName = "n", Description = "Unroll a certificate for all N into one for this N." };
    private readonly Option<string[]> setting =
        new("--set") { HelpName = "name=value", Description = "With -N: a free parameter's value. May be repeated." };
    private readonly OutputOption output =
        new("--out") { Description = "With -N: write that certificate to this JSON file." };

    public VerifyRate(Command command)
    {
        command.Add(horizon);
        command.Add(setting);
        command.Add(output);
    }

    /// <summary>The reply, or null if the text is another kind of certificate.</summary>
    public Reply? Run(string text, ParseResult parsed, Shell shell)
    {
        (int? n, bool isForAllN) = (parsed.GetValue(horizon), RateCertificateJson.Describes(text));
        if (n < 1 || (n is null && (parsed.GetValue(output) is not null || parsed.GetValue(setting) is [_, ..])))
        {
            throw new InputException("--out and --set go with -N, which must be at least 1.");
        }
        if (n is not null && !isForAllN)
        {
            throw new InputException("-N unrolls a certificate from peplab prove, and this file is not one.");
        }
        if (!isForAllN)
        {
            return null;
        }
        RateVerification verdict = RateChecker.Verify(RateCertificate.FromJson(text), shell.Cancellation);
        var json = new JsonObject
        {
            ["valid"] = verdict.IsValid,
            ["bound"] = verdict.Bound,
            ["reason"] = verdict.Reason,
            ["statement"] = null,
            ["rounded"] = false,
            ["rounded_only"] = new JsonArray(),
        };
        if (verdict.Theorem is not RateTheorem theorem)
        {
            return new(1, VerifyText.Lines(verdict), () => json);
        }
        List<string> lines = [.. VerifyText.StatementLines(theorem)];
        json["statement"] = string.Join('\n', lines);
        if (n is null)
        {
            return new(0, ["valid", .. lines], () => json);
        }
        (Certificate? single, bool isUnrolled) =
            RateProver.ForOneN(theorem, n.Value, FreeValues(parsed, theorem.Certificate.Coordinates), shell.Cancellation);
        json["fixed"] = single is null
            ? null
            : new JsonObject { ["N"] = n, ["bound"] = single.Bound.ToString(), ["unrolled"] = isUnrolled };
        if (single is null)
        {
            return new(3, ["valid", .. lines,
                $"The proof does not unroll, and the solver found no certificate for N = {n}."], () => json);
        }
        shell.Save(parsed.GetValue(output), single.ToJson);
        lines.Add(isUnrolled
            ? $"Unrolled for N = {n}, the fixed-N checker accepts it, with the bound {single.Bound}."
            : $"The proof has irrational numbers or extra calls, and does not unroll. "
                + $"For N = {n}, the solver certified the bound {single.Bound}.");
        return new(0, ["valid", .. lines], () => json);
    }

    private Dictionary<string, Rational> FreeValues(ParseResult parsed, Coordinates free)
    {
        Dictionary<string, Rational> values = new(ParameterText.Values(parsed.GetValue(setting) ?? []));
        return values.Keys.All(free.Names.Contains)
            ? values
            : throw new InputException("--set takes only a parameter that the certificate leaves free.");
    }
}
