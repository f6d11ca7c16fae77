using System.Diagnostics;
using PepLab.Analysis.Formulation;
using PepLab.Sdp;

namespace PepLab.Analysis.Solving;

/// <summary>Runs the chosen solver within the memory and the time that there is, and reports progress.</summary>
internal sealed class SolverRunner(CertifyOptions options, CancellationToken cancellation)
{
    /// <summary>
    /// The search for the optimum ends at this share of the time limit; the rest is kept for turning its result into a
    /// proof.
    /// </summary>
    private const double SearchShare = 0.75;

    /// <summary>
    /// From this share of the time limit on, a solve that chooses its own rows should head for a bound.
    /// </summary>
    private const double LateShare = 0.6;

    /// <summary>
    /// How long after the time limit exact work may go on, since a check that is cut short yields nothing.
    /// </summary>
    public static readonly TimeSpan Grace = TimeSpan.FromSeconds(1.5);

    private readonly Stopwatch clock = Stopwatch.StartNew();

    public StepLog Log { get; } = new();

    public CancellationToken Cancellation => cancellation;

    public double Tolerance => options.Tolerance;

    public TimeSpan Elapsed => clock.Elapsed;

    public SolverChoice Used { get; private set; } =
        options.Solver == SolverChoice.Admm ? SolverChoice.Admm : SolverChoice.Ipm;

    /// <summary>Whether the time limit has cut any work short.</summary>
    public bool TimedOut { get; private set; }

    /// <summary>
    /// To be asked only when there is work left to do: a no is remembered, as work that the limit cut short.
    /// </summary>
    public bool HasTime()
    {
        TimedOut |= options.TimeLimit is TimeSpan limit && clock.Elapsed >= limit * SearchShare;
        return !TimedOut;
    }

    public bool IsLate() => clock.Elapsed >= options.TimeLimit * LateShare;

    /// <summary>
    /// Has the source of <see cref="Cancellation"/> cancelled once the time limit and its grace are over.
    /// </summary>
    public void CancelWhenOverdue(CancellationTokenSource source)
    {
        if (options.TimeLimit is TimeSpan limit)
        {
            double left = (limit + Grace - clock.Elapsed).TotalMilliseconds;
            source.CancelAfter((int)Math.Clamp(left, 0, int.MaxValue));
        }
    }

    /// <summary>The result of the work; null if it was cancelled, which counts as running out of time.</summary>
    public T? UnlessOverdue<T>(Func<T?> work)
    {
        try
        {
            return work();
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            TimedOut = true;
            return default;
        }
    }

    public void Report(string stage, double fraction = 0) => options.Progress?.Report(new(stage, fraction));

    /// <summary>A program on the first working set, the chain or all pairs.</summary>
    /// <param name="gramProblem">The Gram problem.</param>
    /// <param name="choice">Which pairs.</param>
    /// <param name="source">The Gram problem before an operator was eliminated, if one was.</param>
    /// <exception cref="InputException">
    /// The Gram problem does not suit the chain, or all pairs do not fit in memory.
    /// </exception>
    public ExactProgram FirstProgram(GramProblem gramProblem, ConstraintChoice choice, GramProblem? source = null)
    {
        var program = new ExactProgram(gramProblem);
        switch (choice)
        {
            case ConstraintChoice.Chain:
                WorkingSet.AddChain(program);
                break;
            case ConstraintChoice.All:
                RequireMemory(gramProblem.PairCount, gramProblem.Order);
                WorkingSet.AddAll(program, cancellation);
                break;
            default:
                WorkingSet.AddFirst(program, source ?? gramProblem);
                break;
        }
        return program;
    }

    /// <summary>Refuses a program that is too large for the solver that would run it, before it is built.</summary>
    private void RequireMemory(long rows, int order)
    {
        // Each row brings a vector or two, held exactly, in floating point, and in the solver's scaling.
        long data = rows * (order * 40L + 1000), vectors = options.Solver == SolverChoice.Ipm ? 2 * rows : 0;
        long needed = data + InteriorPointSolver.EstimateBytes(rows, order, [(order, vectors)]);
        if (needed > SolverMemory.Budget)
        {
            // Either solver holds a square matrix of the order of the constraints.
            long most = Math.Min(InteriorPointSolver.MaxRows, (long)Math.Sqrt(SolverMemory.Budget / 9.0));
            string advice =
                $" At most about {most} constraints fit. The working set of --constraints auto needs far fewer.";
            throw SolverMemory.OverLimit($"{rows} constraints", needed, SolverMemory.Budget, advice);
        }
    }

    /// <param name="problem">The problem.</param>
    /// <param name="settings">The tolerances.</param>
    /// <param name="stage">What the solve is for, for the progress report.</param>
    /// <param name="mayUseReserve">Whether the solve may run into the time that is kept for the proof.</param>
    /// <exception cref="InputException">The problem does not fit in memory.</exception>
    public SdpSolution Solve(SdpProblem problem, SdpOptions settings, string stage, bool mayUseReserve = false)
    {
        Used = Choose(problem);
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        if (options.TimeLimit is TimeSpan limit)
        {
            double left = (limit * (mayUseReserve ? 1 : SearchShare) - clock.Elapsed).TotalMilliseconds;
            deadline.CancelAfter((int)Math.Clamp(left, 0, int.MaxValue));
        }
        if (options.Progress is not null)
        {
            double digits = Math.Log(Math.Min(settings.GapTolerance, settings.FeasibilityTolerance));
            settings = settings with
            {
                Progress = state =>
                    Report(stage, state.Error > 0 ? Math.Clamp(Math.Log(state.Error) / digits, 0, 1) : 1),
            };
        }
        SdpSolution solution = Used == SolverChoice.Admm
            ? AdmmSolver.Solve(problem, settings, deadline.Token)
            : InteriorPointSolver.Solve(problem, settings, deadline.Token);
        Log.Note(problem.Rows.Count + solution.PoolRows.Count, problem.Blocks[0].Order, solves: 1);
        cancellation.ThrowIfCancellationRequested();
        TimedOut |= solution.Status == SdpStatus.Stopped;
        return solution;
    }

    private SolverChoice Choose(SdpProblem problem)
    {
        SdpMethod wanted = options.Solver switch
        {
            SolverChoice.Ipm => SdpMethod.Ipm,
            SolverChoice.Admm => SdpMethod.Admm,
            _ => SdpMethod.Auto,
        };
        SdpMethod fitting = SolverMemory.Choose(problem, wanted, SdpPrecision.Double, SolverMemory.Budget);
        return fitting == SdpMethod.Admm ? SolverChoice.Admm : SolverChoice.Ipm;
    }
}
