using PepLab.Analysis.Formulation;
using PepLab.Analysis.Members;
using PepLab.Analysis.Reduction;
using PepLab.Analysis.Scaling;
using PepLab.Analysis.Solving;
using PepLab.Proofs.Instances;

namespace PepLab.Analysis.Judging;

/// <summary>What is known of a problem before the first solve.</summary>
internal sealed class InitialGuess
{
    /// <summary>
    /// The digits of a member's size come back in every step of its exact run, so they are cut. That may cost the
    /// measure this share of the tolerance, or the second share of itself where the instance is asked for.
    /// </summary>
    private const double LossOverTolerance = 0.05, LeastLoss = 2e-11;

    private readonly CancellationToken cancellation;

    public InitialGuess(
        EvidenceChecker checker, GramProblem gramProblem, IPresolve? presolve,
        CertifyOptions options, SolverRunner runner)
    {
        (Presolve, cancellation) = (presolve, runner.Cancellation);
        IsChain = options.Constraints == ConstraintChoice.Chain;
        GramProblem source = presolve is { StandsIn: true } ? presolve.GramProblem : gramProblem;
        Program = runner.FirstProgram(presolve?.GramProblem ?? gramProblem, options.Constraints, source);
        runner.Log.Note(Program.Rows.Count, Program.GramProblem.Order);
        Program.GramProblem.NullCandidates = NullDirections.Candidates(Program);
        RunsDrift = NullDirections.LetRunsDrift(Program);
        (double[] sizes, double[]? runSizes) =
            presolve?.Sizes(gramProblem, GuessSizes) ?? PresolvedSizes.Same(gramProblem, GuessSizes(gramProblem));
        Guessed = new(Program.GramProblem, sizes);
        if (runSizes is not null && SimpleInstances.Best(source, runSizes, cancellation) is SimpleRun worst)
        {
            double loss = options.FindWorstCase || options.Exact ? LeastLoss : LossOverTolerance * options.Tolerance;
            (Simple, SimpleInstance) = Checked(worst, gramProblem, loss, checker, runner);
        }
    }

    /// <summary>What is solved in place of the Gram problem, if anything.</summary>
    public IPresolve? Presolve { get; }

    /// <summary>Whether the Gram problem is about the chain relaxation.</summary>
    public bool IsChain { get; }

    /// <summary>The first working set.</summary>
    public ExactProgram Program { get; }

    /// <summary>Whether two runs can move together without bound, unseen by the first working set.</summary>
    public bool RunsDrift { get; }

    /// <summary>The scaling of the guessed units.</summary>
    public ProgramScaling Guessed { get; }

    /// <summary>The worst run on a simple member, which steers the solver.</summary>
    public SimpleRun? Simple { get; }

    /// <summary>That run as an instance that the checker accepted.</summary>
    public Attainment? SimpleInstance { get; }

    /// <summary>
    /// The scaling of the first solve. The simple runs are in the basis of the Gram problem as it stands.
    /// </summary>
    public ProgramScaling FirstScaling() => Presolve switch
    {
        null or { StandsIn: true } => RunScaling.Around(Guessed, Simple, cancellation),
        _ when Simple?.Outcome.Measure > 0 => Guessed with { ObjectiveSize = Simple.Outcome.Measure },
        _ => Guessed,
    };

    private double[] GuessSizes(GramProblem gramProblem) =>
        UnitGuess.BasisSizes(ReferenceEquals(gramProblem, Program.GramProblem) ? Program : new(gramProblem));

    /// <summary>
    /// A run that the checker refuses must not steer the solver either. One that is too long to check still may.
    /// </summary>
    private static (SimpleRun? Run, Attainment? Instance) Checked(
        SimpleRun run, GramProblem gramProblem, double loss, EvidenceChecker checker, SolverRunner runner)
    {
        if (ExactRun.Of(run, gramProblem, loss, runner.Cancellation) is not Instance exact)
        {
            return (run.IsDoubtful ? null : run, null);
        }
        return checker.Check(exact) is Attainment accepted
            ? (run with { Outcome = run.Outcome with { Measure = accepted.Value.ToDouble() } }, accepted)
            : (null, null);
    }
}
