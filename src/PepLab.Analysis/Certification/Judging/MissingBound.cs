using PepLab.Analysis.Formulation;
using PepLab.Analysis.Instances;
using PepLab.Analysis.Rounding;
using PepLab.Analysis.Solving;
using PepLab.Proofs;
using PepLab.Proofs.Instances;

namespace PepLab.Analysis.Judging;

/// <summary>Looks for the exact evidence that a problem has no bound: a contradiction, or a curve.</summary>
internal sealed class MissingBound(Referee referee, Groundwork start, SolverRunner runner)
{
    /// <summary>A curve has to meet every pair, so it is looked for on all of them, up to this many.</summary>
    private const int PairsForCurve = 6000;

    /// <summary>
    /// A real member that no assumption keeps from being scaled up settles the matter without a solver.
    /// </summary>
    public Findings? FromSimpleRay()
    {
        if (start.Simple is not { Outcome: { IsCapped: false, Measure: > 0 } }
            || start.SimpleInstance is not { Instance: Instance run })
        {
            return null;
        }
        var ray = new Curve(run.Coordinates, [new(0, run.Metric, run.Values), new(1, run.Metric, run.Values)]);
        return referee.Accepts(ray) && !referee.RestsOnRounding(ray) ? new() { Curve = ray } : null;
    }

    /// <summary>There may be no bound to find: either no instance, or instances of any size.</summary>
    public Findings Explain(Attempt attempt)
    {
        bool mayBeInfeasible = start.SimpleInstance is null && !start.Program.ZeroIsFeasible && runner.HasTime();
        if (mayBeInfeasible
            && ContradictionFinder.Find(runner, start.Program, start.Guessed, referee.IsContradiction)
                is Combination contradiction)
        {
            return referee.RestsOnRounding(contradiction)
                ? new() { IsBlurredByRounding = true }
                : new() { Contradiction = contradiction };
        }
        ExactProgram widest = attempt.Relaxation.Program.For(attempt.Relaxation.Program.Question);
        if (!start.IsChain && widest.Question.PairCount <= PairsForCurve)
        {
            WorkingSet.AddAll(widest, runner.Cancellation);
        }
        if (FindCurve(attempt, widest) is not Curve curve)
        {
            return new();
        }
        return referee.RestsOnRounding(curve) ? new() { IsBlurredByRounding = true } : new() { Curve = curve };
    }

    private Curve? FindCurve(Attempt attempt, ExactProgram widest)
    {
        string[] kept = start.IsChain
            ?
            [
                .. widest.Pairs.Select(pair =>
                    referee.Conditions.Families[pair.Family].At(pair.First, pair.Second).Name),
            ]
            : [];
        IEnumerable<Curve> curves = CurveFinder.Candidates(
            attempt.Study,
            widest,
            attempt.Relaxation.Frame with
            {
                Learned = null,
            });
        return curves
            .Select(curve => start.IsChain ? curve with { KeptPairs = kept } : curve)
            .FirstOrDefault(referee.Accepts);
    }
}
