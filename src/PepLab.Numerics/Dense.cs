using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PepLab.Numerics.Generic;
using PortableKernels = PepLab.Numerics.DoubleDoubleKernels<
    PepLab.Numerics.PortableLanes,
    System.Numerics.Vector<double>
>;
using WideKernels = PepLab.Numerics.DoubleDoubleKernels<
    PepLab.Numerics.WideLanes,
    System.Runtime.Intrinsics.Vector512<double>
>;

namespace PepLab.Numerics;

/// <summary>
/// Vector kernels, and allocating shorthands for the matrix ones. T is double or <see cref="DoubleDouble"/>.
/// </summary>
internal static unsafe class Dense
{
    public static Matrix Times(Matrix left, Matrix right)
    {
        var product = new Matrix(left.Rows, right.Columns);
        Product.Add(1, left, right, product, left.Rows, right.Columns, left.Columns, transposeB: false);
        return product;
    }

    /// <summary>result = sym(A·B·C) for symmetric matrices, of which B may be sparse. The result may be B.</summary>
    public static void SymmetricProduct<T>(
        DenseMatrix<T> a, DenseMatrix<T> b, DenseMatrix<T> c, DenseMatrix<T> scratch, DenseMatrix<T> result)
    {
        SparseProduct.Set(b, a, scratch);
        result.Clear();
        Product.Add(1, c, scratch, result, result.Rows, result.Rows, result.Rows, transposeB: false);
        Symmetrize(result);
    }

    public static Matrix Identity(int order)
    {
        var identity = new Matrix(order, order);
        AddToDiagonal(identity, 1);
        return identity;
    }

    public static Matrix TimesTransposed(Matrix left, Matrix right)
    {
        var product = new Matrix(left.Rows, right.Rows);
        Product.Add(1, left, right, product, left.Rows, right.Rows, left.Columns);
        return product;
    }

    public static Matrix Transposed(Matrix matrix) => new(matrix.Columns, matrix.Rows, Transposed<double>(matrix).Data);

    public static DenseMatrix<T> Transposed<T>(DenseMatrix<T> matrix)
    {
        var transposed = new DenseMatrix<T>(matrix.Columns, matrix.Rows);
        Transpose(matrix, transposed);
        return transposed;
    }

    /// <summary>In strips that stay in the cache.</summary>
    public static void Transpose<T>(DenseMatrix<T> matrix, DenseMatrix<T> result)
    {
        const int Strip = 32;
        for (int first = 0; first < matrix.Rows; first += Strip)
        {
            int end = Math.Min(matrix.Rows, first + Strip);
            for (int j = 0; j < matrix.Columns; j++)
            {
                Span<T> row = result.Row(j);
                for (int i = first; i < end; i++)
                {
                    row[i] = matrix[i, j];
                }
            }
        }
    }

    public static void AddToDiagonal<T>(DenseMatrix<T> matrix, double shift)
    {
        for (int i = 0; i < matrix.Rows; i++)
        {
            matrix[i, i] += Real.Of<T>(shift);
        }
    }

    public static double Trace(double[] block)
    {
        int order = (int)Math.Round(Math.Sqrt(block.Length));
        double trace = 0;
        for (int i = 0; i < order; i++)
        {
            trace += block[i * order + i];
        }
        return trace;
    }

    /// <summary>A ← (A + Aᵀ)/2, in blocks that stay in the cache.</summary>
    public static void Symmetrize<T>(DenseMatrix<T> matrix)
    {
        const int Block = 32;
        int order = matrix.Rows;
        Product.For((order + Block - 1) / Block, 30L * order * order, strip =>
        {
            int first = strip * Block;
            fixed (T* a = matrix.Data)
            {
                for (int i = first; i < order; i++)
                {
                    T* row = a + i * order + first;
                    T* end = row + Math.Min(Block, i - first), column = a + first * order + i;
                    for (; row < end; row++, column += order)
                    {
                        *row = *column = 0.5 * (*row + *column);
                    }
                }
            }
        });
    }

    /// <summary>Over the length of the left vector; the right one may be longer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        fixed (double* p = left, q = right[..left.Length])
        {
            Vector<double> even = default, odd = default;
            int k = 0, width = Vector<double>.Count;
            for (; k <= left.Length - 2 * width; k += 2 * width)
            {
                even += Vector.Load(p + k) * Vector.Load(q + k);
                odd += Vector.Load(p + k + width) * Vector.Load(q + k + width);
            }
            double sum = Vector.Sum(even + odd);
            for (; k < left.Length; k++)
            {
                sum += p[k] * q[k];
            }
            return sum;
        }
    }

    /// <inheritdoc cref="Dot(ReadOnlySpan{double}, ReadOnlySpan{double})"/>
    public static T Dot<T>(ReadOnlySpan<T> left, ReadOnlySpan<T> right)
    {
        int length = left.Length;
        fixed (void* p = left, q = right[..length])
        {
            return typeof(T) == typeof(double)
                ? Real.Of<T>(Dot(new(p, length), new(q, length)))
                : Real.Cast<T>(WidestDot((DoubleDouble*)p, (DoubleDouble*)q, length));
        }
    }

    public static double LargestOf(ReadOnlySpan<double> entries) => LargestOf<double>(entries);

    /// <summary>The largest absolute value; NaN if there is one.</summary>
    public static double LargestOf<T>(ReadOnlySpan<T> entries)
    {
        // Without their sign, doubles are ordered as their bits are, and NaN comes last.
        long largest = 0;
        foreach (T entry in entries)
        {
            long size = BitConverter.DoubleToInt64Bits(entry.ToDouble()) & long.MaxValue;
            if (size > largest)
            {
                largest = size;
            }
        }
        return BitConverter.Int64BitsToDouble(largest);
    }

    public static double Norm(ReadOnlySpan<double> vector) => Math.Sqrt(Dot(vector, vector));

    public static T Norm<T>(ReadOnlySpan<T> vector) => Real.Sqrt(Dot(vector, vector));

    /// <summary>target += factor · source.</summary>
    public static void AddScaled(double factor, ReadOnlySpan<double> source, Span<double> target) =>
        Combine(factor, source, 1, target, target);

    public static void AddScaled<T>(T factor, ReadOnlySpan<T> source, Span<T> target) =>
        Combine(factor, source, Real.Of<T>(1), target, target);

    /// <summary>target = factor · source.</summary>
    public static void SetScaled(double factor, ReadOnlySpan<double> source, Span<double> target) =>
        Combine(factor, source, 0, source, target);

    public static void SetScaled<T>(T factor, ReadOnlySpan<T> source, Span<T> target) =>
        Combine(factor, source, Real.Of<T>(0), source, target);

    /// <summary>(1 − share)·x + share·y, as a new array.</summary>
    public static double[] Blend(double[] x, double[] y, double share)
    {
        var blend = new double[x.Length];
        Combine(1 - share, x, share, y, blend);
        return blend;
    }

    public static Matrix Blend(Matrix x, Matrix y, double share) =>
        new(x.Rows, x.Columns, Blend(x.Data, y.Data, share));

    /// <summary>target = a·x + b·y over the length of x. The target may be x or y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(double a, ReadOnlySpan<double> x, double b, ReadOnlySpan<double> y, Span<double> target)
    {
        fixed (double* p = x, q = y[..x.Length], result = target[..x.Length])
        {
            int k = 0;
            for (; k <= x.Length - Vector<double>.Count; k += Vector<double>.Count)
            {
                (a * Vector.Load(p + k) + b * Vector.Load(q + k)).Store(result + k);
            }
            for (; k < x.Length; k++)
            {
                result[k] = a * p[k] + b * q[k];
            }
        }
    }

    public static void Combine<T>(T a, ReadOnlySpan<T> x, T b, ReadOnlySpan<T> y, Span<T> target)
    {
        int length = x.Length;
        fixed (void* p = x, q = y[..length], result = target[..length])
        {
            if (typeof(T) == typeof(double))
            {
                Combine(a.ToDouble(), new(p, length), b.ToDouble(), new(q, length), new Span<double>(result, length));
            }
            else
            {
                WidestCombine(
                    Real.Wide(a), (DoubleDouble*)p, Real.Wide(b), (DoubleDouble*)q, (DoubleDouble*)result, length);
            }
        }
    }

    /// <summary>The same for matrices. Memory sets the pace, and two cores read faster than one.</summary>
    public static void Combine<T>(T a, DenseMatrix<T> x, T b, DenseMatrix<T> y, DenseMatrix<T> target)
    {
        const int Part = 1 << 15;
        int length = x.Rows * x.Columns;
        Product.For((length + Part - 1) / Part, 20L * length, part =>
        {
            int first = part * Part, count = Math.Min(Part, length - first);
            Combine<T>(a, x.Data.AsSpan(first, count), b, y.Data.AsSpan(first), target.Data.AsSpan(first));
        });
    }

    // These two are apart from their callers, since ReadyToRun leaves out any method that asks for the vectors' width.
    private static DoubleDouble WidestDot(DoubleDouble* x, DoubleDouble* y, int length) =>
        Vector512.IsHardwareAccelerated ? WideKernels.Dot(x, y, length) : PortableKernels.Dot(x, y, length);

    private static void WidestCombine(
        DoubleDouble a, DoubleDouble* x, DoubleDouble b, DoubleDouble* y, DoubleDouble* result, int length)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            WideKernels.Combine(a, x, b, y, result, length);
        }
        else
        {
            PortableKernels.Combine(a, x, b, y, result, length);
        }
    }
}
