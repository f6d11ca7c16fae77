using PepLab.Proofs.Induction;
using PepLab.Sdp;

namespace PepLab.Analysis.Rates;

/// <summary>A proof that rounding has found. It is neither shortened nor checked yet.</summary>
internal sealed record Draft(Attempt Attempt, InnerPoint Point, InductionProof Proof);

/// <summary>Makes the attempts of one search, none of them twice, and has the checker judge what they find.</summary>
internal sealed class Attempts(SymbolicModel model, Effort effort)
{
    /// <summary>A proof that is found at the end of a round still gets this much effort for its constant.</summary>
    private const double ImprovingEffort = 2.5;

    /// <summary>What another attempt would add nothing to.</summary>
    private readonly HashSet<(Shape, string Goal)> settled = [];

    public Effort Effort => effort;

    public bool IsFeasible(Shape shape, Goal goal, double limit) =>
        new Attempt(shape, goal, effort).Solve(SdpPrecision.Double, limit)?.Round() is not null;

    /// <summary>The checked theorem, or null.</summary>
    public RateTheorem? Prove(Shape shape, Goal goal, SdpPrecision precision, double limit) =>
        Check(Find(shape, goal, precision, limit));

    /// <summary>
    /// A proof, or null. Where the goal has no bound, it has the best one, which must fall as fast as N^−leastDegree.
    /// </summary>
    public Draft? Find(Shape shape, Goal goal, SdpPrecision precision, double limit, int leastDegree = 0)
    {
        if (settled.Contains((shape, goal.ToString())))
        {
            return null;
        }
        Attempt attempt;
        try
        {
            attempt = new(shape, goal, effort);
        }
        catch (FlawException)
        {
            // The goal has a pole where this induction needs its value.
            return null;
        }
        if (!attempt.HasDenominators && !shape.IsRational)
        {
            settled.Add((shape with { IsRational = true }, goal.ToString()));
        }
        InnerPoint? point = attempt.Solve(precision, limit);
        if (!attempt.IsInDoubt && (point is null || goal.Bound is null))
        {
            settled.Add((shape, goal.ToString()));
        }
        if (point is null || (goal.Bound is null && attempt.ScaleDegree(point) < leastDegree))
        {
            return null;
        }
        point = goal.Bound is null ? attempt.Improve(point, Math.Max(limit, effort.Spent + ImprovingEffort)) : point;
        return attempt.Proof(point) is InductionProof proof ? new(attempt, point, proof) : null;
    }

    public bool ProvesClaim(Draft draft) => Verify(draft.Proof) is { ProvesClaim: true };

    /// <summary>The theorem of the shortened proof, or else of the draft as it is; null if neither holds.</summary>
    public RateTheorem? Check(Draft? draft) =>
        draft is null ? null : Verify(draft.Attempt.Proof(draft.Attempt.Tidy(draft.Point))) ?? Verify(draft.Proof);

    private RateTheorem? Verify(InductionProof? proof) => proof is null ? null : Verify(model, proof, effort.Cancellation);

    /// <summary>The checker reads the certificate back from its text, as verify will.</summary>
    public static RateTheorem? Verify(SymbolicModel model, InductionProof proof, CancellationToken cancellation)
    {
        string json = new RateCertificate(model.Text.Source.Text, model.Parameters, model.Free, proof).ToJson();
        RateTheorem? theorem = RateChecker.Verify(RateCertificate.FromJson(json), cancellation).Theorem;
        return theorem is not null && new RateStatement(theorem).IsInFinalValues ? theorem : null;
    }
}
