using PepLab.Analysis.Algebra;
using PepLab.Modeling;
using PepLab.Proofs;

namespace PepLab.Analysis.Formulation;

/// <summary>The calls of one oracle, written in a Gram problem's basis.</summary>
internal sealed record OracleCalls(
    IOracleRecord Oracle,
    IReadOnlyList<Sample> Samples,
    IReadOnlyList<Sample> AdjointSamples);

/// <summary>A pair of calls of one family of conditions.</summary>
internal readonly record struct Pair(int Family, int First, int Second);

/// <summary>The rows of a matrix condition that are kept, where the others follow from them.</summary>
internal sealed record MatrixRows(int FullOrder, int[] Kept);

/// <summary>
/// What is to be maximized, and under which conditions, written in a working basis. Multipliers do not depend on the
/// basis, so a proof for a Gram problem is a proof for its problem.
/// </summary>
internal sealed record GramProblem(
    int ValueCount,
    IReadOnlyList<Scalar> Measures,
    ConditionSet Conditions,
    IReadOnlyList<OracleCalls> Oracles)
{
    /// <summary>Each vector of the problem's basis, in the working basis.</summary>
    public required IReadOnlyList<RationalVector> Placement { get; init; }

    /// <summary>Each vector of the working basis, in the problem's basis.</summary>
    public required IReadOnlyList<RationalVector> Definitions { get; init; }

    /// <summary>
    /// Pairs that need no row, since they hold by themselves or an equality among the single conditions states them.
    /// </summary>
    public IReadOnlyList<Pair> SettledPairs { get; init; } = [];

    /// <summary>For an equality that stands for two opposite inequalities, the name of the second.</summary>
    public IReadOnlyDictionary<string, string> Opposites { get; init; } = new Dictionary<string, string>();

    /// <summary>The matrix conditions that were cut down, by name.</summary>
    public IReadOnlyDictionary<string, MatrixRows> CutMatrices { get; init; } = new Dictionary<string, MatrixRows>();

    /// <summary>
    /// The directions that the first working set does not bound, once they are known. More pairs can only rule some
    /// out.
    /// </summary>
    public IReadOnlyList<RationalVector>? NullCandidates { get; set; }

    /// <summary>The basis vectors from this position on are orthogonal to those before it.</summary>
    public int SecondSpace { get; init; } = int.MaxValue;

    public int Order => Definitions.Count;

    public long PairCount => Conditions.Families.Sum(family => family.Count);

    private Dictionary<RationalVector, SparseVector> Approximations { get; init; } =
        new(ReferenceEqualityComparer.Instance);

    public static GramProblem Of(PepProblem problem, ConditionSet conditions)
    {
        RationalVector[] units = [.. Enumerable.Range(0, problem.BasisNames.Count).Select(RationalVector.Unit)];
        OracleCalls[] oracles =
        [
            .. problem.Oracles.Select(oracle => new OracleCalls(oracle, oracle.Samples, oracle.AdjointSamples)),
        ];
        return new(problem.ValueNames.Count, problem.Measures, conditions, oracles)
        {
            Placement = units,
            Definitions = units,
        };
    }

    public SparseVector Approximate(RationalVector vector) =>
        Approximations.TryGetValue(vector, out SparseVector? known)
            ? known
            : Approximations[vector] = SparseVector.From(vector);

    /// <summary>A point's parts in the first space and in the second.</summary>
    public (RationalVector First, RationalVector Second) Split(RationalVector point)
    {
        if (point.IsZero || point.Indices[^1] < SecondSpace)
        {
            return (point, RationalVector.Zero);
        }
        var second = RationalVector.From(
            point.Indices.ToArray().Where(index => index >= SecondSpace).Select(index => (index, point[index])));
        return (point - second, second);
    }

    /// <summary>The same Gram problem in another basis, or with some basis vectors solved for.</summary>
    /// <param name="images">Each present basis vector, in the new basis.</param>
    /// <param name="definitions">Each new basis vector, in the present basis.</param>
    public GramProblem Substitute(IReadOnlyList<RationalVector> images, IReadOnlyList<RationalVector> definitions)
    {
        var map = new Substitution(new RationalMatrix(images).Combine);
        var present = new RationalMatrix(Definitions);
        return Rewrite(map) with
        {
            Placement = [.. Placement.Select(map.Of)],
            Definitions = [.. definitions.Select(present.Combine)],
            NullCandidates = NullCandidates?.Select(direction => Apply(definitions, direction)).ToList(),
        };
    }

    /// <summary>The Gram problem with other points in its measures, conditions and calls.</summary>
    public GramProblem Rewrite(Substitution map) => this with
    {
        Measures = [.. Measures.Select(map.Of)],
        Conditions = map.Of(Conditions),
        Oracles =
        [
            .. Oracles.Select(calls =>
                new OracleCalls(calls.Oracle, map.Of(calls.Samples), map.Of(calls.AdjointSamples))),
        ],
        Approximations = new(ReferenceEqualityComparer.Instance),
    };

    /// <summary>
    /// A direction gives each basis vector a number, as a null vector of the slack matrix does. This is it in the
    /// problem's basis.
    /// </summary>
    public RationalVector DirectionInProblem(RationalVector direction) => Apply(Placement, direction);

    /// <summary>A direction of another Gram problem of the same problem, in this one's basis.</summary>
    public RationalVector DirectionFrom(GramProblem other, RationalVector direction) =>
        Apply(Definitions, other.DirectionInProblem(direction));

    private static RationalVector Apply(IReadOnlyList<RationalVector> rows, RationalVector direction) =>
        RationalVector.From(rows.Select((row, k) => (k, row.Dot(direction))));
}
