using PepLab.Analysis.Formulation;
using PepLab.Analysis.Reduction;
using PepLab.Analysis.Scaling;
using PepLab.Sdp;

namespace PepLab.Analysis.Solving;

/// <summary>The outcome of the numerical stage.</summary>
/// <param name="Program">The program as it has grown.</param>
/// <param name="Frame">The frame to go on in.</param>
/// <param name="Solved">The last useful solve; null when no multipliers meet the equations.</param>
/// <param name="HoldsForAllPairs">Whether the missing pairs appear to make no difference.</param>
internal sealed record Relaxation(ExactProgram Program, Frame Frame, Solved? Solved, bool HoldsForAllPairs);

/// <summary>
/// Solves on a working set of pairs, and adds those that the solution violates until they no longer matter.
/// </summary>
internal sealed class WorkingSetSolver
{
    /// <summary>Up to this many missing pairs, a value that has stopped moving is confirmed with all of them.</summary>
    public const int AffordablePairs = 1500;

    /// <summary>With this few pairs missing, one solve with all of them costs less than more rounds.</summary>
    public const int FewPairs = 250;

    /// <summary>Up to this many missing pairs are built to see which of them no proof can use.</summary>
    private const int PairsToNarrow = 6000;

    /// <summary>A working set that proves no bound is widened up to this many rows.</summary>
    private const int WidestSet = 8000;

    /// <summary>
    /// Rounds without a gain after which the value counts as stalled: fewer where rounds are dear, or all pairs cheap.
    /// </summary>
    private const int Patience = 5, ShortPatience = 2;

    /// <summary>The share of its size by which a point, or a ray, must violate a pair for it to count.</summary>
    private const double PointViolation = 1e-8, RayViolation = 1e-6;

    private readonly Study study;
    private readonly FaceSolver solver;
    private readonly bool mayGrow;
    private ExactProgram program;
    private Frame frame;
    private Solved? previous;
    private int band = 1, idleRounds, scalars, lastScalars;
    private bool wasTracked;

    // Whether missing pairs bring free scalars. The instance holds those at 0, so most of its violations are spurious.
    private bool hasOpenScalars;

    private WorkingSetSolver(Study study, ExactProgram program, Frame frame, bool mayGrow) =>
        (this.study, solver, this.program, this.frame, this.mayGrow) = (
            study,
            new(study, study.Runner.Tolerance),
            frame.Adopt(program),
            frame,
            mayGrow);

    private double Tolerance => study.Runner.Tolerance;

    /// <summary>One run of the interior-point method can find the other pairs, unless they are few.</summary>
    private bool WantsTracking => CanTrack && !hasOpenScalars && program.MissingPairs > FewPairs;

    private bool CanTrack =>
        mayGrow && !wasTracked && study is { Precision: SdpPrecision.Double, Runner.Used: SolverChoice.Ipm };

    /// <param name="study">How to solve.</param>
    /// <param name="program">The program, which may grow.</param>
    /// <param name="frame">The frame to start in.</param>
    /// <param name="mayGrow">False solves the program as it is.</param>
    public static Relaxation Solve(Study study, ExactProgram program, Frame frame, bool mayGrow)
    {
        var rounds = new WorkingSetSolver(study, program, frame, mayGrow);
        while (true)
        {
            Solved? solved = rounds.SolveOnce();
            Relaxation? outcome = rounds.FinalOutcome(solved)
                ?? (solved is not { IsNearOptimum: true } ? rounds.Widen(solved)
                    : rounds.hasOpenScalars ? rounds.Extend(solved)
                    : rounds.Tighten(solved));
            if (outcome is not null)
            {
                return outcome;
            }
        }
    }

    private Solved? SolveOnce()
    {
        if (WantsTracking)
        {
            Face narrow = Face.Structural(program, frame.PivotSizes).WithoutForcedZeros();
            if (!narrow.IsEmpty && PairTracker.Suits(narrow))
            {
                return Track(solver.Survey(narrow, frame));
            }
            hasOpenScalars = !narrow.IsEmpty;
        }
        Face face = WorkingFace.Of(program, frame);
        // Without the rows of forced zeros the dual has an interior, but the instance no longer shows which pairs are
        // missing.
        bool canTakeAllPairs = program.MissingPairs <= (mayGrow ? AffordablePairs / 2 : 0);
        bool isNarrowed = hasOpenScalars || (canTakeAllPairs && face.WithoutForcedZeros() != face);
        if (isNarrowed && canTakeAllPairs && program.MissingPairs > 0)
        {
            AddAllUpTo(long.MaxValue);
            face = Face.Structural(program, frame.PivotSizes);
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
        return TrackListed(face) ?? solver.Solve(face, frame);
    }

    /// <summary>
    /// A run on those rows of a complete program that matter; null where it is not worth it, or fails.
    /// </summary>
    private Solved? TrackListed(Face face)
    {
        if (!CanTrack || study.KeepsEveryRow || program.MissingPairs > 0 || face.Rows.Length < AffordablePairs)
        {
            return null;
        }
        // The rows that stay must hold every free scalar.
        bool extendsLast = previous?.Face.Equations.Count == face.Equations.Count;
        if (ListedPool.OwnRows(face, extendsLast ? previous!.Face.RowCount : face.RowCount) is not int[] own)
        {
            return null;
        }
        wasTracked = true;
        Solved tracked = PairTracker.Solve(study, face, frame, own);
        return tracked.Status == SdpStatus.Failed ? null : tracked;
    }

    /// <summary>Where the run fails, the rounds go on with the pairs that it took.</summary>
    private Solved? Track(Solved first)
    {
        wasTracked = true;
        bool hasNothingToGain = MeetsInstance(first) || first.ZeroScale is not null;
        if (hasNothingToGain || first.Status is SdpStatus.Infeasible or SdpStatus.Stopped)
        {
            return first;
        }
        Solved? tracked = PairTracker.Solve(study, first);
        if (tracked is { Status: SdpStatus.Stopped })
        {
            return tracked.LacksInterior || first.Upper < tracked.Upper ? first : tracked;
        }
        if (tracked is { IsNearOptimum: true })
        {
            return tracked;
        }
        frame = first.IsRay ? frame : first.Frame;
        program = frame.Adopt(tracked?.Program ?? program);
        return SolveOnce();
    }

    private bool MeetsInstance(Solved? solved) =>
        solved is { IsNearOptimum: true } && solved.Upper - solved.Attained <= Tolerance / 2 * solved.Magnitude;

    /// <summary>The outcome if no pair is to be added, and otherwise null.</summary>
    private Relaxation? FinalOutcome(Solved? solved)
    {
        bool isInfeasible = solved?.Status == SdpStatus.Infeasible, isComplete = program.MissingPairs == 0;
        bool isCutShortButBetter = solved is { Status: SdpStatus.Stopped, Solution.FeasiblePath.Count: > 0 }
            && solved.Upper < previous?.Upper;
        if (previous is not null && solved is not { IsNearOptimum: true } && !isInfeasible && !isCutShortButBetter)
        {
            return new(program, frame, previous, HoldsForAllPairs: false);
        }
        if (isComplete || !mayGrow || isInfeasible || solved?.Status == SdpStatus.Stopped)
        {
            return Outcome(solved, isComplete);
        }
        if (solved is { IsTracked: true })
        {
            return Outcome(solved, holdsForAllPairs: solved.Status == SdpStatus.Optimal);
        }
        return MeetsInstance(solved) ? Outcome(solved, holdsForAllPairs: true) : null;
    }

    /// <summary>Adds the pairs that an optimal point violates. Returns the outcome where that ends the work.</summary>
    private Relaxation? Tighten(Solved solved)
    {
        program = solved.Program;
        idleRounds = IsIdle(solved) ? idleRounds + 1 : 0;
        bool isImpatient = program.Rows.Count > AffordablePairs || program.MissingPairs < 3 * FewPairs;
        bool isStalled = idleRounds >= (isImpatient ? ShortPatience : Patience);
        int added = WorkingSet.AddViolated(program, solved.Instance, Math.Min(Tolerance / 100, PointViolation));
        if (added == 0 || (isStalled && program.MissingPairs > AffordablePairs) || !study.Runner.HasTime())
        {
            return Outcome(solved, holdsForAllPairs: added == 0);
        }
        (previous, frame) = (solved, NextFrame(solved));
        AddAllUpTo(isStalled ? AffordablePairs : FewPairs);
        return null;
    }

    /// <summary>
    /// Where the instance cannot show which pairs are missing, a wider band must. Returns the outcome where that has
    /// stopped lowering the value. Where it has brought no free scalar that a proof can use, all pairs are taken.
    /// </summary>
    private Relaxation? Extend(Solved solved)
    {
        program = solved.Program;
        if (IsIdle(solved) || !study.Runner.HasTime())
        {
            return Outcome(solved, holdsForAllPairs: false);
        }
        band *= 2;
        WorkingSet.AddNeighbours(program, band);
        AddAllUpTo(lastScalars == scalars ? PairsToNarrow : 0);
        (previous, frame) = (solved, NextFrame(solved));
        return null;
    }

    private bool IsIdle(Solved solved) => previous?.Upper - solved.Upper <= Tolerance / 4 * solved.Magnitude;

    /// <summary>Adds pairs to a set that gives no bound. Returns the outcome where that ends the work.</summary>
    private Relaxation? Widen(Solved? solved)
    {
        if (program.Rows.Count > WidestSet || !study.Runner.HasTime())
        {
            return Outcome(solved, holdsForAllPairs: false);
        }
        if (solved?.Status == SdpStatus.Unbounded && program.MissingPairs > AffordablePairs && !hasOpenScalars)
        {
            (program, frame) = (solved.Program, solved.Frame);
            int added = WorkingSet.AddViolated(program, solved.Instance, RayViolation, isRay: true);
            if (added == 0)
            {
                return Outcome(solved, holdsForAllPairs: true);
            }
        }
        band *= 2;
        WorkingSet.AddNeighbours(program, band);
        AddAllUpTo(hasOpenScalars ? 0 : AffordablePairs);
        return null;
    }

    private Frame NextFrame(Solved solved)
    {
        if (solved.ZeroScale is not null)
        {
            return solved.Frame;
        }
        // Rounding that already shows would stall the larger solves to come.
        bool isStrained =
            solved is { Solution.FeasiblePath.Count: > 0, Frame.Learned: null }
            && solved.Solution.PrimalResidual > Tolerance / 1000;
        return (isStrained ? solver.MixedFrame(solved) : solved.Frame) with { ObjectiveSize = solved.Magnitude };
    }

    private void AddAllUpTo(long missingPairs)
    {
        if (program.MissingPairs <= missingPairs)
        {
            WorkingSet.AddAll(program, study.Runner.Cancellation);
        }
    }

    private Relaxation Outcome(Solved? solved, bool holdsForAllPairs) =>
        new(solved?.Program ?? program, solved?.Frame ?? frame, solved, holdsForAllPairs);
}
