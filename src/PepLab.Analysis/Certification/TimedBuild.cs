using System.Diagnostics;
using PepLab.Analysis.Solving;
using PepLab.Modeling;

namespace PepLab.Analysis;

/// <summary>Building a model, as the first part of work that has a time limit.</summary>
/// <param name="Problem">Null if the limit, and the grace after it, came first.</param>
/// <param name="Elapsed">How long the building took.</param>
/// <param name="TimeLeft">What is left of the limit for the rest of the work; null without a limit.</param>
internal sealed record TimedBuild(PepProblem? Problem, TimeSpan Elapsed, TimeSpan? TimeLeft)
{
    /// <summary>A limit must be positive, so this stands for one that is used up.</summary>
    private static readonly TimeSpan NoTime = TimeSpan.FromTicks(1);

    public static TimedBuild Run(
        Func<CancellationToken, PepProblem> build, TimeSpan? limit, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        if (limit + SolverRunner.Grace is TimeSpan longest)
        {
            deadline.CancelAfter((int)Math.Clamp(longest.TotalMilliseconds, 0, int.MaxValue));
        }
        PepProblem? problem;
        try
        {
            problem = build(deadline.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            problem = null;
        }
        TimeSpan elapsed = Stopwatch.GetElapsedTime(start);
        return new(problem, elapsed, limit <= elapsed ? NoTime : limit - elapsed);
    }
}
