using static System.FormattableString;

namespace PepLab.Analysis.Rates;

/// <summary>How a sequence of worst cases seems to go on.</summary>
internal enum TrendKind
{
    Grows,

    /// <summary>It stays at, or falls to, a level that is not 0.</summary>
    Levels,

    /// <summary>It falls as a whole power of N.</summary>
    Power,

    /// <summary>It falls as a power of N that is not whole.</summary>
    Root,

    /// <summary>It falls by a fixed factor in each pass.</summary>
    Geometric,
}

/// <summary>A law that is fitted to a few worst cases. It proves nothing.</summary>
/// <param name="Kind">Its family.</param>
/// <param name="Text">The law, as the rest of a sentence that starts with "the worst case".</param>
/// <param name="At">Its value at any N.</param>
internal sealed record Trend(TrendKind Kind, string Text, Func<double, double> At)
{
    /// <summary>Values within this share of each other count as equal.</summary>
    private const double Level = 1e-3;

    /// <summary>A floor counts only if it is this share of the last value.</summary>
    private const double LeastFloor = 0.6;

    /// <summary>A law fits if it gives the first value to this share of the logarithm of the whole fall.</summary>
    private const double MostMisfit = 0.04;

    /// <summary>A shift of N beyond this many times the last N would make any slow fall look like any power.</summary>
    private const double MostShift = 1;

    private static readonly int[] Powers = [1, 2, 3];

    /// <summary>
    /// Each family has two numbers, which the last two samples set. The one that then comes nearest to the first sample
    /// wins. If none comes near, the law is the power of N between the last two.
    /// </summary>
    /// <param name="first">N and the worst case there. The three N increase.</param>
    /// <param name="middle">The second sample.</param>
    /// <param name="last">The third sample.</param>
    public static Trend Fit(
        (double N, double Value) first, (double N, double Value) middle, (double N, double Value) last)
    {
        double tolerance = Level * Math.Abs(last.Value);
        if (last.Value > middle.Value + tolerance)
        {
            return new(TrendKind.Grows, "grows", _ => last.Value);
        }
        if (last.Value >= middle.Value - tolerance || last.Value <= 0)
        {
            return new(TrendKind.Levels, Invariant($"stays near {last.Value:G3}"), _ => last.Value);
        }
        double Misfit(Trend law) =>
            Math.Abs(Math.Log(law.At(first.N) / first.Value) / Math.Log(first.Value / last.Value));

        return Laws(middle, last).Where(law => Misfit(law) <= MostMisfit).MinBy(Misfit) ?? AnyPower(middle, last);
    }

    private static IEnumerable<Trend> Laws((double N, double Value) middle, (double N, double Value) last)
    {
        foreach (int power in Powers)
        {
            // The value's root of this order is C′/(N + c).
            double ratio = Math.Pow(middle.Value / last.Value, 1.0 / power);
            double shift = (last.N - ratio * middle.N) / (ratio - 1);
            double size = last.Value * Math.Pow(last.N + shift, power);
            string sum = Math.Round(shift, 1) == 0
                ? "N"
                : Invariant($"(N {(shift < 0 ? '-' : '+')} {Math.Abs(shift):0.#})");
            if (shift <= MostShift * last.N)
            {
                string text = Invariant($"falls like {size:G3}/{sum}{(power == 1 ? "" : $"^{power}")}");
                yield return new(TrendKind.Power, text, n => size / Math.Pow(n + shift, power));
            }
        }
        double factor = Math.Pow(last.Value / middle.Value, 1 / (last.N - middle.N));
        double constant = last.Value / Math.Pow(factor, last.N);
        string geometric = Invariant($"falls like {constant:G3}*{factor:G4}^N");
        yield return new(TrendKind.Geometric, geometric, n => constant * Math.Pow(factor, n));

        double excess = (middle.Value - last.Value) / (1 / middle.N - 1 / last.N), floor = last.Value - excess / last.N;
        if (floor >= LeastFloor * last.Value)
        {
            yield return new(TrendKind.Levels, Invariant($"levels off near {floor:G3}"), n => floor + excess / n);
        }
    }

    private static Trend AnyPower((double N, double Value) middle, (double N, double Value) last)
    {
        double power = Math.Log(middle.Value / last.Value) / Math.Log(last.N / middle.N);
        double size = last.Value * Math.Pow(last.N, power);
        return new(TrendKind.Root, Invariant($"falls like {size:G3}/N^{power:G2}"), n => size / Math.Pow(n, power));
    }
}
