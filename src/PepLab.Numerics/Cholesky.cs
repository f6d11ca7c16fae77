using System.Runtime.CompilerServices;

namespace PepLab.Numerics;

/// <summary>A = L·Lᵀ, in place, from the lower triangle.</summary>
internal static class Cholesky
{
    private const int Panel = 128, Strip = 16;

    /// <summary>False if the matrix is not positive definite in floating point.</summary>
    public static bool TryFactor(Matrix a) => Factor(a, null);

    /// <summary>A pivot lost to rounding becomes huge, which leaves its unknown at 0, as interior-point methods want.</summary>
    public static void FactorDroppingPivots(Matrix a) => Factor(a, [.. Enumerable.Range(0, a.Rows).Select(i => 1e-16 * Math.Abs(a[i, i]))]);

    /// <summary>x ← L⁻¹x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Forward(Matrix factor, Span<double> x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = (x[i] - Dense.Dot(x[..i], factor.Row(i))) / factor[i, i];
        }
    }

    /// <summary>x ← L⁻ᵀx.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Backward(Matrix factor, Span<double> x)
    {
        for (int i = x.Length - 1; i >= 0; i--)
        {
            x[i] /= factor[i, i];
            Dense.AddScaled(-x[i], factor.Row(i)[..i], x);
        }
    }

    /// <summary>x ← A⁻¹x.</summary>
    public static void Solve(Matrix factor, Span<double> x)
    {
        Forward(factor, x);
        Backward(factor, x);
    }

    /// <summary>L⁻ᵀ.</summary>
    public static Matrix InverseTransposed(Matrix factor)
    {
        int order = factor.Rows;
        var inverse = new Matrix(order, order);
        Product.For(order, (long)order * order * order / 6, j =>
        {
            Span<double> x = inverse.Row(j);
            for (int i = j; i < order; i++)
            {
                x[i] = ((i == j ? 1 : 0) - Dense.Dot(x[j..i], factor.Row(i)[j..])) / factor[i, i];
            }
        });
        return inverse;
    }

    private static bool Factor(Matrix a, double[]? leastPivots)
    {
        int order = a.Rows;
        for (int panel = 0; panel < order; panel += Panel)
        {
            int end = Math.Min(order, panel + Panel);
            for (int strip = panel; strip < end; strip += Strip)
            {
                int next = Math.Min(end, strip + Strip);
                if (!FactorStrip(a, strip, next, leastPivots))
                {
                    return false;
                }
                Product.Add(-1, new(a, next, strip), new(a, next, strip), new(a, next, next), order - next, end - next, next - strip);
            }
            Product.Add(-1, new(a, end, panel), new(a, end, panel), new(a, end, end), order - end, order - end, end - panel, lowerOnly: true);
        }
        for (int i = 0; i < order; i++)
        {
            a.Row(i)[(i + 1)..].Clear();
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool FactorStrip(Matrix a, int from, int to, double[]? leastPivots)
    {
        for (int i = from; i < a.Rows; i++)
        {
            Span<double> row = a.Row(i);
            for (int j = from; j < to && j <= i; j++)
            {
                Span<double> earlier = a.Row(j);
                double entry = row[j];
                for (int k = from; k < j; k++)
                {
                    entry -= row[k] * earlier[k];
                }
                if (j == i && leastPivots is null && !(entry > 0))
                {
                    return false;
                }
                row[j] = j < i ? entry / earlier[j] : entry > (leastPivots?[i] ?? 0) ? Math.Sqrt(entry) : 1e64;
            }
        }
        return true;
    }
}
