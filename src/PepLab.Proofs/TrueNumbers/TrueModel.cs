using PepLab.Modeling;

namespace PepLab.Proofs.TrueNumbers;

/// <summary>
/// Balls around the true conditions of a rounded problem, as they are after the classes have subtracted their points.
/// </summary>
/// <remarks>
/// The midpoints come from a second run with stand-ins of more bits, so every class, step and block is followed by
/// its own code. That run bounds the relative error ε of each number that enters. With W_i the largest coordinate i of
/// any call, a point p that a condition forms from two calls is off by at most ε·(|p_i| + 2W_i) in coordinate i.
/// </remarks>
internal sealed class TrueModel
{
    /// <summary>
    /// A term c·⟨p, q⟩ has three factors that may be off. A fourth is room for the errors of the radii.
    /// </summary>
    private const int FactorBits = 2;

    private readonly Magnitude[] widest;
    private readonly Dictionary<RationalVector, (int Index, Magnitude Size)[]> spreads = [];

    public TrueModel(PepProblem rounded, ConditionSet conditions, int doublings, CancellationToken cancellation)
    {
        PepProblem? finer = PepModel.Finer(rounded, doublings, cancellation);
        ConditionSet? finerConditions = finer?.BuildConditions();
        IsSharp = finer is not null
            && finer.RoundingError <= rounded.RoundingError
            && Names(finer, finerConditions!).SequenceEqual(Names(rounded, conditions));
        (Problem, Conditions) = IsSharp ? (finer!, finerConditions!) : (rounded, conditions);
        Error = (IsSharp ? new(-Problem.CorrectBits) : Magnitude.Of(Problem.RoundingError)) * new Magnitude(FactorBits);
        widest = Magnitude.Zeros(rounded.BasisNames.Count);
        IEnumerable<Sample> calls = Problem.Oracles.SelectMany(oracle => oracle.Samples.Concat(oracle.AdjointSamples));
        foreach (Point point in calls.SelectMany(call => (Point[])[call.X, call.G]))
        {
            foreach ((int index, Magnitude size) in Magnitude.Of(point.Coordinates))
            {
                widest[index] = Magnitude.Max(widest[index], size);
            }
        }
    }

    /// <summary>
    /// Whether there is a finer run with the same unknowns and conditions. Without one, the midpoints are the stand-ins
    /// themselves, and the balls are as wide as their errors.
    /// </summary>
    public bool IsSharp { get; }

    /// <summary>The midpoints of the measures.</summary>
    public PepProblem Problem { get; }

    /// <summary>The midpoints of the conditions.</summary>
    public ConditionSet Conditions { get; }

    /// <summary>The radius of a term c·⟨p, q⟩ is this, times |c|, times the spreads of p and q.</summary>
    public Magnitude Error { get; }

    /// <summary>|p_i| + 2W_i, for each coordinate that the point has.</summary>
    public (int Index, Magnitude Size)[] Spread(RationalVector point)
    {
        if (!spreads.TryGetValue(point, out (int Index, Magnitude Size)[]? spread))
        {
            spread = spreads[point] = Array.ConvertAll(Magnitude.Of(point), entry =>
                (entry.Index, entry.Size + widest[entry.Index] + widest[entry.Index]));
        }
        return spread;
    }

    private static IEnumerable<string> Names(PepProblem problem, ConditionSet conditions) =>
    [
        .. problem.BasisNames,
        .. problem.ValueNames,
        $"{problem.Measures.Count}",
        .. conditions.Singles.Select(single => single.Name),
        .. conditions.Families.SelectMany(family => family.Samples.Select(call => call.Label).Prepend(family.Name)),
        .. conditions.Matrices.Select(matrix => $"{matrix.Name} {matrix.Order}"),
    ];
}
