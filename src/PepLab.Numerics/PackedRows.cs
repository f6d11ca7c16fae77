using System.Buffers;
using PepLab.Numerics.Generic;

namespace PepLab.Numerics;

/// <summary>
/// The rows of a matrix B as slivers, for many products A·Bᵀ that would each have to pack them. The zeros
/// at the end of a row are skipped, which halves the work on the points of a method in the basis of its calls.
/// </summary>
internal sealed unsafe class PackedRows<T> : IDisposable
{
    private readonly int depth;
    private readonly T[] slivers;
    private readonly int[] sliverEnds;

    public PackedRows(DenseMatrix<T> matrix)
    {
        int width = Tile.Columns, count = (matrix.Rows + width - 1) / width;
        (depth, sliverEnds) = (matrix.Columns, Ends(matrix, width));
        slivers = ArrayPool<T>.Shared.Rent(count * width * depth);
        Product.For(count, 20L * matrix.Rows * depth, s =>
        {
            fixed (T* rows = matrix.Data, packed = slivers)
            {
                int first = s * width, filled = Math.Min(width, matrix.Rows - first);
                Tile.Pack(rows + first * depth, depth, 1, filled, depth, packed + first * depth);
            }
        });
    }

    /// <summary>
    /// C += A·Bᵀ on this thread, for the first rows of B and as many of its columns as A has. A has few rows, so that
    /// it stays in the cache.
    /// </summary>
    /// <param name="a">The left factor.</param>
    /// <param name="count">The number of rows of B.</param>
    /// <param name="c">The sum.</param>
    /// <param name="firstRow">The row of C that belongs to the first of A.</param>
    public void AddProduct(DenseMatrix<T> a, int count, DenseMatrix<T> c, int firstRow = 0)
    {
        int width = Tile.Columns, height = Tile.Rows;
        int[] tileEnds = Ends(a, height);
        fixed (T* left = a.Data, packed = slivers, result = c.Data)
        {
            for (int start = 0; start < a.Columns; start += Product.Depth)
            {
                KernelCancellation.Check();
                for (int j = 0; j < count; j += width)
                {
                    for (int i = 0; i < a.Rows; i += height)
                    {
                        int end = Math.Min(tileEnds[i / height], sliverEnds[j / width]);
                        int length = Math.Min(end - start, Product.Depth);
                        if (length <= 0)
                        {
                            continue;
                        }
                        Tile.Add(
                            1, left + i * a.Columns + start, a.Columns, packed + j * depth + start * width, length,
                            result + (firstRow + i) * c.Columns + j, c.Columns,
                            Math.Min(height, a.Rows - i), Math.Min(width, count - j));
                    }
                }
            }
        }
    }

    public void Dispose() => ArrayPool<T>.Shared.Return(slivers);

    /// <summary>For each group of so many rows, the column from which on they are all 0.</summary>
    private static int[] Ends(DenseMatrix<T> matrix, int groupRows)
    {
        var ends = new int[(matrix.Rows + groupRows - 1) / groupRows];
        for (int i = 0; i < matrix.Rows; i++)
        {
            Span<T> row = matrix.Row(i);
            int end = row.Length;
            while (end > ends[i / groupRows] && row[end - 1].ToDouble() == 0)
            {
                end--;
            }
            ends[i / groupRows] = end;
        }
        return ends;
    }
}
