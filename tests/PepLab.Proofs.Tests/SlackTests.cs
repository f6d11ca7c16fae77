using System.Numerics;
using PepLab.Modeling;

namespace PepLab.Proofs.Tests;

public class SlackTests
{
    private const int Order = 5;

    [Fact]
    public void The_slack_matrix_is_its_definition_entry_by_entry() => Assert.All(Enumerable.Range(0, 50), seed =>
    {
        var random = new Random(seed);
        RationalVector[] factors =
            [.. Enumerable.Range(0, 4).Select(_ => RationalVector.From(Enumerable.Range(0, Order).Select(i => (i, Fraction()))))];
        var sum = new WeightedSum();
        var expected = new Rational[Order, Order];
        for (int term = 0; term < 12; term++)
        {
            (Rational weight, RationalVector p, RationalVector q) = (Fraction(), Factor(), Factor());
            sum.Add(weight, new Point(null, p).Dot(new Point(null, q)));
            ForEachEntry((i, j) => expected[i, j] -= weight * (p[i] * q[j] + p[j] * q[i]) / 2);
        }
        IntegerMatrix slack = sum.Slack(Order, default);
        ForEachEntry((i, j) => Assert.Equal(expected[i, j], new Rational(slack[i, j], slack.Denominator)));

        Rational Fraction() => new(random.Next(-2, 3), random.Next(1, 8));

        // A copy, so that equal factors are not the same object.
        RationalVector Factor() => RationalVector.From(factors[random.Next(factors.Length)].Entries());
    });

    /// <summary>More dense factors than one batch holds, with entries at the limit of a batch and beyond it.</summary>
    [Fact]
    public void Dense_factors_give_the_same_slack_in_machine_words()
    {
        const int DenseOrder = 26;
        var random = new Random(1);
        var sum = new WeightedSum();
        var expected = new BigInteger[DenseOrder, DenseOrder];
        for (int term = 0; term < 600; term++)
        {
            int bits = term % 50 == 0 ? 900 : term % 3 == 0 ? 767 : 40;
            BigInteger[] p = Entries(bits), q = Entries(30);
            sum.Add(-2, new Point(null, RationalVector.FromIntegers([.. p], 1)).Dot(new Point(null, RationalVector.FromIntegers([.. q], 1))));
            for (int k = 0; k < DenseOrder * DenseOrder; k++)
            {
                expected[k / DenseOrder, k % DenseOrder] += p[k / DenseOrder] * q[k % DenseOrder] + q[k / DenseOrder] * p[k % DenseOrder];
            }
        }
        IntegerMatrix slack = sum.Slack(DenseOrder, default);
        Assert.All(Enumerable.Range(0, DenseOrder * DenseOrder), k =>
            Assert.Equal(expected[k / DenseOrder, k % DenseOrder] * slack.Denominator, slack[k / DenseOrder, k % DenseOrder]));

        BigInteger[] Entries(int bits) =>
            [.. Enumerable.Range(0, DenseOrder).Select(_ => (2 * random.Next(2) - 1) * ((BigInteger.One << bits) - random.Next(1, 1 << 29)))];
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void The_longest_inner_product_of_limbs_does_not_overflow(int sign)
    {
        BigInteger left = (BigInteger.One << LimbVector.MaxShortBits) - 1, right = sign * ((BigInteger.One << 2400) - 1);
        Assert.Equal(LimbVector.MaxLength * left * right, Filled(left).Dot(Filled(right)));

        static LimbVector Filled(BigInteger entry) => new([.. Enumerable.Repeat(entry, LimbVector.MaxLength)]);
    }

    private static void ForEachEntry(Action<int, int> act)
    {
        for (int entry = 0; entry < Order * Order; entry++)
        {
            act(entry / Order, entry % Order);
        }
    }
}
