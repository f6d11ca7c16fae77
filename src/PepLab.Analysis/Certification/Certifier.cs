using PepLab.Analysis.Formulation;
using PepLab.Analysis.Judging;
using PepLab.Analysis.Reduction;
using PepLab.Analysis.Solving;
using PepLab.Modeling;
using PepLab.Numerics;

namespace PepLab.Analysis;

/// <summary>Finds the worst case of a problem, and proves a bound on it.</summary>
public static class Certifier
{
    /// <summary>
    /// Solves the problem, and gives only such verdicts as the exact checker accepts the evidence for.
    /// </summary>
    /// <exception cref="InputException">The problem does not suit the options, or does not fit in memory.</exception>
    public static CertifyResult Certify(
        PepProblem problem,
        CertifyOptions? options = null,
        CancellationToken cancellation = default)
    {
        options ??= new();
        if (options.Tolerance is not (>= 1e-12 and < 1))
        {
            throw new InputException("The tolerance must be at least 1e-12 and below 1.");
        }
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var kernels = new KernelCancellation(stop.Token);
        var runner = new SolverRunner(options, stop.Token);
        runner.CancelWhenOverdue(stop);
        SetUp? setUp = runner.Log.Run(StepName.Formulate, () => Formulate(problem, options, runner));
        if (setUp is not (EvidenceChecker checker, GramProblem gramProblem))
        {
            cancellation.ThrowIfCancellationRequested();
            return Verdicts.OutOfTimeInSetUp(runner.Used, runner.Elapsed) with
            {
                IsRounded = problem.HasRoundingError,
                ClaimedBound = problem.ClaimedBound,
                Claim = problem.ClaimedBound is null ? null : ClaimVerdict.Undecided,
            };
        }
        Findings findings = runner.UnlessOverdue(new PresolveChoice(checker, gramProblem, options, runner).Follow)
            ?? checker.Accepted;
        CertifyResult result = new Verdicts(checker, findings, options, runner).Result(cancellation);
        cancellation.ThrowIfCancellationRequested();
        return result with { StepRecords = runner.Log.Records };
    }

    /// <summary>Null if the time limit came first.</summary>
    private static SetUp? Formulate(PepProblem problem, CertifyOptions options, SolverRunner runner)
    {
        // Not all of the set-up hears a cancellation, and there is nothing yet to lose.
        SetUp? setUp = options.TimeLimit is null
            ? Prepare(problem, runner)
            : runner.UnlessOverdue(() => Detached.Run(() => Prepare(problem, runner)));
        if (setUp?.GramProblem is GramProblem gramProblem)
        {
            runner.Log.Note(gramProblem.PairCount + gramProblem.Conditions.Singles.Count, gramProblem.Order);
        }
        return setUp;
    }

    private static SetUp Prepare(PepProblem problem, SolverRunner runner)
    {
        // A certificate is about a text, so that text is what is solved, unless the problem has not changed since it
        // was built from it.
        bool isAsBuilt = problem.Origin?.Calls == problem.Transcript.Count;
        PepProblem solved = isAsBuilt ? problem : PepModel.From(problem).Build();
        ConditionSet conditions = solved.BuildConditions();
        Reduced reduced = ForcedZeroPoints.Reduce(GramProblem.Of(solved, conditions), runner.Cancellation);
        return new(new(solved, conditions, reduced.Lemmas, runner), reduced.GramProblem);
    }

    private sealed record SetUp(EvidenceChecker EvidenceChecker, GramProblem GramProblem);
}
