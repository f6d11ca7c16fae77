using PepLab.Analysis.Formulation;
using PepLab.Analysis.Reduction;
using PepLab.Analysis.Rounding;
using PepLab.Analysis.Scaling;
using PepLab.Analysis.Solving;
using PepLab.Modeling;

namespace PepLab.Analysis.Judging;

/// <summary>
/// Takes one form of a problem through the steps of <see cref="Plan"/>, and then looks for an instance. Nothing is kept
/// that the checker refuses.
/// </summary>
internal sealed class CertifyRun
{
    private readonly EvidenceChecker checker;
    private readonly InitialGuess start;
    private readonly CertifyOptions options;
    private readonly SolverRunner runner;
    private readonly BoundSearch search;
    private readonly MissingBound missing;
    private Proof? exactProof;
    private (Proof? Source, Proof? Lifted) lastLifted;

    private CertifyRun(
        EvidenceChecker checker, InitialGuess start, ProgramScaling scaling,
        CertifyOptions options, SolverRunner runner)
    {
        (this.checker, this.start, this.options, this.runner) = (checker, start, options, runner);
        var context = new SolveContext(runner, proof => checker.Accepts(Lift(proof)))
        {
            Attained = start.Simple?.Outcome.Measure,
            KeepsEveryRow = options.Constraints != ConstraintChoice.Auto,
        };
        search = new(context, start.Program, scaling, mayGrow: !start.IsChain && !start.RunsDrift);
        missing = new(checker, start, runner);
    }

    private PlanStep[] Plan =>
    [
        new(StepName.SimpleRay, () => missing.HasSimpleRay, missing.CheckSimpleRay),
        new(StepName.Hints, () => HasHints, () => search.Known = HintedProof()),
        search.Solve,
        search.Round,
        new(StepName.Contradiction, () => LacksBound && missing.MayBeInfeasible(), missing.FindContradiction),
        new(StepName.Curve, () => LacksBound && !missing.Found.IsBlurredByRounding, FindCurve),
        search.Stretch,
        search.DoubleDouble,
        new(StepName.ExactProof, WantsExactProof, FindShortProof),
        new(StepName.NewtonRefinement, () => options.Exact && WantsExactProof(), FindLongProof),
    ];

    private PepProblem Problem => checker.Problem;

    private bool IsPresolved => start.Presolve is not null;

    private bool HasHints => !IsPresolved && options.UseHints && Problem.Hints.Count > 0;

    private bool LacksBound => !IsPresolved && search.Best!.Proof is null;

    /// <summary>After a presolve, why there is no bound is left to a run on the Gram problem as it stands.</summary>
    private bool HasEnded => missing.Found.IsSettled || (IsPresolved && search.Best is { HasMultipliers: false });

    public static Findings Run(
        EvidenceChecker checker, GramProblem gramProblem, IPresolve? presolve,
        CertifyOptions options, SolverRunner runner)
    {
        InitialGuess start = runner.Log.Run(
            StepName.SimpleMembers, () => new InitialGuess(checker, gramProblem, presolve, options, runner));
        ProgramScaling scaling = runner.Log.Run(StepName.Scale, start.FirstScaling);
        Findings findings = new CertifyRun(checker, start, scaling, options, runner).FindBound();
        bool instancesAreReal = checker.Problem.Relaxations.Count == 0 && findings.Contradiction is null;
        if (!instancesAreReal)
        {
            return findings;
        }
        var worst = new WorstInstance(checker, start, options, runner);
        return runner.UnlessOverdue(() => findings with { Attainment = worst.Find(findings) })
            ?? findings with { Attainment = checker.Accepted.Attainment };
    }

    private Findings FindBound()
    {
        runner.Log.Follow(Plan, until: () => HasEnded);
        if (missing.Found.IsSettled)
        {
            return missing.Found;
        }
        Proof? proof = exactProof ?? search.Best!.Proof;
        return missing.Found with { Attempt = search.Best, Proof = proof is null ? null : Lift(proof) };
    }

    /// <summary>
    /// The proof that is kept was nearly always the last to be checked, and lifting it again can be dear.
    /// </summary>
    private Proof Lift(Proof proof)
    {
        if (start.Presolve is IPresolve presolve && !ReferenceEquals(proof, lastLifted.Source))
        {
            lastLifted = (proof, proof with { Combination = presolve.Lift(proof.MeasureWeights, proof.Combination) });
        }
        return lastLifted.Lifted ?? proof;
    }

    private Proof? HintedProof()
    {
        var hints = Problem.Hints.Where(hint => !hint.Value.IsZero).ToDictionary();
        bool leavesChain = start.IsChain && !hints.Keys.All(name => start.Program.Rows.Any(row => row.Name == name));
        return hints.Count > 0 && !leavesChain ? checker.FromHints(hints) : null;
    }

    private void FindCurve() => missing.FindCurve(search.Best!);

    private void FindShortProof() => exactProof = ExactTarget()!.FromShortFractions();

    private void FindLongProof() => exactProof = ExactTarget()!.FromManyDigits();

    private bool WantsExactProof() => exactProof is null && ExactTarget() is not null && runner.HasTime();

    /// <summary>
    /// The search for a proof of the claim itself, or of 0, where the solver's optimum is that number.
    /// </summary>
    private ExactClaim? ExactTarget()
    {
        bool isWanted = options.Exact || start.Program.GramProblem.Order <= SizeLimits.SmallOrder;
        if (search.Best is not { Rounded.Solved: { IsNearOptimum: true } solved } attempt
            || !isWanted
            || IsPresolved
            || Problem.RoundingError > 0)
        {
            return null;
        }
        Rational?[] targets =
            [solved.ZeroScale is null ? null : Rational.Zero, Problem.ClaimedBound - Problem.ClaimError];
        Rational? target = targets.FirstOrDefault(IsOptimum);
        return target is null || attempt.Proof?.Bound <= target ? null : new(attempt.Context, solved, target.Value);

        bool IsOptimum(Rational? value) =>
            value is Rational known
                && Math.Abs(solved.Upper - known.ToDouble()) <= options.Tolerance * solved.Magnitude;
    }
}
