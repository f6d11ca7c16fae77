using PepLab.Analysis.Rounding;
using PepLab.Analysis.Solving;
using PepLab.Proofs;
using PepLab.Proofs.Instances;
using PepLab.Proofs.TrueNumbers;

namespace PepLab.Analysis.Judging;

/// <summary>All that a run found. Every part but the attempt has passed the exact checker.</summary>
internal sealed record Findings
{
    /// <summary>What the solver saw, in floating point; null where no solve was needed.</summary>
    public BoundAttempt? Attempt { get; init; }

    public Proof? Proof { get; init; }

    public Attainment? Attainment { get; init; }

    public Combination? Contradiction { get; init; }

    public Curve? Curve { get; init; }

    /// <summary>
    /// Whether evidence was set aside, since the rounding of irrational numbers could be its cause.
    /// </summary>
    public bool IsBlurredByRounding { get; init; }

    /// <summary>The solver's optimum, if it came near one.</summary>
    public ScaledSolution? Optimum =>
        Attempt?.Rounded?.Solved is ScaledSolution solved
            && (solved.IsNearOptimum || Proof is not null) ? solved : null;

    /// <summary>Whether there is a bound, or the evidence that none can be.</summary>
    public bool IsSettled => Proof is not null || Contradiction is not null || Curve is not null;

    /// <summary>The findings without the parts that give no verdict on the true numbers.</summary>
    public Findings Without(Standings standings) => new()
    {
        Attempt = standings.Bound == Standing.None ? null : Attempt,
        Proof = standings.Bound == Standing.None ? null : Proof,
        Attainment = standings.Instance == Standing.None ? null : Attainment,
        Contradiction = standings.Contradiction == Standing.None ? null : Contradiction,
        Curve = standings.Curve == Standing.None ? null : Curve,
        IsBlurredByRounding = IsBlurredByRounding || standings.HasPartWithoutVerdict,
    };

    /// <summary>The better of two runs on one problem, with the worse of their instances.</summary>
    public Findings With(Findings later)
    {
        bool isLaterBetter = Proof is null
            ? later.IsSettled || later.Optimum is not null || (Optimum is null && !IsSettled)
            : later.Proof?.Bound < Proof.Bound;
        return (isLaterBetter ? later : this) with
        {
            IsBlurredByRounding = IsBlurredByRounding || later.IsBlurredByRounding,
            Attainment = later.Contradiction is null ? WorstInstance.Worse(Attainment, later.Attainment) : null,
        };
    }
}
