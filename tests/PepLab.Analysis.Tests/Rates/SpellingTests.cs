using PepLab.Analysis.Rates;
using PepLab.Modeling;
using static PepLab.Analysis.Tests.Rates.RateModels;

namespace PepLab.Analysis.Tests.Rates;

/// <summary>Two spellings of one model get one theorem.</summary>
public class SpellingTests
{
    private const string Gap = """
        X = mean(x[k] for k in 1..N)
        Y = mean(y[k] for k in 1..N)
        maximize f(X) + dot(K(X), ys) - g(ys) - f(xs) - dot(K(xs), Y) + g(Y)
        claim 1 / (2 * N)
        """;

    private const string Residual = """
        dx = x[N] - x[N-1]
        dy = y[N] - y[N-1]
        maximize sqnorm(dx) / tau + sqnorm(dy) / sigma - 2 * dot(K(dx), dy)
        claim 1 / N
        """;

    private static readonly string[] Gallery =
    [
        "appm", "appm-saddle-gap", "ppm", "ppm-convex-value", "gradient-descent", "halpern-iteration", "pgd", "nag",
        "extragradient", "fast-extragradient", "forward-reflected-backward", "tseng", "steepest-descent", "nesterov",
        "proximal-gradient-distance", "pdhg-residual", "spapc-ergodic", "alternating-projections",
    ];

    public static TheoryData<string, int> Cases
    {
        get
        {
            var cases = new TheoryData<string, int>();
            foreach ((int seed, string model) in Gallery.Index())
            {
                cases.Add(model, seed);
            }
            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_rewritten_model_gets_the_same_theorem(string model, int seed)
    {
        string text = Spellings.Rewrite(BuiltInModels.Find(model).Text, new(seed));
        (RateResult own, RateResult rewritten) = (Prove(model), Prove(text));
        Assert.True((own.Bound, own.Claim) == (rewritten.Bound, rewritten.Claim), $"{own.Bound} became {rewritten.Bound} for\n{text}");
    }

    [Theory]
    [InlineData("", "mean(x[j] for j in 1..N)")]
    [InlineData("s = s + x[k]", "s / N")]
    [InlineData("s = s + x[k] / N", "s")]
    [InlineData("s = s + x[k] - xs", "xs + s / N")]
    [InlineData("s = (k - 1) / k * s + x[k] / k", "s")]
    [InlineData("s = s + 2 * x[k]; w = w + 2", "s / w")]
    public void A_mean_may_be_kept_in_any_way(string pass, string mean)
    {
        RateResult result = Prove($$"""
            param N = 3
            function f : smooth_convex(1)
            xs = point()
            x[0] = point()
            assume sqnorm(x[0] - xs) <= 1
            s = 0
            w = 0
            for k in 1..N { x[k] = x[k-1] - grad(f, x[k-1]); {{pass}} }
            maximize f({{mean}}) - f(xs)
            claim 1 / (2 * N)
            """);
        Assert.Equal(ClaimVerdict.Proved, result.Claim);
    }

    // Chambolle and Pock's method. It is the proximal point method in the metric of the initial condition.
    [Theory]
    [InlineData(Gap)]
    [InlineData(Residual)]
    public void A_saddle_point_need_not_be_shifted_to_the_origin(string measure)
    {
        RateResult result = Prove($$"""
            param N = 3
            tau = 9/10
            sigma = 9/10
            function f : convex()
            function g : convex()
            operator K : linear(1)
            xs = point()
            ys = point()
            assume -adjoint(K, ys) in grad(f, xs)
            assume K(xs) in grad(g, ys)
            x[0] = point()
            y[0] = point()
            assume sqnorm(x[0] - xs) / tau + sqnorm(y[0] - ys) / sigma - 2 * dot(K(x[0] - xs), y[0] - ys) <= 1
            for k in 0..N-1 {
              x[k+1] = prox(f, tau, x[k] - tau * adjoint(K, y[k]))
              y[k+1] = prox(g, sigma, y[k] + sigma * K(2 * x[k+1] - x[k]))
            }
            {{measure}}
            """);
        Assert.Equal(ClaimVerdict.Proved, result.Claim);
    }

    [Fact]
    public void A_claim_against_a_free_point_follows_from_a_stronger_bound()
    {
        RateResult result = Prove("""
            param N = 3
            function f : smooth_convex(1)
            u = point()
            x[0] = point()
            y = x[0]
            assume sqnorm(x[0] - u) <= 1
            for k in 1..N {
              x[k] = y - grad(f, y)
              y = x[k] + (k - 1) / (k + 2) * (x[k] - x[k-1])
            }
            maximize f(x[N]) - f(u)
            claim 2 / (N + 1)^2
            """);
        Assert.Equal(ClaimVerdict.Proved, result.Claim);
    }

    [Fact]
    public void A_fixed_point_may_be_built_from_stated_answers()
    {
        // Douglas-Rachford is the proximal point method on one monotone operator.
        RateResult result = Prove("""
            param N = 3
            operator A : monotone()
            operator B : monotone()
            xs = point()
            b = B(xs)
            assume -b in A(xs)
            z[0] = point()
            assume sqnorm(z[0] - xs - b) <= 1
            for k in 0..N-1 {
              x = resolvent(B, 1, z[k])
              z[k+1] = z[k] + resolvent(A, 1, 2 * x - z[k]) - x
            }
            maximize sqnorm(z[N] - z[N-1])
            claim (1 - 1/N)^(N-1) / N
            """);
        Assert.Equal(ClaimVerdict.Proved, result.Claim);
        AssertUnrolls(result, 1, 4);
    }
}
