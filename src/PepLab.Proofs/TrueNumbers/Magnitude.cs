using System.Numerics;
using PepLab.Modeling;
using PepLab.Modeling.Numbers;

namespace PepLab.Proofs.TrueNumbers;

/// <summary>
/// The size of a number, kept as its logarithm so that no scale overflows. Radii and sizes are of this type, and
/// midpoints never are.
/// </summary>
internal readonly record struct Magnitude(double Log2)
{
    public static Magnitude Zero => new(double.NegativeInfinity);

    public static Magnitude One => new(0);

    public bool IsZero => double.IsNegativeInfinity(Log2);

    public Magnitude Root => new(Log2 / 2);

    /// <summary>A power of 2 that is at least this.</summary>
    public Rational Ceiling => IsZero ? 0 : Dyadic.Scale(1, (long)Math.Ceiling(Log2));

    public static Magnitude Of(BigInteger number) => new(BigInteger.Log(BigInteger.Abs(number)) / Math.Log(2));

    public static Magnitude Of(Rational number) => Of(number.Numerator) / Of(number.Denominator);

    /// <summary>The position and the size of each entry that is not 0.</summary>
    public static (int Index, Magnitude Size)[] Of(RationalVector vector)
    {
        Magnitude denominator = Of(vector.Denominator);
        var sizes = new (int, Magnitude)[vector.Count];
        for (int k = 0; k < sizes.Length; k++)
        {
            sizes[k] = (vector.Indices[k], Of(vector.Numerators[k]) / denominator);
        }
        return sizes;
    }

    public static Magnitude[] Zeros(int count) => [.. Enumerable.Repeat(Zero, count)];

    public static Magnitude Max(Magnitude left, Magnitude right) => left <= right ? right : left;

    public static Magnitude Min(Magnitude left, Magnitude right) => left <= right ? left : right;

    public static Magnitude Sum(IEnumerable<Magnitude> sizes) => sizes.Aggregate(Zero, (sum, size) => sum + size);

    public static Magnitude operator +(Magnitude left, Magnitude right)
    {
        (double larger, double smaller) = (Math.Max(left.Log2, right.Log2), Math.Min(left.Log2, right.Log2));
        return new(double.IsNegativeInfinity(smaller) ? larger : larger + Math.Log2(1 + double.Exp2(smaller - larger)));
    }

    public static Magnitude operator *(Magnitude left, Magnitude right) => new(left.Log2 + right.Log2);

    public static Magnitude operator /(Magnitude left, Magnitude right) => new(left.Log2 - right.Log2);

    public static bool operator <=(Magnitude left, Magnitude right) => left.Log2 <= right.Log2;

    public static bool operator >=(Magnitude left, Magnitude right) => right <= left;
}
