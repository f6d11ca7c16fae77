using System.Text.RegularExpressions;
using PepLab.Analysis.Formulation;
using PepLab.Analysis.Reduction;
using PepLab.Modeling;
using PepLab.Proofs;

namespace PepLab.Analysis.Tests;

/// <summary>
/// A presolve applies where its structure is, and leaves the worst case as it was. The bound must be its own, lifted
/// back, and not that of a remedy.
/// </summary>
public class PresolveTests
{
    /// <summary>The steps that these tests see run.</summary>
    public static readonly string[] Steps =
        ["operator-elimination", "polynomial-basis", "summed-calls", "short-numbers", "lazy-triples", "without-presolve"];

    /// <summary>Kim's bound 1/N².</summary>
    [Fact]
    public void An_eliminated_operator_gives_a_bound_for_the_model() =>
        AssertBound(Certifier.Certify(Models.Shipped("pdhg-residual", 6)), 1.0 / 36, "operator-elimination");

    [Fact]
    public void An_eliminated_operator_gives_an_instance_of_the_model()
    {
        CertifyResult result = Certifier.Certify(Models.Shipped("pdfp", 6));
        AssertPresolved(result, "operator-elimination");
        Assert.Contains("instance", result.Steps);
        Assert.DoesNotContain("hidden-equalities", result.Steps);
        Assert.True(result.IsTight);
    }

    [Fact]
    public void A_false_claim_is_refuted_without_a_presolve_that_has_no_instances()
    {
        string model = Regex.Replace(BuiltInModels.Find("follow-the-leader").Text, "(?m)^claim .*$", "") + "\nclaim 1";
        CertifyResult result = Certifier.Certify(PepModel.Parse(model).Build(new Dictionary<string, Rational> { ["N"] = 12 }));
        Assert.Equal(["formulate", "summed-calls", "without-presolve"], OuterSteps(result));
        Assert.Equal(ClaimVerdict.Refuted, result.Claim);
    }

    /// <summary>--exact keeps the problem as it stands at first, where the solver stalls far above Young's rate.</summary>
    [Fact]
    public void The_polynomial_basis_is_the_remedy_for_a_bound_far_above_every_instance()
    {
        CertifyResult result = Certifier.Certify(Models.Shipped("chebyshev-steps", 13), new() { Exact = true });
        Assert.Contains("solve", OuterSteps(result));
        Assert.Equal("polynomial-basis", OuterSteps(result).Last());
        Assert.True(result.IsTight);
    }

    [Theory]
    [InlineData(13)]
    [InlineData(26)]
    public void Chebyshev_steps_in_an_unstable_order_attain_Youngs_rate(int n)
    {
        PepProblem problem = Models.Shipped("chebyshev-steps", n);
        CertifyResult result = Certifier.Certify(problem);
        Assert.True(result.IsTight);
        AssertBound(result, Math.Pow(Math.Cosh(n * Math.Acosh(11.0 / 9)), -2), "polynomial-basis");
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
        AssertBound(Certifier.Certify(problem), Math.Pow(1.25, 26), "polynomial-basis");
    }

    [Fact]
    public void A_function_that_need_not_be_quadratic_has_no_polynomial_basis() =>
        Assert.Null(PolynomialBasis.Find(GramProblemOf(Models.Shipped("gradient-descent", 5))));

    [Fact]
    public void Summed_subgradients_give_the_bound_of_the_separate_ones()
    {
        PepProblem problem = Models.Shipped("follow-the-leader", 12);
        // The search for an exact proof has the Gram problem as it stands.
        double separate = Certifier.Certify(problem, new() { Exact = true }).Upper.Value;
        AssertBound(Certifier.Certify(problem), separate, "summed-calls");
    }

    [Fact]
    public void Triples_that_come_in_when_violated_give_the_bound_of_all_triples()
    {
        PepProblem problem = Models.Shipped("optimistic-gradient", 4, ("refined", 1));
        double all = Certifier.Certify(problem, new() { Constraints = ConstraintChoice.All }).Upper.Value;
        double none = Certifier.Certify(Models.Shipped("optimistic-gradient", 4)).Upper.Value;
        Assert.True(all < 0.999 * none);
        AssertBound(Certifier.Certify(problem), all, "lazy-triples");
    }

    /// <summary>The rate is that of Van Scoy, Freeman and Lynch.</summary>
    [Fact]
    public void A_long_run_with_irrational_steps_keeps_its_worst_case_when_its_numbers_are_cut()
    {
        PepProblem problem = Models.Shipped("triple-momentum", 40);
        Assert.Null(ShortNumbers.Find(GramProblemOf(Models.Shipped("gradient-descent", 40))));
        CertifyResult result = Certifier.Certify(problem);
        Assert.True(result.IsTight);
        AssertBound(result, 5 * Math.Pow(1 - Math.Sqrt(0.1), 80), "short-numbers");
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

    private static GramProblem GramProblemOf(PepProblem problem) =>
        ForcedZeroPoints.Reduce(GramProblem.Of(problem, problem.BuildConditions()), default).GramProblem;

    private static IEnumerable<string> OuterSteps(CertifyResult result) =>
        result.StepRecords.Where(step => step.Depth == 0).Select(step => step.Label);

    private static void AssertPresolved(CertifyResult result, string presolve) =>
        Assert.Equal(["formulate", presolve], OuterSteps(result));

    private static void AssertBound(CertifyResult result, double expected, string presolve)
    {
        AssertPresolved(result, presolve);
        Assert.InRange(result.CertifiedBound.Value.ToDouble() / expected, 1 - 1e-6, 1 + 2e-6);
        Assert.True(CertificateChecker.Verify(Evidence.FromJson(result.Evidence.ToJson())).IsValid);
    }
}
