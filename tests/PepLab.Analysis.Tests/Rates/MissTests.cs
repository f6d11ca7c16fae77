using PepLab.Analysis.Rates;
using PepLab.Modeling;
using static PepLab.Analysis.Tests.Rates.RateModels;

namespace PepLab.Analysis.Tests.Rates;

public class MissTests
{
    private static string Scalar(string pass, string rest = "", string start = "assume sqnorm(x) <= 1") =>
        $"param N = 3\nx = point()\n{start}\nfor k in 1..N {{ {pass} }}\nmaximize sqnorm(x)\n{rest}";

    [Theory]
    [InlineData("x = 11/10 * x", "assume sqnorm(x) <= 1", "grows", "line 5 does not fall")]
    [InlineData("x = -x", "assume sqnorm(x) <= 1", "stays near 1", "line 5 does not fall")]
    [InlineData("x = x / 2", "", "unbounded", "line 5 is unbounded")]
    public void A_measure_that_does_not_fall_is_reported_as_that(string pass, string start, string observed, string reason)
    {
        RateResult result = Prove(Scalar(pass, start: start));
        Assert.Null(result.Bound);
        Assert.Contains(observed, result.Observed);
        Assert.Contains(reason, result.Reason);
    }

    [Fact]
    public void A_claim_that_fails_only_far_out_is_called_probably_false()
    {
        // The worst case is 1/(N + 1)², which passes the claim near N = 100.
        RateResult result = Prove(Scalar("x = k / (k + 1) * x", "claim 10000 / (N + 1)^4"));
        Assert.Equal(ClaimVerdict.Undecided, result.Claim);
        Assert.Contains("falls like 1/(N + 1)^2. This is a fit", result.Observed);
        Assert.Contains("claim on line 6 is probably false", result.Reason);
    }

    [Fact]
    public void A_proved_claim_has_neither_a_reason_nor_a_fit() =>
        Assert.Equal((null, null), (Prove("appm").Reason, Prove("appm").Observed));

    [Theory]
    [InlineData("a = 0.618", "x = x - a * x; a = a * (1 - a^2 / ((k + 1) * (k + 3) * (1 - a^2)))", "a = a *")]
    [InlineData("a = 1; b = 1", "x = a / b * x; a = a + 1 / a; b = b + 2 / b", "b = b +")]
    public void A_recursion_without_a_closed_form_is_named(string start, string pass, string line)
    {
        var error = Assert.ThrowsAny<InputException>(() => Prove(Scalar(pass, start: $"assume sqnorm(x) <= 1; {start}")));
        Assert.Contains($"at '{line}", error.Message);
        Assert.Contains("no closed form", error.Message);
    }

    [Theory]
    [InlineData(3, 2, 1, 0, "falls like 3/(N + 2)")]
    [InlineData(4, 0, 2, 0, "falls like 4/N^2")]
    [InlineData(2, 0, 0.5, 0, "falls like 2/N^0.5")]
    [InlineData(1, 0, 1, 0.25, "levels off near 0.25")]
    public void A_power_law_is_recognized(double size, double shift, double power, double floor, string text)
    {
        (double, double) At(double n) => (n, floor + size / Math.Pow(n + shift, power));

        Assert.Equal(text, Trend.Fit(At(8), At(16), At(32)).Text);
    }

    [Fact]
    public void A_linear_rate_is_recognized() =>
        Assert.Equal("falls like 5*0.9^N", Trend.Fit((8, 5 * Math.Pow(0.9, 8)), (16, 5 * Math.Pow(0.9, 16)), (32, 5 * Math.Pow(0.9, 32))).Text);

    [Theory]
    [InlineData("claim 1 / N")]
    [InlineData("claim 1 / (4 * N)")]
    public void The_best_bound_is_found_where_the_claim_is_proved(string claim)
    {
        RateResult result = RateProver.Prove(PepModel.Parse(Proximal(after: claim)), new() { Best = true });
        Assert.Equal((ClaimVerdict.Proved, "1/(4*N)"), (result.Claim, result.Bound));
    }

    [Fact]
    public void The_best_bound_may_be_linear_where_the_claim_is_not()
    {
        RateResult result = RateProver.Prove(PepModel.Parse(Scalar("x = x / 2", "claim 1 / N")), new() { Best = true });
        Assert.Equal((ClaimVerdict.Proved, "(1/4)^N"), (result.Claim, result.Bound));
    }
}
