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

    private static void ForEachEntry(Action<int, int> act)
    {
        for (int entry = 0; entry < Order * Order; entry++)
        {
            act(entry / Order, entry % Order);
        }
    }
}
