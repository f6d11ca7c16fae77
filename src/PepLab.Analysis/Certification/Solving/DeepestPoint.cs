using PepLab.Analysis.Formulation;
using PepLab.Analysis.Scaling;
using PepLab.Numerics;
using PepLab.Sdp;

namespace PepLab.Analysis.Solving;

/// <summary>
/// The auxiliary problem of facial reduction. It maximizes the depth δ of a primal point inside the cone: its blocks
/// are X + δI and its slacks s + δ, with tr X + Σ s limited. At δ > 0 the point survives rounding. At δ = 0 the
/// solution exposes a face, and at δ &lt; 0 there is no point.
/// </summary>
/// <remarks>
/// Scalar 0 is δ in place of τ, and the slacks follow the free scalars. Both this problem and its dual have an
/// interior.
/// </remarks>
/// <param name="Scaled">The program.</param>
/// <param name="Solution">The solution of the auxiliary problem.</param>
/// <param name="Size">The unit of that solution.</param>
internal sealed record DeepestPoint(ScaledProgram Scaled, SdpSolution Solution, double Size)
{
    /// <summary>A depth of either sign is no rounding where it is this many times the solver's error.</summary>
    private const double ClearFactor = 1e3, LeastClearDepth = 1e-10, GreatestUnclearDepth = 1e-6;

    /// <summary>
    /// The depth of a point that is to be rounded must outweigh the solver's residual by this factor.
    /// </summary>
    private const double RoundingFactor = 10;

    /// <summary>That point may have to be larger than expected by any of these factors.</summary>
    private static readonly double[] Growths = [1, 1e3, 1e7];

    public bool IsInterior => Solution.PrimalObjective > ClearDepth;

    /// <summary>The point or ray, in the working basis.</summary>
    public GramInstance Instance
    {
        get
        {
            var gram = new Matrix(Scaled.Blocks[0].Dimension, Scaled.Blocks[0].Dimension, [.. Solution.Blocks[0]]);
            Dense.AddToDiagonal(gram, Solution.Scalars[0]);
            return Scaled.Instance(
                [.. gram.Data.Select(entry => entry * Size)],
                [.. Solution.Scalars.Select(entry => entry * Size)]);
        }
    }

    /// <summary>The slack of each of the program's rows.</summary>
    public double[] Slacks
    {
        get
        {
            var slacks = new Queue<double>(Solution.Scalars[Scaled.Problem.FreeScalars..]);
            return [.. Scaled.Problem.Rows.Select(row => row.IsEquality ? 0 : slacks.Dequeue())];
        }
    }

    /// <summary>The multiplier of each. The limit on the trace is not among them.</summary>
    public double[] Multipliers => Solution.Multipliers[..^1];

    private double ClearDepth =>
        Math.Clamp(
            ClearFactor * Solution.ObjectiveError ?? GreatestUnclearDepth, LeastClearDepth, GreatestUnclearDepth);

    /// <summary>
    /// The deepest direction along which every condition holds and no measure falls, with eigenvalues and slacks of
    /// mean 1. Every proof is complementary to it. Null where there is none, or the solver cannot tell.
    /// </summary>
    public static DeepestPoint? OfRays(SolveContext context, ScaledProgram scaled) =>
        SolveSharply(context, scaled, Build(scaled, _ => 0, fixesTrace: true), size: 1);

    /// <summary>The same among the points whose measures are not negative, with that mean at most the size.</summary>
    public static DeepestPoint? OfPoints(SolveContext context, ScaledProgram scaled, double size) =>
        SolveSharply(context, scaled, AtLevel(scaled, level: 0, size), size);

    /// <summary>A point that is deep enough to survive rounding; null if none is found.</summary>
    /// <param name="context">How to solve.</param>
    /// <param name="scaled">The program, with all its rows.</param>
    /// <param name="level">What the measures must reach.</param>
    /// <param name="size">The expected mean of its eigenvalues and slacks, in the solver's units.</param>
    public static GramInstance? ForRounding(SolveContext context, ScaledProgram scaled, double level, double size)
    {
        // The depth need not be near its greatest, but the rows must hold closely.
        var settings = new SdpOptions
        {
            GapTolerance = 0.3,
            ObjectiveFloor = 1e3 * context.SharpestTolerance,
            FeasibilityTolerance = 1e3 * context.SharpestTolerance,
        };
        foreach (double growth in Growths)
        {
            SdpProblem problem = AtLevel(scaled, level / scaled.ObjectiveSize, growth * size);
            SdpSolution solution =
                context.Solve(problem, settings, "Looking for an exact instance", mayUseReserve: true);
            if (!solution.HasPoint)
            {
                return null;
            }
            if (solution.Scalars[0] > RoundingFactor * solution.PrimalResidual)
            {
                return new DeepestPoint(scaled, solution, growth * size).Instance;
            }
        }
        return null;
    }

    private static DeepestPoint? SolveSharply(
        SolveContext context, ScaledProgram scaled, SdpProblem problem, double size)
    {
        var settings = new SdpOptions
        {
            GapTolerance = context.SharpestTolerance,
            FeasibilityTolerance = 10 * context.SharpestTolerance,
        };
        var deepest = new DeepestPoint(scaled, context.Solve(problem, settings, "Looking for a smaller face"), size);
        bool isSolved = deepest.Solution.Status is SdpStatus.Optimal or SdpStatus.Inaccurate;
        return isSolved && deepest.Solution.DualObjective >= -deepest.ClearDepth ? deepest : null;
    }

    /// <summary>The trace is only capped, since the assumptions may fix it.</summary>
    private static SdpProblem AtLevel(ScaledProgram scaled, double level, double size) =>
        Build(
            scaled,
            row =>
                (row.Bound - level * row.Form.Scalars.Where(term => term.Index == 0).Sum(term => term.Coefficient))
                / size,
            fixesTrace: false);

    private static SdpProblem Build(ScaledProgram scaled, Func<SdpRow, double> rightSide, bool fixesTrace)
    {
        SdpProblem problem = scaled.Problem;
        var rows = new List<SdpRow>();
        var slacks = new List<SdpScalarTerm>();
        foreach (SdpRow row in problem.Rows)
        {
            double trace = row.Form.Terms.Sum(TraceOf);
            List<SdpScalarTerm> scalars =
            [
                new(0, trace + (row.IsEquality ? 0 : 1)),
                .. row.Form.Scalars.Where(term => term.Index > 0),
            ];
            if (!row.IsEquality)
            {
                slacks.Add(new(problem.FreeScalars + slacks.Count, 1));
                scalars.Add(slacks[^1]);
            }
            rows.Add(new(new(row.Form.Terms, [.. scalars]), true, rightSide(row)));
        }
        SdpTerm[] traces =
        [
            .. problem.Blocks.SelectMany(
                (block, b) => Enumerable.Range(block.Vectors!.Count, block.Order).Select(i => new SdpTerm(b, i, i, 1))),
        ];
        rows.Add(new(new(traces, [.. slacks]), fixesTrace, traces.Length + slacks.Count));
        return new(
            [.. problem.Blocks.Select(WithUnitVectors)],
            problem.FreeScalars,
            slacks.Count,
            problem.Objective,
            rows);

        double TraceOf(SdpTerm term) =>
            term.Coefficient * Dense.Dot(scaled.Vectors[term.Block][term.Left], scaled.Vectors[term.Block][term.Right]);
    }

    private static SdpBlock WithUnitVectors(SdpBlock block)
    {
        Matrix identity = Dense.Identity(block.Order);
        return block with
        {
            Vectors = [.. block.Vectors!, .. Enumerable.Range(0, block.Order).Select(i => identity.Row(i).ToArray())],
        };
    }
}
