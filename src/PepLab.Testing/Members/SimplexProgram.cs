using PepLab.Numerics;

namespace PepLab.Testing.Members;

/// <summary>
/// Maximizes ⟨c, w⟩ − (t/2)·|Σ wᵢgᵢ|² over the simplex by an active-set method: the dual of a prox of a largest plane.
/// </summary>
internal sealed class SimplexProgram(double[][] slopes)
{
    private const double Rounding = 2e-15;

    private readonly double[][] gram =
        [.. slopes.Select(left => slopes.Select(right => Dense.Dot(left, right)).ToArray())];

    public double[] Maximize(double[] c, double t)
    {
        var weights = new double[c.Length];
        List<int> support = [Array.IndexOf(c, c.Max())];
        weights[support[0]] = 1;
        for (int round = 0; round < 100 + 20 * c.Length; round++)
        {
            // The derivative in wᵢ is the height of plane i at the current point. At the optimum those in use are the
            // highest.
            double[] heights = [.. c.Select((height, i) => height - t * Dense.Dot(gram[i], weights))];
            double tolerance = Rounding * support.Max(i => Math.Abs(c[i]) + t * gram[i][i]);
            double highest = heights.Max();
            double highestInUse = support.Max(i => heights[i]), lowestInUse = support.Min(i => heights[i]);
            if (!(highest - lowestInUse > 4 * tolerance))
            {
                break;
            }
            if (highestInUse - lowestInUse <= tolerance)
            {
                support.Add(Array.IndexOf(heights, highest));
            }
            Move(weights, support, NewtonStep(support, heights, t));
        }
        return weights;
    }

    private static void Move(double[] weights, List<int> support, double[] step)
    {
        (double length, int blocked) = (1, -1);
        for (int k = 0; k < step.Length; k++)
        {
            if (weights[support[k]] + length * step[k] < 0)
            {
                (length, blocked) = (-weights[support[k]] / step[k], k);
            }
        }
        for (int k = 0; k < step.Length; k++)
        {
            weights[support[k]] = k == blocked ? 0 : Math.Max(weights[support[k]] + length * step[k], 0);
        }
        if (blocked >= 0)
        {
            support.RemoveAt(blocked);
        }
    }

    // Where the slopes are affinely dependent, the small ridge gives a long step, which ends on a smaller face.
    private double[] NewtonStep(List<int> support, double[] heights, double t)
    {
        double[] origin = slopes[support[0]];
        var edges = new Matrix(support.Count - 1, origin.Length);
        for (int k = 0; k < edges.Rows; k++)
        {
            Dense.Combine(1, slopes[support[k + 1]], -1, origin, edges.Row(k));
        }
        Matrix hessian = Dense.TimesTransposed(edges, edges).Scaled(t);
        Dense.AddToDiagonal(hessian, 1e-14 * Dense.Trace(hessian.Data) + 1e-100);
        Cholesky.FactorDroppingPivots(hessian);
        double[] step = [.. support.Skip(1).Select(i => heights[i] - heights[support[0]])];
        Cholesky.Solve(hessian, step);
        return [-step.Sum(), .. step];
    }
}
