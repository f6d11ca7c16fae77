using PepLab.Analysis.Formulation;
using PepLab.Analysis.Solving;
using PepLab.Sdp;

namespace PepLab.Analysis.Rounding;

/// <summary>
/// Finds multipliers well inside the dual cone, by solving again with S ⪰ εI, for a solver whose own iterates are not.
/// </summary>
internal sealed class MarginSolver(SolveContext context, ScaledSolution solved)
{
    /// <summary>
    /// A margin ε raises the bound by about ε times the trace. The first is chosen to cost this share.
    /// </summary>
    private const double FirstCost = 0.03;

    private const double LeastMargin = 1e-7, GreatestMargin = 1e-2;

    /// <summary>Where a margin costs far more than expected, one this much smaller is the better buy.</summary>
    private const double Shrinking = 50;

    private const int Margins = 3;

    /// <summary>The first working set is tried alone if it has at most this share of the rows.</summary>
    private const double SmallShare = 1.0 / 3;

    /// <summary>Interior multipliers, the cheapest first. Each is solved for only when it is asked for.</summary>
    public IEnumerable<double[]> Candidates() =>
        Solutions()
            .Where(solution => solution.Status is not (SdpStatus.Unbounded or SdpStatus.Infeasible))
            .Select(solution => solution.Multipliers);

    private IEnumerable<SdpSolution> Solutions()
    {
        double size = solved.Trace + solved.Scaled.RowSlacks(solved.Solution).Sum(Math.Abs) + 1;
        double margin = Math.Clamp(
            FirstCost * solved.Magnitude / solved.Scaled.ObjectiveSize / size,
            LeastMargin,
            GreatestMargin);
        for (int attempt = 0; attempt < Margins && double.IsFinite(margin); attempt++, margin /= Shrinking)
        {
            SdpProblem problem = solved.Scaled.Problem with { Margin = margin };
            var settings = new SdpOptions
            {
                GapTolerance = 0.1,
                FeasibilityTolerance = margin / 300,
                ObjectiveFloor = 1e-3,
            };
            // Only the multipliers matter, and rough ones often do. That saves ADMM most of its iterations.
            SdpOptions rough = settings with
            {
                FeasibilityTolerance = margin / 20,
                Target = solved.Solution.DualObjective + 4 * margin * size,
            };
            if (attempt == 0 && OnFirstWorkingSet(problem, rough) is SdpSolution partial)
            {
                yield return partial;
            }
            SdpSolution interior = Solve(problem, rough);
            yield return interior;
            if (interior.Status == SdpStatus.Optimal)
            {
                yield return Solve(problem, settings with { WarmStart = interior });
            }
        }
    }

    /// <summary>
    /// A solve with multipliers of 0 outside the first working set; null unless that drops most of the rows.
    /// </summary>
    private SdpSolution? OnFirstWorkingSet(SdpProblem problem, SdpOptions settings)
    {
        var first = new ExactProgram(solved.Program.GramProblem);
        WorkingSet.AddNeighbours(first, band: 1);
        HashSet<string?> names = [null, .. first.Rows.Select(row => row.Name)];
        int[] used =
        [
            .. Enumerable
                .Range(0, problem.Rows.Count)
                .Where(k => names.Contains(solved.Program.Rows[solved.Face.Rows[k]].Name)),
        ];
        if (used.Length > SmallShare * problem.Rows.Count)
        {
            return null;
        }
        SdpSolution partial = context.Log.Run(StepName.SparseMargin, () => Solve(
            problem with { Rows = [.. used.Select(k => problem.Rows[k])] },
            settings with { MaxIterations = 4 * solved.Solution.Iterations }));
        var multipliers = new double[problem.Rows.Count];
        for (int k = 0; k < used.Length; k++)
        {
            multipliers[used[k]] = partial.Multipliers[k];
        }
        return partial with { Multipliers = multipliers };
    }

    private SdpSolution Solve(SdpProblem problem, SdpOptions settings) =>
        context.Solve(problem, settings, "Making room to round", mayUseReserve: true);
}
