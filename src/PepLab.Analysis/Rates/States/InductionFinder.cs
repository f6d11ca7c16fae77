using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Rates;

/// <summary>Finds where an induction can start and end, and the invariants that hold there.</summary>
internal sealed class InductionFinder
{
    /// <summary>The induction is started this much later, at most, to pass a pole or a branch at small N.</summary>
    private const int MostDelay = 2;

    /// <summary>The start holds more passes than usual only for a tail of the iterates, or a late branch.</summary>
    private const int UsualFirstPasses = 3, MostFirstPasses = 32;

    private const int LargeN = 1000, MostExcluded = 100;

    /// <summary>The passes that the start and the finish hold, in the order of preference.</summary>
    private static readonly (int First, int Last)[] Splits = [(1, 0), (0, 1), (2, 0), (1, 1), (3, 0), (2, 1)];

    private static readonly Recall[] UsualRecalls = [Recall.Current, Recall.LastPass, Recall.Both];

    private readonly SymbolicModel model;
    private readonly FirstPasses first;
    private List<Induction>? probing;

    /// <exception cref="InputException">The model is not of a form that is covered.</exception>
    public InductionFinder(SymbolicModel model)
    {
        using var work = new Work(model.Cancellation);
        (this.model, first) = (model, new(model));
        var begun = SymbolicRun.Begin(model, LargeN);
        LeastAllowed = Enumerable.Range(1, MostExcluded).FirstOrDefault(n => IsAllowed(begun, n), 1);
        Usual = FindUsual(begun.Loop);
        HasClaim = Usual[0].FinishRun.Claim is not null
            || Enumerable.Range(1, (int)Usual[0].Stages.LeastN - 1).Any(n => MakesClaim(begun, n));
    }

    /// <summary>Whether the model makes a claim, if only for an N that is too small for the induction.</summary>
    public bool HasClaim { get; }

    /// <summary>The least N that the require lines allow.</summary>
    public long LeastAllowed { get; }

    /// <summary>The inductions of the first split that works, from the smallest state to the largest.</summary>
    public List<Induction> Usual { get; }

    /// <summary>The same with the last pass in the finish, where it can be treated better than the others.</summary>
    public List<Induction> WithLastPass()
    {
        (long least, int start, int last) = Usual[0].Stages;
        Stages stages = new(Math.Max(least, start + 1 - Usual[0].StartRun.Loop.Extra), start, 1);
        return last == 1 ? [] : FindAny(stages, UsualRecalls);
    }

    /// <summary>Further inductions of the usual split, whose states know the oracles at all live points.</summary>
    public List<Induction> Probing() =>
        probing ??= [.. FindAny(Usual[0].Stages, [Recall.Images, Recall.Everywhere])
            .ExceptBy(Usual.Select(induction => CallsOf(induction.Invariant)), found => CallsOf(found.Invariant))];

    /// <summary>All that a search may use. The later ones are found only when they are reached.</summary>
    public IEnumerable<Induction> All() => new[] { () => Usual, Probing, WithLastPass }.SelectMany(find => find());

    private static string CallsOf(Invariant invariant) =>
        string.Join(';', invariant.Calls.Select(call => $"{call.Oracle} {call.X} {call.G}").Order());

    private List<Induction> FindAny(Stages stages, Recall[] recalls)
    {
        try
        {
            return Find(stages, recalls)?.Inductions ?? [];
        }
        catch (InputException)
        {
            return [];
        }
    }

    /// <summary>
    /// The first split that works. One is passed over, if possible, in which a mean is still empty, or in which the
    /// claim cannot be worked out.
    /// </summary>
    private List<Induction> FindUsual(MainLoop loop)
    {
        Candidate? best = null;
        InputException? refusal = null;
        foreach (Stages stages in Choices(loop))
        {
            bool isLate = stages.FirstPasses > UsualFirstPasses;
            if (best is { HasEmptyMean: false } && (isLate || !best.HasUnknownClaim))
            {
                break;
            }
            try
            {
                using Work? own = isLate ? new(model.Cancellation) : null;
                Candidate? found = Find(stages, UsualRecalls);
                best = found is not null && found.IsBetterThan(best) ? found : best;
            }
            catch (InputException error) when (!LimitException.IsCauseOf(error))
            {
                refusal = isLate ? refusal : error;
            }
            catch (InputException) when (isLate)
            {
                // So many passes are over the limit of work, and the earlier refusal says more.
                break;
            }
        }
        return best?.Inductions ?? throw RefusalOfRecursion() ?? refusal as ModelException
            ?? model.Text.Refuse(loop.Loop.Place, $"no state was found that every pass keeps. {refusal?.Message}");
    }

    /// <summary>
    /// The runs only notice that some value is unknown, often lines away from the number that is the cause.
    /// </summary>
    private ModelException? RefusalOfRecursion()
    {
        Statement? cause = ModelText.Within(model.Text.Statements).OfType<Loop>()
            .SelectMany(loop => ModelText.Within(loop.Body))
            .FirstOrDefault(line => ModelText.Targets(line).Exists(target => target.Name == first.Recursion));
        string reason = $"no closed form was found for the recursion of {first.Recursion}. "
            + "Only one number may go without, and it must stay at 1 or above. "
            + "Try a rational function of the counter in its place, or certify for one N.";
        return cause is null ? null : model.Text.Refuse(cause.Place, reason);
    }

    private IEnumerable<Stages> Choices(MainLoop loop)
    {
        Stages Earliest(int start, int last, int delay) =>
            new(Math.Max(LeastAllowed, start + last - loop.Extra) + delay, start, last);

        IEnumerable<Stages> usual =
            from split in Splits
            from delay in Enumerable.Range(0, MostDelay + 1)
            select Earliest(split.First, split.Last, delay);
        IEnumerable<int> late = Enumerable.Range(UsualFirstPasses + 1, MostFirstPasses - UsualFirstPasses);
        return usual.Concat(late.TakeWhile(_ => first.Recursion is null).Select(start => Earliest(start, 0, 0)));
    }

    private bool IsAllowed(SymbolicRun begun, long n)
    {
        try
        {
            return SymbolicRun.Whole(begun, model, n) is not null;
        }
        catch (InputException)
        {
            return true;
        }
    }

    private bool MakesClaim(SymbolicRun begun, long n)
    {
        try
        {
            return SymbolicRun.Whole(begun, model, n)?.Claim is not null;
        }
        catch (InputException)
        {
            // What cannot be run may reach a claim.
            return ModelText.Within(model.Text.Statements).Any(line => line is Claim);
        }
    }

    private Candidate? Find(Stages stages, Recall[] recalls)
    {
        var live = new LiveVariables(model, stages, first);
        if (stages.FirstPasses == 0 && live.Sequence is null)
        {
            return null;
        }
        bool hasLinear = first.After(0)!.Ledger.Oracles.Any(oracle => oracle.Class.IsLinear);
        List<CachedImage> images = hasLinear ? [.. CachedImages.Guess(first, live.All)] : [];
        var found = new List<Induction>();
        var shapes = new HashSet<string>();
        InputException? refusal = null;
        foreach (Recall recall in recalls)
        {
            // A guess about cached images may be wrong, and the state then goes without.
            foreach (List<CachedImage> guesses in images.Count > 0 ? [images, []] : new[] { images })
            {
                try
                {
                    var design = new StateDesign(live, stages, recall, guesses);
                    if (shapes.Add(CallsOf(design.Invariant)))
                    {
                        found.Add(new(model, design));
                    }
                    break;
                }
                catch (InputException error)
                {
                    refusal ??= error;
                }
            }
        }
        return found.Count > 0 ? new(found, live.HasEmptyMean) : throw refusal!;
    }

    /// <summary>The inductions of one split.</summary>
    private sealed record Candidate(List<Induction> Inductions, bool HasEmptyMean)
    {
        public bool HasUnknownClaim => Inductions[0].FinishRun.Claim is Unknown;

        public bool IsBetterThan(Candidate? other) =>
            other is null || (HasEmptyMean, HasUnknownClaim).CompareTo((other.HasEmptyMean, other.HasUnknownClaim)) < 0;
    }
}
