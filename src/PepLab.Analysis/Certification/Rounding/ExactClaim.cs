using PepLab.Analysis.Reduction;
using PepLab.Analysis.Scaling;
using PepLab.Analysis.Solving;
using PepLab.Modeling;
using PepLab.Sdp;

namespace PepLab.Analysis.Rounding;

/// <summary>
/// Looks for a proof of exactly the optimum. Its slack matrix is singular: it lies on the face that the worst cases cut
/// out, so that face has to be recognized in rationals.
/// </summary>
internal sealed class ExactClaim(SolveContext context, ScaledSolution solved, Rational claim)
{
    /// <summary>
    /// The solver's multipliers are replaced by the shortest fractions within each of these, in its units.
    /// </summary>
    private static readonly double[] Slips = [1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8];

    /// <summary>
    /// The optimum is refined to each of these many bits, of which a denominator can have nearly half.
    /// </summary>
    private static readonly int[] Precisions = [256, 1024, 4096];

    /// <summary>The cheap way, which finds proofs whose face and multipliers have short denominators.</summary>
    public Proof? FromShortFractions()
    {
        if (SolveSharply(context, solved.Scaled) is not (ScaledSolution sharp, SolutionSupport support))
        {
            return null;
        }
        return OnFace(sharp, FacialReduction.Complement(sharp.Scaled, support)) ?? OnFace(sharp, sharp.Face);
    }

    /// <summary>
    /// Refines the optimum until its multipliers, or the range of its worst cases, show as fractions of any length.
    /// </summary>
    public Proof? FromManyDigits()
    {
        SolveContext precise =
            context.WithMoreDigits(solved.Face.Rows.Length, SizeLimits.PreciseRowsToImprove) ?? context;
        var scaled = new ScaledProgram(solved.Face.WithoutForcedZeros(), solved.UnmixedScaling);
        if (SolveSharply(precise, scaled) is not (ScaledSolution sharp, SolutionSupport support))
        {
            return null;
        }
        return Refine(sharp, support) ?? OnFace(sharp, FacialReduction.Complement(scaled, support));
    }

    private static (ScaledSolution Sharp, SolutionSupport Support)? SolveSharply(SolveContext way, ScaledProgram scaled)
    {
        var settings = new SdpOptions
        {
            GapTolerance = way.SharpestTolerance,
            FeasibilityTolerance = way.SharpestTolerance,
        };
        var sharp = new ScaledSolution(scaled, way.Solve(scaled.Problem, settings, "Looking for an exact proof"));
        return sharp.Solution.HasPoint ? (sharp, SolutionSupport.OfOptimum(sharp)) : null;
    }

    private Proof? Refine(ScaledSolution sharp, SolutionSupport support)
    {
        RefinedOptimum? optimum = RefinedOptimum.From(sharp, support);
        foreach (int bits in Precisions)
        {
            bool hasConverged =
                optimum is not null && context.Runner.HasTime() && optimum.TryRefine(bits, context.Runner.Cancellation);
            if (!hasConverged)
            {
                return null;
            }
            if (optimum!.Multipliers() is Rational[] y
                && OfClaim(new MultiplierRounder(context, sharp, sharp.Face).Check(y)) is Proof unique)
            {
                return unique;
            }
            if (optimum.Ranges() is List<List<RationalVector>> ranges)
            {
                return OnFace(sharp, sharp.Face.Narrow(support.Rows, ranges));
            }
        }
        return null;
    }

    /// <summary>
    /// Rounds the multipliers, and lets the face's equations and the claim settle as many as they can.
    /// </summary>
    private Proof? OnFace(ScaledSolution sharp, Face? face)
    {
        if (face is not { IsEmpty: false })
        {
            return null;
        }
        var rounder = new MultiplierRounder(context, sharp, face, claim);
        return Slips
            .Select(slip => OfClaim(rounder.Check(rounder.Repair(sharp.Solution.Multipliers, slip))))
            .FirstOrDefault(proof => proof is not null);
    }

    private Proof? OfClaim(Proof? proof) => proof?.Bound <= claim ? proof : null;
}
