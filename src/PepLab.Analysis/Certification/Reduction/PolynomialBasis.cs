using PepLab.Analysis.Algebra;
using PepLab.Analysis.Formulation;
using PepLab.Modeling;
using PepLab.Numerics;
using PepLab.Proofs;

namespace PepLab.Analysis.Reduction;

/// <summary>
/// Restates a run on a symmetric or skew linear map A in Chebyshev's polynomials. Each point of such a run is p(A)·x
/// for a polynomial p, and these can be independent by a margin of 1e-20 only.
/// </summary>
/// <remarks>
/// A combination of calls is a call of the same map, and its conditions are bilinear. So the calls are replaced by the
/// combinations whose arguments are T_k(M)·x, where M is A with its spectrum moved to [−1, 1]. Those arguments become
/// the basis. None is longer than x, and no point has larger coefficients than twice its greatest length.
/// </remarks>
internal sealed class PolynomialBasis : IPresolve
{
    private readonly MatrixCondition matrix;
    private readonly bool isSkew;

    // For each new call, its weights on the old ones.
    private readonly RationalVector[] weights;

    private PolynomialBasis(GramProblem source, MatrixCondition matrix, bool isSkew, List<Link> chain)
    {
        (this.matrix, this.isSkew, weights) = (matrix, isSkew, [.. chain.SkipLast(1).Select(link => link.Weights!)]);
        CallForm form = matrix.Form!;
        var answers = new RationalMatrix([.. form.Calls.Select(call => call.G.Coordinates)]);
        Sample[] calls =
        [
            .. form.Calls.Select((call, k) =>
                call with { X = new(null, chain[k].Argument), G = new(null, answers.Combine(weights[k])) }),
        ];
        Dictionary<string, Condition> equalities = Symmetry(calls).ToDictionary(equality => equality.Name);
        var conditions = new ConditionSet(
            [.. source.Conditions.Singles.Select(single => equalities.GetValueOrDefault(single.Name, single))],
            source.Conditions.Families,
            [matrix with { Entry = (i, j) => form.Entry(calls[i], calls[j]), Form = form with { Calls = calls } }]);
        BasisBuilder basis = Completed(chain.Select(link => link.Argument), source.Order);
        GramProblem = (source with { Conditions = conditions }).Substitute(basis.Inverse(), basis.Members);
    }

    public StepName Name => StepName.PolynomialBasis;

    public GramProblem GramProblem { get; }

    /// <summary>
    /// Null unless the Gram problem is about one such map, and its calls are at all the polynomials up to some degree.
    /// </summary>
    public static PolynomialBasis? Find(GramProblem gramProblem)
    {
        if (gramProblem is not { Oracles: [OracleCalls oracle], CutMatrices.Count: 0 }
            || gramProblem.Conditions.Matrices
                is not [{ Form: CallForm { Calls: [Sample a, Sample b, ..] } form } matrix]
            || SlopeRange.Of(gramProblem, oracle) is not { Most: Rational most, IsOnePoint: false } range)
        {
            return null;
        }
        bool isSkew = States(isSkew: true);
        if (!isSkew && !States(isSkew: false))
        {
            return null;
        }
        List<Link> chain = Chain(form.Calls, gramProblem.Order, range.Least, most, isSkew);
        return chain.Count == form.Calls.Count + 1 ? new(gramProblem, matrix, isSkew, chain) : null;

        bool States(bool isSkew) =>
            gramProblem.Conditions.Find(Spectrum.Symmetry(oracle.Oracle.Name, [a, b], isSkew).First().Name) is not null;
    }

    /// <summary>The polynomials are expected to be as long as x.</summary>
    public PresolvedSizes Sizes(GramProblem source, Func<GramProblem, double[]> guess)
    {
        double[] sourceSizes = guess(source);
        double start = SparseVector.From(matrix.Form!.Calls[0].X.Coordinates).Length(sourceSizes);
        var places = new RationalMatrix(source.Placement);
        IEnumerable<double> sizes = GramProblem.Definitions.Select((definition, k) =>
            k <= weights.Length ? start : SparseVector.From(places.Combine(definition)).Length(sourceSizes));
        return new([.. sizes], sourceSizes);
    }

    /// <summary>
    /// The multipliers are two bilinear forms on the calls, and change as such. The checker reads the matrix from its
    /// lower triangle, which adds a multiple of each equality; that part is taken out first, and put back last.
    /// </summary>
    public Combination Lift(IReadOnlyList<Rational> measureWeights, Combination combination)
    {
        IReadOnlyList<IReadOnlyList<Rational>> lower = combination.MatrixMultipliers[matrix.Name];
        IReadOnlyList<Sample> calls = matrix.Form!.Calls;
        Rational factor = matrix.Form.Asymmetry?.Invoke(calls[0], calls[1]).Factor ?? 0;
        (int A, int B, string Name)[] equalities = [.. Pairs().Zip(Symmetry([.. calls]), (p, e) => (p.A, p.B, e.Name))];

        var bilinear = new Rational[calls.Count, calls.Count];
        foreach ((int a, int b, string name) in equalities)
        {
            Rational whole = combination.Multipliers.GetValueOrDefault(name) + factor * lower[b][a];
            bilinear[a, b] += whole;
            bilinear[b, a] += isSkew ? whole : -whole;
        }
        RationalVector[] ofEqualities = OnOldCalls((a, b) => bilinear[a, b]);
        RationalVector[] ofMatrix = OnOldCalls((a, b) => lower[Math.Max(a, b)][Math.Min(a, b)]);

        Rational[][] lifted =
            [.. ofMatrix.Select((row, b) => Enumerable.Range(0, b + 1).Select(a => row[a]).ToArray())];
        var multipliers = new Dictionary<string, Rational>(combination.Multipliers);
        foreach ((int a, int b, string name) in equalities)
        {
            multipliers[name] = ofEqualities[a][b] / (a == b ? 2 : 1) - factor * lifted[b][a];
        }
        var matrices = new Dictionary<string, IReadOnlyList<IReadOnlyList<Rational>>> { [matrix.Name] = lifted };
        return combination with { Multipliers = multipliers, MatrixMultipliers = matrices };
    }

    /// <summary>
    /// T_0 = 1, T_1 = M and T_(k+1) = 2M·T_k − T_(k−1), for as long as the last is a combination of the arguments.
    /// A skew M has imaginary eigenvalues, which turns the minus into a plus.
    /// </summary>
    private static List<Link> Chain(IReadOnlyList<Sample> calls, int order, Rational least, Rational most, bool isSkew)
    {
        var inArguments = new RationalMatrix(Completed(calls.Select(call => call.X.Coordinates), order).Inverse());
        var answers = new RationalMatrix([.. calls.Select(call => call.G.Coordinates)]);
        (Rational centre, Rational radius) = ((most + least) / 2, (most - least) / 2);
        List<Link> chain = [new(calls[0].X.Coordinates, RationalVector.Unit(0))];
        while (chain[^1] is (RationalVector last, RationalVector lastWeights) && chain.Count <= calls.Count)
        {
            KernelCancellation.Check();
            RationalVector image = 1 / radius * answers.Combine(lastWeights).AddScaled(-centre, last);
            RationalVector next = chain.Count == 1 ? image : (2 * image).AddScaled(isSkew ? 1 : -1, chain[^2].Argument);
            RationalVector nextWeights = inArguments.Combine(next);
            bool isCall = nextWeights.Indices is [.., int newest] && newest < calls.Count;
            chain.Add(new(next, isCall ? nextWeights : null));
        }
        return chain[^1].Weights is null ? chain : [];
    }

    private static BasisBuilder Completed(IEnumerable<RationalVector> first, int order)
    {
        var basis = new BasisBuilder();
        foreach (RationalVector vector in first.Concat(Enumerable.Range(0, order).Select(RationalVector.Unit)))
        {
            if (basis.Members.Count < order)
            {
                basis.Offer(vector);
            }
        }
        return basis;
    }

    private IEnumerable<Condition> Symmetry(Sample[] calls) =>
        Spectrum.Symmetry(matrix.Form!.Oracle.Name, calls, isSkew);

    /// <summary>The two calls of each equality, in the order of <see cref="Symmetry"/>.</summary>
    private IEnumerable<(int A, int B)> Pairs() =>
        from b in Enumerable.Range(0, weights.Length)
        from a in Enumerable.Range(0, isSkew ? b + 1 : b)
        select (a, b);

    /// <summary>The rows of CᵀFC, for the weights C.</summary>
    private RationalVector[] OnOldCalls(Func<int, int, Rational> form)
    {
        int[] all = [.. Enumerable.Range(0, weights.Length)];
        var rows = new RationalMatrix(weights);
        var half = new RationalMatrix(
            [.. all.Select(a => rows.Combine(RationalVector.From(all.Select(b => (b, form(a, b))))))]);
        return [.. all.Select(old => half.Combine(RationalVector.From(all.Select(k => (k, weights[k][old])))))];
    }

    /// <summary>One of the polynomials at x, and its weights on the calls' arguments if it has any.</summary>
    private sealed record Link(RationalVector Argument, RationalVector? Weights);
}
