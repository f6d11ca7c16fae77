using PepLab.Analysis.Reduction;
using PepLab.Analysis.Rounding;
using PepLab.Analysis.Solving;
using PepLab.Modeling;

namespace PepLab.Analysis.Judging;

/// <summary>
/// Takes one problem through the stages, in order: formulate, reduce, scale, solve and round. Nothing is kept that the
/// checker refuses.
/// </summary>
internal sealed class Inquiry(Referee referee, Groundwork start, CertifyOptions options, SolverRunner runner)
{
    /// <summary>
    /// Up to this order of the Gram matrix, an exact proof of a tight claim is looked for without being asked.
    /// </summary>
    public const int SmallOrder = 25;

    private readonly MissingBound missing = new(referee, start, runner);
    private readonly WorstInstance worst = new(referee, start, options, runner);

    private (Proof? Source, Proof? Lifted) lastLifted;

    private PepProblem Problem => referee.Problem;

    public Findings Run()
    {
        Findings findings = missing.FromSimpleRay() ?? Solve();
        bool instancesAreReal = Problem.Relaxations.Count == 0 && findings.Contradiction is null;
        if (!instancesAreReal)
        {
            return findings;
        }
        return runner.UnlessOverdue(() => findings with { Attainment = worst.Find(findings) })
            ?? findings with { Attainment = referee.Accepted.Attainment };
    }

    /// <summary>After a presolve, why there is no bound is left to an inquiry into the question as it stands.</summary>
    private Findings Solve()
    {
        var study = new Study(runner, proof => referee.Accepts(Lift(proof)))
        {
            Attained = start.Simple?.Outcome.Measure,
            KeepsEveryRow = options.Constraints != ConstraintChoice.Auto,
        };
        var search = new BoundSearch(study, mayGrow: !start.IsChain && !start.RunsDrift);
        bool isPresolved = start.Presolve is not null;
        Attempt attempt = search.First(start.Program, start.FirstFrame(), isPresolved ? null : HintedProof());
        if (isPresolved && attempt.Rounded is null)
        {
            return new() { Attempt = attempt };
        }
        Findings findings = attempt.Proof is null && !isPresolved ? missing.Explain(attempt) : new();
        if (findings.IsSettled)
        {
            return findings;
        }
        attempt = search.Improve(attempt);
        Proof? proof = (isPresolved ? null : ExactProof(attempt)) ?? attempt.Proof;
        return findings with { Attempt = attempt, Proof = proof is null ? null : Lift(proof) };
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
        if (!options.UseHints || Problem.Hints.Count == 0)
        {
            return null;
        }
        var hints = Problem.Hints.Where(hint => !hint.Value.IsZero).ToDictionary();
        bool leavesChain = start.IsChain && !hints.Keys.All(name => start.Program.Rows.Any(row => row.Name == name));
        return hints.Count > 0 && !leavesChain ? referee.FromHints(hints) : null;
    }

    /// <summary>A proof of the claim itself, or of 0, where the solver's optimum is that number.</summary>
    private Proof? ExactProof(Attempt attempt)
    {
        if (attempt.Rounded?.Solved is not { IsNearOptimum: true } solved
            || Problem.RoundingError > 0
            || !(options.Exact || start.Program.Question.Order <= SmallOrder))
        {
            return null;
        }
        Rational? target = new[]
        {
            solved.ZeroScale is null ? null : Rational.Zero,
            Problem.ClaimedBound - Problem.ClaimError,
        }.FirstOrDefault(value =>
            value is Rational known && Math.Abs(solved.Upper - known.ToDouble()) <= options.Tolerance * solved.Magnitude
        );
        if (target is null || attempt.Proof?.Bound <= target || !runner.HasTime())
        {
            return null;
        }
        var exact = new ExactClaim(attempt.Study, solved, target.Value);
        return exact.FromShortFractions() ?? (options.Exact ? exact.FromManyDigits() : null);
    }
}
