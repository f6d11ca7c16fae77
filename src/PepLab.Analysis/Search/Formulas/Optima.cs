using PepLab.Modeling;

namespace PepLab.Analysis.Search.Formulas;

/// <summary>A coefficient's best value for one N, and its natural size.</summary>
internal sealed record BestValue(Coefficient Coefficient, Position At, double Value, double Size)
{
    /// <summary>It changes nothing, as the weight of a vector that is 0 or of a step that is never measured.</summary>
    public bool IsIdle { get; init; }
}

/// <summary>A local optimum for one N, in floating point.</summary>
internal sealed record Optimum(int Horizon, double Bound, BestValue[] Values);

/// <summary>
/// Finds optima at several N that belong together. Where many coefficients attain the optimum, each N would pick its
/// own, so they are narrowed to those with a sparse proof and a short memory, for as long as that costs nothing.
/// </summary>
internal sealed class Optima(TunableModel model, SearchOptions options, CancellationToken cancellation)
{
    /// <summary>A restriction costs nothing if it raises the bound by at most this share.</summary>
    private const double Loss = 2e-5;

    /// <summary>The longest memory that is tried, in steps.</summary>
    private const int LongestMemory = 2;

    private static readonly PairKind[] SparseProofs = [PairKind.Chain, PairKind.Hub];

    /// <summary>
    /// The optima, to many digits. The restrictions are chosen at the trial horizon. A horizon with no bound is left
    /// out.
    /// </summary>
    public Optimum[] At(IEnumerable<int> horizons, int trialHorizon)
    {
        Restriction chosen = Narrow(trialHorizon);
        return [.. horizons.Select(horizon => Descend(horizon, chosen, sharpens: true)).OfType<Optimum>()];
    }

    /// <summary>A family is dropped whole, or else a table of weights forgets all but its last few steps.</summary>
    private static IEnumerable<Predicate<Coefficient>> Memories(Coefficient member)
    {
        yield return other => other.Family == member.Family;
        for (int steps = 0; steps <= LongestMemory && member.Indices.Length == 2; steps++)
        {
            int memory = steps;
            yield return other => other.Family == member.Family && other.Indices is [long i, long k] && i - k > memory;
        }
    }

    private Restriction Narrow(int horizon)
    {
        var chosen = new Restriction(parametric => ExpiringRows.For(parametric, options.Constraints), []);
        if (Descend(horizon, chosen, sharpens: false) is not Optimum full)
        {
            return chosen;
        }
        if (options.Constraints != ConstraintChoice.Chain)
        {
            Adopt(
                SparseProofs.Select(kind => chosen with { Rows = parametric => ExpiringRows.UpTo(parametric, kind) }));
        }
        Coefficient[] all = [.. full.Values.Select(entry => entry.Coefficient)];
        foreach (Coefficient member in all.DistinctBy(own => own.Family).Reverse())
        {
            Adopt(Memories(member).Where(drops => Array.Exists(all, drops))
                .Select(drops => chosen with { Zeros = [.. chosen.Zeros, drops] }));
        }
        return chosen;

        void Adopt(IEnumerable<Restriction> narrower) => chosen = narrower.FirstOrDefault(CostsNothing, chosen);

        bool CostsNothing(Restriction restriction) =>
            Descend(horizon, restriction, sharpens: false)?.Bound <= full.Bound + Loss * Math.Abs(full.Bound);
    }

    /// <summary>Null where the restricted model cannot be searched, or has no bound.</summary>
    private Optimum? Descend(int horizon, Restriction restriction, bool sharpens)
    {
        TunableModel there = model.At(horizon);
        IReadOnlyList<Coefficient> all = there.Build().Coefficients.All;
        bool IsDropped(Coefficient own) => own.Allows(0) && restriction.Zeros.Any(drops => drops(own));
        Dictionary<string, Rational> held = all.Where(own => IsDropped(own) || !own.IsFree)
            .ToDictionary(own => own.Name, own => IsDropped(own) ? 0 : own.Value);
        Coefficient[] free = [.. all.Where(own => !held.ContainsKey(own.Name))];
        if (free.Length == 0
            || TryParametric(
                values => there.Probe(values.Concat(held).ToDictionary()), free) is not ParametricProgram parametric)
        {
            return null;
        }
        var explorer = new Explorer(parametric, restriction.Rows(parametric), options, cancellation);
        explorer.Explore();
        if (explorer.Best is not { Found.IsBound: true } run)
        {
            return null;
        }
        EvaluatedPoint end = sharpens ? explorer.Sharpen(run) : run.Found;
        Slope[] slopes = parametric.SlopesAt(end.Point, end.Snapshot, cancellation);
        BestValue[] values = [.. free.Select(OfFree), .. all.Except(free).Select(OfHeld)];
        return new(horizon, end.Value * parametric.Units.Measure, values);

        BestValue OfFree(Coefficient own, int k) =>
            new(own, Position.Of(own, horizon), end.Point[k], parametric.SizeAt(end.Point, k))
            {
                IsIdle = slopes[k].Entries.Length == 0,
            };

        BestValue OfHeld(Coefficient own) => new(own, Position.Of(own, horizon), held[own.Name].ToDouble(), Size: 1);
    }

    private ParametricProgram? TryParametric(
        Func<IReadOnlyDictionary<string, Rational>, PepProblem> build, Coefficient[] free)
    {
        try
        {
            return new(build, free, cancellation);
        }
        catch (InputException error) when (!LimitException.IsCauseOf(error))
        {
            return null;
        }
    }

    /// <summary>The conditions that a proof may use, and the coefficients that are held at 0.</summary>
    private sealed record Restriction(Func<ParametricProgram, ExpiringRows> Rows, Predicate<Coefficient>[] Zeros);
}
