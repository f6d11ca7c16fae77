using System.Runtime.CompilerServices;
using CSparse.Double.Factorization;
using CSparse.Storage;
using PepLab.Numerics;

namespace PepLab.Sdp.Admm;

/// <summary>The matrix [ridge·I, −F; −Fᵀ, −W⁻¹] for a diagonal W, factored once.</summary>
/// <remarks>
/// When most rows of F overlap, a sparse factor fills in anyway. Then ridge·I + FWFᵀ is factored densely, which
/// vectorizes.
/// </remarks>
internal sealed class LinearSystem
{
    /// <summary>An entry of a sparse row takes the time of this many multiplications in a matrix product.</summary>
    private const int SparseEntryWork = 25;

    /// <summary>A factor is cheap up to this many rows, or this many entries for each column of F.</summary>
    private const int CheapRows = 400, CheapFill = 30;

    private readonly long passWork;
    private readonly (int[] Indices, double[] Values)[] rows;
    private readonly double[] weights;
    private readonly SparseLDL? sparse;
    private readonly Matrix lower = new(0, 0);

    public LinearSystem((int[] Indices, double[] Values)[] rows, double[] weights, double ridge)
    {
        this.rows = rows;
        this.weights = weights;
        int m = rows.Length, n = m + weights.Length;
        var counts = new int[weights.Length];
        double overlaps = 0;
        foreach ((int[] indices, _) in rows)
        {
            foreach (int j in indices)
            {
                overlaps += counts[j]++;
            }
        }

        // With far fewer columns than rows, not counting the slacks, the sparse ordering finds the smaller side.
        bool fillsIn = overlaps > 0.2 * m * m && 2 * counts.Count(count => count > 1) > m;
        passWork = SparseEntryWork * counts.Sum(count => (long)count);
        // CSparse cannot order a matrix that has nothing off its diagonal.
        if (fillsIn || passWork == 0)
        {
            lower = NormalMatrix.Of(rows, weights, counts);
            Dense.AddToDiagonal(lower, ridge);
            Cholesky.FactorDroppingPivots(lower);
            return;
        }
        var system = new CoordinateStorage<double>(n, n, n + 2 * counts.Sum());
        for (int i = 0; i < n; i++)
        {
            system.At(i, i, i < m ? ridge : -1 / weights[i - m]);
        }
        for (int r = 0; r < m; r++)
        {
            KernelCancellation.Check();
            (int[] indices, double[] values) = rows[r];
            for (int k = 0; k < indices.Length; k++)
            {
                system.At(r, m + indices[k], -values[k]);
                system.At(m + indices[k], r, -values[k]);
            }
        }
        sparse = SparseFactor.Of(system);
    }

    /// <summary>Whether factoring anew costs no more than some tens of steps.</summary>
    public bool IsCheap => rows.Length <= CheapRows || sparse?.NonZerosCount <= CheapFill * weights.Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(double[] right, double[] result)
    {
        if (sparse is not null)
        {
            sparse.Solve(right, result);
            return;
        }
        int m = rows.Length, parts = Math.Min(Environment.ProcessorCount, 8);
        for (int j = 0; j < weights.Length; j++)
        {
            result[m + j] = -weights[j] * right[m + j];
        }
        Product.For(parts, passWork, part => AddImage(Share(m, part, parts), Share(m, part + 1, parts), right, result));
        Cholesky.Solve(lower, result.AsSpan(0, m));
        Product.For(parts, passWork, part =>
            SubtractAdjoint(Share(weights.Length, part, parts), Share(weights.Length, part + 1, parts), result));
    }

    private static int Share(int length, int part, int parts) => (int)((long)length * part / parts);

    /// <summary>For a range of rows, y = right + F·z, where the point is (y, z).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddImage(int first, int end, double[] right, double[] point)
    {
        ReadOnlySpan<double> z = point.AsSpan(rows.Length);
        for (int r = first; r < end; r++)
        {
            (int[] indices, double[] values) = rows[r];
            double sum = 0;
            for (int k = 0; k < indices.Length; k++)
            {
                sum += values[k] * z[indices[k]];
            }
            point[r] = right[r] + sum;
        }
    }

    /// <summary>For a range of columns, z −= W·Fᵀ·y, where the point is (y, z).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SubtractAdjoint(int first, int end, double[] point)
    {
        Span<double> z = point.AsSpan(rows.Length);
        for (int r = 0; r < rows.Length; r++)
        {
            (int[] indices, double[] values) = rows[r];
            double y = point[r];
            for (int k = first == 0 ? 0 : ConicForm.FirstFrom(indices, first);
                k < indices.Length && indices[k] < end;
                k++)
            {
                z[indices[k]] -= y * values[k] * weights[indices[k]];
            }
        }
    }
}
