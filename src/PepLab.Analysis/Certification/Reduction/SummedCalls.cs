using PepLab.Analysis.Algebra;
using PepLab.Analysis.Formulation;
using PepLab.Modeling;
using PepLab.Proofs;

namespace PepLab.Analysis.Reduction;

/// <summary>
/// Treats an implicit step on a sum of many convex functions as one call of the sum. N such steps on N summands have
/// N²/2 subgradients and N³/3 pairs, of which the method sees only the N sums.
/// </summary>
/// <remarks>
/// The pairs that read such a subgradient are replaced by their sums over the summands, in which only the sum of the
/// subgradients is left. Other conditions on it are left out. That is a relaxation, so its bound holds.
/// </remarks>
internal sealed class SummedCalls : IPresolve
{
    /// <summary>With fewer basis vectors to gain, or fewer summands, the whole Gram problem is quick enough.</summary>
    private const int LeastGain = 60, LeastSummands = 8;

    // For each new condition, the pairs that it is the sum of.
    private readonly Dictionary<string, List<(string Name, Rational Weight)>> sums = [];
    private readonly RationalVector[] kernel;

    private SummedCalls(GramProblem source, List<Step> steps)
    {
        RationalVector[] directions = [.. steps.SelectMany(step => step.Unseen)];
        kernel = [.. directions.Select(source.DirectionInProblem)];
        HashSet<int> shares = [.. directions.SelectMany(direction => direction.Indices.ToArray())];
        List<Condition> singles =
        [
            .. source.Conditions.Singles.Where(single => !Sees(single.Excess, shares, directions)),
            .. steps.SelectMany(step => SumsOf(step, source.Conditions)),
        ];
        IEnumerable<Pair> replaced =
            from call in steps.SelectMany(step => step.Summands)
            from first in Enumerable.Range(0, source.Conditions.Families[call.Family].Samples.Count)
            where first != call.Position
            select new Pair(call.Family, first, call.Position);
        GramProblem relaxed = source with
        {
            Conditions = new(singles, source.Conditions.Families, []),
            SettledPairs = [.. source.SettledPairs, .. replaced],
        };
        GramProblem = WithSumsAlone(relaxed, steps);
    }

    public StepName Name => StepName.SummedCalls;

    public GramProblem GramProblem { get; }

    /// <summary>A sum does not say how it is shared out among the subgradients.</summary>
    public bool HasInstances => false;

    public PresolvedSizes Sizes(GramProblem source, Func<GramProblem, double[]> guess) =>
        new(guess(GramProblem), Source: null);

    /// <summary>Null unless many subgradients are seen only through their sums.</summary>
    public static SummedCalls? Find(GramProblem gramProblem)
    {
        bool isSmall = gramProblem.Order <= LeastGain || gramProblem.Oracles.Count < LeastSummands;
        if (isSmall || gramProblem.Conditions.Matrices.Count > 0)
        {
            return null;
        }
        IReadOnlyList<PairFamily> families = gramProblem.Conditions.Families;
        IEnumerable<Summand> calls =
            from family in Enumerable.Range(0, families.Count)
            where IsTangent(families[family])
            from call in families[family].Samples.Index()
            where call.Item.Origin != SampleOrigin.ValueOnly
            select new Summand(family, call.Index, call.Item, Weight: 1);
        RationalVector[] seen =
        [
            .. gramProblem.Oracles.SelectMany(oracle => oracle.Samples).Select(call => call.X.Coordinates).Distinct(),
            .. gramProblem.Measures.SelectMany(measure => measure.Terms)
                .SelectMany(term => new[] { term.Left, term.Right }),
        ];
        List<Step> steps =
        [
            .. calls.GroupBy(call => call.Call.X.Coordinates).Select(same => Step.Of([.. same])).OfType<Step>()
                .Where(step => step.Unseen.All(direction => seen.All(point => point.Dot(direction).IsZero))),
        ];
        return steps.Sum(step => step.Unseen.Count) >= LeastGain ? new(gramProblem, steps) : null;
    }

    public Combination Lift(IReadOnlyList<Rational> measureWeights, Combination combination)
    {
        var multipliers = new Dictionary<string, Rational>();
        foreach ((string name, Rational multiplier) in combination.Multipliers)
        {
            foreach ((string pair, Rational weight) in sums.GetValueOrDefault(name) ?? [(name, 1)])
            {
                multipliers[pair] = weight * multiplier;
            }
        }
        IEnumerable<RationalVector> listed = combination.Kernel.Select(entries =>
            RationalVector.From(entries.Select(entry => (entry.Key, entry.Value))));
        return combination with { Multipliers = multipliers, Kernel = NullSpace.Listed(kernel.Concat(listed)) };
    }

    /// <summary>Whether a family reads answers only in ⟨g_b, x_a − x_b⟩, as convexity does.</summary>
    private static bool IsTangent(PairFamily family) =>
        family.Excess(Sample.Formal(0), Sample.Formal(1)).Terms is [GramTerm term]
        && term.Left.Equals(Sample.Formal(1).G.Coordinates)
        && term.Right.Indices is [0, 2];

    private static bool Sees(Scalar scalar, HashSet<int> shares, RationalVector[] directions) =>
        scalar.Terms.SelectMany(term => new[] { term.Left, term.Right })
            .Where(point => point.Indices.ToArray().Any(shares.Contains))
            .Any(point => directions.Any(direction => !point.Dot(direction).IsZero));

    /// <summary>
    /// Each step's subgradients leave the basis, but for one that stands for their sum, if that is seen.
    /// </summary>
    private static GramProblem WithSumsAlone(GramProblem gramProblem, List<Step> steps)
    {
        HashSet<int> gone = [.. steps.SelectMany(step => step.Shares.Where(share => share != step.Carrier))];
        Dictionary<int, RationalVector> carried = steps.Where(step => step.Carrier is not null)
            .ToDictionary(step => step.Carrier!.Value, step => 1 / step.Sum[step.Carrier!.Value] * step.Sum);
        (List<RationalVector> images, List<RationalVector> definitions) = ([], []);
        for (int k = 0; k < gramProblem.Order; k++)
        {
            images.Add(gone.Contains(k) ? RationalVector.Zero : RationalVector.Unit(definitions.Count));
            definitions.AddRange(gone.Contains(k) ? [] : [carried.GetValueOrDefault(k, RationalVector.Unit(k))]);
        }
        return gramProblem.Substitute(images, definitions);
    }

    /// <summary>The sum's tangent at the step lies below it wherever every summand has a value.</summary>
    private IEnumerable<Condition> SumsOf(Step step, ConditionSet conditions)
    {
        var atPoints =
            from call in step.Summands
            let family = conditions.Families[call.Family]
            from other in family.Samples.Index().DistinctBy(other => other.Item.X.Coordinates)
            where !other.Item.X.Coordinates.Equals(call.Call.X.Coordinates)
            group (Family: family, First: other.Index, Call: call) by other.Item.X.Coordinates;
        foreach (var pairs in atPoints.Where(pairs => pairs.Count() == step.Summands.Count))
        {
            (Condition Pair, Rational Weight)[] parts =
                [.. pairs.Select(pair => (pair.Family.At(pair.First, pair.Call.Position), pair.Call.Weight))];
            string name = $"sum of {parts[0].Pair.Name}";
            sums[name] = [.. parts.Select(part => (part.Pair.Name, part.Weight))];
            Scalar excess = parts.Aggregate((Scalar)0, (sum, part) => sum + part.Weight * part.Pair.Excess);
            yield return new(name, excess, IsEquality: false);
        }
    }

    /// <summary>A call of one function of a sum, by its family and its position there.</summary>
    private sealed record Summand(int Family, int Position, Sample Call, Rational Weight);

    /// <summary>The calls that one implicit step makes.</summary>
    /// <param name="Summands">Those calls.</param>
    /// <param name="Shares">The basis vectors that are their subgradients.</param>
    /// <param name="Sum">What the sum's subgradient holds of those.</param>
    private sealed record Step(List<Summand> Summands, int[] Shares, RationalVector Sum)
    {
        /// <summary>The share that stays in the basis, unless the sum holds none.</summary>
        public int? Carrier => Sum.IsZero ? null : Shares[^1];

        /// <summary>The ways to move the subgradients that keep their sum.</summary>
        public List<RationalVector> Unseen { get; } =
        [
            .. Shares.SkipLast(Sum.IsZero ? 0 : 1).Select(share =>
                RationalVector.Unit(share).AddScaled(
                    Sum.IsZero ? 0 : -Sum[share] / Sum[Shares[^1]],
                    RationalVector.Unit(Shares[^1]))),
        ];

        /// <summary>
        /// A step either solves for one subgradient or for the argument, which then shows the others' weights.
        /// </summary>
        public static Step? Of(List<Summand> calls)
        {
            ILookup<bool, Summand> isShare = calls.ToLookup(call =>
                call.Call.G.Coordinates.Indices is [int share] && call.Call.G.Coordinates[share] == 1);
            if (calls.Count < 2 || isShare[false].Count() > 1)
            {
                return null;
            }
            RationalVector solved = (isShare[false].SingleOrDefault()?.Call.G ?? calls[0].Call.X).Coordinates;
            Summand[] weighted = [.. isShare[true].Select(call => call with { Weight = -solved[ShareOf(call)] })];
            RationalVector sum = isShare[false].Any()
                ? RationalVector.Zero
                : weighted.Aggregate(RationalVector.Zero, (all, call) => all + call.Weight * call.Call.G.Coordinates);
            return Array.TrueForAll(weighted, call => call.Weight.Sign > 0)
                ? new([.. weighted, .. isShare[false]], [.. weighted.Select(ShareOf).Distinct()], sum)
                : null;
        }

        private static int ShareOf(Summand call) => call.Call.G.Coordinates.Indices[0];
    }
}
