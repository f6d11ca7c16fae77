using System.Numerics;
using PepLab.Analysis.Algebra;
using PepLab.Analysis.Formulation;
using PepLab.Analysis.Instances;
using PepLab.Analysis.Judging;
using PepLab.Analysis.Rounding;
using PepLab.Analysis.Scaling;
using PepLab.Analysis.Solving;
using PepLab.Modeling;
using PepLab.Proofs.Instances;

namespace PepLab.Analysis.Tests;

/// <summary>Each stage by itself, where no remedy of a later one can cover for it.</summary>
public class StageTests
{
    [Fact]
    public void Constraint_generation_reaches_the_value_of_all_pairs_from_a_set_that_misses_it()
    {
        var stage = new Stage(Models.Shipped("optimistic-gradient", 8));
        double first = stage.Solve(ConstraintChoice.Auto, mayGrow: false).Solved.Upper;
        double all = stage.Solve(ConstraintChoice.All, mayGrow: false).Solved.Upper;
        Relaxation grown = stage.Solve(ConstraintChoice.Auto, mayGrow: true);
        Assert.True(first > 1.001 * all);
        Assert.True(grown.HoldsForAllPairs);
        Assert.Equal(1, grown.Solved.Upper / all, 1e-6);
    }

    [Fact]
    public void The_loop_of_constraint_generation_says_whether_it_ran_out_of_rounds()
    {
        var log = new StepLog();
        Assert.Equal((3, true), ConstraintGeneration.Run(round => round, last => last < 3, log));
        Assert.Equal(3, log.Records.Count);
        Assert.Equal((1, false), ConstraintGeneration.Run(round => round, last => last < 3, log: null, maxRounds: 2));
    }

    [Fact]
    public void The_guessed_units_follow_a_change_of_units()
    {
        // With L = 10⁶, every gradient is that much longer beside the start.
        double[] Spread(Rational smoothness)
        {
            var stage = new Stage(Models.Shipped("gradient-descent", 4, ("L", smoothness)));
            double[] sizes = UnitGuess.BasisSizes(stage.Program(ConstraintChoice.Auto));
            return [sizes[0], sizes[^1]];
        }

        (double[] plain, double[] steep) = (Spread(1), Spread(1_000_000));
        Assert.Equal(1, steep[0] / plain[0], 0.01);
        Assert.Equal(1, steep[1] / plain[1] / 1e6, 0.01);
    }

    [Fact]
    public void Rescaling_resolves_a_worst_case_far_below_the_guessed_units()
    {
        // Each step of length 1/L shrinks the distance by 1 − μ/L.
        var stage = new Stage(Models.Shipped("gradient-contraction", 6, ("mu", new Rational(9, 10))));
        Assert.Equal(1, stage.Solve(ConstraintChoice.All, mayGrow: false).Solved.Upper / 1e-12, 1e-5);
        Assert.Contains(stage.Context.Log.Records, step => step.Name == StepName.Rescale);
    }

    [Theory]
    [InlineData("gradient-descent")]
    [InlineData("ppm")]
    public void Rounding_gives_a_checked_bound_just_above_the_optimum_without_another_solve(string name)
    {
        var stage = new Stage(Models.Shipped(name, 5));
        ScaledSolution solved = stage.Solve(ConstraintChoice.All, mayGrow: false).Solved;
        int before = stage.Context.Log.Records.Count;
        Rounded rounded = BoundRounder.Prove(stage.Context, solved, known: null);
        Assert.True(rounded.IsNearEstimate);
        Assert.InRange(rounded.Proof.Bound.ToDouble() / Models.Known(name, 5), 1, 1 + 1e-6);
        Assert.Equal(before, stage.Context.Log.Records.Count);
    }

    [Theory]
    [InlineData("gradient-descent")]
    [InlineData("ppm")]
    public void The_solvers_worst_case_becomes_a_checked_instance_just_below_the_optimum(string name)
    {
        var stage = new Stage(Models.Shipped(name, 5));
        ScaledSolution solved = stage.Solve(ConstraintChoice.All, mayGrow: false).Solved;
        var goal = Rational.FromDouble(Models.Known(name, 5) * (1 - 1e-6));
        Attainment found = InstanceFinder.Find(stage.Context, solved, goal, stage.Checker.Check);
        Assert.InRange(found.Value.ToDouble() / Models.Known(name, 5), 1 - 1e-6, 1);
    }

    [Fact]
    public void Facial_reduction_finds_the_point_that_Cauchy_and_Schwarz_force_to_vanish()
    {
        var stage = new Stage(PepModel.Parse(
            "x = point(); y = point(); assume sqnorm(x) <= 1; assume sqnorm(y) <= 4; assume dot(x, y) >= 2; maximize sqnorm(x)").Build());
        ExactProgram program = stage.Program(ConstraintChoice.All);
        var scaled = ScaledProgram.ForFeasibility(program, new(program.GramProblem, [1, 2]));
        DeepestPoint deepest = DeepestPoint.OfPoints(stage.Context, scaled, size: 100);
        Assert.False(deepest.IsInterior);
        var dual = SolutionSupport.OfDual(deepest);
        Assert.Equal(3, dual.Rows.Length);
        RationalVector zero = Assert.Single(FacialReduction.ZeroPoints(scaled, dual));
        Assert.Equal(-2, zero[0] / zero[1]);
    }

    [Fact]
    public void The_simplest_fraction_of_an_interval_is_the_one_that_trying_every_denominator_finds()
    {
        var random = new Random(1);
        for (int choice = 0; choice < 500; choice++)
        {
            Rational low = new(random.Next(-3000, 3000), random.Next(1, 400));
            Rational high = low + new Rational(random.Next(0, 30), random.Next(1, 2000));
            BigInteger least = Enumerable.Range(1, 400).First(q => (high * q).Floor() >= low * q);
            Rational found = Fractions.Simplest(low, high);
            Assert.True(low <= found && found <= high);
            Assert.Equal(least, found.Denominator);
        }
    }

    [Fact]
    public void A_convergent_is_the_fraction_that_a_number_stands_for()
    {
        Assert.Equal(new Rational(333, 106), Fractions.Convergent(Math.PI, 1e-3));
        Assert.Equal(new Rational(201, 64), Fractions.Near(Rational.FromDouble(Math.PI), 1e-3));
    }

    private sealed class Stage
    {
        private readonly GramProblem gramProblem;

        public Stage(PepProblem problem)
        {
            ConditionSet conditions = problem.BuildConditions();
            var runner = new SolverRunner(new(), CancellationToken.None);
            gramProblem = GramProblem.Of(problem, conditions);
            Checker = new(problem, conditions, [], runner);
            Context = new(runner, Checker.Accepts);
        }

        public EvidenceChecker Checker { get; }

        public SolveContext Context { get; }

        public ExactProgram Program(ConstraintChoice choice) => Context.Runner.FirstProgram(gramProblem, choice);

        public Relaxation Solve(ConstraintChoice choice, bool mayGrow)
        {
            ExactProgram program = Program(choice);
            return WorkingSetSolver.Solve(Context, program, new(gramProblem, UnitGuess.BasisSizes(program)), mayGrow);
        }
    }
}
