using PepLab.Modeling;
using PepLab.Testing.Models;

namespace PepLab.Testing.Tracing;

/// <summary>
/// An input, a nonlinear oracle's answer, or a linear operator's image of another term. Terms are independent.
/// </summary>
internal sealed class Term(string name, Term? inner = null)
{
    private readonly Dictionary<(Oracle, CallKind), Term> images = [];

    public string Name { get; set; } = name;

    /// <summary>The largest weight that the model gives it, which rounding is measured against.</summary>
    public double Scale { get; set; }

    public Term Image(Oracle linear, CallKind kind)
    {
        if (!images.TryGetValue((linear, kind), out Term? image))
        {
            image = images[(linear, kind)] = new(linear.Name + (kind == CallKind.Adjoint ? "ᵀ" : ""), this);
        }
        return image;
    }

    public override string ToString() => inner is null ? Name : $"{Name}({inner})";
}

/// <summary>
/// A vector as a sum of terms. It is the same however the code has split or shared its products by linear operators.
/// </summary>
internal sealed class Expansion(Dictionary<Term, double> weights)
{
    private const int MaxTerms = 100_000;

    /// <summary>Two weights are the same if they differ by this share of the larger.</summary>
    private const double SameWeight = 1e-9;

    /// <summary>
    /// A difference of this share of a term's scale is rounding, and so is a sum this small beside its parts.
    /// </summary>
    private const double Rounding = 1e-11;

    private readonly Dictionary<Term, double> weights = weights;

    public static Expansion Of(Term term) => new(new() { [term] = 1 });

    /// <param name="parts">What is added up.</param>
    /// <param name="tolerance">The relative error of the factors, beyond that of double precision.</param>
    /// <exception cref="LimitException">Products of several linear operators have given too many terms.</exception>
    public static Expansion Sum(IEnumerable<(double Factor, Expansion Vector)> parts, double tolerance = 0)
    {
        var sums = new Dictionary<Term, (double Weight, double Size)>();
        foreach ((double factor, Expansion vector) in parts)
        {
            foreach ((Term term, double weight) in vector.weights)
            {
                (double sum, double size) = sums.GetValueOrDefault(term);
                sums[term] = (sum + factor * weight, size + Math.Abs(factor * weight));
            }
        }
        return sums.Count <= MaxTerms
            ? new(sums.Where(sum => Math.Abs(sum.Value.Weight) > (Rounding + tolerance) / 10 * sum.Value.Size)
                .ToDictionary(sum => sum.Key, sum => sum.Value.Weight))
            : throw new LimitException($"its products of linear operators are over the limit of {MaxTerms} terms");
    }

    public static bool IsSame(double left, double right, double tolerance, double scale = 0) =>
        Math.Abs(left - right)
            <= SameWeight * Math.Max(Math.Abs(left), Math.Abs(right)) + Rounding * scale
                + tolerance * Math.Max(Math.Abs(right), scale);

    public double this[Term term] => weights.GetValueOrDefault(term);

    public Expansion Image(Oracle linear, CallKind kind) =>
        new(weights.ToDictionary(entry => entry.Key.Image(linear, kind), entry => entry.Value));

    /// <summary>Notes the weights of a vector of the model as its terms' scales.</summary>
    public void SetScales()
    {
        foreach ((Term term, double weight) in weights)
        {
            term.Scale = Math.Max(term.Scale, Math.Abs(weight));
        }
    }

    /// <summary>The terms whose weights differ.</summary>
    public IEnumerable<Term> Differences(Expansion other, double tolerance) =>
        weights.Keys.Concat(other.weights.Keys).Where(term => !IsSame(this[term], other[term], tolerance, term.Scale));

    public bool Matches(Expansion other, double tolerance) => !Differences(other, tolerance).Any();
}
