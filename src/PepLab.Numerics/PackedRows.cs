using System.Buffers;

namespace PepLab.Numerics;

/// <summary>The rows of a matrix B as slivers, for many products A·Bᵀ that would each have to pack them.</summary>
internal sealed unsafe class PackedRows<T> : IDisposable
{
    private readonly int depth;
    private readonly T[] slivers;

    public PackedRows(DenseMatrix<T> matrix)
    {
        int width = Tile.Columns, count = (matrix.Rows + width - 1) / width;
        depth = matrix.Columns;
        slivers = ArrayPool<T>.Shared.Rent(count * width * depth);
        Product.For(count, 20L * matrix.Rows * depth, s =>
        {
            fixed (T* rows = matrix.Data, packed = slivers)
            {
                int first = s * width;
                Tile.Pack(
                    rows + first * depth, depth, 1, Math.Min(width, matrix.Rows - first), depth, packed + first * depth);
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
        fixed (T* left = a.Data, packed = slivers, result = c.Data)
        {
            for (int start = 0; start < a.Columns; start += Product.Depth)
            {
                KernelCancellation.Check();
                int length = Math.Min(Product.Depth, a.Columns - start);
                for (int j = 0; j < count; j += width)
                {
                    for (int i = 0; i < a.Rows; i += height)
                    {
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
}
