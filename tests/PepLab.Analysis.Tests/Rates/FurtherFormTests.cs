using PepLab.Analysis.Rates;
using PepLab.Modeling;
using static PepLab.Analysis.Tests.Rates.RateModels;

namespace PepLab.Analysis.Tests.Rates;

/// <summary>Rates that need more than a polynomial potential over the usual state.</summary>
public class FurtherFormTests
{
    [Fact]
    public void Past_extragradient_is_proved_with_a_probe_at_the_iterate()
    {
        RateResult result = Prove("past-extragradient");
        Assert.NotEmpty(result.Theorem.Proof.AfterStep.Probes);
        Assert.True(Evaluate(result.Bound, 1000) <= new Rational(17, 11 * 1000));
    }

    [Fact]
    public void Apdfp_gets_a_potential_over_the_denominators_of_its_steps()
    {
        RateResult result = Prove("apdfp");
        Assert.Contains(result.Theorem.Proof.Potential, term => term.Coefficient.Factors.Count > 0);
        Assert.All([1, 1000], n => Assert.True(Evaluate(result.Bound, n) <= new Rational(61, n + 10)));
    }

    [Fact]
    public void Fast_OGDA_gets_its_quadratic_rate_without_a_claim()
    {
        RateResult result = Prove("""
            param N = 3
            operator V : lipschitz_strongly_monotone(0, 1)
            zs = zero(V)
            z[0] = point()
            z[1] = z[0]
            zb[0] = z[0]
            assume sqnorm(z[0] - zs) <= 1
            for k in 1..N {
              zb[k] = z[k] + k / (k + 3) * (z[k] - z[k-1]) - 0.6 / (k + 3) * V(zb[k-1])
              z[k+1] = zb[k] - 0.2 * (1 + k / (k + 3)) * (V(zb[k]) - V(zb[k-1]))
            }
            maximize sqnorm(V(z[N+1]))
            """);
        Assert.True(Evaluate(result.Bound, 1_000_000) <= new Rational(1, 1_000_000_000));
    }

    // Jaggi, "Revisiting Frank-Wolfe: projection-free sparse convex optimization", Theorem 2.
    [Fact]
    public void The_least_duality_gap_gets_a_potential_in_N()
    {
        RateResult result = Prove("""
            param N = 3
            require N >= 2
            function f : smooth_convex(1)
            function C : indicator(1)
            xs = minimizer(f + C)
            x[0] = point()
            assume 0 in grad(C, x[0])
            for k in 0..N {
              s[k] = linear_min(C, grad(f, x[k]))
              x[k+1] = x[k] + 2 / (k + 2) * (s[k] - x[k])
            }
            maximize min(dot(grad(f, x[k]), x[k] - s[k]) for k in 1..N)
            claim 27 / 4 / (N + 2)
            """);
        Assert.Equal(ClaimVerdict.Proved, result.Claim);
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(0, 2)]
    public void The_radius_may_be_the_free_parameter(int low, int high)
    {
        PepModel model = PepModel.Parse("param R = 1\n" + Proximal(after: "claim R^2 / (4 * N)").Replace("<= 1", "<= R^2"));
        RateResult result = RateProver.Prove(model, new() { Free = new("R", low, high) });
        Assert.Equal((ClaimVerdict.Proved, "R^2/(4*N)"), (result.Claim, result.Bound));
    }

    [Fact]
    public void A_factor_may_vanish_at_an_end_of_the_interval()
    {
        PepModel model = PepModel.Parse("""
            param N = 3
            param h = 1/2
            x = point()
            assume sqnorm(x) <= 1
            for k in 1..N { x = x - h * x }
            maximize sqnorm(x)
            claim (1 - h)^(2 * N)
            """);
        Assert.Equal(ClaimVerdict.Proved, RateProver.Prove(model, new() { Free = new("h", 0, 1) }).Claim);
    }
}
