using PepLab.Modeling;
using PepLab.Proofs.Instances;

namespace PepLab.Proofs.TrueNumbers;

/// <summary>The sizes and radii of scalars on an instance, or on one term of a curve.</summary>
internal sealed class TermSizes(IReadOnlyList<RationalVector> coordinates, CurveTerm term, TrueModel truth)
{
    private readonly (int Index, Magnitude Size)[][] rows = [.. coordinates.Select(Magnitude.Of)];
    private readonly Magnitude[] values = [.. term.Values.Select(Magnitude.Of)];
    private readonly Magnitude[][] metric = [.. term.Metric.Select(row => row.Select(Magnitude.Of).ToArray())];

    /// <summary>The exact values.</summary>
    public Evaluation Exact { get; } = new(coordinates, term);

    /// <summary>
    /// What the parts of a scalar add up to without their signs. The values count as one part, since a shift of a
    /// function changes nothing.
    /// </summary>
    public Magnitude Size(Scalar scalar) => Constant(scalar) + ValuePart(scalar) + Products(scalar, Magnitude.Of);

    /// <summary>The same, with each inner product at its value, after what cancels inside it on the instance.</summary>
    public Magnitude NetSize(Scalar scalar) =>
        Constant(scalar) + ValuePart(scalar) + Magnitude.Sum(scalar.Terms.Select(NetSize));

    /// <summary>
    /// The size and the coefficient of each inner product and each value variable of a scalar, and of the values together.
    /// </summary>
    public IEnumerable<(Magnitude Size, Magnitude Coefficient)> Parts(Scalar scalar, Sizes unit)
    {
        foreach (GramTerm product in scalar.Terms)
        {
            yield return (NetSize(product), unit.Of([product]));
        }
        foreach ((int index, Magnitude coefficient) in Magnitude.Of(scalar.Values))
        {
            yield return (coefficient * values[index], coefficient);
        }
        yield return (ValuePart(scalar), Sizes.Weigh(Magnitude.Of(scalar.Values), unit.Values));
    }

    /// <summary>The size of the part that the value variables make.</summary>
    public Magnitude ValuePart(Scalar scalar) => Magnitude.Of(Exact.Of(((Scalar)0).WithValues(scalar.Values)));

    /// <summary>The most that the true value can differ from that of this midpoint.</summary>
    public Magnitude Radius(Scalar scalar) =>
        truth.Error
        * (Constant(scalar) + Sizes.Weigh(Magnitude.Of(scalar.Values), values) + Products(scalar, truth.Spread));

    private Magnitude NetSize(GramTerm product) =>
        Magnitude.Of(product.Coefficient * Exact.Locate(product.Left).Dot(Exact.Image(product.Right)));

    private Magnitude Constant(Scalar scalar) => term.Power == 0 ? Magnitude.Of(scalar.Constant) : Magnitude.Zero;

    private Magnitude Products(Scalar scalar, Func<RationalVector, (int, Magnitude)[]> entries) =>
        Magnitude.Sum(scalar.Terms.Select(product =>
            Magnitude.Of(product.Coefficient) * Dot(Locate(entries(product.Left)), Locate(entries(product.Right)))));

    private Magnitude[] Locate((int Index, Magnitude Size)[] point)
    {
        Magnitude[] located = Magnitude.Zeros(metric.Length);
        foreach ((int index, Magnitude weight) in point)
        {
            foreach ((int generator, Magnitude size) in rows[index])
            {
                located[generator] += weight * size;
            }
        }
        return located;
    }

    private Magnitude Dot(Magnitude[] left, Magnitude[] right)
    {
        Magnitude sum = Magnitude.Zero;
        for (int i = 0; i < left.Length; i++)
        {
            for (int j = 0; j < right.Length && !left[i].IsZero; j++)
            {
                sum += left[i] * metric[Math.Max(i, j)][Math.Min(i, j)] * right[j];
            }
        }
        return sum;
    }
}
