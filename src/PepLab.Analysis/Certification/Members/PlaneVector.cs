using PepLab.Analysis.Algebra;
using PepLab.Modeling;

namespace PepLab.Analysis.Members;

/// <summary>
/// A point to be located in a run. A late iterate is a small sum of large terms, and is then summed again with twice
/// the digits.
/// </summary>
internal sealed class PlaneVector(RationalVector exact, SparseVector heads)
{
    /// <summary>A plain sum is kept while it is at least this share of its terms, which leaves it 12 digits.</summary>
    private const double LeastShare = 1e-4;

    // What rounding to doubles took from each entry.
    private double[]? tails;

    public Plane<double> Locate(double[] real, double[]? imaginary) =>
        new(Dot(real), imaginary is null ? 0 : Dot(imaginary));

    private double Dot(double[] basis)
    {
        (int[] indices, double[] values) = heads;
        double sum = 0, size = 0;
        for (int k = 0; k < indices.Length; k++)
        {
            double term = values[k] * basis[indices[k]];
            (sum, size) = (sum + term, size + Math.Abs(term));
        }
        return Math.Abs(sum) >= LeastShare * size ? sum : CompensatedDot(basis);
    }

    /// <summary>Ogita, Rump and Oishi, "Accurate sum and dot product".</summary>
    private double CompensatedDot(double[] basis)
    {
        (int[] indices, double[] values) = heads;
        tails ??= Tails();
        double sum = 0, error = 0;
        for (int k = 0; k < indices.Length; k++)
        {
            double entry = basis[indices[k]], term = values[k] * entry, next = sum + term, added = next - sum;
            error +=
                Math.FusedMultiplyAdd(values[k], entry, -term)
                + (sum - (next - added))
                + (term - added)
                + tails[k] * entry;
            sum = next;
        }
        return sum + error;
    }

    private double[] Tails()
    {
        var rest = new double[exact.Count];
        for (int k = 0; k < rest.Length; k++)
        {
            Rational head = Rational.FromDouble(heads.Values[k]);
            rest[k] = FloatingPoint.Quotient(
                exact.Numerators[k] * head.Denominator - head.Numerator * exact.Denominator,
                exact.Denominator * head.Denominator);
        }
        return rest;
    }
}
