using System.Numerics;
using PepLab.Modeling;

namespace PepLab.Analysis.Algebra;

/// <summary>
/// Arithmetic modulo the prime 2⁶¹ − 1, where no number grows. A rational that is not 0 looks like 0 with odds of about
/// 2⁻⁶¹.
/// </summary>
internal static class Modular
{
    public const ulong Prime = (1UL << 61) - 1;

    public static ulong MultiplyAdd(ulong left, ulong right, ulong addend)
    {
        ulong high = Math.BigMul(left, right, out ulong low);
        ulong sum = ((high << 3) | (low >> 61)) + (low & Prime) + addend;
        sum = (sum >> 61) + (sum & Prime);
        return sum >= Prime ? sum - Prime : sum;
    }

    public static ulong Subtract(ulong left, ulong right) => left >= right ? left - right : left + Prime - right;

    /// <summary>By Fermat's little theorem.</summary>
    public static ulong Inverse(ulong value)
    {
        ulong power = 1;
        for (ulong exponent = Prime - 2; exponent > 0; exponent >>= 1, value = MultiplyAdd(value, value, 0))
        {
            power = (exponent & 1) == 1 ? MultiplyAdd(power, value, 0) : power;
        }
        return power;
    }

    public static ulong Residue(BigInteger value)
    {
        long remainder = (long)(value % Prime);
        return (ulong)(remainder < 0 ? remainder + (long)Prime : remainder);
    }

    /// <summary>The vector's inner products with two vectors of residues.</summary>
    public static (ulong First, ulong Second) Project(RationalVector vector, ulong[] first, ulong[] second)
    {
        (ulong firstSum, ulong secondSum) = (0, 0);
        ulong[] residues = Residues(vector);
        for (int k = 0; k < residues.Length; k++)
        {
            firstSum = MultiplyAdd(residues[k], first[vector.Indices[k]], firstSum);
            secondSum = MultiplyAdd(residues[k], second[vector.Indices[k]], secondSum);
        }
        return (firstSum, secondSum);
    }

    /// <summary>The residue of each entry that is not 0.</summary>
    public static ulong[] Residues(RationalVector vector)
    {
        ulong inverse = vector.Denominator.IsOne ? 1 : Inverse(Residue(vector.Denominator));
        var residues = new ulong[vector.Count];
        for (int k = 0; k < residues.Length; k++)
        {
            residues[k] = MultiplyAdd(Residue(vector.Numerators[k]), inverse, 0);
        }
        return residues;
    }
}
