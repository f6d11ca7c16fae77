using PepLab.Numerics;
using PepLab.Numerics.Generic;

namespace PepLab.Sdp.InteriorPoint;

/// <summary>
/// What one run along a path has met: its best iterate, its feasible multipliers, and whether it still makes progress.
/// </summary>
internal sealed class RunRecord<T>(
    StandardForm<T> form,
    PathFollower<T> path,
    Residuals<T> residuals,
    SdpOptions options)
{
    private readonly List<T[]> feasiblePath = [];
    private Iterate<T>? warmStart;
    private double leastError = double.PositiveInfinity;
    private int iteration = -1, idleIterations;
    private bool wasOnEmbedding = path.IsOnEmbedding;

    /// <summary>The iterate of least merit, or the optimal one of least gap; null before the first.</summary>
    public SdpSolution<T>? Best { get; private set; }

    /// <summary>The factor by which the best iterate misses the tolerances.</summary>
    public double BestMerit { get; private set; } = double.PositiveInfinity;

    /// <summary>Whether the best iterate is all that was asked for.</summary>
    public bool IsFinished => IsSolved && !(options.SharpensSmallOptimum && CanBeSharpened);

    /// <summary>Whether another step is worth taking.</summary>
    public bool IsPromising =>
        !(RayError < Thresholds.ClearRay<T>())
        && idleIterations < Patience
        && iteration < (options.MaxIterations ?? Thresholds.Iterations<T>());

    /// <summary>Whether the last iteration gained nothing near the optimum, after a spoiled direction.</summary>
    public bool IsStalledByRounding =>
        idleIterations > 0 && path.LastSoundIterate is not null && Best!.Status == SdpStatus.Inaccurate;

    private bool IsSolved => BestMerit <= 1;

    private bool CanBeSharpened =>
        Best!.RelativeGap(Thresholds.LeastOptimum * options.ObjectiveFloor) > options.GapTolerance
        && iteration - Best.Iterations < Thresholds.PatienceInSharpening;

    /// <summary>While τ exceeds κ, the embedding is heading for a solution, however large.</summary>
    private double RayError => path.IsOnEmbedding && !(path.Point.Tau.ToDouble() < path.Point.Kappa.ToDouble())
        ? double.PositiveInfinity
        : Math.Min(residuals.UnboundedRayError, residuals.InfeasibleRayError);

    private int Patience =>
        Best?.Status == SdpStatus.Inaccurate ? Thresholds.PatienceNearOptimum
        : path.IsOnEmbedding ? Thresholds.PatienceOnEmbedding
        : Thresholds.PatienceOnPath;

    /// <summary>Takes note of the iterate that was measured last.</summary>
    public void Add()
    {
        iteration++;
        double bound = (residuals.DualObjective / path.Point.Tau).ToDouble();
        options.Progress?.Invoke(new(iteration, bound, residuals.Error));
        if (path.IsDualFeasible)
        {
            feasiblePath.Add([.. path.Point.Y]);
        }
        bool meetsTarget = path.IsDualFeasible && bound <= options.Target
            && residuals.DualError <= options.FeasibilityTolerance;
        bool showsScale =
            residuals.Gap <= Thresholds.RoughGap && residuals.FeasibilityError <= Thresholds.RoughResidual;
        if (options.RoughAbove is not null && residuals.Gap > Thresholds.WaypointGap && iteration > 0)
        {
            warmStart = path.Point.OffEmbedding(warmStart);
        }
        bool isRoughEnough = showsScale && (residuals.PrimalObjective / path.Point.Tau).ToDouble() > options.RoughAbove;
        double merit = meetsTarget || isRoughEnough ? 0 : residuals.Merit;
        CountIdleIterations(merit);
        bool isBetter = IsSolved
            ? merit <= 1 && residuals.Spread / path.Point.Tau.ToDouble() < Best!.Spread
            : merit < BestMerit;
        if (Best is null || isBetter)
        {
            (Best, BestMerit) = (Snapshot(StatusAt(merit), path.Point.Tau), merit);
        }
    }

    /// <summary>
    /// The result of a run that ends short of the tolerances: a ray, which only the embedding can show, or the best
    /// iterate.
    /// </summary>
    public SdpSolution<T> RayOrBest()
    {
        bool isRay = !IsSolved && path.IsOnEmbedding && RayError <= Thresholds.StalledRay<T>();
        if (!isRay)
        {
            return Best!;
        }
        return residuals.UnboundedRayError < residuals.InfeasibleRayError
            ? Snapshot(SdpStatus.Unbounded, residuals.PrimalObjective)
            : Snapshot(SdpStatus.Infeasible, -residuals.DualObjective);
    }

    private static T[] Divided(ReadOnlySpan<T> entries, T divisor, T[]? room = null)
    {
        T[] divided = room ?? new T[entries.Length];
        Dense.SetScaled(1 / divisor, entries, divided);
        return divided;
    }

    /// <summary>
    /// Far from the solution, and while τ shrinks towards a large one or a ray, only the unscaled errors show progress.
    /// </summary>
    private void CountIdleIterations(double merit)
    {
        if (path.IsOnEmbedding != wasOnEmbedding)
        {
            (wasOnEmbedding, leastError) = (path.IsOnEmbedding, double.PositiveInfinity);
        }
        // An iterate of the embedding that shrinks as a whole has gained nothing.
        double error = path.IsOnEmbedding
            ? residuals.FeasibilityError * path.Point.Tau.ToDouble() / Math.Min(1, path.Point.Largest())
            : Math.Max(residuals.FeasibilityError, residuals.Complementarity);
        if (merit < Thresholds.MeritProgress * BestMerit || error < Thresholds.ErrorProgress * leastError)
        {
            (idleIterations, leastError) = (0, Math.Min(leastError, error));
        }
        else
        {
            idleIterations++;
        }
    }

    private SdpStatus StatusAt(double merit) =>
        merit <= 1 ? SdpStatus.Optimal
        : residuals.Error < Thresholds.NearOptimum ? SdpStatus.Inaccurate
        : SdpStatus.Failed;

    /// <summary>It takes the place of the best iterate, and its blocks take that one's memory.</summary>
    private SdpSolution<T> Snapshot(SdpStatus status, T scale) => new()
    {
        Status = status,
        Blocks = [.. path.Point.X.Blocks.Select((block, b) => Divided(block.Data, scale, Best?.Blocks[b]))],
        Scalars = Divided(path.Point.X.Scalars.AsSpan(0, form.GivenScalars), scale),
        Multipliers = Divided(path.Point.Y, scale),
        HasCentralPath = true,
        Precision = typeof(T) == typeof(double) ? SdpPrecision.Double : SdpPrecision.DoubleDouble,
        FeasiblePath = feasiblePath,
        WarmStartIterate = warmStart,
        PrimalObjective = residuals.PrimalObjective / scale,
        DualObjective = residuals.DualObjective / scale,
        ObjectiveError = residuals.Spread / scale.ToDouble(),
        PrimalResidual = residuals.PrimalError,
        DualResidual = residuals.DualError,
        Iterations = iteration,
    };
}
