using PepLab.Analysis.Formulation;
using PepLab.Analysis.Reduction;
using PepLab.Analysis.Scaling;
using PepLab.Analysis.Solving;
using PepLab.Sdp;

namespace PepLab.Analysis.Rounding;

/// <summary>
/// A direction along which every condition holds and no measure falls. Every proof is complementary to it.
/// </summary>
/// <param name="Scaled">The face that it was found on.</param>
/// <param name="Solution">The solution of the depth problem.</param>
internal sealed record Recession(ScaledProgram Scaled, SdpSolution Solution)
{
    /// <summary>
    /// A depth, of either sign, is no rounding where it is this many times the solver's error. The mean eigenvalue is
    /// 1.
    /// </summary>
    private const double ClearFactor = 1e3, LeastClearDepth = 1e-10, GreatestUnclearDepth = 1e-6;

    public GramInstance Ray => InteriorProblem.Instance(Scaled, Solution, size: 1);

    /// <summary>Null where there is no such direction, or the solver cannot tell.</summary>
    public static Recession? Find(Study study, ScaledProgram scaled)
    {
        var settings = new SdpOptions
        {
            GapTolerance = study.SharpestTolerance,
            FeasibilityTolerance = 10 * study.SharpestTolerance,
        };
        SdpSolution ray = study.Solve(
            InteriorProblem.OfRays(scaled),
            settings,
            "Finding directions that nothing bounds");
        return ray.Status is SdpStatus.Optimal or SdpStatus.Inaccurate && ray.DualObjective >= -ClearDepth(ray)
            ? new(scaled, ray)
            : null;
    }

    /// <summary>The face that is left to a proof; null if that was not recognized.</summary>
    public Face? Complement() =>
        Solution.PrimalObjective > ClearDepth(Solution)
            ? Scaled.Face.Least()
            : FaceFinder.Complementary(Scaled, Split());

    /// <summary>
    /// Slacks that vanish only like the root of the solver's error pass for positive, so the kernel alone is the safer
    /// guess.
    /// </summary>
    public Face? ComplementOfRange() => FaceFinder.Complementary(Scaled, Split() with { IdleRows = [] });

    private static double ClearDepth(SdpSolution solution) =>
        Math.Clamp(
            ClearFactor * solution.ObjectiveError ?? GreatestUnclearDepth,
            LeastClearDepth,
            GreatestUnclearDepth);

    private Partition Split() =>
        Partition.Of(Scaled, Solution.Blocks, Slacks(), Solution.Multipliers[..^1], Partition.RayPower);

    private double[] Slacks()
    {
        var slacks = new Queue<double>(Solution.Scalars[Scaled.Problem.FreeScalars..]);
        return [.. Scaled.Problem.Rows.Select(row => row.IsEquality ? 0 : slacks.Dequeue())];
    }
}
