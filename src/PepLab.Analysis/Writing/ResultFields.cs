using System.Text.Json.Nodes;

namespace PepLab.Analysis.Writing;

/// <summary>A result as scripts and sweep folders see it: its exit code, its JSON fields and its warnings.</summary>
internal static class ResultFields
{
    public static int ExitCode(CertifyResult result, CertifyOptions options)
    {
        bool stands =
            result.Claim is null or ClaimVerdict.Proved
            || (result.Claim == ClaimVerdict.WithinTolerance && !options.Exact);
        return result.TimedOut || result.Status == CertifyStatus.Failed ? 3 : stands ? 0 : 1;
    }

    public static JsonObject Json(CertifyResult result) => new()
    {
        ["status"] = JsonText.Spell(result.Status),
        ["upper"] = JsonText.Number(result.Upper),
        ["lower"] = JsonText.Number(result.Lower),
        ["certified_bound"] = result.CertifiedBound?.ToString(),
        ["claim"] = result.Claim is ClaimVerdict verdict ? JsonText.Spell(verdict) : null,
        ["solver"] = JsonText.Spell(result.Solver),
        ["seconds"] = result.Elapsed.TotalSeconds,
        ["reason"] = result.Reason,
        ["attained"] = result.Attained?.ToString(),
        ["tight"] = result.IsTight,
        ["rounded"] = result.IsRounded,
        ["rounded_only"] = Names(result.RoundedOnly),
        ["steps"] = Names(result.Steps),
    };

    public static JsonArray Names(IEnumerable<string> names) => new([.. names.Select(name => JsonValue.Create(name))]);

    public static IReadOnlyList<string> Warnings(CertifyResult result) =>
        result.TimedOut ? ["The time limit was reached.", .. result.Warnings] : result.Warnings;
}
