using System.Numerics;
using PepLab.Modeling;
using PepLab.Proofs.TrueNumbers;

namespace PepLab.Proofs;

/// <summary>A weighted sum of scalar expressions, read as Constant − ⟨S, G⟩ + function values.</summary>
internal sealed class WeightedSum
{
    private readonly List<GramTerm> terms = [];
    private readonly Dictionary<int, Rational> values = [];
    private readonly Dictionary<int, Magnitude> valueSizes = [], leastValueParts = [];

    public Rational Constant { get; private set; }

    public IReadOnlyList<GramTerm> Terms => terms;

    /// <summary>The coefficient of each value variable that was met.</summary>
    public IReadOnlyDictionary<int, Rational> Values => values;

    /// <summary>What the parts of the constant add up to without their signs.</summary>
    public Magnitude ConstantSize { get; private set; } = Magnitude.Zero;

    /// <summary>The same for each coefficient of <see cref="Values"/>.</summary>
    public IReadOnlyDictionary<int, Magnitude> ValueSizes => valueSizes;

    /// <summary>The smallest part of each coefficient of <see cref="Values"/>.</summary>
    public IReadOnlyDictionary<int, Magnitude> LeastValueParts => leastValueParts;

    public void Add(Rational weight, Scalar expression)
    {
        if (weight.IsZero)
        {
            return;
        }
        Constant += weight * expression.Constant;
        ConstantSize += Magnitude.Of(weight) * Magnitude.Of(expression.Constant);
        foreach ((int index, Rational coefficient) in expression.Values.Entries())
        {
            values[index] = values.GetValueOrDefault(index) + weight * coefficient;
            Magnitude part = Magnitude.Of(weight) * Magnitude.Of(coefficient);
            valueSizes[index] = valueSizes.GetValueOrDefault(index, Magnitude.Zero) + part;
            leastValueParts[index] = Magnitude.Min(leastValueParts.GetValueOrDefault(index, part), part);
        }
        foreach (GramTerm term in expression.Terms)
        {
            terms.Add(term with { Coefficient = weight * term.Coefficient });
        }
    }

    /// <summary>Rewrites every point with the zero vectors taken out.</summary>
    public void Reduce(ZeroVectors zeros)
    {
        for (int t = 0; t < terms.Count; t++)
        {
            terms[t] = terms[t] with { Left = zeros.Reduce(terms[t].Left), Right = zeros.Reduce(terms[t].Right) };
        }
    }

    /// <summary>A value variable whose coefficient is not 0, or null.</summary>
    public int? UncancelledValue()
    {
        foreach ((int index, Rational coefficient) in values)
        {
            if (!coefficient.IsZero)
            {
                return index;
            }
        }
        return null;
    }

    /// <summary>Whether S is positive semidefinite. Wrong kernel vectors are ignored.</summary>
    public bool HasSemidefiniteSlack(
        int order,
        IReadOnlyList<IReadOnlyDictionary<int, Rational>> kernel,
        CancellationToken cancellation) =>
        FixedPointSlack.Decide(terms, order, kernel, cancellation)
        ?? Semidefiniteness.Holds(Slack(order, cancellation), kernel, cancellation);

    /// <summary>S = −Σ c·(pqᵀ + qpᵀ)/2 over the terms c·⟨p, q⟩.</summary>
    public IntegerMatrix Slack(int order, CancellationToken cancellation)
    {
        var units = new Rational[terms.Count];
        BigInteger denominator = BigInteger.One;
        for (int t = 0; t < units.Length; t++)
        {
            units[t] = -terms[t].Coefficient / (2 * terms[t].Left.Denominator * terms[t].Right.Denominator);
            denominator = IntegerMatrix.CommonDenominator(denominator, units[t], order);
        }
        var slack = new IntegerMatrix(order, denominator);
        OuterProducts.Add(
            slack,
            terms,
            t => units[t].Numerator * (denominator / units[t].Denominator),
            vector => vector.Numerators,
            cancellation);
        return slack;
    }
}
