using PepLab.Analysis.Algebra;
using PepLab.Analysis.Formulation;
using PepLab.Modeling;

namespace PepLab.Analysis.Reduction;

/// <summary>The calls of a linear operator or of its adjoint, with their matrix condition.</summary>
/// <param name="Matrix">The name of that condition.</param>
/// <param name="All">Every call.</param>
/// <param name="Kept">The positions of the calls whose arguments are independent.</param>
internal sealed record LinearCalls(string Matrix, IReadOnlyList<Sample> All, int[] Kept)
{
    public Sample this[int k] => All[Kept[k]];

    public int Count => Kept.Length;

    public IEnumerable<Sample> Independent => Kept.Select(position => All[position]);
}

/// <summary>
/// One of the two spaces that a linear operator joins, in a basis of the inputs y that leave it, a few extra points e,
/// and the outputs w that arrive in it. The other space's basis vectors come first, as they were.
/// </summary>
/// <param name="GramProblem">The Gram problem in that basis, without the operator's conditions.</param>
/// <param name="Leaving">The calls y ↦ v.</param>
/// <param name="Arriving">The calls x ↦ w.</param>
/// <param name="FirstInput">The position of the first y, and the dimension of the other space.</param>
internal sealed record OperatorSide(GramProblem GramProblem, LinearCalls Leaving, LinearCalls Arriving, int FirstInput)
{
    /// <summary>Each extra point is a step of exact elimination, which lengthens every multiplier.</summary>
    private const int MaxExtras = 12;

    public int FirstExtra => FirstInput + Leaving.Count;

    public int FirstOutput => GramProblem.Order - Arriving.Count;

    /// <summary>Null unless the two spaces share no inner product, and no condition reads a ⟨w, w⟩.</summary>
    /// <param name="rest">The Gram problem without the operator's conditions.</param>
    /// <param name="leaving">The calls whose arguments are in this space.</param>
    /// <param name="arriving">The calls whose answers are.</param>
    public static OperatorSide? Find(GramProblem rest, LinearCalls leaving, LinearCalls arriving)
    {
        RationalVector[] inputs = [.. leaving.Independent.Select(call => call.X.Coordinates)];
        RationalVector[] outputs = [.. arriving.Independent.Select(call => call.G.Coordinates)];
        bool[] isInside = Span(rest, [.. inputs, .. outputs]);
        IEnumerable<Point> beyond = leaving.All.Select(call => call.G).Concat(arriving.All.Select(call => call.X));
        int dimension = isInside.Count(inside => inside);
        if (beyond.Any(point => Touches(point.Coordinates, isInside))
            || dimension > inputs.Length + outputs.Length + MaxExtras)
        {
            return null;
        }

        var basis = new BasisBuilder();
        RationalVector[] units = [.. Enumerable.Range(0, rest.Order).Select(RationalVector.Unit)];
        RationalVector[] outside = [.. units.Where((_, k) => !isInside[k])];
        Array.ForEach([.. outside, .. outputs, .. inputs], basis.Offer);
        int given = outside.Length + outputs.Length + inputs.Length;
        if (basis.Members.Count < given)
        {
            return null;
        }
        // A subgradient as an extra point would bring the outputs into the arguments, so it is the last choice.
        IEnumerable<RationalVector> arguments =
            rest.Conditions.Families.SelectMany(family => family.Samples).Select(call => call.X.Coordinates);
        IEnumerable<RationalVector> candidates = arguments
            .Concat(TermsOf(rest).Select(term => term.Right))
            .Concat(units);
        foreach (RationalVector candidate in candidates.TakeWhile(_ => basis.Members.Count < rest.Order))
        {
            basis.Offer(candidate);
        }

        GramProblem rebased = WithOutputsLast(rest, basis, outside.Length, outputs.Length);
        var side = new OperatorSide(rebased, leaving, arriving, outside.Length);
        return side.ReadsSquaredOutputs() ? null : side;
    }

    private static GramProblem WithOutputsLast(GramProblem rest, BasisBuilder basis, int start, int outputs)
    {
        int[] members = [.. Enumerable.Range(0, rest.Order).OrderBy(k => k >= start && k < start + outputs)];
        RationalVector[] places = [.. members.Select((_, k) => RationalVector.Unit(Array.IndexOf(members, k)))];
        var reorder = new Proofs.RationalMatrix(places);
        return rest.Substitute(
            [.. basis.Inverse().Select(reorder.Combine)],
            [.. members.Select(k => basis.Members[k])]);
    }

    private static IEnumerable<GramTerm> TermsOf(GramProblem gramProblem) =>
        gramProblem.Measures.Concat(gramProblem.Conditions.Singles.Select(single => single.Excess))
            .SelectMany(scalar => scalar.Terms);

    private static bool Touches(RationalVector vector, bool[] isInside) =>
        Array.Exists(vector.Indices.ToArray(), index => isInside[index]);

    /// <summary>
    /// The basis vectors that these points hold, and those that a chain of inner products links to them.
    /// </summary>
    private static bool[] Span(GramProblem gramProblem, RationalVector[] points)
    {
        List<RationalVector[]> linked =
        [
            .. TermsOf(gramProblem).Select(term => new[] { term.Left, term.Right }),
            .. gramProblem.Conditions.Families.Select(family =>
                family.Samples.SelectMany(call => new[] { call.X.Coordinates, call.G.Coordinates }).ToArray()),
        ];
        var isInside = new bool[gramProblem.Order];
        for (RationalVector[] reached = points; reached.Length > 0;)
        {
            foreach (int index in reached.SelectMany(point => point.Indices.ToArray()))
            {
                isInside[index] = true;
            }
            ILookup<bool, RationalVector[]> groups =
                linked.ToLookup(group => group.Any(point => Touches(point, isInside)));
            (reached, linked) = ([.. groups[true].SelectMany(group => group)], [.. groups[false]]);
        }
        return isInside;
    }

    private bool ReadsSquaredOutputs() =>
        TermsOf(GramProblem).Any(term => HoldsOutput(term.Left) && HoldsOutput(term.Right))
        || GramProblem.Conditions.Families.Any(ReadsSquaredOutputs);

    private bool ReadsSquaredOutputs(PairFamily family)
    {
        // On formal calls, the even basis vectors are the arguments and the odd ones the answers.
        bool inArguments = family.Samples.Any(call => HoldsOutput(call.X.Coordinates));
        bool inAnswers = family.Samples.Any(call => HoldsOutput(call.G.Coordinates));
        bool[] holdsOutput = [inArguments, inAnswers, inArguments, inAnswers];
        return family.Excess(Sample.Formal(0), Sample.Formal(1)).Terms
            .Any(term => Touches(term.Left, holdsOutput) && Touches(term.Right, holdsOutput));
    }

    private bool HoldsOutput(RationalVector point) => point.Indices is [.., int last] && last >= FirstOutput;
}
