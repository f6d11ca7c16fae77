using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PepLab.Numerics;

/// <summary>The part of a matrix from one entry on.</summary>
internal readonly record struct Corner(Matrix Matrix, int Row = 0, int Column = 0)
{
    public int Offset(int i) => (Row + i) * Matrix.Columns + Column;
}

/// <summary>The packed, blocked and threaded matrix product.</summary>
internal static unsafe class Product
{
    private const int TileRows = 4, Depth = 256, PanelColumns = 192;
    private const long ThreadedWork = 4_000_000;

    private static int TileColumns => 3 * (Vector512.IsHardwareAccelerated ? 8 : Vector<double>.Count);

    /// <summary>C += α·A·Bᵀ for A of rows × depth and B of columns × depth. With lowerOnly, entries above the diagonal may be left out.</summary>
    public static void Add(double alpha, Corner a, Corner b, Corner c, int rows, int columns, int depth, bool lowerOnly = false) =>
        For((columns + PanelColumns - 1) / PanelColumns, (long)rows * columns * depth, panel =>
            AddPanel(alpha, a, b, c, lowerOnly ? panel * PanelColumns : 0, rows, panel * PanelColumns, Math.Min(PanelColumns, columns - panel * PanelColumns), depth));

    /// <summary>Uses the cores only where the work, in multiplications, repays starting them.</summary>
    public static void For(int count, long work, Action<int> body)
    {
        if (work >= ThreadedWork && count > 1)
        {
            int next = -1;
            Parallel.For(0, Environment.ProcessorCount, _ =>
            {
                for (int k; (k = Interlocked.Increment(ref next)) < count;)
                {
                    body(k);
                }
            });
            return;
        }
        for (int k = 0; k < count; k++)
        {
            body(k);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddPanel(double alpha, Corner a, Corner b, Corner c, int firstRow, int rows, int firstColumn, int columns, int depth)
    {
        int width = TileColumns;
        double[] buffer = ArrayPool<double>.Shared.Rent(PanelColumns * Depth);
        double* tile = stackalloc double[TileRows * width];
        fixed (double* left = a.Matrix.Data, right = b.Matrix.Data, result = c.Matrix.Data, packed = buffer)
        {
            for (int start = 0; start < depth; start += Depth)
            {
                int length = Math.Min(Depth, depth - start);
                for (int j = 0; j < (columns + width - 1) / width * width; j++)
                {
                    // Tiles past the edge repeat the last row or column, and their results are dropped.
                    double* source = right + b.Offset(firstColumn + Math.Min(j, columns - 1)) + start, target = packed + j / width * width * length + j % width;
                    for (int k = 0; k < length; k++)
                    {
                        target[k * width] = alpha * source[k];
                    }
                }
                for (int i = firstRow; i < rows; i += TileRows)
                {
                    int height = Math.Min(TileRows, rows - i), step = a.Matrix.Columns;
                    double* a0 = left + a.Offset(i) + start, a1 = height > 1 ? a0 + step : a0, a2 = height > 2 ? a1 + step : a1, a3 = height > 3 ? a2 + step : a2;
                    for (int j = 0; j < columns; j += width)
                    {
                        if (Vector512.IsHardwareAccelerated)
                        {
                            Tile512(a0, a1, a2, a3, (Vector512<double>*)(packed + j * length), length, (Vector512<double>*)tile);
                        }
                        else
                        {
                            Tile(a0, a1, a2, a3, (Vector<double>*)(packed + j * length), length, (Vector<double>*)tile);
                        }
                        for (int r = 0, count = Math.Min(width, columns - j); r < height; r++)
                        {
                            Dense.AddScaled(1, new(tile + r * width, count), new(result + c.Offset(i + r) + firstColumn + j, count));
                        }
                    }
                }
            }
        }
        ArrayPool<double>.Shared.Return(buffer);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Tile512(double* a0, double* a1, double* a2, double* a3, Vector512<double>* b, int length, Vector512<double>* tile)
    {
        Vector512<double> c00 = default, c01 = default, c02 = default;
        Vector512<double> c10 = default, c11 = default, c12 = default;
        Vector512<double> c20 = default, c21 = default, c22 = default;
        Vector512<double> c30 = default, c31 = default, c32 = default;
        for (int k = 0; k < length; k++, b += 3)
        {
            Vector512<double> b0 = b[0], b1 = b[1], b2 = b[2], x;
            x = Vector512.Create(a0[k]);
            c00 = Vector512.MultiplyAddEstimate(x, b0, c00);
            c01 = Vector512.MultiplyAddEstimate(x, b1, c01);
            c02 = Vector512.MultiplyAddEstimate(x, b2, c02);
            x = Vector512.Create(a1[k]);
            c10 = Vector512.MultiplyAddEstimate(x, b0, c10);
            c11 = Vector512.MultiplyAddEstimate(x, b1, c11);
            c12 = Vector512.MultiplyAddEstimate(x, b2, c12);
            x = Vector512.Create(a2[k]);
            c20 = Vector512.MultiplyAddEstimate(x, b0, c20);
            c21 = Vector512.MultiplyAddEstimate(x, b1, c21);
            c22 = Vector512.MultiplyAddEstimate(x, b2, c22);
            x = Vector512.Create(a3[k]);
            c30 = Vector512.MultiplyAddEstimate(x, b0, c30);
            c31 = Vector512.MultiplyAddEstimate(x, b1, c31);
            c32 = Vector512.MultiplyAddEstimate(x, b2, c32);
        }
        (tile[0], tile[1], tile[2]) = (c00, c01, c02);
        (tile[3], tile[4], tile[5]) = (c10, c11, c12);
        (tile[6], tile[7], tile[8]) = (c20, c21, c22);
        (tile[9], tile[10], tile[11]) = (c30, c31, c32);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Tile(double* a0, double* a1, double* a2, double* a3, Vector<double>* b, int length, Vector<double>* tile)
    {
        Vector<double> c00 = default, c01 = default, c02 = default;
        Vector<double> c10 = default, c11 = default, c12 = default;
        Vector<double> c20 = default, c21 = default, c22 = default;
        Vector<double> c30 = default, c31 = default, c32 = default;
        for (int k = 0; k < length; k++, b += 3)
        {
            Vector<double> b0 = b[0], b1 = b[1], b2 = b[2], x;
            x = Vector.Create(a0[k]);
            c00 = Vector.MultiplyAddEstimate(x, b0, c00);
            c01 = Vector.MultiplyAddEstimate(x, b1, c01);
            c02 = Vector.MultiplyAddEstimate(x, b2, c02);
            x = Vector.Create(a1[k]);
            c10 = Vector.MultiplyAddEstimate(x, b0, c10);
            c11 = Vector.MultiplyAddEstimate(x, b1, c11);
            c12 = Vector.MultiplyAddEstimate(x, b2, c12);
            x = Vector.Create(a2[k]);
            c20 = Vector.MultiplyAddEstimate(x, b0, c20);
            c21 = Vector.MultiplyAddEstimate(x, b1, c21);
            c22 = Vector.MultiplyAddEstimate(x, b2, c22);
            x = Vector.Create(a3[k]);
            c30 = Vector.MultiplyAddEstimate(x, b0, c30);
            c31 = Vector.MultiplyAddEstimate(x, b1, c31);
            c32 = Vector.MultiplyAddEstimate(x, b2, c32);
        }
        (tile[0], tile[1], tile[2]) = (c00, c01, c02);
        (tile[3], tile[4], tile[5]) = (c10, c11, c12);
        (tile[6], tile[7], tile[8]) = (c20, c21, c22);
        (tile[9], tile[10], tile[11]) = (c30, c31, c32);
    }
}
