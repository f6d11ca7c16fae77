using PepLab.Numerics.Generic;

namespace PepLab.Numerics;

/// <summary>Products whose left factor may be a band, or otherwise mostly zeros.</summary>
internal static class SparseProduct
{
    /// <summary>An entry that is taken by itself costs as much as this many in the dense kernel.</summary>
    private const int EntryCost = 12;

    private const int PanelRows = 32;

    /// <summary>C = A·B for a symmetric B, entry by entry where A has few.</summary>
    public static void Set<T>(DenseMatrix<T> a, DenseMatrix<T> b, DenseMatrix<T> c)
    {
        int most = a.Rows * a.Columns / EntryCost, count = CountEntries(a, most);
        if (count > most)
        {
            Product.Set(a, b, c);
            return;
        }
        long work = (long)EntryCost * (count + a.Rows) * b.Columns;
        Product.For((a.Rows + PanelRows - 1) / PanelRows, work, panel =>
        {
            for (int i = panel * PanelRows; i < Math.Min(a.Rows, (panel + 1) * PanelRows); i++)
            {
                SetRow(a.Row(i), b, c.Row(i));
            }
        });
    }

    /// <summary>The entries that are not 0, counted no further than the row that passes the limit.</summary>
    private static int CountEntries<T>(DenseMatrix<T> matrix, int limit)
    {
        int count = 0;
        for (int i = 0; i < matrix.Rows && count <= limit; i++)
        {
            foreach (T entry in matrix.Row(i))
            {
                count += entry.ToDouble() != 0 ? 1 : 0;
            }
        }
        return count;
    }

    private static void SetRow<T>(ReadOnlySpan<T> weights, DenseMatrix<T> rows, Span<T> sum)
    {
        sum.Clear();
        for (int k = 0; k < weights.Length; k++)
        {
            if (weights[k].ToDouble() != 0)
            {
                Dense.AddScaled(weights[k], rows.Row(k), sum);
            }
        }
    }
}
