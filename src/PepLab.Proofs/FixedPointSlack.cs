using System.Numerics;
using PepLab.Modeling;

namespace PepLab.Proofs;

/// <summary>
/// Decides the sign of S = −Σ c·(pqᵀ + qpᵀ)/2 from the leading bits of c, p and q, where their exact digits run to
/// thousands. What the cut bits can change is bounded in integers, so the answer is still exact.
/// </summary>
/// <remarks>
/// Cut each number to a whole multiple of 2^−bits, which moves it by less than one such unit. With C, P and Q one more
/// than the largest cut numbers of a term, a product c·p_i·q_j moves by at most PQ + CQ + CP. If every entry moves by
/// at most e, no eigenvalue moves by more than n·e.
/// </remarks>
internal static class FixedPointSlack
{
    private const int FirstBits = 128, Growth = 3;

    /// <summary>
    /// Whether S is positive semidefinite; null where that takes the exact matrix, or where the exact matrix is as
    /// cheap.
    /// </summary>
    public static bool? Decide(
        IReadOnlyList<GramTerm> terms,
        int order,
        IReadOnlyList<IReadOnlyDictionary<int, Rational>> kernel,
        CancellationToken cancellation)
    {
        long exactBits = 0;
        foreach ((_, RationalVector left, RationalVector right) in terms)
        {
            exactBits = Math.Max(exactBits, left.Denominator.GetBitLength() + right.Denominator.GetBitLength());
        }
        List<int>? positions = null;
        List<GramTerm>? alike = null;
        for (int bits = FirstBits; Growth * bits < exactBits; bits *= Growth)
        {
            IntegerMatrix.RefuseOversized(3L * bits, order);
            alike ??= WithPositiveEnds(terms, cancellation);
            positions ??= EssentialPositions(alike, order, kernel, exactBits);
            (IntegerMatrix cut, BigInteger error) = Cut(alike, order, bits, cancellation);
            if (IntegerCholesky.Decide(Shifted(cut, positions, -order * error), cancellation) == true)
            {
                return true;
            }
            if (IntegerCholesky.Decide(Shifted(cut, positions, order * error), cancellation) == false)
            {
                return false;
            }
        }
        return null;
    }

    /// <summary>The same terms, with the last entry of each factor positive, so that a − b and b − a are one.</summary>
    private static List<GramTerm> WithPositiveEnds(IReadOnlyList<GramTerm> terms, CancellationToken cancellation)
    {
        var opposites = new Dictionary<RationalVector, RationalVector>();
        var turned = new List<GramTerm>(terms.Count);
        foreach ((Rational coefficient, RationalVector left, RationalVector right) in terms)
        {
            cancellation.ThrowIfCancellationRequested();
            bool keepsSign = EndsNegative(left) == EndsNegative(right);
            turned.Add(new(keepsSign ? coefficient : -coefficient, Turned(left), Turned(right)));
        }
        return turned;

        static bool EndsNegative(RationalVector factor) => factor.Numerators is [.., { Sign: < 0 }];

        RationalVector Turned(RationalVector factor) =>
            !EndsNegative(factor) ? factor : opposites.GetValueOrDefault(factor) ?? (opposites[factor] = -factor);
    }

    private static List<int> EssentialPositions(
        List<GramTerm> terms,
        int order,
        IReadOnlyList<IReadOnlyDictionary<int, Rational>> kernel,
        long exactBits)
    {
        HashSet<int> used = [.. terms.SelectMany(term => (int[])[.. term.Left.Indices, .. term.Right.Indices])];
        return Semidefiniteness
            .WithoutPivots(order, kernel, exactBits, vector => IsNullVector(terms, vector))
            .FindAll(used.Contains);
    }

    private static bool IsNullVector(List<GramTerm> terms, RationalVector vector)
    {
        var weights = new Dictionary<RationalVector, Rational>();
        foreach ((Rational coefficient, RationalVector left, RationalVector right) in terms)
        {
            weights[left] = weights.GetValueOrDefault(left) + coefficient * right.Dot(vector);
            weights[right] = weights.GetValueOrDefault(right) + coefficient * left.Dot(vector);
        }
        KeyValuePair<RationalVector, Rational>[] parts = [.. weights.Where(part => !part.Value.IsZero)];
        return new RationalMatrix([.. parts.Select(part => part.Key)])
            .Combine(LimitedVector.From([.. parts.Select(part => part.Value)]))
            .IsZero;
    }

    /// <summary>2·S in units of 2^(−3·bits), from the cut numbers, and a bound on the error of each entry.</summary>
    private static (IntegerMatrix Matrix, BigInteger Error) Cut(
        List<GramTerm> terms,
        int order,
        int bits,
        CancellationToken cancellation)
    {
        var matrix = new IntegerMatrix(order, BigInteger.One);
        var cuts = new Dictionary<RationalVector, BigInteger[]>();
        BigInteger error = BigInteger.Zero;
        foreach ((Rational coefficient, RationalVector left, RationalVector right) in terms)
        {
            cancellation.ThrowIfCancellationRequested();
            (BigInteger sizeC, BigInteger sizeP, BigInteger sizeQ) =
                (SizeOf([CutNumber(coefficient)]), SizeOf(CutOf(left)), SizeOf(CutOf(right)));
            error += 2 * (sizeP * sizeQ + sizeC * sizeQ + sizeC * sizeP);
        }
        OuterProducts.Add(matrix, terms, t => -CutNumber(terms[t].Coefficient), vector => CutOf(vector), cancellation);
        return (matrix, error);

        BigInteger CutNumber(Rational number) => (number.Numerator << bits) / number.Denominator;

        BigInteger[] CutOf(RationalVector vector) =>
            cuts.TryGetValue(vector, out BigInteger[]? known)
                ? known
                : cuts[vector] = Array.ConvertAll(vector.Numerators.ToArray(), numerator =>
                    (numerator << bits) / vector.Denominator);
    }

    private static BigInteger SizeOf(BigInteger[] numbers) =>
        numbers.Aggregate(BigInteger.Zero, (most, number) => BigInteger.Max(most, BigInteger.Abs(number))) + 1;

    private static IntegerMatrix Shifted(IntegerMatrix matrix, List<int> positions, BigInteger shift)
    {
        IntegerMatrix part = matrix.Restrict(positions);
        for (int i = 0; i < part.Order; i++)
        {
            part[i, i] += shift;
        }
        return part;
    }
}
