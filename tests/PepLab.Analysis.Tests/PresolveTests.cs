using PepLab.Analysis.Formulation;
using PepLab.Analysis.Reduction;
using PepLab.Modeling;
using PepLab.Proofs;

namespace PepLab.Analysis.Tests;

/// <summary>A presolve applies where its structure is, and leaves the worst case as it was.</summary>
public class PresolveTests
{
    [Theory]
    [InlineData(13)]
    [InlineData(26)]
    public void Chebyshev_steps_in_an_unstable_order_attain_Youngs_rate(int n)
    {
        PepProblem problem = Models.Shipped("chebyshev-steps", n);
        Assert.NotNull(PolynomialBasis.Find(QuestionOf(problem)));
        CertifyResult result = Certifier.Certify(problem);
        Assert.True(result.IsTight);
        AssertBound(result, Math.Pow(Math.Cosh(n * Math.Acosh(11.0 / 9)), -2));
    }

    /// <summary>On the eigenvalue i·t, a step multiplies the squared length by 1 + t²/4.</summary>
    [Fact]
    public void Forward_steps_on_a_skew_map_grow_as_its_largest_eigenvalue_says()
    {
        PepProblem problem = PepModel.Parse("""
            operator A : skew_linear(1)
            x = point()
            assume sqnorm(x) <= 1
            for k in 1..26 { x = x - A(x) / 2 }
            maximize sqnorm(x)
            """).Build();
        Assert.NotNull(PolynomialBasis.Find(QuestionOf(problem)));
        AssertBound(Certifier.Certify(problem), Math.Pow(1.25, 26));
    }

    [Fact]
    public void A_function_that_need_not_be_quadratic_has_no_polynomial_basis() =>
        Assert.Null(PolynomialBasis.Find(QuestionOf(Models.Shipped("gradient-descent", 5))));

    [Fact]
    public void Summed_subgradients_give_the_bound_of_the_separate_ones()
    {
        PepProblem problem = Models.Shipped("follow-the-leader", 12);
        Assert.NotNull(SummedCalls.Find(QuestionOf(problem)));
        // The search for an exact proof has the question as it stands.
        double separate = Certifier.Certify(problem, new() { Exact = true }).Upper.Value;
        AssertBound(Certifier.Certify(problem), separate);
    }

    [Fact]
    public void Triples_that_come_in_when_violated_give_the_bound_of_all_triples()
    {
        PepProblem problem = Models.Shipped("optimistic-gradient", 4, ("refined", 1));
        Assert.NotNull(LazyTriples.Find(QuestionOf(problem)));
        double all = Certifier.Certify(problem, new() { Constraints = ConstraintChoice.All }).Upper.Value;
        double none = Certifier.Certify(Models.Shipped("optimistic-gradient", 4)).Upper.Value;
        Assert.True(all < 0.999 * none);
        AssertBound(Certifier.Certify(problem), all);
    }

    /// <summary>The rate is that of Van Scoy, Freeman and Lynch.</summary>
    [Fact]
    public void A_long_run_with_irrational_steps_keeps_its_worst_case_when_its_numbers_are_cut()
    {
        PepProblem problem = Models.Shipped("triple-momentum", 40);
        Assert.NotNull(ShortNumbers.Find(QuestionOf(problem)));
        Assert.Null(ShortNumbers.Find(QuestionOf(Models.Shipped("gradient-descent", 40))));
        CertifyResult result = Certifier.Certify(problem);
        Assert.True(result.IsTight);
        AssertBound(result, 5 * Math.Pow(1 - Math.Sqrt(0.1), 80));
    }

    [Fact]
    public void Cutting_keeps_each_entry_to_many_digits_and_two_weights_summing_to_one()
    {
        Rational weight = new Rational(1, 3) + Rational.Pow(3, -2600), tiny = Rational.Pow(10, -110);
        RationalVector cut = ShortNumbers.Of(RationalVector.From([(0, weight), (1, 1 - weight), (2, tiny)]));
        Assert.InRange(cut.Denominator.GetBitLength(), 300, 1000);
        Assert.Equal(1, cut[0] + cut[1]);
        Assert.True(Rational.Abs(cut[2] / tiny - 1) < Rational.Pow(10, -100));
    }

    private static Question QuestionOf(PepProblem problem) =>
        Coincidences.Reduce(Question.Of(problem, problem.BuildConditions()), default).Question;

    private static void AssertBound(CertifyResult result, double expected)
    {
        Assert.InRange(result.CertifiedBound.Value.ToDouble() / expected, 1 - 1e-6, 1 + 2e-6);
        Assert.True(CertificateChecker.Verify(Evidence.FromJson(result.Evidence.ToJson())).IsValid);
    }
}
