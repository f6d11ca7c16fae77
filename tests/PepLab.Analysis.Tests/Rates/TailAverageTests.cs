using PepLab.Analysis.Rates;
using PepLab.Modeling;
using static PepLab.Analysis.Tests.Rates.RateModels;

namespace PepLab.Analysis.Tests.Rates;

public class TailAverageTests
{
    // Every iterate has f(x[j]) − f* ≤ 1/(4j), and these sum to at most 1/2. So each mean is below 1/N from N = 20 on.
    [Theory]
    [InlineData(2, "", "f(mean(x[j] for j in 2..N))")]
    [InlineData(6, "", "f(mean(x[j] for j in 6..N))")]
    [InlineData(3, "", "f(sum(j * x[j] for j in 3..N) / (N * (N + 1) / 2 - 3))")]
    [InlineData(4, "", "mean(f(x[j]) for j in 4..N)")]
    [InlineData(5, "if k >= 5 { s = s + x[k]; w = w + 1 }", "f(s / w)")]
    public void A_mean_over_a_tail_gets_its_rate(int first, string pass, string value)
    {
        RateResult result = Prove($$"""
            param N = 9
            require N >= {{first}}
            function f : convex()
            xs = minimizer(f)
            x[0] = point()
            assume sqnorm(x[0] - xs) <= 1
            s = 0
            w = 0
            for k in 1..N { x[k] = prox(f, 1, x[k-1]); {{pass}} }
            maximize {{value}} - f(xs)
            """);
        Assert.All([20, 1000], n => Assert.True(Evaluate(result.Bound, n) <= new Rational(1, n), result.Bound));
        AssertUnrolls(result, first, first + 2);
    }

    [Fact]
    public void The_distance_of_a_tails_mean_gets_its_rate()
    {
        // The mean is (1/4 − 2^−N)·x[0]/(N − 2).
        RateResult result = Prove("""
            param N = 3
            require N >= 3
            xs = point()
            x[0] = point()
            assume sqnorm(x[0] - xs) <= 1
            for k in 1..N { x[k] = (x[k-1] + xs) / 2 }
            maximize sqnorm(mean(x[j] for j in 3..N) - xs)
            """);
        Assert.InRange(Evaluate(result.Bound, 1002).ToDouble() * 16e6, 0.999, 2);
    }
}
