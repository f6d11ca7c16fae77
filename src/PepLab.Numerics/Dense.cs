using System.Numerics;
using System.Runtime.CompilerServices;

namespace PepLab.Numerics;

/// <summary>Vector kernels, and allocating shorthands for the matrix ones.</summary>
internal static class Dense
{
    public static Matrix Times(Matrix left, Matrix right) => TimesTransposed(left, Transposed(right));

    public static Matrix Identity(int order)
    {
        var identity = new Matrix(order, order);
        AddToDiagonal(identity, 1);
        return identity;
    }

    public static Matrix TimesTransposed(Matrix left, Matrix right)
    {
        var product = new Matrix(left.Rows, right.Rows);
        Product.Add(1, new(left), new(right), new(product), left.Rows, right.Rows, left.Columns);
        return product;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Matrix Transposed(Matrix matrix)
    {
        var transposed = new Matrix(matrix.Columns, matrix.Rows);
        for (int i = 0; i < matrix.Rows; i++)
        {
            for (int j = 0; j < matrix.Columns; j++)
            {
                transposed[j, i] = matrix[i, j];
            }
        }
        return transposed;
    }

    public static void AddToDiagonal(Matrix matrix, double shift)
    {
        for (int i = 0; i < matrix.Rows; i++)
        {
            matrix[i, i] += shift;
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        Vector<double> sums = Vector<double>.Zero;
        int k = 0;
        for (; k <= left.Length - Vector<double>.Count; k += Vector<double>.Count)
        {
            sums += new Vector<double>(left[k..]) * new Vector<double>(right[k..]);
        }
        double sum = Vector.Sum(sums);
        for (; k < left.Length; k++)
        {
            sum += left[k] * right[k];
        }
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double LargestOf(ReadOnlySpan<double> entries)
    {
        double largest = 0;
        foreach (double entry in entries)
        {
            largest = Math.Max(largest, Math.Abs(entry));
        }
        return largest;
    }

    public static double Norm(ReadOnlySpan<double> vector) => Math.Sqrt(Dot(vector, vector));

    /// <summary>target += factor · source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(double factor, ReadOnlySpan<double> source, Span<double> target)
    {
        int k = 0;
        for (; k <= source.Length - Vector<double>.Count; k += Vector<double>.Count)
        {
            (new Vector<double>(target[k..]) + factor * new Vector<double>(source[k..])).CopyTo(target[k..]);
        }
        for (; k < source.Length; k++)
        {
            target[k] += factor * source[k];
        }
    }
}
