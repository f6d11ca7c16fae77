using PepLab.Analysis.Rates;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Writing;

/// <summary>The verdict of prove, as the console and the web page show it.</summary>
internal static class RateText
{
    public static IEnumerable<string> Lines(RateResult result)
    {
        RateStatement? statement = result.Shown is null ? null : new(result.Shown);
        yield return statement is null
            ? "none       no bound for every N was found"
            : $"proved     {statement.Measure} <= {statement.ReadableBound}  for {statement.Range}";
        (string Label, string? Text)[] rest =
        [
            ("factor", result.Factor?.ToString()),
            ("potential", result.Shown is null ? null : PotentialText.Write(result.Shown)),
            ("claim", Claim(result)),
            ("reason", result.Reason),
            .. (statement?.Notes ?? []).Select(note => ("given", note)),
            ("observed", result.Observed),
        ];
        foreach ((string label, string? text) in rest.Where(line => line.Text is not null))
        {
            yield return $"{label,-10} {text}";
        }
    }

    /// <summary>The theorem above it may be for all values of a scale, while the claim is proved for one.</summary>
    private static string? Claim(RateResult result) => result switch
    {
        { Claim: ClaimVerdict.Proved, General.ProvesClaim: false } => "proved, but only at the parameters' values",
        { Claim: ClaimVerdict verdict } => JsonText.Spell(verdict),
        _ => null,
    };
}
