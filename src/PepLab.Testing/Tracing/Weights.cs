using System.Globalization;
using PepLab.Modeling;

namespace PepLab.Testing.Tracing;

/// <summary>Turns traced weights into the exact numbers that the code most likely means.</summary>
internal static class Weights
{
    private const int Digits = 13, LargestDenominator = 10_000;
    private const double Nearness = 1e-13;

    /// <summary>The share of all numbers that may be taken for a fraction by chance.</summary>
    private const double Chance = 0.01;

    /// <summary>A sum of weights this near a whole number is meant to be one.</summary>
    private const double WholeSum = 1e-11;

    /// <summary>A short fraction if one is near, and otherwise a decimal, so that denominators stay few.</summary>
    public static Rational Exact(double weight, CodePrecision precision)
    {
        double nearness = NearnessAt(precision);
        double largestDenominator = Math.Clamp(Math.Sqrt(Chance / nearness), 1, LargestDenominator);
        Rational exact = Rational.FromDouble(weight), rest = exact;
        // The convergents of the continued fraction.
        (Rational numerator, Rational denominator, Rational earlierNumerator, Rational earlierDenominator) = (
            1,
            0,
            0,
            1);
        while (true)
        {
            Rational whole = rest.Floor();
            (numerator, earlierNumerator) = (whole * numerator + earlierNumerator, numerator);
            (denominator, earlierDenominator) = (whole * denominator + earlierDenominator, denominator);
            if (denominator.ToDouble() > largestDenominator)
            {
                return ShortDecimal(weight, precision.Tolerance > 0 ? nearness : 0);
            }
            if (Math.Abs((numerator / denominator).ToDouble() - weight) <= nearness * Math.Abs(weight))
            {
                return numerator / denominator;
            }
            rest = 1 / (rest - whole);
        }
    }

    /// <summary>
    /// The weights of a combination. Those of its positions keep their whole sum exactly: a method whose weights add up
    /// to
    /// 1 + 1e-16 depends on where the origin is, and has no bound.
    /// </summary>
    public static Rational[] Exact(double[] weights, Script script, CodePrecision precision)
    {
        // A proximal gradient method has no bound unless its two steps are one number, however each was rounded.
        double[] steps = [.. script.Calls.Select(call => call.Step).Where(step => step > 0).Distinct()];
        double Meant(double weight) => Math.CopySign(
            steps.FirstOrDefault(
                step => Math.Abs(Math.Abs(weight) - step) <= NearnessAt(precision) * step, Math.Abs(weight)),
            weight);
        Rational[] exact = [.. weights.Select(weight => Exact(Meant(weight), precision))];
        int[] positions = [.. Enumerable.Range(0, weights.Length).Where(k => weights[k] != 0 && script.IsPosition(k))];
        double sum = positions.Sum(k => weights[k]);
        if (positions.Length > 0
            && Math.Abs(sum - Math.Round(sum))
                <= (WholeSum + precision.Tolerance) * positions.Sum(k => Math.Abs(weights[k])))
        {
            Rational excess = positions.Aggregate(Rational.FromDouble(-Math.Round(sum)), (total, k) =>
                total + exact[k]);
            exact[positions.MaxBy(k => (exact[k].Denominator > LargestDenominator, Math.Abs(weights[k])))] -= excess;
        }
        return exact;
    }

    /// <summary>A decimal where that is exact and shorter than the fraction.</summary>
    public static string Write(Rational number)
    {
        string fraction = number.ToString(), decimals = RationalText.ToDecimal(number, 2 * Digits, up: true);
        return decimals.Length < fraction.Length && Rational.Parse(decimals) == number ? decimals : fraction;
    }

    private static double NearnessAt(CodePrecision precision) => Math.Max(Nearness, precision.Tolerance / 10);

    /// <summary>The shortest decimal within a relative distance, or else the one with the most digits.</summary>
    private static Rational ShortDecimal(double weight, double nearness)
    {
        string Rounded(int digits) => weight.ToString($"E{digits - 1}", CultureInfo.InvariantCulture);
        bool IsNear(string text) =>
            Math.Abs(double.Parse(text, CultureInfo.InvariantCulture) - weight) <= nearness * Math.Abs(weight);
        return Rational.Parse(Enumerable.Range(1, Digits).Select(Rounded).FirstOrDefault(IsNear, Rounded(Digits)));
    }
}
