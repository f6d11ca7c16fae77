using PepLab.Analysis.Rates;
using PepLab.Modeling;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Tests.Rates;

/// <summary>A sign that is shown on a range must hold at every point of it, which exact evaluation decides.</summary>
public class RangeSignTests
{
    private static readonly Rational[] Shares = [0, new(1, 1000), new(1, 4), new(1, 2), new(3, 4), new(999, 1000), 1];

    [Fact]
    public void A_sign_that_is_shown_holds_at_sample_points()
    {
        var random = new Random(26);
        int shown = 0;
        for (int trial = 0; trial < 400; trial++)
        {
            Interval[] ranges = [RandomRange(random), RandomRange(random)];
            var region = new Region(1, new([new("a", ranges[0]), new("b", ranges[1])]), new([]) { Shift = 3 });
            Formula formula = RandomFormula(random);
            (bool isPositive, bool isNonnegative) = (region.IsPositive(formula), region.IsNonnegative(formula));
            shown += isNonnegative ? 1 : 0;
            IEnumerable<int> signs =
                from a in Points(ranges[0])
                from b in Points(ranges[1])
                from s in new[] { 2, 3, 1000 }
                select formula.At(new Dictionary<Symbol, Rational>
                {
                    [Symbol.Free] = a,
                    [Symbol.Free2] = b,
                    [Symbol.S] = s,
                    [Symbol.N] = s * s - 3,
                }).Value.Sign;
            Assert.True(!isNonnegative || signs.Min() >= (isPositive ? 1 : 0), $"{formula} on {ranges[0]} and {ranges[1]}");
        }
        Assert.InRange(shown, 40, 360);
    }

    private static Interval RandomRange(Random random)
    {
        int low = random.Next(-1, 2);
        return new(low, random.Next(3) == 0 ? null : low + random.Next(1, 3), random.Next(2) == 0, random.Next(2) == 0);
    }

    private static IEnumerable<Rational> Points(Interval range) =>
        Shares.Where(share => range.High is not null || share < 1).Select(range.At).Where(value => range.Holds(value));

    /// <summary>Products of factors with small whole zeros, which so often lie at the ends of a range.</summary>
    private static Formula RandomFormula(Random random)
    {
        Symbol[] symbols = [Symbol.Free, Symbol.Free2, Symbol.S, Symbol.N];
        Formula Factor() => Formula.Of(symbols[random.Next(symbols.Length)]) - random.Next(-1, 3);

        return Factor() * Factor() * (random.Next(3) == 0 ? -1 : 1) + random.Next(2) * Factor();
    }
}
