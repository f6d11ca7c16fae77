using System.Numerics;
using PepLab.Modeling;
using PepLab.Proofs.Instances;

namespace PepLab.Analysis.Instances;

/// <summary>Instances that need no solver.</summary>
internal static class CurvePoints
{
    /// <summary>A curve is tried at t = 2, 4, 16, … up to this many bits.</summary>
    private const int MaxBits = 2048;

    /// <summary>The instance in which everything is 0.</summary>
    public static Instance Zero(PepProblem problem) =>
        new([.. problem.BasisNames.Select(_ => RationalVector.Zero)], [[1]], new Rational[problem.ValueNames.Count]);

    /// <summary>A point of the curve that the checker accepts, with a measure above the level.</summary>
    public static Attainment? Above(Curve curve, Rational level, Func<Instance, Attainment?> check)
    {
        for (int bits = 1; bits <= MaxBits; bits *= 2)
        {
            if (check(At(curve, BigInteger.One << bits)) is Attainment found && found.Value > level)
            {
                return found;
            }
        }
        return null;
    }

    private static Instance At(Curve curve, Rational t)
    {
        CurveTerm start = curve.Terms[0];
        return new(
            curve.Coordinates,
            [.. start.Metric.Select((row, i) => row.Select((_, j) => Sum(term => term.Metric[i][j])).ToList())],
            [.. start.Values.Select((_, k) => Sum(term => term.Values[k]))]);

        Rational Sum(Func<CurveTerm, Rational> coefficient) =>
            curve.Terms.Aggregate(Rational.Zero, (sum, term) => sum + coefficient(term) * Rational.Pow(t, term.Power));
    }
}
