using PepLab.Modeling.Language;

namespace PepLab.Modeling;

/// <summary>Reads a trace as it is written. It sees the stand-ins of inexact values.</summary>
internal interface ITraceWatcher
{
    void Note(TraceEvent happening);

    /// <summary>
    /// What a statement is to see when it reads this variable. A cross-check puts its own point there.
    /// </summary>
    object Read(PepProblem problem, Address address, object value) => value;
}

/// <summary>What one run did, in order. One N is one trace, and an induction is three.</summary>
internal sealed class Trace
{
    private const int MaxEvents = 2_000_000;

    private readonly List<TraceEvent> events = [];
    private bool isInStep;

    public IReadOnlyList<TraceEvent> Events => events;

    public ITraceWatcher? Watcher { get; set; }

    /// <summary>The innermost statement that is running.</summary>
    public Place Place { get; set; }

    /// <summary>The part of the run that is under way, where the caller runs a model in parts.</summary>
    public int Phase { get; set; }

    /// <summary>The number of events that are not part of a step.</summary>
    public int Count { get; private set; }

    public void Add(TraceEvent happening)
    {
        (happening.Place, happening.Phase, happening.IsInStep) = (Place, Phase, isInStep);
        Count += isInStep ? 0 : 1;
        if (Count > MaxEvents)
        {
            throw new LimitException(
                $"The model is over the limit of {MaxEvents} oracle calls, assumptions and measures.");
        }
        events.Add(happening);
        Watcher?.Note(happening);
    }

    /// <summary>Takes a step, and records it after its parts.</summary>
    public StepTaken AddStep(Func<StepTaken> take)
    {
        StepTaken step;
        isInStep = true;
        try
        {
            step = take();
        }
        finally
        {
            isInStep = false;
        }
        Add(step);
        return step;
    }
}
