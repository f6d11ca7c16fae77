using System.Buffers;

namespace PepLab.Numerics;

/// <summary>The packed, blocked and threaded matrix product.</summary>
internal static unsafe class Product
{
    /// <summary>The terms of a sum that are taken at a time.</summary>
    public const int Depth = 384;

    // A packed panel takes about half of a 1 MB cache.
    private const int PanelColumns = 144;
    private const long ThreadedWork = 3_000_000;

    /// <summary>
    /// C += α·A·Bᵀ, or α·A·B, for A of rows × depth. With lowerOnly, entries above the diagonal may be left out.
    /// </summary>
    public static void Add<T>(
        double alpha, DenseMatrix<T> a, DenseMatrix<T> b, DenseMatrix<T> c,
        int rows, int columns, int depth, bool lowerOnly = false, bool transposeB = true)
    {
        int width = columns >= 4 * PanelColumns
            ? PanelColumns
            : columns > PanelColumns ? PanelColumns / 2 : PanelColumns / 3;
        For((columns + width - 1) / width, (long)rows * columns * depth, panel =>
        {
            int first = panel * width, count = Math.Min(width, columns - first);
            AddPanel(alpha, a, b, transposeB, c, lowerOnly ? first : 0, rows, first, count, depth);
        });
    }

    /// <summary>C = A·Bᵀ.</summary>
    public static void Set<T>(DenseMatrix<T> a, DenseMatrix<T> b, DenseMatrix<T> c)
    {
        c.Clear();
        Add(1, a, b, c, a.Rows, b.Rows, a.Columns);
    }

    /// <summary>C = U·Uᵀ for an upper triangular U, in a sixth of the multiplications.</summary>
    public static void SetSquare<T>(DenseMatrix<T> upper, DenseMatrix<T> c)
    {
        int order = upper.Rows, width = Tile.Columns, height = Tile.Rows;
        c.Clear();
        For((order + width - 1) / width, (long)order * order * order / 6, s =>
        {
            int first = s * width, count = Math.Min(width, order - first);
            T[] buffer = ArrayPool<T>.Shared.Rent(Tile.Padded(order * width));
            fixed (T* u = upper.Data, result = c.Data, room = buffer)
            {
                T* sliver = Tile.Aligned(room);
                Tile.Pack(u + first * order + first, order, 1, count, order - first, sliver);
                for (int i = first; i < order; i += height)
                {
                    Tile.Add(
                        1, u + i * order + i, order, sliver + (i - first) * width, order - i,
                        result + i * order + first, order, Math.Min(height, order - i), count);
                }
                for (int i = first + count; i < order; i++)
                {
                    for (int j = first; j < first + count; j++)
                    {
                        result[j * order + i] = result[i * order + j];
                    }
                }
            }
            ArrayPool<T>.Shared.Return(buffer);
        });
    }

    /// <summary>
    /// Uses the cores only where the work, in multiplications, repays starting them, and they are not at work already.
    /// </summary>
    /// <exception cref="OperationCanceledException">The thread's <see cref="KernelCancellation"/> is set.</exception>
    public static void For(int count, long work, Action<int> body)
    {
        if (work >= ThreadedWork && count > 1 && !SharedLoop.IsInside && Environment.ProcessorCount > 1)
        {
            new SharedLoop(count, body).Run();
            return;
        }
        for (int k = 0; k < count; k++)
        {
            KernelCancellation.Check();
            body(k);
        }
    }

    private static void AddPanel<T>(
        double alpha, DenseMatrix<T> a, DenseMatrix<T> b, bool transposeB, DenseMatrix<T> c,
        int firstRow, int rows, int firstColumn, int columns, int depth)
    {
        int width = Tile.Columns, height = Tile.Rows;
        (nint across, nint along) = transposeB ? (b.Columns, 1) : (1, b.Columns);
        T[] buffer = ArrayPool<T>.Shared.Rent(Tile.Padded(PanelColumns * Depth));
        fixed (T* left = a.Data, right = b.Data, result = c.Data, room = buffer)
        {
            T* packed = Tile.Aligned(room);
            for (int start = 0; start < depth; start += Depth)
            {
                KernelCancellation.Check();
                int length = Math.Min(Depth, depth - start);
                for (int j = 0; j < columns; j += width)
                {
                    T* source = right + (firstColumn + j) * across + start * along;
                    Tile.Pack(source, across, along, Math.Min(width, columns - j), length, packed + j * length);
                }
                for (int i = firstRow; i < rows; i += height)
                {
                    for (int j = 0; j < columns; j += width)
                    {
                        Tile.Add(
                            alpha, left + i * a.Columns + start, a.Columns, packed + j * length, length,
                            result + i * c.Columns + firstColumn + j, c.Columns,
                            Math.Min(height, rows - i), Math.Min(width, columns - j));
                    }
                }
            }
        }
        ArrayPool<T>.Shared.Return(buffer);
    }
}
