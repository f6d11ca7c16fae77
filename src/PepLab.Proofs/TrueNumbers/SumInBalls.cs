using System.Numerics;
using PepLab.Modeling;
using PepLab.Modeling.Numbers;

namespace PepLab.Proofs.TrueNumbers;

/// <summary>
/// A weighted sum of conditions, constant − ⟨S, G⟩ + (value variables), on the stand-ins and in balls around its true
/// coefficients.
/// </summary>
internal sealed class SumInBalls
{
    /// <summary>Numbers are cut to this many bits beyond their radii, so that the radii also cover the cuts.</summary>
    private const int GuardBits = 20;

    private readonly WeightedSum rounded, midpoint;
    private readonly TrueModel truth;
    private readonly IntegerMatrix roundedSlack, slack;
    private readonly Magnitude[] rowRadii;
    private readonly CancellationToken cancellation;

    public SumInBalls(WeightedSum rounded, WeightedSum midpoint, TrueModel truth, CancellationToken cancellation)
    {
        (this.rounded, this.midpoint, this.truth, this.cancellation) = (rounded, midpoint, truth, cancellation);
        (roundedSlack, slack) = (CutSlack(rounded), CutSlack(midpoint));
        rowRadii = RowRadii(Sizes.All(truth.Problem, Magnitude.One).Vectors);
    }

    /// <summary>Whether a condition in the sum has a constant term.</summary>
    public bool HasConstants => !rounded.ConstantSize.IsZero;

    private int KeptBits => GuardBits - (int)truth.Error.Log2;

    private int Order => truth.Problem.BasisNames.Count;

    private Magnitude ConstantRadius => truth.Error * midpoint.ConstantSize;

    /// <summary>The most that the true sum can differ from its midpoint, on unknowns of these sizes.</summary>
    public Magnitude Radius(Sizes sizes) =>
        ConstantRadius
        + Magnitude.Sum(midpoint.Values.Keys.Select(index => ValueRadius(index) * sizes.Values[index]))
        + Magnitude.Sum(RowRadii(sizes.Vectors).Zip(sizes.Vectors, (radius, size) => radius * size));

    /// <summary>The most that the true sum can differ from that on the stand-ins, on unknowns of these sizes.</summary>
    public Magnitude Difference(Sizes sizes)
    {
        // On the stand-ins, the value variables cancel.
        Magnitude sum = Radius(sizes) + Magnitude.Of(midpoint.Constant - rounded.Constant)
            + Magnitude.Sum(midpoint.Values.Select(value => Magnitude.Of(value.Value) * sizes.Values[value.Key]));
        Magnitude denominator = Magnitude.Of(slack.Denominator * roundedSlack.Denominator);
        for (int i = 0; i < Order; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int j = 0; j < Order; j++)
            {
                BigInteger change = slack[i, j] * roundedSlack.Denominator - roundedSlack[i, j] * slack.Denominator;
                sum += Magnitude.Of(change) / denominator * sizes.Vectors[i] * sizes.Vectors[j];
            }
        }
        return sum;
    }

    /// <summary>
    /// The length at which basis vector i alone makes ⟨S, G⟩ this large, which is the scale that the proof gives it. It
    /// is 0 where S says nothing of that vector.
    /// </summary>
    public Magnitude Scale(int i, Magnitude level)
    {
        Magnitude diagonal = Magnitude.Of(slack[i, i]) / Magnitude.Of(slack.Denominator);
        return diagonal <= rowRadii[i] ? Magnitude.Zero : (level / diagonal).Root;
    }

    /// <summary>
    /// The size at which the smallest term in value variable i weighs as much as this level and the constants. The values
    /// cancel, so only their single terms can give them a scale. It is 0 where the sum does not hold that variable.
    /// </summary>
    public Magnitude ValueScale(int i, Magnitude level) =>
        rounded.LeastValueParts.TryGetValue(i, out Magnitude part)
            ? (level + rounded.ConstantSize) / part
            : Magnitude.Zero;

    /// <summary>Whether the true constant is at most this, or equal to it within a radius of at most the widest.</summary>
    public bool KeepsConstant(Rational constant, Magnitude widest) =>
        midpoint.Constant + ConstantRadius.Ceiling <= constant
        || (ConstantRadius <= widest && midpoint.Constant - ConstantRadius.Ceiling <= constant);

    /// <summary>
    /// Whether the true values cancel and the true S is semidefinite. Where that asks for an exact 0, a ball that holds 0
    /// counts as 0, if its radius is at most the widest: large multipliers that cancel can make any ball hold 0.
    /// </summary>
    public bool IsCovered(IReadOnlyList<IReadOnlyDictionary<int, Rational>> kernel, Magnitude widest) =>
        midpoint.Values.All(value => CountsAsZero(Magnitude.Of(value.Value), ValueRadius(value.Key), widest))
        && HasDefiniteSlack(kernel, widest);

    private static bool CountsAsZero(Magnitude midpoint, Magnitude radius, Magnitude widest) =>
        midpoint <= radius && radius <= widest;

    /// <summary>A symmetric matrix is at least minus the diagonal matrix of its rows' absolute sums.</summary>
    private bool HasDefiniteSlack(IReadOnlyList<IReadOnlyDictionary<int, Rational>> kernel, Magnitude widest)
    {
        List<int> positions = Semidefiniteness
            .WithoutPivots(Order, kernel, slack.Denominator.GetBitLength(), vector => MayBeNullVector(vector, widest))
            .FindAll(i => !rowRadii[i].IsZero);
        IntegerMatrix least = slack.Restrict(positions);
        for (int k = 0; k < positions.Count; k++)
        {
            least[k, k] -= (rowRadii[positions[k]].Ceiling * slack.Denominator).Floor() + 1;
        }
        return IntegerCholesky.Decide(least, cancellation) == true;
    }

    private bool MayBeNullVector(RationalVector vector, Magnitude widest)
    {
        BigInteger[] entries = vector.Numerators.ToArray();
        int[] indices = vector.Indices.ToArray();
        Magnitude unit = Magnitude.Of(entries.Max(BigInteger.Abs) * slack.Denominator);
        return Enumerable.Range(0, Order).All(i => CountsAsZero(Magnitude.Of(Product(i)) / unit, rowRadii[i], widest));

        BigInteger Product(int row) =>
            indices.Zip(entries).Aggregate(BigInteger.Zero, (sum, entry) =>
                sum + slack[row, entry.First] * entry.Second);
    }

    private Magnitude ValueRadius(int index) => truth.Error * midpoint.ValueSizes[index];

    /// <summary>Σ_j R_ij·sizes_j for each i, where R holds the radii of the entries of S.</summary>
    private Magnitude[] RowRadii(Magnitude[] sizes)
    {
        // Terms share their factors, so each factor first collects the weight of all that it is multiplied with.
        var lengths = new Dictionary<RationalVector, Magnitude>();
        var weights = new Dictionary<RationalVector, Magnitude>();
        IEnumerable<GramTerm> terms = rounded.Terms.Concat(midpoint.Terms);
        foreach ((Rational coefficient, RationalVector left, RationalVector right) in terms)
        {
            cancellation.ThrowIfCancellationRequested();
            Magnitude radius = truth.Error * Magnitude.Of(coefficient);
            weights[left] = weights.GetValueOrDefault(left, Magnitude.Zero) + radius * Length(right);
            weights[right] = weights.GetValueOrDefault(right, Magnitude.Zero) + radius * Length(left);
        }
        Magnitude[] rows = Magnitude.Zeros(Order);
        foreach ((RationalVector factor, Magnitude weight) in weights)
        {
            foreach ((int index, Magnitude spread) in truth.Spread(factor))
            {
                rows[index] += weight * spread;
            }
        }
        return rows;

        Magnitude Length(RationalVector factor) =>
            lengths.TryGetValue(factor, out Magnitude known)
                ? known
                : lengths[factor] = Sizes.Weigh(truth.Spread(factor), sizes);
    }

    /// <summary>S from the leading bits of its terms, whose exact digits can run to thousands.</summary>
    private IntegerMatrix CutSlack(WeightedSum sum)
    {
        var cuts = new Dictionary<RationalVector, RationalVector>();
        var cut = new WeightedSum();
        foreach ((Rational coefficient, RationalVector left, RationalVector right) in sum.Terms)
        {
            cancellation.ThrowIfCancellationRequested();
            Rational weight = Dyadic.Round(coefficient, Dyadic.Log(coefficient) - KeptBits);
            cut.Add(weight, CutPoint(left).Dot(CutPoint(right)));
        }
        return cut.Slack(Order, cancellation);

        Point CutPoint(RationalVector factor) =>
            new(null, cuts.TryGetValue(factor, out RationalVector? known) ? known : cuts[factor] = Cut(factor));
    }

    private RationalVector Cut(RationalVector factor)
    {
        if (factor.Denominator.GetBitLength() <= KeptBits)
        {
            return factor;
        }
        int bits = Math.Max(0, KeptBits - (int)truth.Spread(factor).Min(entry => entry.Size.Log2));
        var numerators = new BigInteger[Order];
        for (int k = 0; k < factor.Count; k++)
        {
            numerators[factor.Indices[k]] = (factor.Numerators[k] << bits) / factor.Denominator;
        }
        return RationalVector.FromIntegers(numerators, BigInteger.One << bits);
    }
}
