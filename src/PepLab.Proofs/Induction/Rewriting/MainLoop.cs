using PepLab.Modeling.Language;
using Line = PepLab.Modeling.Language.Statement;

namespace PepLab.Proofs.Induction;

/// <summary>
/// The loop of N + Extra passes. The statements before it are the prologue, and those after it the epilogue.
/// </summary>
/// <param name="Position">Its place among the model's statements.</param>
/// <param name="Loop">The loop.</param>
/// <param name="First">The counter in the first pass.</param>
/// <param name="Stride">What each pass adds to the counter.</param>
/// <param name="Extra">The number of passes, less N.</param>
/// <param name="Runs">A loop of fixed length around it, over several runs of one method, which a pass takes
/// together.</param>
internal sealed record MainLoop(int Position, Loop Loop, Formula First, long Stride, long Extra, Loop? Runs)
{
    /// <summary>The names that the passes may change.</summary>
    public HashSet<string> Assigned { get; } = ModelText.AssignedIn([Runs ?? Loop]);

    /// <summary>Another loop that a pass takes together with this one.</summary>
    public SecondRun? Second { get; init; }

    public bool IsOneRun => Runs is null && Second is null;

    /// <summary>The place of the epilogue's first statement.</summary>
    public int End => (Second?.Position ?? Position) + 1;

    /// <summary>
    /// The counters of the loops inside a pass that no pass is sure to set. Which run set one last depends on their
    /// order.
    /// </summary>
    public IEnumerable<string> LooseCounters =>
        ModelText.Within(Loop.Body).OfType<Loop>().Select(inner => inner.Domain.Counter)
            .Except(Loop.Body.SelectMany(ModelText.Targets).Where(target => target.Indices is [])
                .Select(target => target.Name));

    /// <summary>The counter in the pass that follows this many.</summary>
    public Formula Counter(Formula done) => First + Stride * done;

    /// <summary>
    /// Refuses runs whose order could matter. Each name that they assign must be indexed first by the run's counter
    /// wherever it occurs, or be set in every pass before it is read.
    /// </summary>
    public void CheckRunsAreIndependent(ModelText text)
    {
        if (Runs is null)
        {
            return;
        }
        string run = Runs.Domain.Counter;
        HashSet<string> fresh = [run, Loop.Domain.Counter];
        bool changesCounter = run == Loop.Domain.Counter || ModelText.AssignedIn(Loop.Body).Overlaps(fresh);
        bool boundsVary =
            text.Reads(Runs).Concat(text.Reads(Loop)).OfType<Variable>().Any(read => Assigned.Contains(read.Name));
        if (changesCounter || boundsVary)
        {
            throw text.Refuse(Runs.Place, "the runs change their counters or their bounds.");
        }
        if (ModelText.Within(Loop.Body).OfType<Definition>().FirstOrDefault() is Definition function)
        {
            throw text.Refuse(function.Place, "one run may call what another defined; define it before the runs.");
        }
        foreach (Line statement in Loop.Body)
        {
            Line[] inner = [.. ModelText.Within([statement])];
            Expression[] reads = [.. inner.SelectMany(text.Reads)];
            if (reads.OfType<ListOf>().FirstOrDefault(list => list.Clauses.Count > 0) is ListOf rule)
            {
                throw text.Refuse(rule.Place, "a list by a rule is not covered inside several runs.");
            }
            CheckOwn(reads.OfType<Variable>());
            fresh.UnionWith(
                ModelText.Targets(statement).Where(target => target.Indices is []).Select(target => target.Name));
            CheckOwn(inner.SelectMany(ModelText.Targets));
        }

        void CheckOwn(IEnumerable<Variable> uses)
        {
            foreach (Variable use in uses.Where(use => Assigned.Contains(use.Name)))
            {
                bool isOwn = use.Indices is [Variable { Indices: [] } index, ..]
                    ? index.Name == run && !AssignsWhole(use.Name)
                    : use.Indices is [] && fresh.Contains(use.Name);
                if (!isOwn)
                {
                    throw text.Refuse(
                        use.Place,
                        $"one run may see what another left in {use.Name}; index it by {run}.");
                }
            }
        }
    }

    private bool AssignsWhole(string name) =>
        ModelText.Within([Runs!]).Any(statement => statement is Loop loop
            ? loop.Domain.Counter == name
            : ModelText.Targets(statement).Any(target => target.Name == name && target.Indices is []));
}
