using System.Numerics;
using PepLab.Modeling;

namespace PepLab.Proofs;

/// <summary>
/// Sums w·(pqᵀ + qpᵀ) over terms ⟨p, q⟩, in integers. The terms that share a factor p cost one product p·(Σ w·q)ᵀ.
/// </summary>
internal static class OuterProducts
{
    /// <summary>A dense factor has at least this many entries, and at most this many positions for each.</summary>
    private const int DenseEntries = 24, PositionsPerEntry = 10;

    /// <summary>Dense factors are multiplied as one matrix if there are at least this many.</summary>
    private const int LeastBatch = 48;

    /// <summary>A sum Σ w·q with longer entries is multiplied by itself, as big integers do that faster.</summary>
    private const int LongestPartnerBits = 4000;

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
        Dictionary<RationalVector, List<int>> groups = BySharedFactor(terms, cancellation);
        bool hasBatches = groups.Keys.Count(IsDense) >= LeastBatch;
        List<BigInteger[]> factors = [], partners = [];
        // In this order, the entries of one position that are not 0 mostly lie together.
        foreach (RationalVector shared in groups.Keys.OrderBy(factor => factor.Indices is [.., int last] ? last : 0))
        {
            BigInteger[] partner = PartnerOf(shared);
            bool joinsBatch = hasBatches && IsDense(shared)
                && AreShorter(entriesOf(shared), LimbVector.MaxShortBits) && AreShorter(partner, LongestPartnerBits);
            if (!joinsBatch)
            {
                AddProduct(matrix, shared.Indices, entriesOf(shared), partner);
                continue;
            }
            factors.Add(WithZeros(shared));
            partners.Add(partner);
            if (factors.Count == LimbVector.MaxLength)
            {
                AddProducts(matrix, factors, partners, cancellation);
                (factors, partners) = ([], []);
            }
        }
        if (factors.Count > 0)
        {
            AddProducts(matrix, factors, partners, cancellation);
        }

        bool IsDense(RationalVector factor) =>
            factor.Count >= Math.Max(DenseEntries, matrix.Order / PositionsPerEntry);

        BigInteger[] WithZeros(RationalVector factor)
        {
            var entries = new BigInteger[matrix.Order];
            AddScaled(BigInteger.One, factor.Indices, entriesOf(factor), entries);
            return entries;
        }

        BigInteger[] PartnerOf(RationalVector shared)
        {
            var partner = new BigInteger[matrix.Order];
            foreach (int position in groups[shared])
            {
                cancellation.ThrowIfCancellationRequested();
                (_, RationalVector left, RationalVector right) = terms[position];
                RationalVector other = left.Equals(shared) ? right : left;
                AddScaled(weightOf(position), other.Indices, entriesOf(other), partner);
            }
            return partner;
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

    private static bool AreShorter(ReadOnlySpan<BigInteger> entries, int bits) =>
        Array.TrueForAll(entries.ToArray(), entry => entry.GetBitLength() < bits);

    private static void AddScaled(
        BigInteger weight, ReadOnlySpan<int> indices, ReadOnlySpan<BigInteger> entries, BigInteger[] sum)
    {
        for (int k = 0; k < indices.Length; k++)
        {
            sum[indices[k]] += weight * entries[k];
        }
    }

    /// <summary>What <see cref="AddProduct"/> adds for each factor and its partner, one entry at a time.</summary>
    private static void AddProducts(
        IntegerMatrix matrix, List<BigInteger[]> factors, List<BigInteger[]> partners, CancellationToken cancellation)
    {
        LimbVector[] columns = [.. Enumerable.Range(0, matrix.Order).Select(i => Column(factors, i))];
        for (int j = 0; j < matrix.Order; j++)
        {
            LimbVector partner = Column(partners, j);
            for (int i = 0; i < matrix.Order; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                BigInteger product = columns[i].Dot(partner);
                matrix[i, j] += i == j ? 2 * product : product;
            }
        }

        static LimbVector Column(List<BigInteger[]> rows, int position) => new([.. rows.Select(row => row[position])]);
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
