using PepLab.Numerics.Generic;
using PepLab.Sdp.InteriorPoint;
using PepLab.Sdp.Pooling;

namespace PepLab.Sdp;

/// <summary>How a solve ended.</summary>
public enum SdpStatus
{
    /// <summary>Residuals and gap, recomputed on the problem as given, meet the tolerances.</summary>
    Optimal,

    /// <summary>The solver stalled or ran out of iterations near a solution; the best iterate is returned.</summary>
    Inaccurate,

    /// <summary>No point meets the constraints. The multipliers are a ray that shows it.</summary>
    Infeasible,

    /// <summary>The dual has no feasible point. The variables are a ray along which the objective improves.</summary>
    Unbounded,

    /// <summary>The cancellation token was set; the best iterate is returned.</summary>
    Stopped,

    /// <summary>The solver stalled far from a solution; the best iterate is returned.</summary>
    Failed,
}

/// <summary>A primal and dual point, in the conventions of <see cref="SdpProblem"/>.</summary>
internal record SdpSolution<T>
{
    public required SdpStatus Status { get; init; }

    /// <summary>Whether the solver ran to its end at a point, however inaccurate, and not at a ray.</summary>
    public bool HasPoint => Status is not (SdpStatus.Infeasible or SdpStatus.Unbounded or SdpStatus.Stopped);

    /// <summary>Each block X in full, row by row.</summary>
    public required T[][] Blocks { get; init; }

    public required T[] Scalars { get; init; }

    /// <summary>The multiplier y of each row.</summary>
    public required T[] Multipliers { get; init; }

    /// <summary>
    /// Whether the solver followed the central path, as the interior-point method does and ADMM does not.
    /// Only then is there an <see cref="ObjectiveError"/>, and does an empty <see cref="FeasiblePath"/> say anything.
    /// </summary>
    public bool HasCentralPath { get; init; }

    /// <summary>
    /// The multipliers of the iterates that were strictly inside the dual cone, in the order in which they were met.
    /// </summary>
    public IReadOnlyList<T[]> FeasiblePath { get; init; } = [];

    /// <summary>
    /// An iterate that shows the solution's scale but is still far from it, from which a run with more rows can start.
    /// </summary>
    public Iterate<T>? WarmStartIterate { get; init; }

    public required T PrimalObjective { get; init; }

    public required T DualObjective { get; init; }

    /// <summary>
    /// How far the objectives may be from the optimum, to first order in the residuals. Null where the solver does not
    /// say.
    /// </summary>
    public double? ObjectiveError { get; init; }

    /// <summary>The largest violation of a row, relative to 1 + the largest bound.</summary>
    public required double PrimalResidual { get; init; }

    /// <summary>The largest violation of the dual's conditions, relative to 1 + the largest objective entry.</summary>
    public required double DualResidual { get; init; }

    public required int Iterations { get; init; }

    /// <summary>The numbers in which the point was found.</summary>
    public SdpPrecision Precision { get; init; }

    /// <summary>The solver's estimate of the objectives' error, or else their difference.</summary>
    public double Spread => ObjectiveError ?? Math.Abs((PrimalObjective - DualObjective).ToDouble());

    public double RelativeGap(double objectiveFloor) =>
        Spread / Math.Max(objectiveFloor, Math.Abs(DualObjective.ToDouble()));

    /// <summary>The largest of the relative gap and residuals.</summary>
    public double RelativeError(double objectiveFloor) =>
        Math.Max(RelativeGap(objectiveFloor), Math.Max(PrimalResidual, DualResidual));

    /// <summary>The answer of a solve that ended before it had an iterate: zeros, with infinite residuals.</summary>
    public static SdpSolution<T> AtZero(SdpStatus status, SdpProblem<T> problem) => new()
    {
        Status = status,
        Blocks = [.. problem.Blocks.Select(block => new T[block.Order * block.Order])],
        Scalars = new T[problem.FreeScalars + problem.NonnegativeScalars],
        Multipliers = new T[problem.Rows.Count],
        PrimalObjective = Real.Of<T>(0),
        DualObjective = Real.Of<T>(0),
        PrimalResidual = double.PositiveInfinity,
        DualResidual = double.PositiveInfinity,
        Iterations = 0,
    };

    public SdpSolution Rounded() => new()
    {
        Status = Status,
        Blocks = Array.ConvertAll(Blocks, Real.Rounded),
        Scalars = Real.Rounded(Scalars),
        Multipliers = Real.Rounded(Multipliers),
        HasCentralPath = HasCentralPath,
        Precision = Precision,
        FeasiblePath = Array.ConvertAll([.. FeasiblePath], Real.Rounded),
        WarmStartIterate = WarmStartIterate as Iterate<double>,
        PrimalObjective = PrimalObjective.ToDouble(),
        DualObjective = DualObjective.ToDouble(),
        ObjectiveError = ObjectiveError,
        PrimalResidual = PrimalResidual,
        DualResidual = DualResidual,
        Iterations = Iterations,
    };
}

/// <summary>A solution in double.</summary>
internal sealed record SdpSolution : SdpSolution<double>
{
    /// <summary>The rows that were taken from a pool. Their multipliers follow those of the problem's own.</summary>
    public IReadOnlyList<PoolRow> PoolRows { get; init; } = [];

    /// <summary>The best point that was met strictly inside every inequality, those of the pool included.</summary>
    public PrimalPoint? InnerPoint { get; init; }

    /// <summary>The same multipliers, with another primal point.</summary>
    public SdpSolution At(PrimalPoint point) => this with
    {
        Blocks = [.. point.Blocks.Select(block => block.Data)],
        Scalars = point.Scalars,
        PrimalObjective = point.Objective,
    };
}
