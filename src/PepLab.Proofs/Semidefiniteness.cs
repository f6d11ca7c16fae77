using System.Numerics;
using PepLab.Modeling;

namespace PepLab.Proofs;

/// <summary>Decides exactly whether a symmetric matrix is positive semidefinite.</summary>
internal static class Semidefiniteness
{
    /// <summary>A null vector may be this many bits longer than twice the matrix's denominator.</summary>
    private const int SpareBits = 20_000;

    /// <param name="matrix">The matrix, which is left as it is.</param>
    /// <param name="kernel">
    /// Claimed null vectors. Wrong ones are ignored: they can cost time, but not change the answer.
    /// </param>
    /// <param name="cancellation">Stops the work.</param>
    public static bool Holds(
        IntegerMatrix matrix,
        IReadOnlyList<IReadOnlyDictionary<int, Rational>> kernel,
        CancellationToken cancellation)
    {
        IntegerMatrix rest = WithoutNullVectors(matrix, kernel, cancellation);
        if (IntegerCholesky.Decide(rest, cancellation) is bool answer)
        {
            return answer;
        }
        IntegerMatrix core = WithoutNullVectors(rest, NullVectors.Guess(rest, cancellation), cancellation);
        // Elimination keeps the rows of the guesses, since its pivots can be far longer without them.
        return (core.Order < rest.Order ? IntegerCholesky.Decide(core, cancellation) : null)
            ?? Elimination.IsSumOfSquares(rest, onSquare: null, cancellation);
    }

    /// <summary>
    /// If S·v = 0 and v_p ≠ 0, every x is a multiple of v plus a vector with x_p = 0, and v adds nothing to xᵀSx. So
    /// row and column p can go. Returns the positions that are left of a matrix with this order, and with denominators
    /// of this many bits.
    /// </summary>
    public static List<int> WithoutPivots(
        int order,
        IReadOnlyList<IReadOnlyDictionary<int, Rational>> kernel,
        long matrixBits,
        Func<RationalVector, bool> isNullVector)
    {
        List<int> positions = [.. Enumerable.Range(0, order)];
        foreach (IReadOnlyDictionary<int, Rational> entries in kernel.Take(order))
        {
            if (entries.Keys.All(position => positions.BinarySearch(position) >= 0)
                && IsAffordable(entries.Values, matrixBits)
                && RationalVector.From(entries.Select(entry => (entry.Key, entry.Value))) is { IsZero: false } vector
                && isNullVector(vector))
            {
                positions.Remove(vector.Indices[0]);
            }
        }
        return positions;
    }

    private static IntegerMatrix WithoutNullVectors(
        IntegerMatrix matrix, IReadOnlyList<IReadOnlyDictionary<int, Rational>> claimed, CancellationToken cancellation)
    {
        List<int> positions = WithoutPivots(matrix.Order, claimed, matrix.Denominator.GetBitLength(), vector =>
            IsNullVector(matrix, vector, cancellation));
        // A zero row is the case of a unit vector in the kernel.
        positions.RemoveAll(position => IsNullVector(matrix, RationalVector.Unit(position), cancellation));
        return matrix.Restrict(positions);
    }

    /// <summary>
    /// Whether the entries have a common denominator of a size that a null vector of this matrix is likely to need.
    /// </summary>
    private static bool IsAffordable(IEnumerable<Rational> entries, long matrixBits)
    {
        BigInteger denominator = BigInteger.One;
        foreach (Rational entry in entries)
        {
            denominator = RationalVector.LeastCommonMultiple(denominator, entry.Denominator);
            if (denominator.GetBitLength() > SpareBits + 2 * matrixBits)
            {
                return false;
            }
        }
        return true;
    }

    private static bool IsNullVector(IntegerMatrix matrix, RationalVector vector, CancellationToken cancellation)
    {
        for (int i = 0; i < matrix.Order; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            BigInteger sum = BigInteger.Zero;
            for (int k = 0; k < vector.Count; k++)
            {
                sum += matrix[i, vector.Indices[k]] * vector.Numerators[k];
            }
            if (!sum.IsZero)
            {
                return false;
            }
        }
        return true;
    }
}
