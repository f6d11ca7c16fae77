using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using PepLab.Numerics.Generic;

namespace PepLab.Numerics;

/// <summary>A = L·Lᵀ, in place, from the lower triangle.</summary>
/// <remarks>
/// Right-looking by panels. The rows of a panel are solved as slivers, which leaves them packed for the update of the
/// rest.
/// </remarks>
internal static unsafe class Cholesky
{
    private const int Panel = 384, UpdateColumns = 192, SolveBlock = 384;

    /// <summary>
    /// A pivot below this share of its diagonal entry is rounding alone, and the huge root takes its place.
    /// </summary>
    private const double LostPivot = 1e-16, HugeRoot = 1e64;

    /// <summary>False if the matrix is not positive definite in floating point. The upper triangle becomes 0.</summary>
    public static bool TryFactor<T>(DenseMatrix<T> a)
    {
        bool isDefinite = Factor(a, a.Rows, null);
        for (int i = 0; i < a.Rows && isDefinite; i++)
        {
            a.Row(i)[(i + 1)..].Clear();
        }
        return isDefinite;
    }

    /// <summary>
    /// A pivot lost to rounding becomes huge, which leaves its unknown at 0, as interior-point methods want. The upper
    /// triangle is left undefined. With fewer columns than all, the rows B below them become B·L⁻ᵀ, and the corner
    /// their Schur complement.
    /// </summary>
    public static void FactorDroppingPivots<T>(DenseMatrix<T> a, int? columns = null)
    {
        var leastPivots = new double[columns ?? a.Rows];
        for (int i = 0; i < leastPivots.Length; i++)
        {
            leastPivots[i] = Real.AtPrecision<T>(LostPivot) * Math.Abs(a[i, i].ToDouble());
        }
        Factor(a, leastPivots.Length, leastPivots);
    }

    /// <summary>x ← L⁻¹x.</summary>
    public static void Forward<T>(DenseMatrix<T> factor, Span<T> x)
    {
        for (int first = 0; first < x.Length; first += SolveBlock)
        {
            int end = Math.Min(x.Length, first + SolveBlock);
            Couple(factor, x, first, end, isTransposed: false);
            for (int i = first; i < end; i++)
            {
                x[i] = (x[i] - Dense.Dot(x[first..i], factor.Row(i)[first..])) / factor[i, i];
            }
        }
    }

    /// <summary>x ← L⁻ᵀx.</summary>
    public static void Backward<T>(DenseMatrix<T> factor, Span<T> x)
    {
        for (int first = (x.Length - 1) / SolveBlock * SolveBlock; first >= 0; first -= SolveBlock)
        {
            int end = Math.Min(x.Length, first + SolveBlock);
            for (int i = end - 1; i >= first; i--)
            {
                x[i] /= factor[i, i];
                Dense.AddScaled(-x[i], factor.Row(i)[first..i], x[first..]);
            }
            Couple(factor, x, first, end, isTransposed: true);
        }
    }

    /// <summary>x ← A⁻¹x.</summary>
    public static void Solve<T>(DenseMatrix<T> factor, Span<T> x)
    {
        Forward(factor, x);
        Backward(factor, x);
    }

    /// <summary>L⁻ᵀ.</summary>
    public static Matrix InverseTransposed(Matrix factor)
    {
        var inverse = new Matrix(factor.Rows, factor.Rows);
        InvertTransposed(factor, inverse);
        return inverse;
    }

    /// <summary>inverse = L⁻ᵀ.</summary>
    public static void InvertTransposed<T>(DenseMatrix<T> factor, DenseMatrix<T> inverse)
    {
        int order = factor.Rows, width = Tile.Columns;
        inverse.Clear();
        Dense.AddToDiagonal(inverse, 1);
        Product.For((order + width - 1) / width, (long)order * order * order / 6, s =>
        {
            int first = s * width, corner = first * order + first;
            T[] buffer = ArrayPool<T>.Shared.Rent(Tile.Padded(order * width));
            fixed (T* l = factor.Data, rows = inverse.Data, room = buffer)
            {
                SolveRows(
                    l + corner,
                    rows + corner,
                    order,
                    Math.Min(width, order - first),
                    order - first,
                    Tile.Aligned(room));
            }
            ArrayPool<T>.Shared.Return(buffer);
        });
    }

    /// <summary>
    /// Subtracts what L holds left of a diagonal block. Memory sets the pace, and two cores read faster than one.
    /// </summary>
    private static void Couple<T>(DenseMatrix<T> factor, Span<T> x, int first, int end, bool isTransposed)
    {
        if (first == 0)
        {
            return;
        }
        fixed (T* entries = x)
        {
            CoupleInParts(factor, entries, first, end, isTransposed);
        }
    }

    private static void CoupleInParts<T>(DenseMatrix<T> factor, T* x, int first, int end, bool isTransposed)
    {
        int parts = Math.Min(Environment.ProcessorCount, 8), length = isTransposed ? first : end - first;
        Product.For(parts, 12L * first * (end - first), part =>
        {
            int from = length * part / parts, to = length * (part + 1) / parts;
            for (int i = first; i < end && isTransposed; i++)
            {
                Dense.AddScaled(-x[i], factor.Row(i)[from..to], new Span<T>(x + from, to - from));
            }
            for (int i = first + from; i < first + to && !isTransposed; i++)
            {
                x[i] -= Dense.Dot(new Span<T>(x, first), factor.Row(i));
            }
        });
    }

    private static bool Factor<T>(DenseMatrix<T> matrix, int columns, double[]? leastPivots)
    {
        int order = matrix.Rows, width = Tile.Columns;
        T[] buffer = ArrayPool<T>.Shared.Rent(Tile.Padded((order + width) * Math.Min(Panel, order)));
        bool isDefinite = true;
        fixed (T* a = matrix.Data, room = buffer)
        fixed (double* least = leastPivots)
        {
            for (int panel = 0; panel < columns && isDefinite; panel += Panel)
            {
                int depth = Math.Min(Panel, columns - panel);
                T* corner = a + (nint)panel * order + panel;
                isDefinite = FactorCorner(
                    corner,
                    order,
                    depth,
                    least is null ? null : least + panel,
                    Tile.Aligned(room));
                if (isDefinite && panel + depth < order)
                {
                    UpdateRest(corner, order, depth, order - panel - depth, Tile.Aligned(room));
                }
            }
        }
        ArrayPool<T>.Shared.Return(buffer);
        return isDefinite;
    }

    private static bool FactorCorner<T>(T* a, nint stride, int order, double* leastPivots, T* sliver)
    {
        for (int first = 0; first < order; first += Tile.Columns)
        {
            int count = Math.Min(Tile.Columns, order - first);
            T* rows = a + first * stride;
            SolveRows(a, rows, stride, count, first, sliver);
            for (int i = 0; i < count && first > 0; i += Tile.Rows)
            {
                Tile.Add(
                    -1, rows + i * stride, stride, sliver,
                    first, rows + i * stride + first, stride, Math.Min(Tile.Rows, count - i), count);
            }
            if (!FactorSmall(rows + first, stride, count, leastPivots is null ? null : leastPivots + first))
            {
                return false;
            }
        }
        return true;
    }

    private static bool FactorSmall<T>(T* a, nint stride, int order, double* leastPivots)
    {
        for (int j = 0; j < order; j++)
        {
            T* pivotRow = a + j * stride;
            T inverse = Real.Of<T>(0);
            for (int i = j; i < order; i++)
            {
                T* row = a + i * stride;
                T entry = row[j];
                for (int k = 0; k < j; k++)
                {
                    entry -= row[k] * pivotRow[k];
                }
                if (i > j)
                {
                    row[j] = entry * inverse;
                    continue;
                }
                if (leastPivots is null && !(entry.ToDouble() > 0))
                {
                    return false;
                }
                row[j] = leastPivots is null || entry.ToDouble() > leastPivots[j]
                    ? Real.Sqrt(entry)
                    : Real.Of<T>(HugeRoot);
                inverse = 1 / row[j];
            }
        }
        return true;
    }

    private static void UpdateRest<T>(T* corner, nint stride, int depth, int rest, T* packed)
    {
        int width = Tile.Columns, height = Tile.Rows;
        T* below = corner + depth * stride;
        Product.For((rest + width - 1) / width, (long)rest * depth * depth, s =>
            SolveRows(
                corner, below + s * width * stride, stride,
                Math.Min(width, rest - s * width), depth, packed + s * width * depth));
        int span = rest >= 6 * UpdateColumns ? UpdateColumns : UpdateColumns / 2;
        Product.For((rest + span - 1) / span, (long)rest * rest * depth / 2, block =>
        {
            for (int i = block * span; i < rest; i += height)
            {
                T* row = below + i * stride;
                for (int j = block * span, end = Math.Min(j + span, Math.Min(rest, i + height)); j < end; j += width)
                {
                    Tile.Add(
                        -1, row, stride, packed + j * depth, depth,
                        row + depth + j, stride, Math.Min(height, rest - i), Math.Min(width, rest - j));
                }
            }
        });
    }

    /// <summary>B ← B·L⁻ᵀ for one sliver's worth of rows, which the sliver then holds too.</summary>
    private static void SolveRows<T>(T* l, T* rows, nint stride, int count, int order, T* sliver)
    {
        int width = Tile.Columns;
        Tile.Pack(rows, stride, 1, count, order, sliver);
        for (int first = 0; first < order; first += Tile.Rows)
        {
            int height = Math.Min(Tile.Rows, order - first);
            Tile.Add(-1, l + first * stride, stride, sliver, first, sliver + first * width, width, height, width);
            SolveTriangle(l + first * stride + first, stride, height, sliver + first * width, width);
        }
        Tile.Unpack(sliver, count, order, rows, stride);
    }

    private static void SolveTriangle<T>(T* l, nint stride, int order, T* rows, int width)
    {
        if (typeof(T) == typeof(double))
        {
            SolveTriangleInRegisters((double*)l, stride, order, (double*)rows, width);
            return;
        }
        for (int i = 0; i < order; i++, l += stride)
        {
            var row = new Span<T>(rows + i * width, width);
            for (int k = 0; k < i; k++)
            {
                Dense.AddScaled(-l[k], new Span<T>(rows + k * width, width), row);
            }
            Dense.SetScaled(1 / l[i], row, row);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SolveTriangleInRegisters(double* l, nint stride, int order, double* rows, int width)
    {
        for (int i = 0; i < order; i++, l += stride)
        {
            double inverse = 1 / l[i];
            for (double* lanes = rows; lanes < rows + width; lanes += Vector<double>.Count)
            {
                Vector<double> rest = Vector.Load(lanes + i * width);
                for (int k = 0; k < i; k++)
                {
                    rest -= l[k] * Vector.Load(lanes + k * width);
                }
                (inverse * rest).Store(lanes + i * width);
            }
        }
    }
}
