using System.Numerics;

namespace PepLab.Analysis.Members;

/// <summary>The kinds of simple member. Each has one size to choose, but for the two ends of the range.</summary>
internal enum MemberKind
{
    /// <summary>The least multiple of the identity in the class.</summary>
    Flattest,

    /// <summary>The greatest multiple of the identity in the class.</summary>
    Steepest,

    /// <summary>A multiple of the identity between those two.</summary>
    Line,

    /// <summary>
    /// The flattest member plus, in each coordinate, the derivative of a Huber function, which never exceeds the size.
    /// </summary>
    Huber,

    /// <summary>
    /// A multiplication by a complex number on the circle through the flattest and the steepest slope.
    /// </summary>
    Rotation,
}

/// <summary>A point of the plane, read as a complex number.</summary>
internal readonly record struct Plane<T>(T Real, T Imaginary);

/// <summary>A map of the plane with a zero at the origin, in floating point or exactly.</summary>
/// <param name="Kind">Its kind.</param>
/// <param name="Size">Its one parameter.</param>
/// <param name="Least">The least slope in the class.</param>
/// <param name="Compliance">1 / (greatest slope − least slope), which is 0 where there is no greatest.</param>
/// <param name="One">The number 1.</param>
internal sealed record SimpleMember<T>(MemberKind Kind, T Size, T Least, T Compliance, T One)
    where T : struct,
        IAdditionOperators<T, T, T>,
        ISubtractionOperators<T, T, T>,
        IMultiplyOperators<T, T, T>,
        IDivisionOperators<T, T, T>,
        IUnaryNegationOperators<T, T>,
        IComparisonOperators<T, T, bool>
{
    private static T Zero => default;

    /// <summary>The answer g at x = y − step·g.</summary>
    public Plane<T> Answer(Plane<T> y, T step)
    {
        if (Kind == MemberKind.Huber)
        {
            return new(HuberAnswer(y.Real, step), HuberAnswer(y.Imaginary, step));
        }
        // g = z·y / (1 + step·z) for the slope z.
        (T real, T imaginary) = Slope();
        T squared = real * real + imaginary * imaginary, divisor = One + step * (real + real + step * squared);
        (real, imaginary) = ((real + step * squared) / divisor, imaginary / divisor);
        return new(real * y.Real - imaginary * y.Imaginary, real * y.Imaginary + imaginary * y.Real);
    }

    /// <summary>The function whose gradient the member is, unless it is a rotation.</summary>
    public T Value(Plane<T> x) => Value(x.Real) + Value(x.Imaginary);

    private Plane<T> Slope()
    {
        T bend = Size * Compliance;
        return Kind switch
        {
            MemberKind.Steepest => new(Least + One / Compliance, Zero),
            MemberKind.Line => new(Least + Size / (One + bend), Zero),
            MemberKind.Rotation => new(Least + Size * bend / (One + bend * bend), Size / (One + bend * bend)),
            _ => new(Least, Zero),
        };
    }

    private T HuberAnswer(T y, T step)
    {
        T shrink = One / (One + step * Least), pull = shrink * y, give = shrink * step + Compliance;
        T huber = pull == Zero ? Zero : pull >= Size * give ? Size : -pull >= Size * give ? -Size : pull / give;
        return Least * shrink * (y - step * huber) + huber;
    }

    private T Value(T x)
    {
        T two = One + One, length = x < Zero ? -x : x, corner = Size * Compliance;
        if (Kind != MemberKind.Huber)
        {
            return Slope().Real * x * x / two;
        }
        T huber = length >= corner ? Size * (length - corner / two) : x * x / (two * Compliance);
        return Least * x * x / two + huber;
    }
}
