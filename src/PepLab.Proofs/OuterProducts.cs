using System.Numerics;
using PepLab.Modeling;

namespace PepLab.Proofs;

/// <summary>
/// Sums w·(pqᵀ + qpᵀ) over terms ⟨p, q⟩, in integers. The terms that share a factor p cost one product p·(Σ w·q)ᵀ.
/// </summary>
internal static class OuterProducts
{
    /// <param name="matrix">What the sum is added to.</param>
    /// <param name="terms">The factors p and q. Their coefficients are not read.</param>
    /// <param name="weightOf">The w of the term at a position.</param>
    /// <param name="entriesOf">The integers that stand for a factor, one for each of its indices.</param>
    /// <param name="cancellation">Stops the sum.</param>
    public static void Add(
        IntegerMatrix matrix,
        IReadOnlyList<GramTerm> terms,
        Func<int, BigInteger> weightOf,
        Func<RationalVector, ReadOnlySpan<BigInteger>> entriesOf,
        CancellationToken cancellation)
    {
        var partner = new BigInteger[matrix.Order];
        foreach ((RationalVector shared, List<int> positions) in BySharedFactor(terms, cancellation))
        {
            foreach (int position in positions)
            {
                cancellation.ThrowIfCancellationRequested();
                (_, RationalVector left, RationalVector right) = terms[position];
                RationalVector other = left.Equals(shared) ? right : left;
                AddScaled(weightOf(position), other.Indices, entriesOf(other), partner);
            }
            AddProduct(matrix, shared.Indices, entriesOf(shared), partner);
            Array.Clear(partner);
        }
    }

    /// <summary>Each term's position, under that one of its factors which more terms have.</summary>
    private static Dictionary<RationalVector, List<int>> BySharedFactor(
        IReadOnlyList<GramTerm> terms, CancellationToken cancellation)
    {
        var uses = new Dictionary<RationalVector, int>();
        foreach ((_, RationalVector left, RationalVector right) in terms)
        {
            cancellation.ThrowIfCancellationRequested();
            uses[left] = uses.GetValueOrDefault(left) + 1;
            uses[right] = uses.GetValueOrDefault(right) + 1;
        }
        var groups = new Dictionary<RationalVector, List<int>>();
        for (int position = 0; position < terms.Count; position++)
        {
            cancellation.ThrowIfCancellationRequested();
            (_, RationalVector left, RationalVector right) = terms[position];
            RationalVector shared = uses[left] >= uses[right] ? left : right;
            groups.TryAdd(shared, []);
            groups[shared].Add(position);
        }
        return groups;
    }

    private static void AddScaled(
        BigInteger weight, ReadOnlySpan<int> indices, ReadOnlySpan<BigInteger> entries, BigInteger[] sum)
    {
        for (int k = 0; k < indices.Length; k++)
        {
            sum[indices[k]] += weight * entries[k];
        }
    }

    private static void AddProduct(
        IntegerMatrix matrix, ReadOnlySpan<int> indices, ReadOnlySpan<BigInteger> entries, BigInteger[] partner)
    {
        for (int j = 0; j < partner.Length; j++)
        {
            if (partner[j].IsZero)
            {
                continue;
            }
            for (int k = 0; k < indices.Length; k++)
            {
                BigInteger product = entries[k] * partner[j];
                matrix[indices[k], j] += indices[k] == j ? 2 * product : product;
            }
        }
    }
}
