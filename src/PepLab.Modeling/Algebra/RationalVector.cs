using System.Numerics;

namespace PepLab.Modeling;

/// <summary>
/// An immutable sparse vector of rationals, kept as integers over one denominator so that a sum costs one reduction,
/// not one an entry.
/// </summary>
internal sealed class RationalVector : IEquatable<RationalVector>
{
    private readonly int[] indices;
    private readonly BigInteger[] numerators;
    private int hash;

    private RationalVector(int[] indices, BigInteger[] numerators, BigInteger denominator) =>
        (this.indices, this.numerators, Denominator) = (indices, numerators, denominator);

    public static RationalVector Zero { get; } = new([], [], BigInteger.One);

    /// <summary>The positions of the nonzero entries, ascending.</summary>
    public ReadOnlySpan<int> Indices => indices;

    public ReadOnlySpan<BigInteger> Numerators => numerators;

    /// <summary>Positive, and without a factor that all the numerators share.</summary>
    public BigInteger Denominator { get; }

    /// <summary>The number of nonzero entries.</summary>
    public int Count => indices.Length;

    public bool IsZero => indices.Length == 0;

    public Rational this[int index] =>
        Array.BinarySearch(indices, index) is >= 0 and int at ? new(numerators[at], Denominator) : Rational.Zero;

    public static RationalVector Unit(int index) => new([index], [BigInteger.One], BigInteger.One);

    /// <summary>The vector with these entries, whose positions must differ.</summary>
    public static RationalVector From(IEnumerable<(int Index, Rational Value)> entries)
    {
        var sorted = new List<Entry>();
        BigInteger denominator = BigInteger.One;
        foreach ((int index, Rational value) in entries)
        {
            if (!value.IsZero)
            {
                sorted.Add(new(index, value));
                denominator = LeastCommonMultiple(denominator, value.Denominator);
            }
        }
        sorted.Sort((left, right) => left.Index.CompareTo(right.Index));
        var indices = new int[sorted.Count];
        var numerators = new BigInteger[sorted.Count];
        for (int k = 0; k < indices.Length; k++)
        {
            indices[k] = sorted[k].Index;
            numerators[k] = sorted[k].Value.Numerator * (denominator / sorted[k].Value.Denominator);
        }
        return new(indices, numerators, denominator);
    }

    /// <summary>The vector with these numerators, one for each position, over a positive denominator.</summary>
    public static RationalVector FromIntegers(BigInteger[] numerators, BigInteger denominator)
    {
        (var indices, var kept, int count) = (new int[numerators.Length], new BigInteger[numerators.Length], 0);
        for (int index = 0; index < numerators.Length; index++)
        {
            if (!numerators[index].IsZero)
            {
                (indices[count], kept[count]) = (index, numerators[index]);
                count++;
            }
        }
        Array.Resize(ref indices, count);
        Array.Resize(ref kept, count);
        return Reduced(indices, kept, denominator);
    }

    public static BigInteger LeastCommonMultiple(BigInteger left, BigInteger right) =>
        left * (right / BigInteger.GreatestCommonDivisor(left, right));

    public static RationalVector operator +(RationalVector left, RationalVector right) => left.AddScaled(1, right);

    public static RationalVector operator -(RationalVector left, RationalVector right) => left.AddScaled(-1, right);

    public static RationalVector operator -(RationalVector vector) =>
        new(vector.indices, Array.ConvertAll(vector.numerators, BigInteger.Negate), vector.Denominator);

    public static RationalVector operator *(Rational factor, RationalVector vector) => Zero.AddScaled(factor, vector);

    /// <summary>this + factor · other.</summary>
    public RationalVector AddScaled(Rational factor, RationalVector other)
    {
        if (factor.IsZero || other.IsZero)
        {
            return this;
        }
        if (IsZero && factor == 1)
        {
            return other;
        }
        Rational otherUnit = factor / other.Denominator;
        BigInteger common = BigInteger.GreatestCommonDivisor(Denominator, otherUnit.Denominator);
        BigInteger ownFactor = otherUnit.Denominator / common;
        BigInteger otherFactor = otherUnit.Numerator * (Denominator / common);
        var positions = new int[UnionCount(other)];
        var sums = new BigInteger[positions.Length];
        int count = 0;
        for (int a = 0, b = 0; a < Count || b < other.Count;)
        {
            int index = Math.Min(
                a < Count ? indices[a] : int.MaxValue,
                b < other.Count ? other.indices[b] : int.MaxValue);
            BigInteger sum = a < Count && indices[a] == index ? Times(numerators[a++], ownFactor) : BigInteger.Zero;
            if (b < other.Count && other.indices[b] == index)
            {
                BigInteger addend = Times(other.numerators[b++], otherFactor);
                sum = sum.IsZero ? addend : sum + addend;
            }
            if (!sum.IsZero)
            {
                positions[count] = index;
                sums[count++] = sum;
            }
        }
        Array.Resize(ref positions, count);
        Array.Resize(ref sums, count);
        return Reduced(positions, sums, Denominator * ownFactor);
    }

    public Rational Dot(RationalVector other)
    {
        if (other.Count < Count)
        {
            return other.Dot(this);
        }
        BigInteger sum = BigInteger.Zero;
        for (int a = 0; a < Count; a++)
        {
            if (Array.BinarySearch(other.indices, indices[a]) is >= 0 and int b)
            {
                sum += numerators[a] * other.numerators[b];
            }
        }
        return sum.IsZero ? Rational.Zero : new(sum, Denominator * other.Denominator);
    }

    public IEnumerable<(int Index, Rational Value)> Entries()
    {
        for (int k = 0; k < Count; k++)
        {
            yield return (indices[k], new Rational(numerators[k], Denominator));
        }
    }

    public bool Equals(RationalVector? other) =>
        ReferenceEquals(this, other)
        || (
            other is not null
            && Denominator == other.Denominator
            && Indices.SequenceEqual(other.indices)
            && Numerators.SequenceEqual(other.numerators));

    public override bool Equals(object? obj) => Equals(obj as RationalVector);

    public override int GetHashCode()
    {
        if (hash == 0)
        {
            int mixed = Denominator.GetHashCode();
            for (int k = 0; k < Count; k++)
            {
                mixed = (mixed * 31 + indices[k]) * 1_000_003 + numerators[k].GetHashCode();
            }
            hash = mixed;
        }
        return hash;
    }

    private static BigInteger Times(BigInteger value, BigInteger factor) => factor.IsOne ? value : value * factor;

    private static RationalVector Reduced(int[] indices, BigInteger[] numerators, BigInteger denominator)
    {
        BigInteger divisor = denominator;
        for (int k = 0; k < numerators.Length && !divisor.IsOne; k++)
        {
            divisor = BigInteger.GreatestCommonDivisor(divisor, numerators[k]);
        }
        for (int k = 0; k < numerators.Length && !divisor.IsOne; k++)
        {
            numerators[k] /= divisor;
        }
        return new(indices, numerators, denominator / divisor);
    }

    private int UnionCount(RationalVector other)
    {
        int shared = 0;
        for (int a = 0, b = 0; a < Count && b < other.Count;)
        {
            int order = indices[a].CompareTo(other.indices[b]);
            shared += order == 0 ? 1 : 0;
            a += order <= 0 ? 1 : 0;
            b += order >= 0 ? 1 : 0;
        }
        return Count + other.Count - shared;
    }

    /// <summary>A class, since the framework has its lists and sorting compiled for those.</summary>
    private sealed record Entry(int Index, Rational Value);
}
