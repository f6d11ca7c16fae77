using PepLab.Modeling;
using PepLab.Numerics;
using PepLab.Proofs;
using PepLab.Proofs.Instances;

namespace PepLab.Analysis.Instances;

/// <summary>
/// No condition reads the squared length of a generator of the structural kernel, so the solver leaves it out.
/// Here each gets one that is long enough for its inner products with the others.
/// </summary>
internal static class KernelCompletion
{
    /// <summary>
    /// The lengths are estimated in floating point. If that falls short, they grow by this factor, a few times.
    /// </summary>
    private const double Growth = 30;

    private const int Tries = 8;

    /// <summary>The instance, or null where the other generators' metric is not positive definite.</summary>
    public static Instance? Of(Generators generators, ExactMetric exact, CancellationToken cancellation)
    {
        if (NeededFactor(generators, exact.Metric) is not double factor)
        {
            return null;
        }
        Rational[][] growth = generators.NullMetric([
            .. generators.Pivots.Where(pivot => HasProducts(exact.Metric, pivot)),
        ]);
        for (int attempt = 0;
            attempt < Tries && double.IsFinite(factor);
            attempt++, factor = Math.Max(1, factor * Growth))
        {
            Rational weight = Rational.FromDouble(factor);
            Rational[][] metric =
            [
                .. exact.Metric.Select((row, i) => row.Select((entry, j) => entry + weight * growth[i][j]).ToArray()),
            ];
            // Without inner products with the kernel there is nothing to complete, and nothing to test twice.
            if (factor == 0 || Semidefiniteness.Holds(IntegerMatrix.FromLowerTriangle(metric), [], cancellation))
            {
                return new(generators.Coordinates, metric, exact.Values);
            }
        }
        return null;
    }

    private static bool HasProducts(Rational[][] metric, int i) =>
        metric[i].Concat(metric.Skip(i).Select(row => row[i])).Any(entry => !entry.IsZero);

    /// <summary>Twice a bound on the Schur complement's eigenvalues, in units of the expected sizes.</summary>
    private static double? NeededFactor(Generators generators, Rational[][] metric)
    {
        int[] others = [.. Enumerable.Range(0, generators.Count).Except(generators.Pivots)];
        var factor = new Matrix(
            others.Length,
            others.Length,
            [.. others.SelectMany(i => others.Select(j => Scaled(i, j)))]);
        if (!Cholesky.TryFactor(factor))
        {
            return null;
        }
        double bound = 0;
        foreach (int pivot in generators.Pivots)
        {
            double[] column = [.. others.Select(j => Scaled(pivot, j))];
            Cholesky.Forward(factor, column);
            bound += Dense.Dot(column, column) + generators.Pivots.Sum(other => Math.Abs(Scaled(pivot, other)));
        }
        return 2 * bound;

        double Scaled(int i, int j) =>
            metric[Math.Max(i, j)][Math.Min(i, j)].ToDouble() / generators.Sizes[i] / generators.Sizes[j];
    }
}
