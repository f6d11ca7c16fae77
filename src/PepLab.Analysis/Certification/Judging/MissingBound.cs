using PepLab.Analysis.Formulation;
using PepLab.Analysis.Instances;
using PepLab.Analysis.Rounding;
using PepLab.Analysis.Solving;
using PepLab.Proofs;
using PepLab.Proofs.Instances;

namespace PepLab.Analysis.Judging;

/// <summary>Looks for the exact evidence that a problem has no bound: a contradiction, or a curve.</summary>
internal sealed class MissingBound(EvidenceChecker checker, InitialGuess start, SolverRunner runner)
{
    /// <summary>The contradiction or the curve, once there is one.</summary>
    public Findings Found { get; private set; } = new();

    /// <summary>
    /// A real member that no assumption keeps from being scaled up settles the matter without a solver.
    /// </summary>
    public bool HasSimpleRay =>
        start is { Simple.Outcome: { IsCapped: false, Measure: > 0 }, SimpleInstance: not null };

    public bool MayBeInfeasible() => start.SimpleInstance is null && !start.Program.ZeroIsFeasible && runner.HasTime();

    public void CheckSimpleRay()
    {
        Instance run = start.SimpleInstance!.Instance;
        var ray = new Curve(run.Coordinates, [new(0, run.Metric, run.Values), new(1, run.Metric, run.Values)]);
        if (checker.Accepts(ray) && !checker.RestsOnRounding(ray))
        {
            Found = new() { Curve = ray };
        }
    }

    public void FindContradiction()
    {
        if (ContradictionFinder.Find(runner, start.Program, start.Guessed, checker.IsContradiction) is Combination sum)
        {
            Found = checker.RestsOnRounding(sum) ? new() { IsBlurredByRounding = true } : new() { Contradiction = sum };
        }
    }

    /// <summary>
    /// A curve has to meet every pair, so it is looked for on all of them where they are not too many.
    /// </summary>
    public void FindCurve(BoundAttempt attempt)
    {
        ExactProgram widest = attempt.Relaxation.Program.For(attempt.Relaxation.Program.GramProblem);
        if (!start.IsChain && widest.GramProblem.PairCount <= SizeLimits.PairsToBuild)
        {
            WorkingSet.AddAll(widest, runner.Cancellation);
        }
        string[]? kept = start.IsChain ? [.. widest.Pairs.Select(NameOf)] : null;
        Curve? curve =
            CurveFinder.Candidates(attempt.Context, widest, attempt.Relaxation.Scaling with { Learned = null })
            .Select(candidate => candidate with { KeptPairs = kept })
            .FirstOrDefault(checker.Accepts);
        if (curve is not null)
        {
            Found = checker.RestsOnRounding(curve) ? new() { IsBlurredByRounding = true } : new() { Curve = curve };
        }
    }

    private string NameOf(Pair pair) => checker.Conditions.Families[pair.Family].At(pair.First, pair.Second).Name;
}
