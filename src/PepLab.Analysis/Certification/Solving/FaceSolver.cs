using PepLab.Analysis.Reduction;
using PepLab.Analysis.Scaling;
using PepLab.Sdp;

namespace PepLab.Analysis.Solving;

/// <summary>
/// Solves a face to a relative tolerance, and takes a new frame from the solution while it does not fit the old one.
/// </summary>
internal sealed class FaceSolver(Study study, double tolerance)
{
    /// <summary>The solver's gap is relative down to a scaled objective of this size.</summary>
    private const double ObjectiveFloor = 1e-2;

    /// <summary>Each change of basis gains about six digits of scale.</summary>
    private const int MaxRebasings = 14;

    private const int MaxMixings = 2;

    /// <summary>
    /// A scaled objective, or a mean eigenvalue of the primal, beyond this factor from 1 calls for another basis.
    /// </summary>
    private const double OffScale = 1e3;

    /// <summary>
    /// A value that stays lost in the error is pursued only while each change of basis shrinks the measure's own terms
    /// by this much.
    /// </summary>
    private const double LeastShrinking = 1e-2;

    /// <summary>
    /// A central point has a gap of this share of the objective, which counts as no smaller than
    /// <see cref="CentralFloor"/>.
    /// </summary>
    private const double CentralGap = 0.03, CentralFloor = 1e-5;

    public Solved Solve(Face face, Frame frame) => Refine(Run(face, frame));

    /// <summary>
    /// For a face whose pairs will grow: a solve that only shows the scale, unless it may meet a known instance.
    /// </summary>
    public Solved Survey(Face face, Frame frame)
    {
        Solved rough = Run(face, frame, mayBeRough: true);
        if (IsOffScale(rough) && rough.IsNearOptimum && rough.Primal > rough.Uncertainty)
        {
            // A rough solution is a central point already.
            Solved next = Rescale(rough, () => rough.Solution, rough.Upper, mayBeRough: true);
            rough = next.IsNearOptimum ? next : rough;
        }
        bool showsScale = !IsOffScale(rough) && rough.Primal > rough.Uncertainty;
        return showsScale || !rough.IsNearOptimum ? rough : Refine(rough);
    }

    private Solved Refine(Solved first)
    {
        bool isHomogeneous = first.Scaled.Problem.Rows.All(row => row.Bound == 0);
        bool hasNoBasis = first.Scaled.Blocks.All(block => block.Dimension == 0);
        Solved best = isHomogeneous || hasNoBasis ? first : Mix(Rebase(first));
        // The frames fitted to a zero optimum are extreme and show only noise, so the first one serves.
        bool isZero = first.IsUnresolved && !best.IsRoughlyAccurate;
        return isZero ? first with { ZeroScale = Math.Min(1, first.Scaled.ObjectiveSize) } : best;
    }

    /// <summary>
    /// A frame in which a point of the central path is the identity, which cancels less in the last digits.
    /// </summary>
    public Frame MixedFrame(Solved solved)
    {
        if (CentralPoint(solved) is not SdpSolution centre)
        {
            return solved.Frame;
        }
        // ADMM's iterates are singular, so their frames need a higher floor.
        double floor = (centre.HasCentralPath ? 1e-6 : 1e-2) * ScaleOf(solved);
        double objective = solved.Scaled.ObjectiveSize * Math.Max(Math.Abs(centre.DualObjective), CentralFloor / 10);
        return SolutionFrame.Mixed(solved.Scaled, centre, floor) with { ObjectiveSize = objective };
    }

    private static double ScaleOf(Solved solved) =>
        Math.Clamp(Math.Abs(solved.Solution.DualObjective), CentralFloor, 1);

    private static bool IsOffScale(Solved solved)
    {
        double objective = Math.Abs(solved.Solution.DualObjective);
        double order = solved.Scaled.Blocks.Sum(block => block.Dimension);
        // Without an interior the primal grows whatever the frame.
        bool isLarge = objective > OffScale || (solved.Trace > OffScale * order && !solved.LacksInterior);
        return solved.Solution.HasCentralPath && (objective < 1 / OffScale || isLarge);
    }

    private static bool IsBetter(Solved next, Solved best) =>
        next.IsNearOptimum
            ? !best.IsNearOptimum || next.Uncertainty < best.Uncertainty
            : !best.IsNearOptimum && !next.IsRay;

    private Solved Rebase(Solved solved)
    {
        for (int round = 0; round < MaxRebasings && NeedsMore(solved) && IsOffScale(solved); round++)
        {
            double? objectiveSize = solved.IsNearOptimum && !solved.IsUnresolved ? Math.Abs(solved.Upper) : null;
            Solved next = Rescale(solved, () => CentralPoint(solved) ?? solved.Solution, objectiveSize);
            bool isStuckAtZero =
                next.IsUnresolved && next.Scaled.ObjectiveSize > LeastShrinking * solved.Scaled.ObjectiveSize;
            if (isStuckAtZero || !IsBetter(next, solved))
            {
                break;
            }
            solved = next;
        }
        return solved;
    }

    private Solved Rescale(Solved solved, Func<SdpSolution> centre, double? objectiveSize, bool mayBeRough = false) =>
        study.Log.Run(StepName.Rescale, () =>
        {
            Frame frame = SolutionFrame.Rebased(solved.Scaled, centre(), study.Runner.Cancellation);
            return Run(frame.Adopt(solved.Face), frame with { ObjectiveSize = objectiveSize }, mayBeRough);
        });

    private Solved Mix(Solved best)
    {
        Solved latest = best;
        for (int round = 0; round < MaxMixings && NeedsMore(latest); round++)
        {
            // No frame helps a dual without an interior; a smaller face does.
            bool needsSmallerFace = best.LacksInterior && best.IsRoughlyAccurate;
            bool gotWorse = best.IsNearOptimum && !latest.IsNearOptimum;
            if (needsSmallerFace || gotWorse)
            {
                break;
            }
            latest = study.Log.Run(StepName.MixBasis, () => Run(latest.Face, MixedFrame(latest)));
            best = IsBetter(latest, best) ? latest : best;
        }
        return best;
    }

    private bool NeedsMore(Solved solved)
    {
        bool isAccurate = solved.IsNearOptimum && solved.Uncertainty <= tolerance / 2 * Math.Abs(solved.Upper);
        return !isAccurate && !solved.IsRay && solved.Status != SdpStatus.Stopped && study.Runner.HasTime();
    }

    private SdpSolution? CentralPoint(Solved solved)
    {
        var loose = new SdpOptions
        {
            GapTolerance = CentralGap,
            FeasibilityTolerance = 1e-3 * ScaleOf(solved),
            ObjectiveFloor = CentralFloor,
        };
        SdpSolution centre = study.Solve(solved.Scaled.Problem, loose, "Rescaling");
        return centre.HasPoint && double.IsFinite(centre.DualObjective) ? centre : null;
    }

    private Solved Run(Face face, Frame frame, bool mayBeRough = false)
    {
        var scaled = new ScaledProgram(face, frame);
        double? level = study.Attained / scaled.ObjectiveSize;
        bool isAdmm = study.Runner.Used == SolverChoice.Admm;
        bool hasSpareDigits = study.Precision == SdpPrecision.DoubleDouble;
        var settings = new SdpOptions
        {
            GapTolerance = tolerance / 20,
            FeasibilityTolerance = hasSpareDigits
                ? study.SharpestTolerance
                : Math.Min(tolerance / (isAdmm ? 1000 : 50), 1e-7),
            ObjectiveFloor = level > 1e-9 ? Math.Min(level.Value, ObjectiveFloor) : ObjectiveFloor,
            // ADMM is feasible only up to its residual, which can take it below the optimum.
            Target = level > 0 && !isAdmm ? level.Value * (1 + tolerance / 3) : double.NegativeInfinity,
            RoughAbove = mayBeRough ? level * (1 + tolerance) ?? double.NegativeInfinity : null,
            TolerableStall = 10,
        };
        SdpSolution solution = study.Solve(
            scaled.Problem,
            settings,
            $"Solving with {scaled.Problem.Rows.Count} constraints");
        return new(scaled, solution) { Attained = study.Attained };
    }
}
