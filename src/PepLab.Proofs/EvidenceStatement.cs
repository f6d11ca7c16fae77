using PepLab.Modeling;
using PepLab.Proofs.Instances;
using PepLab.Proofs.TrueNumbers;

namespace PepLab.Proofs;

/// <summary>What each part of checked evidence shows, in words. A part that gives no verdict is not asserted.</summary>
internal static class EvidenceStatement
{
    private const int LongestFraction = 40, Digits = 12;

    public static List<string> Lines(PepProblem problem, Evidence evidence, Standings standings)
    {
        List<string> lines =
        [
            .. evidence.Certificate is Certificate certificate && standings.Bound != Standing.None
                ? Statement.Theorem(problem, certificate.Bound)
                :
                [
                    .. Statement.Setting(problem, "Take as instances all", "where"),
                    $"  with the measure {Statement.Measure(problem)}.",
                    .. Statement.Notes(problem),
                ],
        ];
        if (evidence.Contradiction is not null && standings.Contradiction != Standing.None)
        {
            lines.Add("There is no such instance: the assumptions contradict each other or the classes.");
        }
        if (evidence.Attainment is Attainment attainment && standings.Instance != Standing.None)
        {
            lines.AddRange(OfInstance(problem, attainment.Value, standings.Instance));
        }
        if (evidence.Curve is Curve curve && standings.Curve != Standing.None)
        {
            lines.Add(OfCurve(problem, curve));
        }
        lines.AddRange(OnTrueNumbers(problem, standings));
        return [.. lines, "The model, without its comments:", .. Statement.ModelLines(problem)];
    }

    /// <summary>
    /// What the evaluation on the true numbers showed, a sentence for each part; nothing if there was none.
    /// </summary>
    public static IEnumerable<string> OnTrueNumbers(PepProblem problem, Standings standings)
    {
        bool wasEvaluated = problem.RoundingError > 0 && problem.RoundingError < PepProblem.UnknownError;
        return standings.Parts
            .Where(part => wasEvaluated && part.Standing is not null)
            .Select(part => OnTrueNumbers(part.Name, part.Standing));
    }

    private static string OnTrueNumbers(string part, Standing? standing) => standing switch
    {
        Standing.TrueModel =>
            $"The {part} also holds for the true numbers, "
            + $"if what cancels to {RoundingCheck.CancelledDigits} digits cancels exactly.",
        Standing.RoundedModel =>
            $"The {part} is shown only for the rounded numbers. The true ones change its evidence by a negligible amount.",
        _ => $"The {part} gives no verdict: the rounding may be its cause, since the true numbers change its evidence too much.",
    };

    private static IEnumerable<string> OfInstance(PepProblem problem, Rational value, Standing? standing)
    {
        string measure = problem.Measures.Count == 1 ? "the measure" : "the least measure";
        string exact = problem.MeasuresNorm ? $"at least {value}" : $"{value}";
        string size = value.ToString().Length <= LongestFraction
            ? exact
            : $"at least {RationalText.ToDecimal(value, Digits, up: false)}";
        if (problem.Relaxations.Count > 0)
        {
            yield return $"On a solution of the conditions, {measure} is {size}. They are only necessary, so it may be no real instance.";
            yield break;
        }
        yield return $"On one such instance, {measure} is {size}.";
        if (value > problem.ClaimedBound + RoundingCheck.Margin(problem, value))
        {
            yield return standing == Standing.TrueModel
                ? "That refutes the model's claim."
                : "In the rounded model, that is above the claim.";
        }
    }

    private static string OfCurve(PepProblem problem, Curve curve)
    {
        if (curve.KeptPairs is not null)
        {
            return $"The measure is unbounded on the relaxation that keeps only {curve.KeptPairs.Count} of the conditions on pairs of calls. "
                + "The full problem may have a bound.";
        }
        return problem.Relaxations.Count > 0
            ? "The measure is unbounded on the solutions of the conditions. They are only necessary, so the real worst case may have a bound."
            : "On such instances, the measure can be arbitrarily large.";
    }
}
