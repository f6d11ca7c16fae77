using PepLab.Analysis.Formulation;
using PepLab.Analysis.Reduction;
using PepLab.Analysis.Solving;
using PepLab.Modeling;

namespace PepLab.Analysis.Judging;

/// <summary>
/// Chooses the form in which a Gram problem is solved: as it stands, or after a presolve. Where the first choice leaves
/// the matter open, the other is its remedy.
/// </summary>
internal sealed class PresolveChoice(
    EvidenceChecker checker, GramProblem gramProblem, CertifyOptions options, SolverRunner runner)
{
    /// <summary>
    /// A bound that lies above every instance by this share of itself is more than the last digits' matter.
    /// </summary>
    private const double DoubtfulGap = 1e-2;

    /// <summary>Rounds of new triples that may pass without lowering the bound.</summary>
    private const int Patience = 4;

    private readonly Lazy<PolynomialBasis?> polynomials = new(() => PolynomialBasis.Find(gramProblem));
    private Findings findings = new();

    /// <summary>
    /// A presolve lengthens the multipliers, and may lose instances. So hints, exact proofs and small problems, which
    /// get an exact proof unasked, have the Gram problem as it stands first.
    /// </summary>
    private bool WantsOwnConditions =>
        options is { Exact: true } or { FindWorstCase: true } || (options.UseHints && checker.Problem.Hints.Count > 0);

    private bool MayLeaveOutConditions => options.Constraints != ConstraintChoice.All && !WantsOwnConditions;

    public Findings Follow()
    {
        if (options.Constraints == ConstraintChoice.Chain)
        {
            return RunOn(presolve: null);
        }
        IPresolve? first = FirstPresolve();
        findings = first switch
        {
            null => RunOn(presolve: null),
            LazyTriples triples => runner.Log.Run(first.Name, () => WithTriples(triples)),
            _ => runner.Log.Run(first.Name, () => RunOn(first)),
        };
        PlanStep remedy = first is null
            ? new(StepName.PolynomialBasis, MayBeIllConditioned, () => Retry(polynomials.Value))
            : new(StepName.WithoutPresolve, () => LeavesOpen(first), () => Retry(presolve: null));
        runner.Log.Follow([remedy], until: () => false);
        return findings;
    }

    private IPresolve? FirstPresolve()
    {
        if (WantsOwnConditions)
        {
            return null;
        }
        IPresolve? triples = MayLeaveOutConditions ? LazyTriples.Find(gramProblem) : null;
        if (triples is not null || gramProblem.Order <= SizeLimits.SmallOrder)
        {
            return triples ?? (checker.Problem.IsRounded ? polynomials.Value : null);
        }
        return OperatorElimination.Find(gramProblem)
            ?? polynomials.Value
            ?? (MayLeaveOutConditions ? SummedCalls.Find(gramProblem) : null)
            ?? (IPresolve?)ShortNumbers.Find(gramProblem);
    }

    /// <summary>
    /// In an ill-conditioned basis, a solver can stall at a wrong value with small residuals. No instance then comes
    /// near it.
    /// </summary>
    private bool MayBeIllConditioned()
    {
        bool isFarAboveInstances =
            findings is { Proof.Bound: var bound, Attainment.Value: var attained, Optimum.ZeroScale: null }
            && attained.ToDouble() < bound.ToDouble() - DoubtfulGap * Math.Abs(bound.ToDouble());
        bool isInDoubt = runner.Used == SolverChoice.Ipm && (!findings.IsSettled || isFarAboveInstances);
        return isInDoubt && polynomials.Value is not null && runner.HasTime();
    }

    /// <summary>
    /// Whether a presolve gave no bound, or one above the claim and no instance that could decide it.
    /// </summary>
    private bool LeavesOpen(IPresolve presolve)
    {
        bool isAboveClaim = checker.Problem.ClaimedBound is Rational claim
            && findings.Proof?.Bound > claim + Rational.FromDouble(options.Tolerance) * Rational.Abs(claim);
        return (!findings.IsSettled || (isAboveClaim && !presolve.HasInstances)) && runner.HasTime();
    }

    private void Retry(IPresolve? presolve) => findings = findings.With(RunOn(presolve));

    private Findings WithTriples(LazyTriples triples)
    {
        (Findings best, double? lowerThan, int idleRounds) = (new(), null, 0);
        ConstraintGeneration.Run(_ => RunOn(triples), AddViolated, runner.Log);
        return best;

        bool AddViolated(Findings last)
        {
            best = best.With(last);
            if (last.Optimum is not ScaledSolution solved)
            {
                return false;
            }
            double allowance = options.Tolerance * solved.Magnitude;
            (idleRounds, lowerThan) = (solved.Upper >= lowerThan ? idleRounds + 1 : 0, solved.Upper - allowance);
            LazyTriples? wider =
                idleRounds < Patience ? triples.Widened(solved.Instance, solved.Program.GramProblem, allowance) : null;
            triples = wider ?? triples;
            return wider is not null && runner.HasTime();
        }
    }

    private Findings RunOn(IPresolve? presolve) => CertifyRun.Run(checker, gramProblem, presolve, options, runner);
}
