using PepLab.Numerics;

namespace PepLab.Analysis.Scaling;

/// <summary>Allocating shorthands for the kernels, for work outside the solvers' loops.</summary>
internal static class Dense
{
    public static Matrix Times(Matrix left, Matrix right)
    {
        var product = new Matrix(left.Rows, right.Columns);
        Product.Multiply(1, left, false, right, false, 0, product);
        return product;
    }

    public static Matrix TimesTransposed(Matrix left, Matrix right)
    {
        var product = new Matrix(left.Rows, right.Rows);
        Product.Multiply(1, left, false, right, true, 0, product);
        return product;
    }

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

    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double sum = 0;
        for (int k = 0; k < left.Length; k++)
        {
            sum += left[k] * right[k];
        }
        return sum;
    }

    public static double Norm(ReadOnlySpan<double> vector) => Math.Sqrt(Dot(vector, vector));

    /// <summary>target += factor · source.</summary>
    public static void AddScaled(double factor, ReadOnlySpan<double> source, Span<double> target)
    {
        for (int k = 0; k < source.Length; k++)
        {
            target[k] += factor * source[k];
        }
    }
}
