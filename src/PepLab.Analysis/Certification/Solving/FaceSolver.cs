using PepLab.Analysis.Reduction;
using PepLab.Analysis.Scaling;
using PepLab.Sdp;

namespace PepLab.Analysis.Solving;

/// <summary>
/// Solves a face to a relative tolerance, and takes a new scaling from the solution while it does not fit the old one.
/// </summary>
internal sealed class FaceSolver(SolveContext context, double tolerance)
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

    public ScaledSolution Solve(Face face, ProgramScaling scaling) => Refine(Run(face, scaling));

    /// <summary>
    /// For a face whose pairs will grow: a solve that only shows the scale, unless it may meet a known instance.
    /// </summary>
    public ScaledSolution Survey(Face face, ProgramScaling scaling)
    {
        ScaledSolution rough = Run(face, scaling, mayBeRough: true);
        if (IsOffScale(rough) && rough.IsNearOptimum && rough.Primal > rough.Uncertainty)
        {
            // A rough solution is a central point already.
            ScaledSolution next = Rescale(rough, () => rough.Solution, rough.Upper, mayBeRough: true);
            rough = next.IsNearOptimum ? next : rough;
        }
        bool showsScale = !IsOffScale(rough) && rough.Primal > rough.Uncertainty;
        return showsScale || !rough.IsNearOptimum ? rough : Refine(rough);
    }

    private ScaledSolution Refine(ScaledSolution first)
    {
        bool isHomogeneous = first.Scaled.Problem.Rows.All(row => row.Bound == 0);
        bool hasNoBasis = first.Scaled.Blocks.All(block => block.Dimension == 0);
        ScaledSolution best = isHomogeneous || hasNoBasis ? first : Mix(Rebase(first));
        // The scalings fitted to a zero optimum are extreme and show only noise, so the first one serves.
        bool isZero = first.IsUnresolved && !best.IsRoughlyAccurate;
        return isZero ? first with { ZeroScale = Math.Min(1, first.Scaled.ObjectiveSize) } : best;
    }

    /// <summary>
    /// A scaling in which a point of the central path is the identity, which cancels less in the last digits.
    /// </summary>
    public ProgramScaling MixedScaling(ScaledSolution solved)
    {
        if (CentralPoint(solved) is not SdpSolution centre)
        {
            return solved.Scaling;
        }
        // ADMM's iterates are singular, so their scalings need a higher floor.
        double floor = (centre.HasCentralPath ? 1e-6 : 1e-2) * ScaleOf(solved);
        double objective = solved.Scaled.ObjectiveSize * Math.Max(Math.Abs(centre.DualObjective), CentralFloor / 10);
        return SolutionScaling.Mixed(solved.Scaled, centre, floor) with { ObjectiveSize = objective };
    }

    private static double ScaleOf(ScaledSolution solved) =>
        Math.Clamp(Math.Abs(solved.Solution.DualObjective), CentralFloor, 1);

    private static bool IsOffScale(ScaledSolution solved)
    {
        double objective = Math.Abs(solved.Solution.DualObjective);
        double order = solved.Scaled.Blocks.Sum(block => block.Dimension);
        // Without an interior the primal grows whatever the scaling.
        bool isLarge = objective > OffScale || (solved.Trace > OffScale * order && !solved.LacksInterior);
        return solved.Solution.HasCentralPath && (objective < 1 / OffScale || isLarge);
    }

    private static bool IsBetter(ScaledSolution next, ScaledSolution best) =>
        next.IsNearOptimum
            ? !best.IsNearOptimum || next.Uncertainty < best.Uncertainty
            : !best.IsNearOptimum && !next.IsRay;

    private ScaledSolution Rebase(ScaledSolution solved)
    {
        for (int round = 0; round < MaxRebasings && NeedsMore(solved) && IsOffScale(solved); round++)
        {
            double? objectiveSize = solved.IsNearOptimum && !solved.IsUnresolved ? Math.Abs(solved.Upper) : null;
            ScaledSolution next = Rescale(solved, () => CentralPoint(solved) ?? solved.Solution, objectiveSize);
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

    private ScaledSolution Rescale(
        ScaledSolution solved, Func<SdpSolution> centre, double? objectiveSize, bool mayBeRough = false) =>
        context.Log.Run(StepName.Rescale, () =>
        {
            ProgramScaling scaling = SolutionScaling.Rebased(solved.Scaled, centre(), context.Runner.Cancellation);
            return Run(scaling.Adopt(solved.Face), scaling with { ObjectiveSize = objectiveSize }, mayBeRough);
        });

    private ScaledSolution Mix(ScaledSolution best)
    {
        ScaledSolution latest = best;
        for (int round = 0; round < MaxMixings && NeedsMore(latest); round++)
        {
            // No scaling helps a dual without an interior; a smaller face does.
            bool needsSmallerFace = best.LacksInterior && best.IsRoughlyAccurate;
            bool gotWorse = best.IsNearOptimum && !latest.IsNearOptimum;
            if (needsSmallerFace || gotWorse)
            {
                break;
            }
            latest = context.Log.Run(StepName.MixBasis, () => Run(latest.Face, MixedScaling(latest)));
            best = IsBetter(latest, best) ? latest : best;
        }
        return best;
    }

    private bool NeedsMore(ScaledSolution solved)
    {
        bool isAccurate = solved.IsNearOptimum && solved.Uncertainty <= tolerance / 2 * Math.Abs(solved.Upper);
        return !isAccurate && !solved.IsRay && solved.Status != SdpStatus.Stopped && context.Runner.HasTime();
    }

    private SdpSolution? CentralPoint(ScaledSolution solved)
    {
        var loose = new SdpOptions
        {
            GapTolerance = CentralGap,
            FeasibilityTolerance = 1e-3 * ScaleOf(solved),
            ObjectiveFloor = CentralFloor,
        };
        SdpSolution centre = context.Solve(solved.Scaled.Problem, loose, "Rescaling");
        return centre.HasPoint && double.IsFinite(centre.DualObjective) ? centre : null;
    }

    private ScaledSolution Run(Face face, ProgramScaling scaling, bool mayBeRough = false)
    {
        var scaled = new ScaledProgram(face, scaling);
        double? level = context.Attained / scaled.ObjectiveSize;
        bool isAdmm = context.Runner.Used == SolverChoice.Admm;
        bool hasSpareDigits = context.Precision == SdpPrecision.DoubleDouble;
        var settings = new SdpOptions
        {
            GapTolerance = tolerance / 20,
            FeasibilityTolerance = hasSpareDigits
                ? context.SharpestTolerance
                : Math.Min(tolerance / (isAdmm ? 1000 : 50), 1e-7),
            ObjectiveFloor = level > 1e-9 ? Math.Min(level.Value, ObjectiveFloor) : ObjectiveFloor,
            // ADMM is feasible only up to its residual, which can take it below the optimum.
            Target = level > 0 && !isAdmm ? level.Value * (1 + tolerance / 3) : double.NegativeInfinity,
            RoughAbove = mayBeRough ? level * (1 + tolerance) ?? double.NegativeInfinity : null,
            TolerableStall = 10,
        };
        SdpSolution solution = context.Solve(
            scaled.Problem,
            settings,
            $"Solving with {scaled.Problem.Rows.Count} constraints");
        return new(scaled, solution) { Attained = context.Attained };
    }
}
