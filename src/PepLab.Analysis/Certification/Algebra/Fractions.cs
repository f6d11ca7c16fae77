using System.Numerics;
using PepLab.Modeling;

namespace PepLab.Analysis.Algebra;

/// <summary>Short rationals near a given number.</summary>
internal static class Fractions
{
    /// <summary>The first convergent of the continued fraction that is within the tolerance.</summary>
    public static Rational Simplest(double value, double tolerance) =>
        Simplest(Rational.FromDouble(value), Rational.FromDouble(tolerance));

    /// <inheritdoc cref="Simplest(double, double)"/>
    public static Rational Simplest(Rational value, Rational tolerance)
    {
        (BigInteger olderTop, BigInteger olderBottom, BigInteger top, BigInteger bottom) = (0, 1, 1, 0);
        (BigInteger dividend, BigInteger divisor) = (BigInteger.Abs(value.Numerator), value.Denominator);
        BigInteger allowed = tolerance.Numerator * value.Denominator;
        while (true)
        {
            (BigInteger whole, BigInteger remainder) = BigInteger.DivRem(dividend, divisor);
            (olderTop, olderBottom, top, bottom) = (top, bottom, whole * top + olderTop, whole * bottom + olderBottom);
            // The convergent is off by remainder / (bottom · the value's denominator).
            if (remainder * tolerance.Denominator <= allowed * bottom)
            {
                return new(value.Sign * top, bottom);
            }
            (dividend, divisor) = (divisor, remainder);
        }
    }

    /// <summary>The nearest multiple of the largest power of two that is at most the step.</summary>
    public static Rational OnGrid(double value, double step)
    {
        int exponent = Math.ILogB(Math.Max(step, double.Epsilon));
        double multiple = Math.Round(Math.ScaleB(value, -exponent));
        return Rational.FromDouble(double.IsFinite(multiple) ? Math.ScaleB(multiple, exponent) : value);
    }

    /// <summary>The square root where it is rational, and otherwise a rational just below it.</summary>
    public static Rational RootFromBelow(Rational value)
    {
        const int ExtraBits = 64;
        BigInteger square = (value.Numerator * value.Denominator) << (2 * ExtraBits);
        BigInteger root = square.IsZero ? 0 : BigInteger.One << (int)((square.GetBitLength() + 1) / 2);
        while (root * root > square)
        {
            root = (root + square / root) >> 1;
        }
        return new(root, value.Denominator << ExtraBits);
    }
}
