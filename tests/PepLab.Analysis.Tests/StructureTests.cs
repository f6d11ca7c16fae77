using PepLab.Analysis.Formulation;
using PepLab.Analysis.Reduction;
using PepLab.Modeling;
using PepLab.Proofs;

namespace PepLab.Analysis.Tests;

/// <summary>The short cuts that a model's structure allows give the verdicts of the general route.</summary>
public class StructureTests
{
    /// <summary>
    /// With the dual start outside the adjoint's inputs, a norm other than 1, and a saddle point by assumption.
    /// </summary>
    private const string PrimalDual = """
        function f : FIRST
        function h : SECOND
        operator K : linear(L = 3/2)
        xs = point()
        ys = point()
        assume -adjoint(K, ys) in grad(f, xs)
        assume K(xs) in grad(h, ys)
        x = point()
        y = point()
        assume sqnorm(x - xs) + sqnorm(y - ys) <= 1
        for k in 1..6 {
          next = prox(h, 0.6, y + 0.6 * K(x))
          x = prox(f, 0.5, x - 0.5 * adjoint(K, 2 * next - y))
          y = next
        }
        maximize f(x) + dot(K(x), ys) - h(ys) - (f(xs) + dot(K(xs), y) - h(y))
        """;

    [Theory]
    [InlineData("convex()", "convex()")]
    [InlineData("smooth_convex(1)", "strongly_convex(1/10)")]
    [InlineData("convex()", "smooth_convex(1)")]
    public void An_eliminated_operator_gives_the_worst_case_of_its_conditions(string first, string second)
    {
        PepProblem problem = PrimalDualWith(first, second);
        Assert.NotNull(EliminationOf(problem));
        // Only the general route looks for exact proofs, and without a claim it has none to look for.
        double general = Certifier.Certify(problem, new() { Exact = true }).Upper.Value;
        AssertTight(Certifier.Certify(problem), general);
    }

    [Fact]
    public void An_operator_stays_where_both_spaces_read_its_squared_outputs() =>
        Assert.Null(EliminationOf(PrimalDualWith("smooth_convex(1)", "smooth_convex(1)")));

    [Fact]
    public void An_operator_stays_where_an_inner_product_joins_its_spaces() =>
        Assert.Null(EliminationOf(PepModel.Parse(Text("convex()", "convex()") + " + dot(x - xs, y - ys)").Build()));

    [Fact]
    public void Accelerated_primal_dual_steps_attain_Kims_bound() =>
        AssertTight(Certifier.Certify(Models.Shipped("pdhg-residual", 25)), 1.0 / 25 / 25);

    [Fact]
    public void Two_long_runs_contract_as_Giselsson_and_Boyd_proved() =>
        AssertTight(Certifier.Certify(Models.Shipped("douglas-rachford-contraction", 25)), Math.Pow(1 / 1.3, 50));

    [Fact]
    public void One_run_has_no_pairs_across_runs()
    {
        PepProblem problem = Models.Shipped("extragradient", 5);
        Assert.Empty(CallStructure.AcrossRuns(GramProblem.Of(problem, problem.BuildConditions())));
    }

    [Theory]
    [InlineData("fista", 15)]
    [InlineData("frank-wolfe", 14)]
    public void Pairs_that_are_found_within_a_run_give_the_value_of_all_pairs(string name, int n)
    {
        PepProblem problem = Models.Shipped(name, n);
        double all = Certifier.Certify(problem, new() { Constraints = ConstraintChoice.All }).Upper.Value;
        AssertTight(Certifier.Certify(problem), all);
    }

    [Theory]
    [InlineData("cyclic-coordinate-descent", 12)]
    [InlineData("optimistic-gradient", 14)]
    [InlineData("past-extragradient", 10)]
    public void Necessary_conditions_that_are_taken_as_needed_give_the_bound_of_all(string name, int n)
    {
        PepProblem problem = Models.Shipped(name, n);
        double all = Certifier.Certify(problem, new() { Constraints = ConstraintChoice.All }).Upper.Value;
        Assert.InRange(Certifier.Certify(problem).CertifiedBound.Value.ToDouble() / all, 1 - 1e-6, 1 + 2e-6);
    }

    [Fact]
    public void A_program_with_more_pairs_leaves_the_first_as_it_was()
    {
        PepProblem problem = Models.Shipped("gradient-descent", 3);
        var first = new ExactProgram(GramProblem.Of(problem, problem.BuildConditions()));
        int rows = first.Rows.Count;
        ExactProgram wider = first.With([new(0, 1, 2)]);
        Assert.Equal((rows, rows + 1), (first.Rows.Count, wider.Rows.Count));
        Assert.Equal((false, true), (first.HasPair(0, 1, 2), wider.HasPair(0, 1, 2)));
    }

    private static string Text(string first, string second) =>
        PrimalDual.Replace("FIRST", first).Replace("SECOND", second);

    private static PepProblem PrimalDualWith(string first, string second) => PepModel.Parse(Text(first, second)).Build();

    private static OperatorElimination EliminationOf(PepProblem problem) =>
        OperatorElimination.Find(ForcedZeroPoints.Reduce(GramProblem.Of(problem, problem.BuildConditions()), default).GramProblem);

    private static void AssertTight(CertifyResult result, double expected)
    {
        Assert.True(result.IsTight);
        Assert.InRange(result.CertifiedBound.Value.ToDouble() / expected, 1 - 1e-6, 1 + 1e-6);
        Assert.True(CertificateChecker.Verify(Evidence.FromJson(result.Evidence.ToJson())).IsValid);
    }
}
