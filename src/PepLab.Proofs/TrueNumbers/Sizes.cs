using PepLab.Modeling;
using PepLab.Proofs.Instances;

namespace PepLab.Proofs.TrueNumbers;

/// <summary>How large the basis vectors and the value variables are taken to be.</summary>
internal sealed record Sizes(Magnitude[] Vectors, Magnitude[] Values)
{
    public static Sizes All(PepProblem problem, Magnitude size) =>
        new([.. problem.BasisNames.Select(_ => size)], [.. problem.ValueNames.Select(_ => size)]);

    /// <summary>Those of an instance. A vector is no longer than its parts along the generators together.</summary>
    public static Sizes On(Instance instance)
    {
        Magnitude[] generators = [.. instance.Metric.Select(row => Magnitude.Of(row[^1]).Root)];
        return new(
            [.. instance.Coordinates.Select(row => Weigh(Magnitude.Of(row), generators))],
            [.. instance.Values.Select(Magnitude.Of)]);
    }

    /// <summary>Σ entry_i · sizes_i.</summary>
    public static Magnitude Weigh((int Index, Magnitude Size)[] entries, Magnitude[] sizes)
    {
        Magnitude sum = Magnitude.Zero;
        foreach ((int index, Magnitude size) in entries)
        {
            sum += size * sizes[index];
        }
        return sum;
    }

    /// <summary>The most that any measure can differ from its constant.</summary>
    public Magnitude OfMeasures(PepProblem problem) => problem.Measures.Select(Of).Aggregate(Magnitude.Max);

    /// <summary>The most that a point can be.</summary>
    public Magnitude Of(RationalVector point) => Weigh(Magnitude.Of(point), Vectors);

    /// <summary>The most that these inner products can add up to.</summary>
    public Magnitude Of(IEnumerable<GramTerm> terms) =>
        Magnitude.Sum(terms.Select(term => Magnitude.Of(term.Coefficient) * Of(term.Left) * Of(term.Right)));

    /// <summary>The most that a scalar can differ from its constant.</summary>
    public Magnitude Of(Scalar scalar) => Of(scalar.Terms) + Weigh(Magnitude.Of(scalar.Values), Values);
}
