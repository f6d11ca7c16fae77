using PepLab.Proofs.Induction;
using PepLab.Sdp;

namespace PepLab.Analysis.Rates;

/// <summary>Tries shapes of proof, the simplest first, and keeps the best theorem that the checker accepts.</summary>
internal sealed class RateSearch(SymbolicModel model, InductionFinder inductions, Effort effort)
{
    /// <summary>The effort, in nominal seconds, that may go into the factor of a linear rate.</summary>
    private const double FactorEffort = 2.5;

    private readonly Attempts attempts = new(model, effort);
    private readonly Forms forms = new(model, inductions);

    public RateTheorem? Best { get; private set; }

    /// <summary>Whether the claim was proved, if only by a theorem that a better one has replaced.</summary>
    public bool HasProvedClaim { get; private set; }

    /// <summary>Whether a round ran out of effort.</summary>
    public bool WasCutShort { get; private set; }

    private LinearSearch Linear => new(model, inductions, attempts);

    public void ProveClaim(bool isThorough)
    {
        foreach ((Shape shape, SdpPrecision precision, double limit) in
            Tries(isThorough ? forms.ThoroughForClaim() : forms.QuickForClaim()))
        {
            Goal goal = ClaimGoal.Of(shape.Induction, factor: null)!;
            if (attempts.Prove(shape, goal, precision, limit) is { ProvesClaim: true } theorem)
            {
                (Best, HasProvedClaim) = (theorem, true);
                Best = Linear.LowerClaim(shape, goal, effort.Spent + FactorEffort) ?? theorem;
                return;
            }
        }
    }

    /// <summary>
    /// A claim fixes the weight of the measure. If the measure may be negative, as against a free reference point, no
    /// weight can be given away, and only the method's own stronger bound has a proof.
    /// </summary>
    public void ProveStrongerBound()
    {
        // What these attempts find is of use again if the claim is missed, so they must not count as made.
        var own = new Attempts(model, effort);
        foreach ((Shape shape, SdpPrecision precision, double limit) in Tries([forms.ForStrongerBound()]))
        {
            Draft? draft = own.Find(shape, new(null, 1), precision, limit, leastDegree: 1);
            if (draft is not null && own.ProvesClaim(draft) && own.Check(draft) is RateTheorem theorem)
            {
                Keep(theorem);
                return;
            }
        }
    }

    /// <summary>
    /// Looks for the fastest rate: a linear one, or else the one of the highest degree and the best constant.
    /// </summary>
    public void FindBest(bool mayBackOff)
    {
        if (Linear.Find(mayBackOff, effort.Spent + FactorEffort) is RateTheorem linear)
        {
            Keep(linear);
            return;
        }
        FindSublinear(forms.QuickForAnyRate(), isFirstEnough: false);
        if (Best is null)
        {
            FindSublinear(forms.ThoroughForAnyRate(), isFirstEnough: true);
        }
        if (Best is null)
        {
            FindInRootOfN();
        }
    }

    private void FindInRootOfN()
    {
        model.Roots.Shift ??= 0;
        foreach ((Shape shape, SdpPrecision precision, double limit) in
            Tries(forms.ForRootOfN()).TakeWhile(_ => Best is null))
        {
            Draft? draft = attempts.Find(shape, new(null, 1) { IsInRootOfN = true }, precision, limit, leastDegree: 1);
            if (attempts.Check(draft) is RateTheorem theorem)
            {
                Keep(theorem);
            }
        }
    }

    private void FindSublinear(IEnumerable<Round> rounds, bool isFirstEnough)
    {
        foreach ((Shape shape, SdpPrecision precision, double limit) in Tries(rounds))
        {
            int reached = Best is null ? 1 : Math.Max(1, -Growth.Of(Best.Proof.Bound).Main);
            Draft? draft = shape.Degree.Main >= reached
                ? attempts.Find(shape, new(null, 1), precision, limit, leastDegree: reached)
                : null;
            if (draft is not null && IsBetter(draft.Proof) && attempts.Check(draft) is RateTheorem theorem)
            {
                Keep(theorem);
            }
            if (isFirstEnough && Best is not null)
            {
                return;
            }
        }
    }

    private void Keep(RateTheorem theorem)
    {
        HasProvedClaim |= theorem.ProvesClaim;
        Best = IsBetter(theorem.Proof) ? theorem : Best;
    }

    private bool IsBetter(InductionProof proof) =>
        Best is null || BoundOrder.IsBelow(proof, Best.Proof, inductions.Usual[0]);

    /// <summary>Each shape with the effort at which its round ends.</summary>
    private IEnumerable<(Shape Shape, SdpPrecision Precision, double Limit)> Tries(IEnumerable<Round> rounds)
    {
        foreach (Round round in rounds)
        {
            double limit = effort.Spent + round.Effort;
            foreach (Shape shape in round.Shapes.TakeWhile(_ => effort.Spent < limit))
            {
                yield return (shape, round.Precision, limit);
            }
            WasCutShort |= effort.Spent >= limit;
        }
    }
}
