using PepLab.Analysis.Formulation;
using PepLab.Analysis.Scaling;
using PepLab.Analysis.Solving;
using PepLab.Sdp;

namespace PepLab.Analysis.Instances;

/// <summary>Finds a point well inside the feasible set, which survives rounding.</summary>
internal static class DeepPoint
{
    /// <summary>The point may have to be larger than expected by any of these factors.</summary>
    private static readonly double[] Growths = [1, 1e3, 1e7];

    /// <summary>The depth must outweigh the solver's residual by this factor.</summary>
    private const double LeastDepth = 10;

    /// <param name="study">How to solve.</param>
    /// <param name="scaled">The program, with all its rows.</param>
    /// <param name="level">What the measures must reach.</param>
    /// <param name="size">The expected mean of its eigenvalues and slacks, in the solver's units.</param>
    public static GramInstance? Find(Study study, ScaledProgram scaled, double level, double size)
    {
        // The depth need not be near its greatest, but the rows must hold closely.
        var settings = new SdpOptions
        {
            GapTolerance = 0.3,
            ObjectiveFloor = 1e3 * study.SharpestTolerance,
            FeasibilityTolerance = 1e3 * study.SharpestTolerance,
        };
        foreach (double growth in Growths)
        {
            SdpProblem problem = InteriorProblem.OfPoints(scaled, level / scaled.ObjectiveSize, growth * size);
            SdpSolution solution = study.Solve(problem, settings, "Looking for an exact instance", mayUseReserve: true);
            if (solution.Status is SdpStatus.Infeasible or SdpStatus.Unbounded or SdpStatus.Stopped)
            {
                return null;
            }
            if (solution.Scalars[0] > LeastDepth * solution.PrimalResidual)
            {
                return InteriorProblem.Instance(scaled, solution, growth * size);
            }
        }
        return null;
    }
}
