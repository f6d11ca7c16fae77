using System.Diagnostics.CodeAnalysis;
using PepLab.Sdp.Pooling;

namespace PepLab.Sdp;

/// <summary>The numbers that the interior-point method computes with.</summary>
public enum SdpPrecision
{
    /// <summary>About 16 digits.</summary>
    [SuppressMessage("Naming", "CA1720", Justification = "The member stands for that very type.")]
    Double,

    /// <summary>About 32 digits, for about ten times the time of an iteration and twice the memory.</summary>
    DoubleDouble,

    /// <summary>
    /// Double, and then double-double if double stalls or finds a ray and the problem is small enough.
    /// </summary>
    Automatic,
}

internal sealed record SdpOptions
{
    /// <summary>ADMM ignores it.</summary>
    public SdpPrecision Precision { get; init; }

    /// <summary>
    /// Stop when |primal − dual| ≤ GapTolerance · max(ObjectiveFloor, |dual|), and the residuals are small too.
    /// </summary>
    public double GapTolerance { get; init; } = 1e-8;

    /// <summary>Below this size of the objective, the gap is measured in absolute terms.</summary>
    public double ObjectiveFloor { get; init; } = 1;

    /// <summary>The largest relative residual of an optimal point.</summary>
    public double FeasibilityTolerance { get; init; } = 1e-8;

    /// <summary>A value that is good enough: a feasible dual point at or below it counts as optimal.</summary>
    public double Target { get; init; } = double.NegativeInfinity;

    /// <summary>
    /// An optimum that is known to lie above this value is needed only roughly, with a warm-start iterate.
    /// </summary>
    public double? RoughAbove { get; init; }

    /// <summary>A solve that stalls within this factor of the tolerances is not tried again in another way.</summary>
    public double TolerableStall { get; init; } = 1;

    /// <summary>
    /// Whether the interior-point method goes on past an optimal point whose objective is below the floor, for as long
    /// as it gains digits, until the gap is small relative to the objective itself.
    /// </summary>
    public bool SharpensSmallOptimum { get; init; }

    /// <summary>Null leaves the limit to the solver.</summary>
    public int? MaxIterations { get; init; }

    /// <summary>A solution of a problem of the same shape to start from. A solver may ignore it.</summary>
    public SdpSolution? WarmStart { get; init; }

    /// <summary>
    /// More inequalities, which the interior-point method in double takes in while they matter. It then looks for no
    /// ray, and the problem must have no nonnegative scalars.
    /// </summary>
    public IRowPool? Pool { get; init; }

    /// <summary>Once this holds, no more rows are taken from the pool, so that a bound comes soon.</summary>
    public Func<bool>? IsLate { get; init; }

    /// <summary>Called on the solver's thread as the solve goes on.</summary>
    public Action<SdpProgress>? Progress { get; init; }
}

/// <summary>The state of a running solve. Error is the largest of the relative gap and residuals.</summary>
internal readonly record struct SdpProgress(int Iteration, double DualObjective, double Error);
