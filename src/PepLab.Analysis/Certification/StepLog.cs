using System.Diagnostics;
using System.Text.Json;

namespace PepLab.Analysis;

/// <summary>A step of a plan, or a remedy: it runs while it applies, at most this many times.</summary>
internal sealed record PlanStep(StepName Name, Func<bool> Applies, Action Run, int MaxRuns = 1);

/// <summary>A step that ran. Its figures include those of the steps inside it.</summary>
/// <param name="Name">Which step.</param>
/// <param name="Depth">The number of steps that it ran inside.</param>
internal sealed record StepRecord(StepName Name, int Depth)
{
    /// <summary>The name as users see it, such as facial-reduction.</summary>
    public string Label => JsonNamingPolicy.KebabCaseLower.ConvertName(Name.ToString());

    /// <summary>The number of semidefinite programs that it solved.</summary>
    public int Solves { get; set; }

    /// <summary>The most constraints that it worked on.</summary>
    public long Constraints { get; set; }

    /// <summary>The largest order of a Gram matrix that it worked on.</summary>
    public int Order { get; set; }

    public TimeSpan Elapsed { get; set; }
}

/// <summary>Runs the steps of one certification and records them, so that no fallback goes unseen.</summary>
internal sealed class StepLog
{
    private readonly List<StepRecord> records = [];
    private readonly Stack<StepRecord> running = [];

    /// <summary>In the order in which they began.</summary>
    public IReadOnlyList<StepRecord> Records => records;

    /// <summary>Takes the steps in order, until the work is done.</summary>
    public void Follow(PlanStep[] plan, Func<bool> until)
    {
        foreach (PlanStep step in plan)
        {
            for (int run = 0; run < step.MaxRuns && !until() && step.Applies(); run++)
            {
                Run(step.Name, step.Run);
            }
        }
    }

    public T Run<T>(StepName name, Func<T> work)
    {
        T result = default!;
        Run(name, () => { result = work(); });
        return result;
    }

    public void Run(StepName name, Action work)
    {
        var record = new StepRecord(name, running.Count);
        records.Add(record);
        running.Push(record);
        long start = Stopwatch.GetTimestamp();
        try
        {
            work();
        }
        finally
        {
            running.Pop().Elapsed = Stopwatch.GetElapsedTime(start);
        }
    }

    /// <summary>Notes work on a program of this size, for every step that is running.</summary>
    public void Note(long constraints, int order, int solves = 0)
    {
        foreach (StepRecord record in running)
        {
            record.Solves += solves;
            record.Constraints = Math.Max(record.Constraints, constraints);
            record.Order = Math.Max(record.Order, order);
        }
    }
}
