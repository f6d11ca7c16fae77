using PepLab.Analysis.Formulation;
using PepLab.Analysis.Members;
using PepLab.Modeling;

namespace PepLab.Analysis.Tests;

/// <summary>Models on which a numerical stage is easily led astray.</summary>
public class SolvingTests
{
    /// <summary>With f = 0 and g = c·|x|, the iterate moves by c·(N² + 7N)/8, and the best c gives 2/(N² + 7N).</summary>
    [Fact]
    public void The_simple_run_finds_a_harm_that_the_second_oracle_does_better_than_the_first()
    {
        PepProblem problem = Models.Shipped("fista", 8);
        var gramProblem = GramProblem.Of(problem, problem.BuildConditions());
        SimpleRun run = SimpleInstances.Best(gramProblem, [.. Enumerable.Repeat(1.0, gramProblem.Order)], default);
        Assert.Equal(2.0 / (64 + 56), run.Outcome.Measure, 1e-9);
    }

    /// <summary>Some of its free scalars only widen a slack, and the barrier drives them on.</summary>
    [Fact]
    public void A_pooled_run_closes_although_free_scalars_are_unbounded() =>
        Assert.True(Certifier.Certify(Models.Shipped("halpern-inconsistent", 30)).IsTight);

    [Fact]
    public void ADMM_needs_few_steps_where_most_inequalities_are_tight()
    {
        var steps = new StepCounter();
        var options = new CertifyOptions { Solver = SolverChoice.Admm, Tolerance = 1e-4, UseHints = false, Progress = steps };
        CertifyResult result = Certifier.Certify(Models.Shipped("gradient-descent", 40), options);
        Assert.InRange(result.CertifiedBound.Value.ToDouble() / Models.Known("gradient-descent", 40), 1, 1 + 1e-4);
        Assert.InRange(steps.Count, 10, 2000);
    }

    /// <summary>ADMM reports every tenth step.</summary>
    private sealed class StepCounter : IProgress<CertifyProgress>
    {
        public int Count { get; private set; }

        public void Report(CertifyProgress value) => Count += value.Stage.StartsWith("Solving", StringComparison.Ordinal) ? 10 : 0;
    }
}
