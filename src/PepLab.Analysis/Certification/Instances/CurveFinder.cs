using PepLab.Analysis.Algebra;
using PepLab.Analysis.Formulation;
using PepLab.Analysis.Reduction;
using PepLab.Analysis.Rounding;
using PepLab.Analysis.Scaling;
using PepLab.Analysis.Solving;
using PepLab.Modeling;
using PepLab.Numerics;
using PepLab.Proofs.Instances;

namespace PepLab.Analysis.Instances;

/// <summary>
/// Builds instances on which the measure grows without bound. Facial reduction gives rays, each of which holds the
/// conditions only given the ones before it, until one raises the measure. The curve is a point plus those rays, each
/// at more than twice the power of t of the next.
/// </summary>
/// <remarks>
/// Maximizing ⟨g, x⟩ under |g|² ≤ 1 needs that: along x = t·g, the inner product grows as t, and |x|² as t².
/// </remarks>
internal sealed class CurveFinder(SolveContext context, ExactProgram program, ProgramScaling scaling)
{
    private const int MaxRays = 6;

    private GramProblem GramProblem => program.GramProblem;

    /// <summary>Curves for the checker to try, the simplest first.</summary>
    public static IEnumerable<Curve> Candidates(SolveContext context, ExactProgram program, ProgramScaling scaling) =>
        new CurveFinder(context, program, scaling).Candidates();

    private IEnumerable<Curve> Candidates()
    {
        if (FindRays() is not [.., Ray last] rays)
        {
            yield break;
        }
        var generators = new Generators(last.After, scaling.BasisSizes);
        // The first ray of all is the one that no row sees.
        var unseen = new ExactMetric(generators.NullMetric(generators.Pivots), new Rational[GramProblem.ValueCount]);
        List<ExactMetric?> exact = [.. Enumerable.Reverse(rays).Select(ray => Round(generators, ray)), unseen];
        foreach (ExactMetric? start in exact.Contains(null) ? [] : Starts(generators))
        {
            if (start is not null)
            {
                yield return new(
                    generators.Coordinates,
                    [
                        .. exact
                            .Prepend(start)
                            .Select((term, k) => new CurveTerm((1 << k) - 1, term!.Metric, term.Values)),
                    ]);
            }
        }
    }

    /// <summary>The rays, until every measure has grown along one; none where the reduction ends before that.</summary>
    private List<Ray> FindRays()
    {
        var rays = new List<Ray>();
        for (Face face = Face.Structural(program, scaling.PivotSizes);
            face.Rows is [int first, ..] && first < program.MeasureCount;
            face = rays[^1].After)
        {
            if (face.IsEmpty)
            {
                // The equations alone contradict each other: values, and inner products with the kernel, raise τ and
                // change no other row.
                return [.. rays, new(face, face, Nothing()) { RaisesObjective = true }];
            }
            DeepestPoint? deepest =
                rays.Count < MaxRays
                    && context.Runner.HasTime() ? DeepestPoint.OfRays(context, new(face, scaling)) : null;
            if (deepest is null || FacialReduction.Complement(deepest) is not Face smaller)
            {
                return [];
            }
            rays.Add(new(face, smaller, deepest.Instance));
        }
        return rays;
    }

    /// <summary>
    /// A ray has a metric on the generators that it adds to the kernel, and any inner products with those that were in
    /// it.
    /// </summary>
    private ExactMetric? Round(Generators generators, Ray ray)
    {
        HashSet<int> earlier = [.. ray.Before.Pivots[0]], kernel = [.. ray.After.Pivots[0]];
        return new MetricRounder(generators, Equalities(ray), IsFree, context.Runner.Cancellation).Round(ray.Direction);

        bool IsFree(int i, int j) =>
            earlier.Contains(i) || earlier.Contains(j) || (kernel.Contains(i) && kernel.Contains(j));
    }

    /// <summary>
    /// The rows that stay on the face are tight along the ray, and each matrix condition vanishes outside the ray's
    /// range.
    /// </summary>
    private IEnumerable<Scalar> Equalities(Ray ray)
    {
        foreach (int r in ray.After.Rows.Where(r => r < program.MeasureCount || program.Rows[r].Name is not null))
        {
            yield return r < program.MeasureCount
                ? Varying(GramProblem.Measures[r]) - (ray.RaisesObjective ? 1 : 0)
                : Varying(GramProblem.Conditions.Find(program.Rows[r].Name!)!.Excess);
        }
        foreach ((int m, MatrixCondition matrix) in GramProblem.Conditions.Matrices.Index())
        {
            List<RationalVector> outside = Orthogonal(matrix.Order, ray.After.Kernels[m + 1]);
            foreach (RationalVector left in Orthogonal(matrix.Order, ray.Before.Kernels[m + 1]))
            {
                foreach (RationalVector right in outside)
                {
                    yield return Varying(Between(matrix, left, right));
                }
            }
        }
    }

    private static Scalar Varying(Scalar scalar) => scalar - scalar.Constant;

    private static Scalar Between(MatrixCondition matrix, RationalVector left, RationalVector right) =>
        left.Entries()
            .SelectMany(
                _ => right.Entries(),
                (i, j) => i.Value * j.Value * matrix.Entry(Math.Max(i.Index, j.Index), Math.Min(i.Index, j.Index)))
            .Aggregate((Scalar)0, (sum, part) => sum + part);

    private static List<RationalVector> Orthogonal(int order, List<RationalVector> vectors)
    {
        var space = new NullSpace(Enumerable.Range(0, order));
        vectors.ForEach(space.Exclude);
        return space.Basis;
    }

    /// <summary>The point at t = 0: nothing at all, and then a deep point with any measure.</summary>
    private IEnumerable<ExactMetric?> Starts(Generators generators)
    {
        var rounder = new MetricRounder(
            generators,
            MetricRounder.EqualitiesOf(GramProblem),
            (_, _) => true,
            context.Runner.Cancellation);
        yield return rounder.Round(Nothing());
        ScaledProgram scaled = ScaledProgram.ForFeasibility(program, scaling);
        GramInstance? deep = DeepestPoint.ForRounding(context, scaled, level: 0, size: 1);
        yield return deep is null ? null : rounder.Round(deep);
    }

    private GramInstance Nothing() =>
        new(new Matrix(GramProblem.Order, GramProblem.Order), new double[GramProblem.ValueCount]);

    /// <summary>One step of the reduction, from one face to the next.</summary>
    private sealed record Ray(Face Before, Face After, GramInstance Direction)
    {
        /// <summary>Whether it is to raise by 1 each measure that is still on the face.</summary>
        public bool RaisesObjective { get; init; }
    }
}
