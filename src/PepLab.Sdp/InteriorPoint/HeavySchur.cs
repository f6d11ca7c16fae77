using PepLab.Numerics;
using PepLab.Numerics.Generic;

namespace PepLab.Sdp.InteriorPoint;

/// <summary>
/// The part ⟨A_r, X·A_c·Z⟩ of the Schur matrix for heavy rows c, in a block whose terms are single entries. The
/// matrices X·A_c·Z of a batch of rows are interleaved, so that each term of a row r meets them in one operation.
/// </summary>
/// <param name="order">The block's order.</param>
/// <param name="terms">The terms of the light rows, and then those of the heavy ones.</param>
/// <param name="starts">Where each heavy row starts, and the end.</param>
internal sealed class HeavySchur<T>(int order, BlockTerm<T>[] terms, List<int> starts)
{
    /// <summary>A batch has this many rows, unless their matrices would hold more numbers than this.</summary>
    private const int BatchRows = 32, BatchNumbers = 1 << 20;

    private readonly int count = starts.Count - 1, entries = order * (order + 1) / 2;

    public void Add(DenseMatrix<T> x, DenseMatrix<T> z, DenseMatrix<T> schur)
    {
        int width = Math.Clamp(BatchNumbers / Math.Max(1, entries), 1, BatchRows);
        int batches = (count + width - 1) / width;
        long work = count * (2L * order * order * order + 4L * terms.Length);
        Product.For(batches, work, k =>
        {
            int first = (batches - 1 - k) * width;
            AddBatch(first, Math.Min(width, count - first), x, z, schur);
        });
    }

    /// <summary>
    /// Each heavy row is paired with the light rows, and with the heavy ones up to itself. So no two batches write to
    /// one entry.
    /// </summary>
    private void AddBatch(int first, int width, DenseMatrix<T> x, DenseMatrix<T> z, DenseMatrix<T> schur)
    {
        DenseMatrix<T> images = Images(first, width, x, z);
        var sums = new T[width];
        for (int t = 0, end = starts[first + width]; t < end;)
        {
            (int row, int start) = (terms[t].Row, t);
            for (; t < end && terms[t].Row == row; t++)
            {
                Dense.AddScaled(terms[t].Coefficient, images.Row(PlaceOf(terms[t].Left, terms[t].Right)), sums);
            }
            for (int lane = 0; lane < width; lane++)
            {
                int heavyStart = starts[first + lane], heavy = terms[heavyStart].Row;
                if (start <= heavyStart)
                {
                    schur[Math.Max(row, heavy), Math.Min(row, heavy)] += sums[lane];
                }
            }
            Array.Clear(sums);
        }
        Rented.Return(images);
    }

    private static int PlaceOf(int i, int j) => i >= j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i;

    /// <summary>For each entry of the lower triangle, that entry of sym(X·A_c·Z) for each row c of the batch.</summary>
    private DenseMatrix<T> Images(int first, int width, DenseMatrix<T> x, DenseMatrix<T> z)
    {
        DenseMatrix<T> images = Rented.Matrix<T>(entries, width);
        DenseMatrix<T> whole = Rented.Matrix<T>(order, order), half = Rented.Matrix<T>(order, order);
        for (int lane = 0; lane < width; lane++)
        {
            whole.Clear();
            foreach ((_, int i, int j, T coefficient) in terms.AsSpan(starts[first + lane]..starts[first + lane + 1]))
            {
                whole[i, j] += 0.5 * coefficient;
                whole[j, i] += 0.5 * coefficient;
            }
            Dense.SymmetricProduct(x, whole, z, half, whole);
            for (int i = 0, place = 0; i < order; i++)
            {
                foreach (T entry in whole.Row(i)[..(i + 1)])
                {
                    images[place++, lane] = entry;
                }
            }
        }
        Rented.Return(whole, half);
        return images;
    }
}
