using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;
using static System.FormattableString;

namespace PepLab.Analysis.Rates;

/// <summary>Says why there is no bound or the claim is not proved, on which line, and what to try.</summary>
internal sealed class MissReason(
    InductionFinder inductions, WorstCases cases, RateResult result, Observation? observed, bool wasCutShort)
{
    /// <summary>A claim within this share of the worst case is tight.</summary>
    private const double Tight = 1e-3;

    /// <summary>The fit is compared with the claim at this multiple of the last N that was solved.</summary>
    private const int Reach = 8;

    /// <summary>The fit must exceed the claim this many times there, since it is only a fit.</summary>
    private const double ClearExcess = 1.5;

    /// <summary>
    /// From this size of the state on, the effort is more likely the obstacle than the forms of proof.
    /// </summary>
    private const int ManyPoints = 7;

    private Induction Plain => inductions.Usual[0];

    private ModelText Text => Plain.Model.Text;

    private string TheMeasure => $"the measure on line {LineOf<Measure>()}";

    private string TheClaim => $"the claim on line {LineOf<Claim>()}";

    public string Write()
    {
        if (result.Counterexample is not null)
        {
            string settings = string.Join(", ", result.Counterexample.Select(entry => $"{entry.Key} = {entry.Value}"));
            string beaten = $"An exact instance beats the claim at {settings}.";
            return result.Theorem is null ? $"{beaten} No other rate was found. {OfMeasure() ?? OfSearch()}" : beaten;
        }
        return result.Claim is null ? OfMeasure() ?? OfSearch() : OfClaimsForm() ?? OfClaim() ?? OfSearch();
    }

    private static string Capital(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>What keeps the measure from having any rate.</summary>
    private string? OfMeasure() => observed switch
    {
        { Trend: null } =>
            $"{Capital(TheMeasure)} is unbounded at N = {observed.LastN}, so it has no rate. "
            + "Is an initial condition missing, or does a class need a bound such as smoothness?",
        { Trend.Kind: TrendKind.Grows } =>
            $"{Capital(TheMeasure)} does not fall: its worst case still grows at N = {observed.LastN}. "
            + "Try a shorter step or a narrower class.",
        { Trend.Kind: TrendKind.Levels } =>
            $"{Capital(TheMeasure)} does not fall to 0, as far as N = {observed.LastN} shows. "
            + "Try a mean or the best of the iterates, a step that shrinks, or a claim that has the floor in it.",
        _ => null,
    };

    private string? OfClaimsForm()
    {
        if (Plain.FinishRun.Claim is Unknown unknown)
        {
            return $"The claim cannot be worked out for all N. {unknown.Refusal.Message} "
                + "Try a claim that implies it and is a rational function of N, or one times a power such as q^N.";
        }
        return Plain.FinishRun.Claim is not null && ClaimGoal.Of(Plain, factor: null) is null
            ? $"{Capital(TheClaim)} is not of a form that a proof can reach. It must be positive, and a rational "
                + "function of N, or one times a power such as q^N, or a multiple of 1/t or 1/t^2 for a sequence t."
            : null;
    }

    private string? OfClaim()
    {
        if (observed?.Trend is not Trend trend)
        {
            return OfMeasure();
        }
        long far = Reach * observed.LastN;
        return cases.Build(far, cases.FreeValues[0])?.ClaimedBound?.ToDouble() is double claim
            && trend.At(far) > ClearExcess * claim
            ? Invariant($"{Capital(TheClaim)} is probably false for large N. At N = {far} it is {claim:G3}, and the ")
                + Invariant($"smaller worst cases suggest {trend.At(far):G3}. ")
                + "Try certify with a larger N, or a weaker claim."
            : null;
    }

    /// <summary>Why the search may have missed a rate that is there.</summary>
    private string OfSearch()
    {
        if (result.TimedOut)
        {
            return "The time limit was reached before a proof was found. Try a longer one.";
        }
        string goal = result is { Claim: ClaimVerdict.Undecided } ? TheClaim : TheMeasure;
        int loop = LineOf(Plain.StartRun.Loop.Loop.Place);
        string missed = $"No potential function was found that the loop on line {loop} lowers enough for {goal}.";
        return string.Join(' ', Advice().Prepend(missed));
    }

    private IEnumerable<string> Advice()
    {
        if (Plain.MeasuresNorm)
        {
            yield return "A norm gets neither a linear rate nor a root of N. Try its square as the measure.";
        }
        if (Plain.Model.Free.All.LastOrDefault(own => !own.Range.IsPoint) is Coordinate free)
        {
            yield return $"Try a narrower interval for {free.Name}, or one value with --set.";
        }
        if (Plain.Invariant.SequenceCell?.Name is string sequence)
        {
            yield return $"Of {sequence}, which has no closed form, a proof knows only its recursion and that it is at "
                + "least 1. Try a formula in the counter in its place.";
        }
        bool hasRoot = Plain.Model.Roots.Squares.Count > 0;
        if (hasRoot)
        {
            yield return "The model takes an irrational root, at which a tight claim is out of reach. "
                + "Try parameters that make it rational.";
        }
        if (result.Claim != ClaimVerdict.Undecided)
        {
            yield return observed?.Trend?.Kind == TrendKind.Root
                ? "The worst cases fall as no whole power of N, and only whole powers and linear rates are looked for. "
                    + "Try a mean or the best of the iterates, which may fall faster."
                : "Try a generous claim, for which larger potentials are searched.";
        }
        else if (!hasRoot && observed?.Last is { Upper: double worst, ClaimedBound: { } claim })
        {
            yield return claim.ToDouble() <= (1 + Tight) * worst
                ? $"The claim is tight at N = {observed.LastN}, so its proof may have to compare iterates that are far "
                    + "apart, which a potential cannot. Try a larger constant."
                : Invariant($"At N = {observed.LastN} the claim is {claim.ToDouble() / worst:G3} times the ")
                    + "worst case. Try a larger constant or a slower rate.";
        }
        if (wasCutShort && Plain.Invariant.Points.Count >= ManyPoints)
        {
            yield return $"The search ran out of effort on a state of {Plain.Invariant.Points.Count} points, "
                + "so a model with fewer variables or oracles may get further.";
        }
    }

    private int LineOf<T>()
        where T : Statement =>
        LineOf((ModelText.Within(Text.Statements).OfType<T>().FirstOrDefault() ?? Text.Statements[^1]).Place);

    private int LineOf(Place place) => Text.Source.Text.AsSpan(0, place.Start).Count('\n') + 1;
}
