using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace PepLab.Proofs;

/// <summary>
/// A vector of integers in base 2^24, with each integer's sign on all its digits. An inner product of two is then a sum
/// of inner products of machine words, which is exact and allocates nothing but its result.
/// </summary>
/// <remarks>
/// A product of two digits is below 2^48. A place of the result sums at most <see cref="MaxLength"/> of them for each
/// digit of the shorter side, of which there are at most 32. So it stays below 2^62, which leaves room for a carry.
/// </remarks>
internal sealed class LimbVector
{
    public const int MaxLength = 512;

    /// <summary>One side of a product may have no longer entries than this.</summary>
    public const int MaxShortBits = 32 * DigitBits;

    private const int DigitBytes = 3, DigitBits = 8 * DigitBytes;

    // For each place, its digit of the entries from first up to end. The entries outside those are 0.
    private readonly long[][] digits;
    private readonly int first, end;

    public LimbVector(BigInteger[] entries)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(entries.Length, MaxLength);
        first = Math.Max(0, Array.FindIndex(entries, entry => !entry.IsZero));
        end = Array.FindLastIndex(entries, entry => !entry.IsZero) + 1;
        byte[][] magnitudes =
            Array.ConvertAll(entries[first..end], entry => BigInteger.Abs(entry).ToByteArray(isUnsigned: true));
        int longest = magnitudes.Select(bytes => bytes.Length).DefaultIfEmpty().Max();
        digits = [.. Enumerable.Range(0, (longest + DigitBytes - 1) / DigitBytes).Select(_ => new long[end - first])];
        for (int k = 0; k < magnitudes.Length; k++)
        {
            long sign = entries[first + k].Sign;
            for (int b = 0; b < magnitudes[k].Length; b++)
            {
                digits[b / DigitBytes][k] += sign * (magnitudes[k][b] << (8 * (b % DigitBytes)));
            }
        }
    }

    public BigInteger Dot(LimbVector other)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(
            Math.Min(digits.Length, other.digits.Length), MaxShortBits / DigitBits);
        int from = Math.Max(first, other.first), length = Math.Min(end, other.end) - from;
        if (length <= 0)
        {
            return BigInteger.Zero;
        }
        var places = new long[digits.Length + other.digits.Length];
        for (int a = 0; a < digits.Length; a++)
        {
            for (int b = 0; b < other.digits.Length; b++)
            {
                places[a + b] += Dot(
                    digits[a].AsSpan(from - first, length), other.digits[b].AsSpan(from - other.first, length));
            }
        }
        return FromPlaces(places);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long Dot(ReadOnlySpan<long> left, ReadOnlySpan<long> right)
    {
        Vector<long> sums = Vector<long>.Zero;
        int k = 0;
        for (; k + Vector<long>.Count <= left.Length; k += Vector<long>.Count)
        {
            sums += new Vector<long>(left[k..]) * new Vector<long>(right[k..]);
        }
        long sum = Vector.Sum(sums);
        for (; k < left.Length; k++)
        {
            sum += left[k] * right[k];
        }
        return sum;
    }

    /// <summary>Σ places[k]·2^(24k), by carrying into the bytes of its two's complement.</summary>
    private static BigInteger FromPlaces(long[] places)
    {
        var bytes = new byte[DigitBytes * places.Length + sizeof(long)];
        long carry = 0;
        for (int k = 0; k < places.Length; k++)
        {
            carry += places[k];
            // The bytes above this digit are written over by the next.
            BinaryPrimitives.WriteInt64LittleEndian(bytes.AsSpan(DigitBytes * k), carry);
            carry >>= DigitBits;
        }
        BinaryPrimitives.WriteInt64LittleEndian(bytes.AsSpan(DigitBytes * places.Length), carry);
        return new(bytes);
    }
}
