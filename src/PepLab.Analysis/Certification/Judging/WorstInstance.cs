using PepLab.Analysis.Formulation;
using PepLab.Analysis.Instances;
using PepLab.Analysis.Reduction;
using PepLab.Analysis.Scaling;
using PepLab.Analysis.Solving;
using PepLab.Modeling;
using PepLab.Proofs.Instances;

namespace PepLab.Analysis.Judging;

/// <summary>Looks for an exact instance whose measure comes near the bound.</summary>
internal sealed class WorstInstance(
    EvidenceChecker checker, InitialGuess start, CertifyOptions options, SolverRunner runner)
{
    private PepProblem Problem => checker.Problem;

    /// <summary>
    /// The worst instance that can be made exact: a simple member's run where that is bad enough, and otherwise the
    /// solver's.
    /// </summary>
    public Attainment? Find(Findings findings)
    {
        if (findings.Curve is { KeptPairs: null } curve)
        {
            return Problem.ClaimedBound is Rational claim
                ? CurvePoints.Above(curve, claim + Rational.Abs(claim) + 1, checker.Check)
                : null;
        }
        Attainment? best = start.SimpleInstance;
        if (findings.Optimum is not ScaledSolution solved)
        {
            return best;
        }
        Rational top = findings.Proof?.Bound ?? Rational.FromDouble(solved.Upper);
        Rational goal =
            top
            - Rational.FromDouble(options.Tolerance)
                * (solved.ZeroScale is double scale ? Rational.FromDouble(scale) : Rational.Abs(top));
        if (!(best?.Value >= top) && solved.ZeroScale is not null && start.Program.ZeroIsFeasible)
        {
            best = Worse(best, checker.Check(CurvePoints.Zero(Problem)));
        }
        // The other pairs hold only far out along the drift, where a solver loses its digits unless the runs are short.
        bool isOutOfReach = start.RunsDrift && start.Program.GramProblem.PairCount > SizeLimits.CheapPairs;
        isOutOfReach |= start.Presolve is { HasInstances: false };
        // The solver's instance says nothing of the pairs that a narrowed working set lacks.
        isOutOfReach |= findings.Attempt!.Relaxation
            is { HoldsForAllPairs: false, Solved: { IsTracked: false, Face.IsNarrowed: true } };
        isOutOfReach |= !NeedsInstance(top) && IsLargeWithoutInterior(solved);
        if (best?.Value >= goal || isOutOfReach || !solved.IsNearOptimum || !runner.HasTime())
        {
            return best;
        }
        ScaledSolution? inner = solved.Inner ?? findings.Attempt.Relaxation.Solved?.Inner;
        return FromSolver(findings.Attempt.Context, solved with { Inner = inner }, best, top, goal);
    }

    /// <param name="context">How to solve.</param>
    /// <param name="solved">The optimum.</param>
    /// <param name="known">The worst instance so far.</param>
    /// <param name="top">The bound.</param>
    /// <param name="goal">A measure that is within the tolerance of it.</param>
    private Attainment? FromSolver(
        SolveContext context, ScaledSolution solved, Attainment? known, Rational top, Rational goal)
    {
        (Attainment? rounded, Attainment? simple) = (null, null);
        PlanStep[] plan =
        [
            new(StepName.Instance, () => true, () => rounded = InstanceFinder.Find(context, solved, goal, CheckLifted)),
            new(StepName.HiddenEqualities, MayLackInterior, () => rounded = FindWithoutInterior(context, goal)),
            new(StepName.LowRank, WantsLowRank, FindLowRank),
            new(StepName.ShortPoints, WantsSimple, FindShortPoints),
        ];
        runner.Log.Follow(plan, until: () => simple is not null);
        return simple ?? Best();

        Attainment? Best() => Worse(known, rounded);

        // Every pair takes part in the search for hidden equalities.
        bool MayLackInterior() =>
            rounded is null && checker.Conditions.Families.Sum(family => family.Count) <= SizeLimits.AffordablePairs;

        bool WantsSimple() =>
            options is { FindWorstCase: true, WorstCaseShape: not WorstCaseShape.Any } && Best() is not null;

        bool WantsLowRank() => WantsSimple() && options.WorstCaseShape == WorstCaseShape.LowDimension;

        void FindLowRank() => simple = LowRankFinder.Find(context, solved, Level(), checker.Check);

        void FindShortPoints() => simple = InstanceFinder.FindModerate(context, solved, Level(), checker.Check);

        Rational Level() => Best()!.Value >= goal ? goal : Best()!.Value - (top - goal);
    }

    private Attainment? CheckLifted(Instance instance) => checker.Check(start.Presolve?.Lift(instance) ?? instance);

    /// <summary>
    /// On a face that only the solver could find, the instances run off to infinity, and one near the bound takes many
    /// solves and more digits than a large problem can afford.
    /// </summary>
    private static bool IsLargeWithoutInterior(ScaledSolution solved) =>
        solved.Program.Rows.Count > SizeLimits.AffordablePairs
        && solved.Face.IsNarrowed
        && !solved.Face.HasCoordinatesOf(Face.Structural(solved.Program, solved.Scaling.PivotSizes));

    /// <summary>Whether one was asked for, or could refute the claim.</summary>
    private bool NeedsInstance(Rational bound) => options.FindWorstCase || Problem.ClaimedBound < bound;

    private Attainment? FindWithoutInterior(SolveContext context, Rational goal)
    {
        if (HiddenEqualities.State(context, GramProblem.Of(Problem, checker.Conditions)) is not ExactProgram thin)
        {
            return null;
        }
        var scaling = new ProgramScaling(thin.GramProblem, UnitGuess.BasisSizes(thin));
        ScaledSolution? solved =
            WorkingSetSolver.Solve(context with { Attained = null }, thin, scaling, mayGrow: false).Solved;
        return solved is { IsNearOptimum: true } ? InstanceFinder.Find(context, solved, goal, checker.Check) : null;
    }

    public static Attainment? Worse(Attainment? first, Attainment? second) =>
        first is null || second?.Value > first.Value ? second : first;
}
