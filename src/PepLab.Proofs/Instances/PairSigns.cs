using System.Numerics;
using PepLab.Modeling;
using PepLab.Proofs.TrueNumbers;

namespace PepLab.Proofs.Instances;

/// <summary>
/// The sign of each condition of a family on an instance, at the cost of one short inner product of integers.
/// </summary>
/// <remarks>
/// The excess of calls a and b is own(a) + ⟨x_a, p_b⟩ + ⟨g_a, q_b⟩ + own'(b), where p_b and q_b are combinations of x_b
/// and g_b. That is the product of (x_a, g_a, own(a), 1) and (M·p_b, M·q_b, 1, own'(b)), and scaling either to integers
/// keeps its sign.
/// </remarks>
internal sealed class PairSigns
{
    private readonly BigInteger[][] firsts, seconds;

    public PairSigns(PairFamily family, Evaluation evaluation, CancellationToken cancellation)
    {
        var form = new PairForm(family);
        (firsts, seconds) = (new BigInteger[family.Samples.Count][], new BigInteger[family.Samples.Count][]);
        RationalVector one = RationalVector.Unit(0);
        for (int k = 0; k < firsts.Length; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            Sample call = family.Samples[k];
            (RationalVector x, RationalVector g) = (call.X.Coordinates, call.G.Coordinates);
            RationalVector p = (form.Cross[0, 0] * evaluation.Image(x)).AddScaled(
                form.Cross[0, 1],
                evaluation.Image(g));
            RationalVector q = (form.Cross[1, 0] * evaluation.Image(x)).AddScaled(
                form.Cross[1, 1],
                evaluation.Image(g));
            firsts[k] = Join(
                evaluation.Dimension,
                evaluation.Locate(x),
                evaluation.Locate(g),
                evaluation.Of(form.AsFirst(call)) * one,
                one);
            seconds[k] = Join(evaluation.Dimension, p, q, one, evaluation.Of(form.AsSecond(call)) * one);
        }
    }

    public int Of(int first, int second) => Product(first, second).Sign;

    /// <summary>The size of the excess. Each of the two vectors shows its scale where it has a 1.</summary>
    public Magnitude Size(int first, int second) =>
        Magnitude.Of(Product(first, second)) / (Magnitude.Of(firsts[first][^1]) * Magnitude.Of(seconds[second][^2]));

    private BigInteger Product(int first, int second)
    {
        (BigInteger[] left, BigInteger[] right) = (firsts[first], seconds[second]);
        BigInteger sum = BigInteger.Zero;
        for (int k = 0; k < left.Length; k++)
        {
            if (!left[k].IsZero && !right[k].IsZero)
            {
                sum += left[k] * right[k];
            }
        }
        return sum;
    }

    /// <summary>Two vectors of this dimension and two numbers, end to end, times their common denominator.</summary>
    private static BigInteger[] Join(int dimension, params RationalVector[] parts)
    {
        int[] starts = [0, dimension, 2 * dimension, 2 * dimension + 1];
        BigInteger denominator = BigInteger.One;
        foreach (RationalVector part in parts)
        {
            denominator = RationalVector.LeastCommonMultiple(denominator, part.Denominator);
        }
        var joined = new BigInteger[2 * dimension + 2];
        for (int k = 0; k < parts.Length; k++)
        {
            BigInteger factor = denominator / parts[k].Denominator;
            for (int entry = 0; entry < parts[k].Count; entry++)
            {
                joined[starts[k] + parts[k].Indices[entry]] = factor * parts[k].Numerators[entry];
            }
        }
        return joined;
    }
}
