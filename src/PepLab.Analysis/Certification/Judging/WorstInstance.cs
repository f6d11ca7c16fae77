using PepLab.Analysis.Formulation;
using PepLab.Analysis.Instances;
using PepLab.Analysis.Reduction;
using PepLab.Analysis.Scaling;
using PepLab.Analysis.Solving;
using PepLab.Modeling;
using PepLab.Proofs.Instances;

namespace PepLab.Analysis.Judging;

/// <summary>Looks for an exact instance whose measure comes near the bound.</summary>
internal sealed class WorstInstance(Referee referee, Groundwork start, CertifyOptions options, SolverRunner runner)
{
    /// <summary>Runs that may drift get an instance from the solver only up to this many pairs.</summary>
    private const int PairsOfShortRuns = 750;

    private PepProblem Problem => referee.Problem;

    /// <summary>
    /// The worst instance that can be made exact: a simple member's run where that is bad enough, and otherwise the
    /// solver's.
    /// </summary>
    public Attainment? Find(Findings findings)
    {
        if (findings.Curve is { KeptPairs: null } curve)
        {
            return Problem.ClaimedBound is Rational claim
                ? CurvePoints.Above(curve, claim + Rational.Abs(claim) + 1, referee.Check)
                : null;
        }
        Attainment? best = start.SimpleInstance;
        if (findings.Optimum is not Solved solved)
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
            best = Worse(best, referee.Check(CurvePoints.Zero(Problem)));
        }
        // The other pairs hold only far out along the drift, where a solver loses its digits unless the runs are short.
        bool isOutOfReach = start.RunsDrift && start.Program.Question.PairCount > PairsOfShortRuns;
        isOutOfReach |= start.Presolve is { HasInstances: false };
        // The solver's instance says nothing of the pairs that a narrowed working set lacks.
        isOutOfReach |= findings.Attempt!.Relaxation
            is { HoldsForAllPairs: false, Solved: { IsTracked: false, Face.IsNarrowed: true } };
        isOutOfReach |= !NeedsInstance(top) && IsLargeWithoutInterior(solved);
        if (best?.Value >= goal || isOutOfReach || !solved.IsNearOptimum || !runner.HasTime())
        {
            return best;
        }
        Study study = findings.Attempt!.Study;
        solved = solved with { Inner = solved.Inner ?? findings.Attempt.Relaxation.Solved?.Inner };
        Attainment? rounded =
            InstanceFinder.Find(study, solved, goal, found => referee.Check(start.Presolve?.Lift(found) ?? found));
        best = Worse(best, rounded ?? FindWithoutInterior(study, goal));
        if (!options.FindWorstCase || options.WorstCaseShape == WorstCaseShape.Any || best is null)
        {
            return best;
        }
        Rational level = best.Value >= goal ? goal : best.Value - (top - goal);
        bool lowersDimension = options.WorstCaseShape == WorstCaseShape.LowDimension;
        return (lowersDimension ? LowRankFinder.Find(study, solved, level, referee.Check) : null)
            ?? InstanceFinder.FindModerate(study, solved, level, referee.Check)
            ?? best;
    }

    /// <summary>
    /// On a face that only the solver could find, the instances run off to infinity, and one near the bound takes many
    /// solves and more digits than a large problem can afford.
    /// </summary>
    private static bool IsLargeWithoutInterior(Solved solved) =>
        solved.Program.Rows.Count > WorkingSetSolver.AffordablePairs
        && solved.Face.IsNarrowed
        && !solved.Face.HasCoordinatesOf(Face.Structural(solved.Program, solved.Frame.PivotSizes));

    /// <summary>Whether one was asked for, or could refute the claim.</summary>
    private bool NeedsInstance(Rational bound) => options.FindWorstCase || Problem.ClaimedBound < bound;

    private Attainment? FindWithoutInterior(Study study, Rational goal)
    {
        if (HiddenEqualities.State(study, Question.Of(Problem, referee.Conditions)) is not ExactProgram thin)
        {
            return null;
        }
        var frame = new Frame(thin.Question, UnitGuess.BasisSizes(thin));
        Solved? solved = WorkingSetSolver.Solve(study with { Attained = null }, thin, frame, mayGrow: false).Solved;
        return solved is { IsNearOptimum: true } ? InstanceFinder.Find(study, solved, goal, referee.Check) : null;
    }

    public static Attainment? Worse(Attainment? first, Attainment? second) =>
        first is null || second?.Value > first.Value ? second : first;
}
