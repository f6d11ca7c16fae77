using System.Runtime.ExceptionServices;
using PepLab.Analysis.Judging;
using PepLab.Analysis.Writing;
using PepLab.Files;
using PepLab.Modeling;
using PepLab.Modeling.Language;

namespace PepLab.Analysis.Sweeps;

/// <summary>Certifies a model at every point of a grid, several points at a time.</summary>
public sealed class Sweep
{
    internal const int MaxJobs = 1024;

    /// <summary>The stack that a process's main thread has on Linux; other threads can get far less.</summary>
    private const int StackBytes = 8 << 20;

    private readonly PepModel model;
    private readonly SweepOptions options;
    private readonly SweepFolder? folder;
    private readonly List<OrderedDictionary<string, Rational>> points;

    /// <summary>Checks the parameters' names and the options, and makes the folder. Nothing is solved yet.</summary>
    /// <exception cref="InputException">There is a fault that every point would share.</exception>
    public Sweep(PepModel model, Grid grid, SweepOptions? options = null)
    {
        this.model = model;
        this.options = options ??= new();
        if (options.Jobs is < 1 or > MaxJobs)
        {
            throw new InputException($"The number of points at a time (--jobs) must be from 1 to {MaxJobs}.");
        }
        points = grid.Points(options.Shard);
        CheckParameters(grid);
        folder = options.Folder is string path ? new(path, model, options.Certify) : null;
    }

    /// <summary>The number of points in this sweep's share of the grid.</summary>
    public int Count => points.Count;

    /// <summary>
    /// The results, in the order of the grid. A point that fails has the status Failed, and the others go on.
    /// </summary>
    /// <exception cref="InputException">The folder takes no files.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled. The folder keeps the finished points.</exception>
    public IReadOnlyList<PointResult> Run(CancellationToken cancellation = default)
    {
        var results = new PointResult[points.Count];
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        int next = -1;
        Exception? fatal = null;
        // Threads of their own leave the pool to the solvers' kernels, which then use the cores that the last points
        // leave idle.
        Thread[] workers =
            [.. Enumerable.Range(0, Math.Min(options.Jobs, points.Count)).Select(_ => new Thread(Work, StackBytes))];
        Array.ForEach(workers, worker => worker.Start());
        Array.ForEach(workers, worker => worker.Join());
        if (fatal is not null)
        {
            ExceptionDispatchInfo.Throw(fatal);
        }
        folder?.RemoveLeftovers();
        return results;

        void Work()
        {
            try
            {
                for (int k = Interlocked.Increment(ref next); k < points.Count; k = Interlocked.Increment(ref next))
                {
                    stop.Token.ThrowIfCancellationRequested();
                    results[k] = folder?.Load(points[k]) ?? Compute(points[k], stop.Token);
                    options.Progress?.Report(results[k]);
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref fatal, error, null);
                stop.Cancel();
            }
        }
    }

    /// <summary>
    /// Refuses a fault that every point would share, such as a misspelled parameter. Those belong to no line of the
    /// model.
    /// </summary>
    private void CheckParameters(Grid grid)
    {
        try
        {
            Build(grid.Axes.ToDictionary(axis => axis.Name, axis => axis.Values[0]), CancellationToken.None);
        }
        catch (InputException error) when (error is ModelException || LimitException.IsCauseOf(error))
        {
            // The point reports it when its turn comes.
        }
    }

    private TimedBuild Build(IReadOnlyDictionary<string, Rational> point, CancellationToken cancellation) =>
        TimedBuild.Run(
            deadline => model.Build(point, Semantics.Format2, deadline), options.Certify.TimeLimit, cancellation);

    private PointResult Compute(OrderedDictionary<string, Rational> point, CancellationToken cancellation)
    {
        folder?.CheckWritable();
        CertifyResult result;
        int exitCode;
        try
        {
            (PepProblem? problem, TimeSpan building, TimeSpan? timeLeft) = Build(point, cancellation);
            result = problem is null
                ? Verdicts.OutOfTimeInSetUp(options.Certify.Solver, building)
                : Certifier.Certify(problem, options.Certify with { TimeLimit = timeLeft }, cancellation);
            exitCode = ResultFields.ExitCode(result, options.Certify);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            (exitCode, string reason) = ErrorReport.Of(error);
            result = new() { Status = CertifyStatus.Failed, Reason = reason, Solver = SolverChoice.Auto };
        }
        // Work that was cut short must not be saved as finished.
        cancellation.ThrowIfCancellationRequested();
        var row = PointResult.From(point, result, exitCode);
        try
        {
            folder?.Save(row, result.Evidence);
        }
        catch (InputException error)
        {
            row.SaveError = error.Message;
        }
        return row;
    }
}
