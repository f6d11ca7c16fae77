using System.Runtime.CompilerServices;
using static PepLab.Numerics.Dense;

namespace PepLab.Sdp.Admm;

/// <summary>One block, packed as its lower triangle row by row with √2 on the entries off the diagonal. Not thread-safe.</summary>
internal sealed class SemidefiniteCone(int order, int offset)
{
    private static readonly double Root2 = Math.Sqrt(2);
    private readonly double[] matrix = new double[order * order], vectors = new double[order * order];
    private readonly double[] values = new double[order], couplings = new double[order], work = new double[order];

    public int Order => order;

    public int Offset => offset;

    public int Length => order * (order + 1) / 2;

    /// <summary>Where entry (i, j), j ≤ i, is in the cone vector.</summary>
    public int Index(int i, int j) => offset + i * (i + 1) / 2 + j;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Unpack(ReadOnlySpan<double> packed, double[] full)
    {
        for (int i = 0, k = offset; i < order; i++)
        {
            for (int j = 0; j <= i; j++, k++)
            {
                full[i * order + j] = full[j * order + i] = i == j ? packed[k] : packed[k] / Root2;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pack(double[] full, Span<double> packed)
    {
        for (int i = 0, k = offset; i < order; i++)
        {
            for (int j = 0; j <= i; j++, k++)
            {
                packed[k] = i == j ? full[i * order + j] : full[i * order + j] * Root2;
            }
        }
    }

    /// <summary>Replaces the block by the nearest semidefinite one, or by NaN if the eigenvalues do not converge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Project(Span<double> packed)
    {
        Unpack(packed, matrix);
        Tridiagonalize();
        if (!Diagonalize())
        {
            packed.Slice(offset, Length).Fill(double.NaN);
            return;
        }
        Array.Clear(matrix);
        for (int k = 0; k < order; k++)
        {
            Span<double> v = Row(vectors, k);
            for (int i = 0; i < order && values[k] > 0; i++)
            {
                AddScaled(values[k] * v[i], v[..(i + 1)], Row(matrix, i));
            }
        }
        Pack(matrix, packed);
    }

    private Span<double> Row(double[] full, int i) => full.AsSpan(i * order, order);

    /// <summary>Householder reflections I − vvᵀ. Row i of the matrix keeps its v; the rows of vectors get the basis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Tridiagonalize()
    {
        for (int i = order - 1; i > 0; i--)
        {
            Span<double> v = Row(matrix, i)[..i], p = work.AsSpan(0, i);
            double norm = Norm(v);
            if (norm < 1e-140)
            {
                couplings[i - 1] = 0;
                v.Clear();
                continue;
            }
            couplings[i - 1] = -Math.CopySign(norm, v[^1]);
            double scale = 1 / Math.Sqrt(norm * (norm + Math.Abs(v[^1])));
            v[^1] -= couplings[i - 1];
            for (int j = 0; j < i; j++)
            {
                v[j] *= scale;
            }
            for (int j = 0; j < i; j++)
            {
                p[j] = Dot(v, Row(matrix, j));
            }
            AddScaled(-Dot(v, p) / 2, v, p);
            for (int j = 0; j < i; j++)
            {
                AddScaled(-v[j], p, Row(matrix, j));
                AddScaled(-p[j], v, Row(matrix, j));
            }
        }
        Array.Clear(vectors);
        for (int i = 0; i < order; i++)
        {
            values[i] = matrix[i * order + i];
            vectors[i * order + i] = 1;
            Span<double> v = Row(matrix, i)[..i];
            for (int j = 0; j < i; j++)
            {
                AddScaled(-Dot(v, Row(vectors, j)), v, Row(vectors, j));
            }
        }
    }

    /// <summary>Implicit QR steps with Wilkinson's shift, which chase a bulge down the last unreduced part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Diagonalize()
    {
        double[] d = values, e = couplings;
        double negligible = 2e-16 * Math.Max(LargestOf(d), LargestOf(e));
        for (int last = order - 1, steps = 0; last > 0;)
        {
            int first = last;
            while (first > 0 && Math.Abs(e[first - 1]) > negligible)
            {
                first--;
            }
            if (first == last)
            {
                last--;
                continue;
            }
            if (++steps > 50 * order)
            {
                return false;
            }
            double half = (d[last - 1] - d[last]) / 2, square = e[last - 1] * e[last - 1];
            double x = d[first] - d[last] + square / (half + Math.CopySign(Math.Sqrt(half * half + square), half)), bulge = e[first];
            for (int k = first; k < last; k++)
            {
                double r = Math.Sqrt(x * x + bulge * bulge), c = r > 0 ? x / r : 1, s = r > 0 ? -bulge / r : 0;
                if (k > first)
                {
                    e[k - 1] = r;
                }
                double t = s * (d[k] - d[k + 1]) + 2 * c * e[k];
                d[k] -= s * t;
                d[k + 1] += s * t;
                x = e[k] = c * t - e[k];
                if (k + 1 < last)
                {
                    bulge = -s * e[k + 1];
                    e[k + 1] *= c;
                }
                PlaneRotation.Rotate(Row(vectors, k), Row(vectors, k + 1), c, s);
            }
        }
        return true;
    }
}
