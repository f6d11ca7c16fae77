using System.Numerics;
using PepLab.Modeling;

namespace PepLab.Proofs;

/// <summary>
/// Guesses the null vectors of a symmetric matrix that have short fractions as entries, by elimination modulo a prime.
/// Nothing rests on a guess: whoever uses one tests it exactly.
/// </summary>
internal static class NullVectors
{
    private const long Prime = int.MaxValue;

    /// <summary>A residue stands for at most one fraction with both parts up to this, which is √(Prime/2).</summary>
    private const long LargestPart = 32_767;

    /// <summary>
    /// Each guess starts at a position that no later one holds, as <see cref="Semidefiniteness.WithoutPivots"/> needs.
    /// </summary>
    public static List<IReadOnlyDictionary<int, Rational>> Guess(IntegerMatrix matrix, CancellationToken cancellation)
    {
        int[] all = [.. Enumerable.Range(0, matrix.Order)];
        long[][] rows = Array.ConvertAll(all, _ => new long[matrix.Order]);
        foreach (int i in all)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int j = 0; j <= i; j++)
            {
                rows[i][j] = rows[j][i] = ((long)(matrix[i, j] % Prime) + Prime) % Prime;
            }
        }
        List<int> pivots = [], free = [];
        foreach (int p in Enumerable.Reverse(all))
        {
            cancellation.ThrowIfCancellationRequested();
            // A semidefinite matrix has a zero row wherever elimination leaves a zero on the diagonal. One that is
            // 0 only modulo the prime spoils a guess.
            if (rows[p][p] == 0)
            {
                free.Insert(0, p);
                continue;
            }
            pivots.Add(p);
            ClearColumn(rows, p);
        }
        return [.. free.Select(VectorAt)];

        IReadOnlyDictionary<int, Rational> VectorAt(int position)
        {
            cancellation.ThrowIfCancellationRequested();
            return pivots.Where(p => p > position && rows[p][position] != 0)
                .Select(p => (p, -FractionOf(rows[p][position])))
                .Append((position, Rational.One))
                .ToDictionary();
        }
    }

    /// <summary>
    /// Scales row p to a diagonal entry of 1, and clears the rest of column p with it. The later columns are done, so
    /// that row is 0 there.
    /// </summary>
    private static void ClearColumn(long[][] rows, int p)
    {
        long inverse = (long)BigInteger.ModPow(rows[p][p], Prime - 2, Prime);
        long[] pivotRow = rows[p] = Array.ConvertAll(rows[p], entry => entry * inverse % Prime);
        foreach (long[] row in rows.Where(row => row != pivotRow && row[p] != 0))
        {
            long factor = Prime - row[p];
            for (int j = 0; j <= p; j++)
            {
                row[j] = (row[j] + factor * pivotRow[j]) % Prime;
            }
        }
    }

    /// <summary>
    /// Euclid's algorithm keeps remainder ≡ factor·residue, and is stopped at the first short remainder. Where no short
    /// fraction fits, the result means nothing.
    /// </summary>
    private static Rational FractionOf(long residue)
    {
        (long before, long remainder, long factorBefore, long factor) = (Prime, residue, 0, 1);
        while (remainder > LargestPart)
        {
            long quotient = before / remainder;
            (before, remainder) = (remainder, before - quotient * remainder);
            (factorBefore, factor) = (factor, factorBefore - quotient * factor);
        }
        return new(remainder, factor);
    }
}
