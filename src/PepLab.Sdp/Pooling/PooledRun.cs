using PepLab.Numerics;
using PepLab.Sdp.InteriorPoint;

namespace PepLab.Sdp.Pooling;

/// <summary>
/// One run along the central path of a problem with a pool of inequalities. After each step, those that the iterate
/// violates come in, and those that have stopped shaping the steps go.
/// </summary>
/// <remarks>
/// A new row disturbs both sides, so a run that keeps taking rows has neither a bound nor a point. At the final gap
/// it therefore takes none until it has a bound, and then some more, for a point that meets them all.
/// </remarks>
internal sealed class PooledRun
{
    /// <summary>The steps aim at this share of the allowed gap, and have arrived within the factor of it.</summary>
    private const double FinalShare = 0.5, ArrivalFactor = 1.1;

    /// <summary>Within this many times the final gap no row goes and none is probed, so that the set settles.</summary>
    private const double SettlingGaps = 50;

    /// <summary>
    /// A step keeps this share of the gap, or the second after new rows. Bolder ones stray, and violate more.
    /// </summary>
    private const double Centring = 0.2, CentringAfterNewRows = 0.3;

    /// <summary>
    /// A short step leaves most of the residuals, and a gap that outruns them jams the steps after it. So the next one
    /// keeps at least the share that was left, to this power.
    /// </summary>
    private const double CautionExponent = 1.5;

    /// <summary>
    /// While more than this share of the pool's groups bring a row, the gap is not expected to shrink.
    /// </summary>
    private const double FloodShare = 0.1;

    /// <summary>A row that goes adds to the dual residual, which a step shorter than this was slow to remove.</summary>
    private const double LeastStepToDrop = 0.4;

    /// <summary>While the set settles, a step this short shows that the last rows were too much.</summary>
    private const double JammedStep = 0.1;

    /// <summary>A run ends after this many steps in all, or that have not halved its gap, or since its bound.</summary>
    private const int MaxSteps = 200, Patience = 25, StepsForPoint = 12;

    private readonly SdpOptions options;
    private readonly IRowPool pool;
    private readonly WorkingRows rows;
    private readonly RowChoice choice;
    private readonly Bracket bracket = new();
    private FixedRowsSegment segment;
    private int step, lastStep = MaxSteps, newRows;
    private double markedGap = double.PositiveInfinity;
    private bool isJammed, hasFinalBound, wasLate;

    private PooledRun(SdpProblem problem, SdpOptions options, IRowPool pool)
    {
        (this.options, this.pool, rows, choice) = (options, pool, new(problem, pool), new(pool));
        segment = FixedRowsSegment.First(rows, options);
    }

    private double AllowedGap => options.GapTolerance * segment.ObjectiveSize;

    private double FinalGap => FinalShare * AllowedGap;

    private bool IsAtFinalGap => segment.Gap <= ArrivalFactor * FinalGap;

    private bool IsSettling => segment.Gap <= SettlingGaps * FinalGap;

    private bool IsClosed =>
        bracket.Bound?.DualObjective is double bound
        && (bound <= options.Target || bound - bracket.Point?.Objective <= AllowedGap);

    private bool TakesRows => !wasLate && (hasFinalBound || !(IsAtFinalGap || isJammed));

    /// <summary>
    /// The best bound, with the rows that it needs, or else the last iterate. It is optimal if a point that meets the
    /// whole pool, or the target, is within the tolerance.
    /// </summary>
    public static SdpSolution Solve(SdpProblem problem, SdpOptions options, IRowPool pool)
    {
        var run = new PooledRun(problem, options, pool);
        try
        {
            while (run.TryStep() && !run.IsClosed && run.TryRevise())
            {
                KernelCancellation.Check();
            }
        }
        catch (OperationCanceledException) when (run.bracket.Bound is not null)
        {
            run.wasLate = true;
        }
        return run.Result();
    }

    private bool TryStep()
    {
        double centring = newRows > 0 ? CentringAfterNewRows : Centring;
        centring = Math.Max(centring, Math.Pow(1 - segment.StepLength, CautionExponent));
        if (step >= lastStep || !segment.TryAdvance(Math.Max(FinalGap, centring * segment.Gap), IsAtFinalGap))
        {
            return false;
        }
        step++;
        options.Progress?.Invoke(segment.ProgressAt(step));
        wasLate |= options.IsLate?.Invoke() == true;
        bool isFlooded = newRows > FloodShare * pool.GroupCount && !IsSettling;
        bool hasHalvedGap = !hasFinalBound && segment.Gap < markedGap / 2;
        if (isFlooded || hasHalvedGap)
        {
            (markedGap, lastStep) = (segment.Gap, Math.Min(MaxSteps, step + Patience));
        }
        if (segment.IsDualFeasible)
        {
            bracket.Offer(segment.Snapshot(step, pool));
        }
        if (segment.IsDualFeasible && IsAtFinalGap && !hasFinalBound)
        {
            (hasFinalBound, lastStep) = (true, wasLate ? step : step + StepsForPoint);
        }
        if (segment.MeetsEqualities)
        {
            bracket.Offer(segment.Primal(pool));
        }
        return true;
    }

    private bool TryRevise()
    {
        int[] kept = [.. Enumerable.Range(0, rows.Taken.Count)];
        List<EnteringRow> entries = [];
        if (IsSettling && newRows > 0 && segment.StepLength < JammedStep)
        {
            (isJammed, kept) = (true, kept[..^newRows]);
        }
        else if (TakesRows)
        {
            PoolViolations violations = choice.Examine(segment, IsSettling);
            entries = choice.Entering(violations, rows.Taken, segment.MedianSlack);
            bool dropsNone = IsSettling || segment.StepLength < LeastStepToDrop;
            kept = dropsNone ? kept : choice.Staying(violations, rows.Taken, segment.Leverages());
        }
        newRows = entries.Count;
        FixedRowsSegment? next = segment.Next(kept, entries);
        segment = next ?? segment;
        return next is not null;
    }

    private SdpSolution Result()
    {
        SdpStatus status =
            IsClosed ? SdpStatus.Optimal
            : wasLate ? SdpStatus.Stopped
            : hasFinalBound ? SdpStatus.Inaccurate
            : SdpStatus.Failed;
        SdpSolution solution = (status == SdpStatus.Failed ? null : bracket.Bound) ?? segment.Snapshot(step, pool);
        return solution with { Status = status, Iterations = step, InnerPoint = bracket.Point };
    }
}
