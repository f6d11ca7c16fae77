using PepLab.Analysis.Formulation;
using PepLab.Analysis.Reduction;
using PepLab.Analysis.Scaling;
using PepLab.Sdp;
using PepLab.Sdp.Pooling;

namespace PepLab.Analysis.Solving;

/// <summary>
/// Finds the working set inside one interior-point run, which draws on the missing pairs as a pool.
/// </summary>
internal static class PairTracker
{
    /// <summary>The gap between the run's bound and its instance, as a share of the tolerance.</summary>
    private const double GapShare = 0.85;

    /// <summary>The run's residuals, as a share of the tolerance.</summary>
    private const double ResidualShare = 1e-3;

    /// <summary>
    /// The run's solution, on a program with the pairs that it took. Null where those bring free scalars of their own,
    /// which the run has held at 0.
    /// </summary>
    /// <param name="context">How to solve.</param>
    /// <param name="first">A solve on a working set, whose rows stay and whose scaling serves.</param>
    public static ScaledSolution? Solve(SolveContext context, ScaledSolution first)
    {
        ScaledProgram start = first.Scaled;
        var pool = new PairPool(start);
        SdpSolution solution = Run(context, start, start.Problem, pool, first.IsNearOptimum ? first.Solution : null);
        Face grown = start.Face.For(pool.ProgramWith(solution.PoolRows));
        if (grown.Equations.Count != start.Face.Equations.Count)
        {
            return null;
        }
        var scaled = new ScaledProgram(grown, start.Scaling with { ObjectiveSize = start.ObjectiveSize });
        return Tracked(context, start, solution, new(scaled, Rescaled(solution, start, scaled)));
    }

    /// <summary>The same for a face that has every row already, from these rows of it.</summary>
    public static ScaledSolution Solve(SolveContext context, Face face, ProgramScaling scaling, int[] ownRows)
    {
        var scaled = new ScaledProgram(face, scaling);
        var pool = new ListedPool(scaled, ownRows);
        var rough =
            new SdpOptions { RoughAbove = double.NegativeInfinity, ObjectiveFloor = ScaledSolution.LeastResolvedShare };
        // Without its pairs, a class that states them as single conditions bounds nothing.
        SdpSolution? start = face.Program.Pairs.Count > 0 ? context.Solve(pool.Rest, rough, "Finding the scale") : null;
        start = start?.Status == SdpStatus.Optimal ? start : null;
        SdpSolution solution = pool.OnAllRows(Run(context, scaled, pool.Rest, pool, start));
        return Tracked(context, scaled, solution, new(scaled, solution));
    }

    /// <summary>
    /// Whether the missing pairs hold no free scalar that the face lacks, as far as a few pairs of distant calls show.
    /// Where neither factor of a term is bounded, each such pair has an inner product of its own.
    /// </summary>
    public static bool Suits(Face face)
    {
        if (!face.IsNarrowed && face.Equations.TrueForAll(equation => equation.IsValueVariable))
        {
            return true;
        }
        IEnumerable<Pair> distant =
            from family in face.Program.Conditions.Families.Index()
            let calls = family.Item.Samples.Count
            from first in (int[])[calls / 3, calls / 3 + 1]
            from second in (int[])[2 * calls / 3, 2 * calls / 3 + 1]
            where calls > 4
            from pair in (Pair[])[new(family.Index, first, second), new(family.Index, second, first)]
            select pair;
        return face.For(face.Program.With(distant)).Equations.Count == face.Equations.Count;
    }

    private static SdpSolution Run(
        SolveContext context, ScaledProgram scaled, SdpProblem own, IRowPool pool, SdpSolution? start)
    {
        double gap = GapShare * context.Runner.Tolerance, level = (context.Attained ?? 0) / scaled.ObjectiveSize;
        var settings = new SdpOptions
        {
            GapTolerance = gap,
            FeasibilityTolerance = ResidualShare * context.Runner.Tolerance,
            ObjectiveFloor = ScaledSolution.LeastResolvedShare,
            Target = level > 0 ? level * (1 + gap) : double.NegativeInfinity,
            Pool = pool,
            WarmStart = start,
            IsLate = context.Runner.IsLate,
        };
        return context.Solve(own, settings, "Solving and choosing constraints");
    }

    private static ScaledSolution Tracked(
        SolveContext context, ScaledProgram start, SdpSolution solution, ScaledSolution solved)
    {
        ScaledSolution? inner = solution.InnerPoint is PrimalPoint point ? new(start, solution.At(point)) : null;
        return solved with
        {
            Attained = context.Attained > inner?.Primal ? context.Attained : inner?.Primal ?? context.Attained,
            Inner = inner,
            IsTracked = true,
        };
    }

    /// <summary>The same point for the grown program, whose rows and scalars have sizes of their own.</summary>
    private static SdpSolution Rescaled(SdpSolution solution, ScaledProgram start, ScaledProgram grown)
    {
        SdpRow[] rows = [.. start.Problem.Rows, .. solution.PoolRows.Select(taken => taken.Row)];
        double[] sizes = [.. start.Face.Rows.Select(start.RowSize), .. solution.PoolRows.Select(taken => taken.Size)];
        double[] factors = [.. grown.Face.Rows.Select((row, k) => sizes[k] / grown.RowSize(row))];
        (int, double)[] scalarParts =
            [.. rows.Select((row, k) => (k, factors[k] * row.Form.ScalarPart(solution.Scalars)))];
        double[] multipliers = [.. solution.Multipliers.Select((y, k) => y / factors[k])];
        return solution with
        {
            Scalars = FreeScalarFit.Solve(grown.Problem, scalarParts),
            Multipliers = multipliers,
            FeasiblePath = solution.FeasiblePath.Count > 0 ? [multipliers] : [],
        };
    }
}
