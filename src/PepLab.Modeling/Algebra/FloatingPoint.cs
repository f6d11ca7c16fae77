using System.Numerics;

namespace PepLab.Modeling;

/// <summary>
/// The bridge between exact numbers and doubles. Neither building a model nor checking a proof crosses it.
/// </summary>
internal static class FloatingPoint
{
    public static Rational ToRational(double value)
    {
        if (!double.IsFinite(value))
        {
            throw new ArgumentOutOfRangeException(nameof(value), value, "Must be finite.");
        }
        if (value == 0)
        {
            return Rational.Zero;
        }
        int exponent = Math.ILogB(value) - 52;
        BigInteger mantissa = (long)Math.ScaleB(value, -exponent);
        return exponent >= 0 ? mantissa << exponent : new Rational(mantissa, BigInteger.One << -exponent);
    }

    /// <summary>The quotient, also where its parts are beyond the range of a double.</summary>
    public static double Quotient(BigInteger numerator, BigInteger denominator)
    {
        long numeratorBits = numerator.GetBitLength(), denominatorBits = denominator.GetBitLength();
        if (numeratorBits <= 53 && denominatorBits <= 53)
        {
            return (double)(long)numerator / (long)denominator;
        }
        int numeratorShift = (int)numeratorBits - 125, denominatorShift = (int)denominatorBits - 64;
        long quotient = (long)((numerator >> numeratorShift) / (denominator >> denominatorShift));
        return Math.ScaleB(quotient, numeratorShift - denominatorShift);
    }
}
