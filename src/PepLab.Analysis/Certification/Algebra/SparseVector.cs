using PepLab.Modeling;

namespace PepLab.Analysis.Algebra;

/// <summary>A <see cref="RationalVector"/> in floating point.</summary>
internal sealed record SparseVector(int[] Indices, double[] Values)
{
    public double this[int index] => Array.BinarySearch(Indices, index) is >= 0 and int at ? Values[at] : 0;

    /// <exception cref="InputException">An entry is too large for the solvers.</exception>
    public static SparseVector From(RationalVector vector)
    {
        var values = new double[vector.Count];
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = InRange(FloatingPoint.Quotient(vector.Numerators[k], vector.Denominator));
        }
        return new(vector.Indices.ToArray(), values);
    }

    /// <summary>Products of three such numbers must still be doubles.</summary>
    public static double InRange(double coefficient) =>
        Math.Abs(coefficient) <= 1e100
            ? coefficient
            : throw new LimitException("The model has a coefficient over the solvers' limit of 1e100 in size.");

    /// <summary>Its length if the basis vectors were orthogonal, with these lengths.</summary>
    public double Length(double[] basisSizes)
    {
        double sum = 0;
        for (int k = 0; k < Indices.Length; k++)
        {
            double part = Values[k] * basisSizes[Indices[k]];
            sum += part * part;
        }
        return Math.Sqrt(sum);
    }

    public double Dot(ReadOnlySpan<double> dense)
    {
        double sum = 0;
        for (int k = 0; k < Indices.Length; k++)
        {
            sum += Values[k] * dense[Indices[k]];
        }
        return sum;
    }
}
