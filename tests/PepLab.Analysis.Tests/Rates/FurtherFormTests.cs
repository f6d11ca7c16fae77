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
    public void Fast_OGDA_gets_its_quadratic_rate_without_a_claim() =>
        Assert.True(Evaluate(Prove(Natural("fast-ogda")).Bound, 1_000_000) <= new Rational(1, 1_000_000_000));

    [Theory]
    [InlineData("stated-zero")]
    [InlineData("drs-residual")]
    [InlineData("admm-residual")]
    [InlineData("cp-ergodic")]
    [InlineData("proxgrad-mapping")]
    [InlineData("halpern-sabach")]
    [InlineData("og-last")]
    [InlineData("egplus-minty")]
    [InlineData("fw-gap")]
    public void A_theorem_is_proved_as_a_newcomer_writes_it(string name) =>
        Assert.Equal(ClaimVerdict.Proved, Prove(Natural(name)).Claim);

    [Fact]
    public void A_norm_gets_a_rate_without_a_claim()
    {
        // Kim's bound of 1/N² on the squared residual is tight.
        string model = BuiltInModels.Find("appm").Text.Replace("maximize sqnorm", "maximize norm").Replace("\nclaim ", "\n# ");
        Assert.InRange(Evaluate(Prove(model).Bound, 1000).ToDouble(), 1e-3, 1.1e-3);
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

    private static string Natural(string name) =>
        File.ReadAllText(Path.Combine(TestPaths.Repository, "tests", "cases", "natural", $"{name}.pep"));
}
