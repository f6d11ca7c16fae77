using PepLab.Analysis.Formulation;
using PepLab.Analysis.Reduction;
using PepLab.Analysis.Scaling;
using PepLab.Analysis.Solving;
using PepLab.Modeling;
using PepLab.Numerics;
using PepLab.Proofs;
using PepLab.Proofs.Instances;
using PepLab.Sdp;

namespace PepLab.Analysis.Instances;

/// <summary>
/// An exact instance of low dimension just under the optimum: the one of least trace, reweighted by its own inverse
/// (Fazel, Hindi and Boyd, "Log-det heuristic for matrix rank minimization with applications to Hankel and Euclidean
/// distance matrices"). Every inequality is tightened a little, so that the coordinates can be taken as the rationals
/// that they are.
/// </summary>
internal sealed class LowRankFinder(
    SolveContext context, ScaledSolution solved, Rational level, Func<Instance, Attainment?> check)
{
    private const int Reweightings = 3, MaxRounds = 12;

    /// <summary>The tightening may cost this share of the way from the optimum down to the level.</summary>
    private const double TighteningShare = 0.2;

    /// <summary>The point of low rank needs only this much slack, to outlast rounding.</summary>
    private const double RoundingMargin = 1e-12;

    /// <summary>A missing pair that the solver's point violates by this share of its size is added.</summary>
    private const double Violation = 1e-7;

    /// <summary>A missing pair that is not slack by this share of its size could fail in exact arithmetic.</summary>
    private const double Clearance = 1e-14;

    /// <summary>An eigenvalue of this share of the largest halves its direction's weight.</summary>
    private const double HalfWeightShare = 1e-3;

    /// <summary>Shares of the largest eigenvalue below which the others are dropped, boldest first.</summary>
    private static readonly double[] Cuts = [1e-3, 1e-5, 1e-7, 1e-10, 0];

    private readonly ExactProgram program = solved.Program;
    private readonly ProgramScaling scaling = solved.UnmixedScaling;

    /// <summary>
    /// An instance whose measure reaches the level. Equalities and matrix conditions hold in no rounding of a low rank,
    /// so they give none.
    /// </summary>
    public static Attainment? Find(
        SolveContext context, ScaledSolution solved, Rational level, Func<Instance, Attainment?> check) =>
        solved.Program.Rows.Any(row => row.IsEquality) ? null : new LowRankFinder(context, solved, level, check).Find();

    private Attainment? Find()
    {
        if (program.GramProblem.PairCount <= SizeLimits.PairsForLowRank)
        {
            WorkingSet.AddAll(program, context.Runner.Cancellation);
        }
        Attainment? best = null;
        Matrix weights = Dense.Identity(program.GramProblem.Order);
        for (int pass = 0; pass <= Reweightings && best?.Instance.Metric.Count is not 1; pass++)
        {
            int fewerThan = best?.Instance.Metric.Count ?? int.MaxValue;
            if (ConstraintGeneration.Run(_ => Solve(weights, fewerThan), AddViolated, context.Log, MaxRounds)
                is not (LeastTracePoint point, true))
            {
                break;
            }
            Attainment? found = point.Truncated.Value is PlacedInstance placed ? check(Exact(placed)) : null;
            (best, weights) = (found?.Value >= level ? found : best, Reweighted(point.Spectrum));
        }
        return best;
    }

    private LeastTracePoint? Solve(Matrix weights, int fewerThan)
    {
        var scaled = new ScaledProgram(Face.Whole(program, scaling.BasisSizes, []), scaling);
        double margin = AffordableMargin(scaled);
        var settings = new SdpOptions
        {
            FeasibilityTolerance = Math.Max(margin / 10, context.SharpestTolerance),
            TolerableStall = 100,
        };
        SdpProblem problem = LeastTrace(Tightened(scaled, margin), weights);
        SdpSolution solution = context.Solve(problem, settings, "Looking for a simple worst case", mayUseReserve: true);
        var spectrum = new SymmetricEigen(program.GramProblem.Order);
        solution.Blocks[0].CopyTo(spectrum.Matrix.Data, 0);
        return solution.HasPoint && spectrum.TryDecompose()
            ? new(new(scaled, solution), spectrum, new(() => Truncate(scaled, spectrum, solution, fewerThan)))
            : null;
    }

    /// <summary>The point is truncated only once it meets every pair, and must then meet them again.</summary>
    private bool AddViolated(LeastTracePoint? point) =>
        point is not null
        && (WorkingSet.AddViolated(program, point.Solved.Instance, Violation) > 0
            || (point.Truncated.Value is PlacedInstance placed
                && WorkingSet.AddViolated(program, placed, -Clearance) > 0));

    /// <summary>Tightening a row lowers the optimum by its multiplier times as much.</summary>
    private double AffordableMargin(ScaledProgram scaled)
    {
        double cost = solved
            .Scaled.Unscale(solved.Solution.Multipliers)
            .Select((y, row) => Math.Abs(y) / scaled.MultiplierSize(row))
            .Sum();
        return TighteningShare * (solved.Upper - level.ToDouble()) / scaled.ObjectiveSize / (1 + cost);
    }

    /// <summary>The rows with a margin, and one more that keeps τ at the level.</summary>
    private SdpProblem Tightened(ScaledProgram scaled, double margin)
    {
        var floor = new SdpRow(new([], [new(0, -1)]), IsEquality: false, -level.ToDouble() / scaled.ObjectiveSize);
        return scaled.Problem with
        {
            Rows = [.. scaled.Problem.Rows.Append(floor).Select(row => row with { Bound = row.Bound - margin })],
        };
    }

    /// <summary>The point on the fewest leading eigenvectors that can be brought back onto the rows.</summary>
    private PlacedInstance? Truncate(ScaledProgram scaled, SymmetricEigen spectrum, SdpSolution solution, int fewerThan)
    {
        foreach (Matrix root in Cuts.Select(cut => Root(spectrum, cut))
                .DistinctBy(root => root.Rows)
                .Where(root => root.Rows < fewerThan))
        {
            var point = new FactoredPoint(root, [.. solution.Scalars]);
            double violation = point.Restore(Tightened(scaled, RoundingMargin), accuracy: RoundingMargin / 2);
            if (violation <= RoundingMargin / 2)
            {
                return new(
                    Dense.Transposed(scaled.Blocks[0].LiftRows(root)),
                    scaled.Instance(solution.Blocks[0], point.Scalars).Values);
            }
        }
        return null;
    }

    private Instance Exact(PlacedInstance placed)
    {
        Matrix places = placed.Coordinates;
        var working = new RationalMatrix([
            .. Enumerable
                .Range(0, places.Rows)
                .Select(k => LimitedVector.From([.. places.Row(k).ToArray().Select(Rational.FromDouble)])),
        ]);
        return new(
            [.. program.GramProblem.Placement.Select(working.Combine)],
            [.. Enumerable.Range(0, places.Columns).Select(i => (Rational[])[.. new Rational[i], 1])],
            [.. placed.Values[..program.Objective].Select(Rational.FromDouble)]);
    }

    private static Matrix Reweighted(SymmetricEigen spectrum)
    {
        double halfWeight = HalfWeightShare * Dense.LargestOf(spectrum.Values) + double.Epsilon;
        return ScaledRows(spectrum, [.. Enumerable.Range(0, spectrum.Values.Length)], value =>
            1 / Math.Sqrt(1 + Math.Abs(value) / halfWeight));
    }

    private static Matrix Root(SymmetricEigen spectrum, double cut)
    {
        double least = cut * Dense.LargestOf(spectrum.Values);
        int[] kept =
        [
            .. Enumerable
                .Range(0, spectrum.Values.Length)
                .OrderBy(k => -spectrum.Values[k])
                .Where((k, rank) => rank == 0 || spectrum.Values[k] > least),
        ];
        return ScaledRows(spectrum, kept, value => Math.Sqrt(Math.Max(0, value)));
    }

    private static Matrix ScaledRows(SymmetricEigen eigen, int[] which, Func<double, double> factor)
    {
        var rows = new Matrix(which.Length, eigen.Values.Length);
        for (int k = 0; k < which.Length; k++)
        {
            Dense.SetScaled(factor(eigen.Values[which[k]]), eigen.Vectors.Row(which[k]), rows.Row(k));
        }
        return rows;
    }

    /// <summary>Minimizes Σ wᵀXw over the rows w of the weights.</summary>
    private static SdpProblem LeastTrace(SdpProblem problem, Matrix weights)
    {
        SdpBlock gram = problem.Blocks[0];
        IEnumerable<int> rows = Enumerable.Range(0, weights.Rows);
        return problem with
        {
            Blocks =
            [
                gram with
                {
                    Vectors = [.. gram.Vectors!, .. rows.Select(k => weights.Row(k).ToArray())],
                },
                .. problem.Blocks.Skip(1),
            ],
            Objective = new(
                [.. rows.Select(k => new SdpTerm(0, gram.Vectors!.Count + k, gram.Vectors.Count + k, -1))],
                []),
        };
    }

    private sealed record LeastTracePoint(
        ScaledSolution Solved, SymmetricEigen Spectrum, Lazy<PlacedInstance?> Truncated);
}
