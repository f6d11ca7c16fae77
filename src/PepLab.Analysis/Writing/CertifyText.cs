using PepLab.Modeling;
using PepLab.Proofs;

namespace PepLab.Analysis.Writing;

/// <summary>The verdict of certify, as the console and the web page show it.</summary>
internal static class CertifyText
{
    /// <summary>The problem is null where the time was over before it was built.</summary>
    public static IEnumerable<string> Lines(PepProblem? problem, CertifyResult result) =>
        problem is null ? [Outcome(result)] : Describe(problem, result);

    /// <summary>The table of --explain. A step is indented under the one that it ran in, whose figures include its own.</summary>
    public static IEnumerable<string> Steps(CertifyResult result)
    {
        yield return "";
        yield return $"{"step",-32} {"solves",6} {"constraints",11} {"order",5} {"seconds",8}";
        foreach (StepRecord step in result.StepRecords)
        {
            string name = new string(' ', 2 * step.Depth) + step.Label;
            string sizes = $"{step.Solves,6:#} {step.Constraints,11:#} {step.Order,5:#}";
            yield return $"{name,-32} {sizes} {step.Elapsed.TotalSeconds,8:0.000}";
        }
    }

    private static string Outcome(CertifyResult result) => $"{JsonText.Spell(result.Status),-10} {result.Reason}";

    private static IEnumerable<string> Describe(PepProblem problem, CertifyResult result)
    {
        string measure = problem.Measures.Count == 1 ? problem.WrittenMeasures[0] : "the least measure";
        yield return result.CertifiedBound is Rational bound
            ? $"certified  {measure} <= {Short(bound, up: true, bound == result.ClaimedBound ? 24 : 12)}{(result.IsTight ? "  (tight within the tolerance)" : "")}"
            : Outcome(result);
        if (result.Upper is double upper)
        {
            yield return $"estimate   {upper:G9}  ({JsonText.Spell(result.Solver)}, floating point)";
        }
        if (result.Attained is Rational attained)
        {
            yield return $"attained   {Short(attained, up: false, longest: 12)}  (by an exact instance)";
        }
        if (result is { ClaimedBound: Rational claim, Claim: ClaimVerdict verdict })
        {
            string witness = result.WitnessValue is Rational value
                ? $" by an exact instance that reaches {Short(value, up: false)}"
                : "";
            yield return $"claim      {Short(claim, up: true)}: {JsonText.Spell(verdict).Replace('_', ' ')}{witness}";
        }
        if (result is { Status: CertifyStatus.Certified, Reason: string reason })
        {
            yield return $"reason     {reason}";
        }
        foreach (string note in problem.ImplicitAssumptions)
        {
            yield return $"given      {note}";
        }
        string[] notes = [.. Statement.RoundingNote(problem), .. result.TrueNumberNotes, .. Statement.Warnings(problem)];
        foreach (string note in notes)
        {
            yield return $"note       {note}";
        }
    }

    private static string Short(Rational value, bool up, int longest = 24) =>
        value.ToString() is string exact && exact.Length <= longest ? exact : RationalText.ToDecimal(value, 9, up);
}
