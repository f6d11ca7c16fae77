using PepLab.Analysis.Formulation;
using PepLab.Analysis.Members;
using PepLab.Analysis.Reduction;
using PepLab.Analysis.Scaling;
using PepLab.Analysis.Solving;
using PepLab.Proofs.Instances;

namespace PepLab.Analysis.Judging;

/// <summary>What is known of a problem before the first solve.</summary>
internal sealed class Groundwork
{
    /// <summary>
    /// The digits of a member's size come back in every step of its exact run, so they are cut. That may cost the
    /// measure this share of the tolerance, or the second share of itself where the instance is asked for.
    /// </summary>
    private const double LossOverTolerance = 0.05, LeastLoss = 2e-11;

    private readonly CancellationToken cancellation;

    public Groundwork(
        Referee referee, Question question, IPresolve? presolve,
        CertifyOptions options, SolverRunner runner)
    {
        (Presolve, cancellation) = (presolve, runner.Cancellation);
        IsChain = options.Constraints == ConstraintChoice.Chain;
        Question source = presolve is { StandsIn: true } ? presolve.Question : question;
        Program = runner.FirstProgram(presolve?.Question ?? question, options.Constraints, source);
        runner.Log.Note(Program.Rows.Count, Program.Question.Order);
        Program.Question.NullCandidates = NullDirections.Candidates(Program);
        RunsDrift = NullDirections.LetRunsDrift(Program);
        (double[] sizes, double[]? runSizes) =
            presolve?.Sizes(question, GuessSizes) ?? PresolvedSizes.Same(question, GuessSizes(question));
        Guessed = new(Program.Question, sizes);
        if (runSizes is not null && SimpleInstances.Best(source, runSizes, cancellation) is SimpleRun worst)
        {
            double loss = options.FindWorstCase || options.Exact ? LeastLoss : LossOverTolerance * options.Tolerance;
            (Simple, SimpleInstance) = Checked(worst, question, loss, referee, runner);
        }
    }

    /// <summary>What is solved in place of the question, if anything.</summary>
    public IPresolve? Presolve { get; }

    /// <summary>Whether the question is about the chain relaxation.</summary>
    public bool IsChain { get; }

    /// <summary>The first working set.</summary>
    public ExactProgram Program { get; }

    /// <summary>Whether two runs can move together without bound, unseen by the first working set.</summary>
    public bool RunsDrift { get; }

    /// <summary>The frame of the guessed units.</summary>
    public Frame Guessed { get; }

    /// <summary>The worst run on a simple member, which steers the solver.</summary>
    public SimpleRun? Simple { get; }

    /// <summary>That run as an instance that the checker accepted.</summary>
    public Attainment? SimpleInstance { get; }

    /// <summary>The frame of the first solve. The simple runs are in the basis of the question as it stands.</summary>
    public Frame FirstFrame() => Presolve switch
    {
        null or { StandsIn: true } => RunFrame.Around(Guessed, Simple, cancellation),
        _ when Simple?.Outcome.Measure > 0 => Guessed with { ObjectiveSize = Simple.Outcome.Measure },
        _ => Guessed,
    };

    private double[] GuessSizes(Question question) =>
        UnitGuess.BasisSizes(ReferenceEquals(question, Program.Question) ? Program : new(question));

    /// <summary>
    /// A run that the checker refuses must not steer the solver either. One that is too long to check still may.
    /// </summary>
    private static (SimpleRun? Run, Attainment? Instance) Checked(
        SimpleRun run, Question question, double loss, Referee referee, SolverRunner runner)
    {
        if (ExactRun.Of(run, question, loss, runner.Cancellation) is not Instance exact)
        {
            return (run.IsDoubtful ? null : run, null);
        }
        return referee.Check(exact) is Attainment accepted
            ? (run with { Outcome = run.Outcome with { Measure = accepted.Value.ToDouble() } }, accepted)
            : (null, null);
    }
}
