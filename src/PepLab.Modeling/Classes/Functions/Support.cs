namespace PepLab.Modeling;

/// <summary>
/// Support functions x ↦ sup ⟨g, x⟩ over a closed convex set of g, which lies within M of the origin if M is given.
/// </summary>
/// <remarks>
/// They are the conjugates of indicators, so their conditions are those of an indicator with x and g swapped.
/// </remarks>
public sealed class Support : FunctionClass
{
    private readonly Constant? radius;

    /// <summary>The class, of sets within this radius M if one is given.</summary>
    public Support(Rational? radius = null)
        : this((Constant?)radius)
    {
    }

    internal Support(Constant? radius) => this.radius = radius is Constant given ? Nonnegative(given, "M") : null;

    internal override bool HasBoundedAnswers => true;

    internal override string Text => radius is null ? "support()" : $"support(M = {radius})";

    internal override bool IsSetValued => true;

    internal override bool HasFullDomain => radius is not null;

    internal override Scalar PairExcess(Sample a, Sample b) => (b.G - a.G).Dot(a.X);

    internal override void AddConditions(
        Oracle oracle,
        List<Condition> singles,
        List<PairFamily> families,
        List<MatrixCondition> matrices)
    {
        base.AddConditions(oracle, singles, families, matrices);
        singles.AddRange(ForEachCall(oracle, "value", call => call.F - call.G.Dot(call.X), isEquality: true));
        singles.AddRange(radius is Constant bound ? BoundedAnswers(oracle, bound) : []);
    }
}
