using PepLab.Analysis.Rates;
using PepLab.Modeling;
using static PepLab.Analysis.Tests.Rates.RateModels;

namespace PepLab.Analysis.Tests.Rates;

public class LinearConstantTests
{
    /// <summary>A Jordan block. The worst case is (81/100)^N·(1 + (2N/9)²)·R², so no constant goes with 81/100.</summary>
    private static string Jordan(string radius) => $$"""
        param N = 3
        x = point()
        y = point()
        assume sqnorm(x) + sqnorm(y) <= ({{radius}})^2
        for k in 1..N { x = 9/10 * x + y / 5; y = 9/10 * y }
        maximize sqnorm(x)
        """;

    [Theory]
    [InlineData("1/2", "1/4")]
    [InlineData("6/7", "36/49")]
    public void A_least_factor_that_another_form_attains_is_taken(string step, string factor)
    {
        RateResult result = Prove(
            $"param N = 3\nx = point()\nassume sqnorm(x) <= 1\nfor k in 1..N {{ x = {step} * x; maximize sqnorm(x) }}");
        Assert.Equal($"({factor})^N", result.Bound);
        AssertUnrolls(result, 1, 4);
    }

    [Fact]
    public void A_factor_that_is_not_attained_is_backed_off()
    {
        RateResult result = Prove(Jordan("1"));
        Assert.InRange(result.Factor.Value.ToDouble(), 0.81, 0.86);
        Assert.All([1, 10, 40], n =>
        {
            double worst = Math.Pow(0.81, n) * (1 + Math.Pow(2 * n / 9.0, 2));
            Assert.InRange(Evaluate(result.Bound, n).ToDouble() / worst, 1, n == 1 ? 50 : 10);
        });
    }

    [Theory]
    [InlineData("1/30")]
    [InlineData("30")]
    public void The_models_scale_does_not_move_the_factor(string radius) =>
        Assert.Equal(Prove(Jordan("1")).Factor, Prove(Jordan(radius)).Factor);

    [Fact]
    public void A_search_gives_the_least_factor_and_a_usable_bound()
    {
        PepProblem problem = PepModel.Parse("tune h = 9/10 in 9/10..1\n" + Jordan("1").Replace("9/10", "h")).Build();
        FactorResult result = FactorSearch.Run(problem, new() { Starts = 1 });
        Assert.InRange(result.Tuned.Factor.Value.ToDouble(), 0.81, 0.811);
        Assert.Equal(Prove(Jordan("1")).Bound, result.Usable.Bound);
    }
}
