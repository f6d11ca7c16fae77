using PepLab.Analysis.Formulation;
using PepLab.Analysis.Reduction;
using PepLab.Analysis.Scaling;
using PepLab.Sdp;

namespace PepLab.Analysis.Solving;

/// <summary>The outcome of the numerical stage.</summary>
/// <param name="Program">The program as it has grown.</param>
/// <param name="Scaling">The scaling to go on in.</param>
/// <param name="Solved">The last useful solve; null when no multipliers meet the equations.</param>
/// <param name="HoldsForAllPairs">Whether the missing pairs appear to make no difference.</param>
internal sealed record Relaxation(
    ExactProgram Program, ProgramScaling Scaling, ScaledSolution? Solved, bool HoldsForAllPairs);

/// <summary>
/// Solves on a working set of pairs, and adds those that the solution violates until they no longer matter.
/// </summary>
internal sealed class WorkingSetSolver
{
    /// <summary>
    /// Rounds without a gain after which the value counts as stalled: fewer where rounds are dear, or all pairs cheap.
    /// </summary>
    private const int Patience = 5, ShortPatience = 2;

    /// <summary>The share of its size by which a point, or a ray, must violate a pair for it to count.</summary>
    private const double PointViolation = 1e-8, RayViolation = 1e-6;

    private readonly SolveContext context;
    private readonly FaceSolver solver;
    private readonly bool mayGrow;
    private ExactProgram program;
    private ProgramScaling scaling;
    private ScaledSolution? previous;
    private int band = 1, idleRounds, scalars, lastScalars;
    private bool wasTracked, holdsForAllPairs;

    // Whether missing pairs bring free scalars. The instance holds those at 0, so most of its violations are spurious.
    private bool hasOpenScalars;

    private WorkingSetSolver(SolveContext context, ExactProgram program, ProgramScaling scaling, bool mayGrow) =>
        (this.context, solver, this.program, this.scaling, this.mayGrow) = (
            context,
            new(context, context.Runner.Tolerance),
            scaling.Adopt(program),
            scaling,
            mayGrow);

    private double Tolerance => context.Runner.Tolerance;

    /// <summary>One run of the interior-point method can find the other pairs, unless they are few.</summary>
    private bool WantsTracking => CanTrack && !hasOpenScalars && program.MissingPairs > SizeLimits.FewPairs;

    private bool CanTrack =>
        mayGrow && !wasTracked && context is { Precision: SdpPrecision.Double, Runner.Used: SolverChoice.Ipm };

    /// <param name="context">How to solve.</param>
    /// <param name="program">The program, which may grow.</param>
    /// <param name="scaling">The scaling to start in.</param>
    /// <param name="mayGrow">False solves the program as it is.</param>
    public static Relaxation Solve(SolveContext context, ExactProgram program, ProgramScaling scaling, bool mayGrow)
    {
        var rounds = new WorkingSetSolver(context, program, scaling, mayGrow);
        ScaledSolution? last = ConstraintGeneration.Run(_ => rounds.SolveOnce(), rounds.Grow, context.Log).Last;
        return rounds.LosesBound(last)
            ? new(rounds.program, rounds.scaling, rounds.previous, HoldsForAllPairs: false)
            : new(last?.Program ?? rounds.program, last?.Scaling ?? rounds.scaling, last, rounds.holdsForAllPairs);
    }

    private ScaledSolution? SolveOnce()
    {
        if (WantsTracking)
        {
            Face narrow = Face.Structural(program, scaling.PivotSizes).WithoutForcedZeros();
            if (!narrow.IsEmpty && PairTracker.Suits(narrow))
            {
                return Track(solver.Survey(narrow, scaling));
            }
            hasOpenScalars = !narrow.IsEmpty;
        }
        Face face = WorkingFace.Of(program, scaling);
        // Without the rows of forced zeros the dual has an interior, but the instance no longer shows which pairs are
        // missing.
        bool canTakeAllPairs = program.MissingPairs <= (mayGrow ? SizeLimits.CheapPairs : 0);
        bool isNarrowed = hasOpenScalars || (canTakeAllPairs && face.WithoutForcedZeros() != face);
        if (isNarrowed && canTakeAllPairs && program.MissingPairs > 0)
        {
            AddAllUpTo(long.MaxValue);
            face = Face.Structural(program, scaling.PivotSizes);
        }
        if (isNarrowed)
        {
            face = face.WithoutForcedZeros();
        }
        if (face.IsEmpty)
        {
            return null;
        }
        (lastScalars, scalars) = (scalars, face.Equations.Count);
        return OwnRows(face) is int[] own ? TrackListed(face, own) : solver.Solve(face, scaling);
    }

    /// <summary>The rows of a complete program that stay out of its pool; null where a pool is not worth it.</summary>
    private int[]? OwnRows(Face face)
    {
        bool isLarge = program.MissingPairs == 0 && face.Rows.Length >= SizeLimits.AffordablePairs;
        // The rows that stay must hold every free scalar.
        bool extendsLast = previous?.Face.Equations.Count == face.Equations.Count;
        return CanTrack && isLarge && !context.KeepsEveryRow
            ? ListedPool.OwnRows(face, extendsLast ? previous!.Face.RowCount : face.RowCount)
            : null;
    }

    private ScaledSolution TrackListed(Face face, int[] ownRows)
    {
        wasTracked = true;
        ScaledSolution tracked =
            context.Log.Run(StepName.RowPool, () => PairTracker.Solve(context, face, scaling, ownRows));
        return tracked.Status == SdpStatus.Failed
            ? context.Log.Run(StepName.WithoutPool, () => solver.Solve(face, scaling))
            : tracked;
    }

    /// <summary>Where the run fails, the rounds go on with the pairs that it took.</summary>
    private ScaledSolution? Track(ScaledSolution first)
    {
        wasTracked = true;
        bool hasNothingToGain = MeetsInstance(first) || first.ZeroScale is not null;
        if (hasNothingToGain || first.Status is SdpStatus.Infeasible or SdpStatus.Stopped)
        {
            return first;
        }
        ScaledSolution? tracked = context.Log.Run(StepName.PairPool, () => PairTracker.Solve(context, first));
        if (tracked is { Status: SdpStatus.Stopped })
        {
            return tracked.LacksInterior || first.Upper < tracked.Upper ? first : tracked;
        }
        if (tracked is { IsNearOptimum: true })
        {
            return tracked;
        }
        scaling = first.IsRay ? scaling : first.Scaling;
        program = scaling.Adopt(tracked?.Program ?? program);
        return context.Log.Run(StepName.WithoutPool, SolveOnce);
    }

    private bool MeetsInstance(ScaledSolution? solved) =>
        solved is { IsNearOptimum: true } && solved.Upper - solved.Attained <= Tolerance / 2 * solved.Magnitude;

    /// <summary>Whether a larger set has left the solver with less than the set before it did.</summary>
    private bool LosesBound(ScaledSolution? solved)
    {
        bool isCutShortButBetter = solved is { Status: SdpStatus.Stopped, Solution.FeasiblePath.Count: > 0 }
            && solved.Upper < previous?.Upper;
        bool isAnswer = solved is { IsNearOptimum: true } or { Status: SdpStatus.Infeasible };
        return previous is not null && !isAnswer && !isCutShortButBetter;
    }

    /// <summary>Adds pairs for the next round, and says whether there is to be one.</summary>
    private bool Grow(ScaledSolution? solved)
    {
        bool isComplete = program.MissingPairs == 0;
        if (isComplete || !mayGrow || solved?.Status is SdpStatus.Infeasible or SdpStatus.Stopped || LosesBound(solved))
        {
            holdsForAllPairs = isComplete;
            return false;
        }
        if (solved is { IsTracked: true } || MeetsInstance(solved))
        {
            holdsForAllPairs = !solved!.IsTracked || solved.Status == SdpStatus.Optimal;
            return false;
        }
        return solved is { IsNearOptimum: true } ? GrowBounded(solved) : GrowUnbounded(solved);
    }

    /// <summary>Goes on until no pair is violated, or the value has stalled and all pairs are too many.</summary>
    private bool GrowBounded(ScaledSolution solved)
    {
        program = solved.Program;
        bool isIdle = previous?.Upper - solved.Upper <= Tolerance / 4 * solved.Magnitude;
        idleRounds = isIdle ? idleRounds + 1 : 0;
        bool isImpatient =
            program.Rows.Count > SizeLimits.AffordablePairs || program.MissingPairs < SizeLimits.CheapPairs;
        bool isStalled = idleRounds >= (hasOpenScalars ? 1 : isImpatient ? ShortPatience : Patience);
        holdsForAllPairs = !hasOpenScalars
            && WorkingSet.AddViolated(program, solved.Instance, Math.Min(Tolerance / 100, PointViolation)) == 0;
        bool givesUp = isStalled && (hasOpenScalars || program.MissingPairs > SizeLimits.AffordablePairs);
        if (holdsForAllPairs || givesUp || !context.Runner.HasTime())
        {
            return false;
        }
        if (hasOpenScalars)
        {
            // Where the last band has brought no free scalar that a proof can use, all pairs are taken.
            WidenBand(takesAllUpTo: lastScalars == scalars ? SizeLimits.PairsToBuild : 0);
        }
        else
        {
            AddAllUpTo(isStalled ? SizeLimits.AffordablePairs : SizeLimits.FewPairs);
        }
        previous = solved;
        scaling = solved.ZeroScale is null ? solved.Scaling with { ObjectiveSize = solved.Magnitude } : solved.Scaling;
        return true;
    }

    /// <summary>A set that gives no bound gets a wider band, and the pairs that cut off its ray.</summary>
    private bool GrowUnbounded(ScaledSolution? solved)
    {
        if (program.Rows.Count > SizeLimits.WidestSet || !context.Runner.HasTime())
        {
            return false;
        }
        bool needsCuts = program.MissingPairs > SizeLimits.AffordablePairs && !hasOpenScalars;
        if (needsCuts && solved?.Status == SdpStatus.Unbounded)
        {
            (program, scaling) = (solved.Program, solved.Scaling);
            holdsForAllPairs = WorkingSet.AddViolated(program, solved.Instance, RayViolation, isRay: true) == 0;
        }
        if (!holdsForAllPairs)
        {
            WidenBand(takesAllUpTo: hasOpenScalars ? 0 : SizeLimits.AffordablePairs);
        }
        return !holdsForAllPairs;
    }

    private void WidenBand(long takesAllUpTo)
    {
        band *= 2;
        WorkingSet.AddNeighbours(program, band);
        AddAllUpTo(takesAllUpTo);
    }

    private void AddAllUpTo(long missingPairs)
    {
        if (program.MissingPairs <= missingPairs)
        {
            WorkingSet.AddAll(program, context.Runner.Cancellation);
        }
    }
}
