using PepLab.Analysis.Rates;
using PepLab.Modeling;
using PepLab.Proofs;
using PepLab.Proofs.Induction;
using static PepLab.Analysis.Tests.Rates.RateModels;

namespace PepLab.Analysis.Tests.Rates;

public class KnownRateTests
{
    [Theory]
    [InlineData("appm", "1 / N^2")]
    [InlineData("ppm", "(1 - 1/N)^(N-1) / N")]
    [InlineData("appm-saddle-gap", "1 / (4 * N)")]
    [InlineData("gradient-descent", "1 / (4 * N + 2)")]
    [InlineData("halpern-iteration", "4 / (N + 1)^2")]
    [InlineData("pgd", "5 / (8 * N)")]
    [InlineData("nag", "5 / (2 * (N + 1)^2)")]
    [InlineData("pdhg-residual", "1 / N^2")]
    [InlineData("spapc-ergodic", "1 / (2 * N)")]
    [InlineData("douglas-rachford-contraction", "(10/13)^(2 * N)")]
    [InlineData("proximal-gradient-quadratic", "(81/100)^N")]
    [InlineData("steepest-descent", "(9/11)^(2 * N)")]
    [InlineData("ppm-strongly-monotone", "(5/6)^(2 * N)")]
    [InlineData("gradient-descent-nonconvex", "4 / (3 * N)")]
    [InlineData("epsilon-subgradient", "2 / (N + 1) + 3/5")]
    [InlineData("nolips-value", "1 / N")]
    [InlineData("fast-extragradient", "4 / N^2")]
    [InlineData("tseng", "4 / (3 * N)")]
    public void A_published_rate_is_proved_and_unrolls(string model, string rate)
    {
        RateResult result = Prove(model);
        Assert.Equal(ClaimVerdict.Proved, result.Claim);
        Assert.All([1, 2, 50], n => Assert.Equal(Evaluate(rate, n), Evaluate(result.Bound, n)));
        AssertUnrolls(result, 1, 2, 3, 9);
    }

    [Theory]
    [InlineData("nesterov", "1/(2*t[N]^2)")]
    [InlineData("guler-second", "1/(4*t[N - 1]^2)")]
    [InlineData("ogm", "1/(2*theta[N]^2)")]
    public void Nesterovs_sequence_is_exact(string model, string bound)
    {
        RateResult result = Prove(model);
        Assert.Equal((ClaimVerdict.Proved, bound), (result.Claim, result.Bound));
        (Certificate single, bool isUnrolled) = RateProver.ForOneN(result.Theorem, 4, null, CancellationToken.None);
        Assert.False(isUnrolled);
        PepProblem problem = CertificateChecker.Verify(single).Problem;
        Assert.True(single.Bound <= problem.ClaimedBound * new Rational(100_001, 100_000));
    }

    [Theory]
    [InlineData("2 / (N + 1)^2", true)]
    [InlineData("2 / (N + 3)^2", false)]
    public void A_bound_in_the_sequence_implies_only_what_its_growth_does(string claim, bool holds)
    {
        RateCertificate proof = Prove("nesterov").Certificate;
        RateVerification verdict =
            RateChecker.Verify(proof with { Model = proof.Model.Replace("claim L / (2 * t[N]^2)", $"claim {claim}") });
        Assert.Equal((true, holds), (verdict.IsValid, verdict.ProvesClaim));
    }

    [Fact]
    public void A_free_step_is_covered_up_to_both_ends()
    {
        RateResult result = RateProver.Prove(BuiltInModels.Find("gradient-descent"), new() { Free = new("h", 0, 1) });
        Assert.Equal(ClaimVerdict.Proved, result.Claim);
        Assert.All([0, new Rational(1, 3), 1], h =>
        {
            (Certificate single, bool isUnrolled) = RateProver.ForOneN(result.Theorem, 5, new Dictionary<string, Rational> { ["h"] = h }, CancellationToken.None);
            Assert.Equal((true, 1 / (20 * h + 2)), (isUnrolled, single.Bound));
        });
        Assert.False(RateChecker.Verify(result.Certificate with { Free = new("h", 0, new(101, 100)) }).IsValid);
    }

    [Fact]
    public void Linear_rates_get_their_factors()
    {
        var options = new RateOptions { Parameters = new Dictionary<string, Rational> { ["mu"] = new(1, 100) } };
        Assert.Equal(new Rational(81, 100), RateProver.Prove(BuiltInModels.Find("triple-momentum"), options).Factor);
        RateResult heavy = Prove("heavy-ball");
        Assert.True(heavy.Claim == ClaimVerdict.Proved && heavy.Factor < new Rational(95, 100));
        Assert.All([1, 4, 12], n =>
        {
            Certificate solved = RateProver.ForOneN(heavy.Theorem, n, null, CancellationToken.None).Certificate;
            Assert.True(solved.Bound <= Evaluate(heavy.Bound, n));
        });
    }

    [Theory]
    [InlineData("proximal-gradient-distance", "(81/100)^N")]
    [InlineData("steepest-descent", "(9/11)^(2 * N)")]
    [InlineData("gradient-descent", "1 / (4 * N + 2)")]
    public void Without_its_claim_a_model_still_gets_the_tight_rate(string model, string rate)
    {
        RateResult result = Prove(BuiltInModels.Find(model).Text.Replace("\nclaim ", "\n# "));
        Assert.Null(result.Claim);
        Assert.All([1, 7], n => Assert.Equal(Evaluate(rate, n), Evaluate(result.Bound, n)));
    }

    [Fact]
    public void Fista_gets_a_quadratic_rate()
    {
        RateResult result = Prove("fista");
        Assert.All([1, 2, 10, 1_000_000], n => Assert.True(Evaluate(result.Bound, n) * n * n <= 3));
        AssertUnrolls(result, 1, 6);
    }

    [Theory]
    [InlineData("f(mean(x[k] for k in 1..N))", "1 / (2 * N)")]
    [InlineData("sum(f(x[k]) for k in 1..N) / N", "1 / (2 * N)")]
    [InlineData("f(sum(x[k] for k in 0..N) / (N + 1))", "1 / (N + 1)")]
    public void Means_of_the_iterates_are_kept_as_running_sums(string value, string claim)
    {
        RateResult result = Prove($$"""
            param N = 3
            function f : smooth_convex(1)
            xs = minimizer(f)
            x[0] = point()
            assume sqnorm(x[0] - xs) <= 1
            for k in 1..N { x[k] = x[k-1] - grad(f, x[k-1]) }
            maximize {{value}} - f(xs)
            claim {{claim}}
            """);
        Assert.Equal(ClaimVerdict.Proved, result.Claim);
        AssertUnrolls(result, 1, 2, 6);
    }

    [Fact]
    public void The_proof_for_people_has_its_parts()
    {
        string text = Writing.Mathematics.RateProofDocument.Write(Prove("appm-saddle-gap").Theorem, asLatex: false);
        Assert.Contains(@"\le \tfrac{1}{4N}", text);
        // Monotonicity between two consecutive calls, with this weight, is all that the step needs.
        Assert.Contains(@"= 4k(k + 1)\,Q_{M}(x_{k}, x_{k + 1}).", text);
    }
}
