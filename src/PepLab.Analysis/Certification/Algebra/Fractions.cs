using System.Numerics;
using PepLab.Modeling;

namespace PepLab.Analysis.Algebra;

/// <summary>Short rationals near a given number.</summary>
internal static class Fractions
{
    private const int ReadableDenominator = 100;

    /// <summary>
    /// The first convergent of the continued fraction that is within the tolerance. That is the fraction which a
    /// computed number most likely stands for.
    /// </summary>
    public static Rational Convergent(Rational value, Rational tolerance) =>
        Expand(value, tolerance, takesSemiconvergents: false);

    /// <inheritdoc cref="Convergent(Rational, Rational)"/>
    public static Rational Convergent(double value, double tolerance) =>
        Convergent(Rational.FromDouble(value), Rational.FromDouble(tolerance));

    /// <summary>The fraction of least denominator from low to high.</summary>
    public static Rational Simplest(Rational low, Rational high) =>
        Expand((low + high) / 2, Rational.Abs(high - low) / 2, takesSemiconvergents: true);

    /// <summary>The fraction of least denominator within this distance.</summary>
    public static Rational Near(Rational value, double distance) =>
        Expand(value, Rational.FromDouble(distance), takesSemiconvergents: true);

    /// <summary>
    /// A number that a person can copy: a fraction with a small denominator within the tolerance, or else the shortest
    /// decimal. Decimals share their denominators, which keeps the exact arithmetic of a proof short.
    /// </summary>
    public static Rational Readable(double value, double tolerance)
    {
        Rational exact = Rational.FromDouble(value);
        BigInteger least = Near(exact, tolerance).Denominator;
        for (BigInteger denominator = least <= ReadableDenominator ? least : 1000; ; denominator *= 10)
        {
            var rounded = new Rational((exact * denominator + new Rational(1, 2)).Floor(), denominator);
            if (Rational.Abs(rounded - exact).ToDouble() <= tolerance)
            {
                return rounded;
            }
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

    /// <summary>
    /// Expands a continued fraction until it is within the tolerance. Between two convergents lie the fractions
    /// (t·top + olderTop) / (t·bottom + olderBottom), which come nearer as t grows to the next partial quotient.
    /// </summary>
    private static Rational Expand(Rational value, Rational tolerance, bool takesSemiconvergents)
    {
        (BigInteger olderTop, BigInteger olderBottom, BigInteger top, BigInteger bottom) = (0, 1, 1, 0);
        (BigInteger dividend, BigInteger divisor) = (BigInteger.Abs(value.Numerator), value.Denominator);
        BigInteger allowed = tolerance.Numerator * value.Denominator;
        while (true)
        {
            // The fraction at t is off by (dividend − t·divisor) / (its denominator · the value's denominator).
            BigInteger excess = dividend * tolerance.Denominator - allowed * olderBottom;
            BigInteger gain = divisor * tolerance.Denominator + allowed * bottom;
            (BigInteger quotient, BigInteger remainder) = BigInteger.DivRem(dividend, divisor);
            bool isWithin = excess <= quotient * gain;
            BigInteger t = isWithin && takesSemiconvergents ? BigInteger.Max(0, (excess + gain - 1) / gain) : quotient;
            (olderTop, olderBottom, top, bottom) = (top, bottom, t * top + olderTop, t * bottom + olderBottom);
            if (isWithin)
            {
                return new(value.Sign * top, bottom);
            }
            (dividend, divisor) = (divisor, remainder);
        }
    }
}
