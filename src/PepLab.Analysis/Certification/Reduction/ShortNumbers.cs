using System.Numerics;
using PepLab.Analysis.Formulation;
using PepLab.Modeling;

namespace PepLab.Analysis.Reduction;

/// <summary>
/// Cuts the coordinates of a long run to a few hundred bits. Each step of a method with irrational coefficients adds as
/// many, and exact work on them costs their square, though a solver in doubles cannot tell the difference.
/// </summary>
/// <remarks>
/// The conditions keep their names, so the multipliers serve as they are. All entries of a point are rounded on one
/// grid of powers of two, so two weights a and 1 − a still sum to 1. Where the cut spoils another such identity, a
/// direction that nothing bounds may be missed, and the proof is then left to the Gram problem as it stands.
/// </remarks>
internal sealed class ShortNumbers : IPresolve
{
    /// <summary>
    /// The bits that are kept of each entry of a point, at least: enough for its terms to cancel to 1e-70 of their
    /// size, with twice a double's digits to spare.
    /// </summary>
    private const int KeptBits = 352;

    /// <summary>A shorter denominator is left as it is.</summary>
    private const int LongBits = 4000;

    private ShortNumbers(GramProblem source) => GramProblem = source.Rewrite(new(Of));

    public StepName Name => StepName.ShortNumbers;

    public GramProblem GramProblem { get; }

    public bool StandsIn => true;

    /// <summary>
    /// Null unless some call has long numbers. An instance of the cut Gram problem would miss an equality of the
    /// source, so there must be none.
    /// </summary>
    public static ShortNumbers? Find(GramProblem gramProblem)
    {
        bool hasRoom = gramProblem.Conditions.Matrices.Count == 0
            && !gramProblem.Conditions.Singles.Any(single => single.IsEquality);
        bool isLong = gramProblem.Oracles.SelectMany(calls => calls.Samples).Any(call => IsLong(call.X.Coordinates));
        return hasRoom && isLong ? new(gramProblem) : null;
    }

    /// <summary>The point itself, unless its numbers are long.</summary>
    public static RationalVector Of(RationalVector point)
    {
        if (!IsLong(point))
        {
            return point;
        }
        long shortest = point.Numerators.ToArray().Min(numerator => BigInteger.Abs(numerator).GetBitLength());
        int shift = KeptBits + (int)Math.Max(0, point.Denominator.GetBitLength() - shortest);
        // Only the leading bits of both parts reach the quotient.
        int idle = (int)Math.Max(0, point.Denominator.GetBitLength() - 2 * shift);
        BigInteger divisor = point.Denominator >> idle;
        var numerators = new BigInteger[point.Indices[^1] + 1];
        for (int k = 0; k < point.Count; k++)
        {
            BigInteger twice = ((BigInteger.Abs(point.Numerators[k]) >> idle) << (shift + 1)) / divisor;
            numerators[point.Indices[k]] = point.Numerators[k].Sign * ((twice + 1) >> 1);
        }
        return RationalVector.FromIntegers(numerators, BigInteger.One << shift);
    }

    private static bool IsLong(RationalVector point) => point.Denominator.GetBitLength() > LongBits;
}
