namespace PepLab.Modeling;

/// <summary>
/// Operators for which M − μI is maximally monotone: strongly monotone for μ &gt; 0, and hypomonotone for μ &lt; 0.
/// </summary>
public sealed class StronglyMonotone : OperatorClass
{
    private readonly Constant modulus;

    /// <summary>The class with this mu.</summary>
    public StronglyMonotone(Rational modulus)
        : this((Constant)modulus)
    {
    }

    internal StronglyMonotone(Constant modulus) => this.modulus = modulus;

    internal override string Text => $"strongly_monotone(mu = {modulus})";

    internal override bool IsSetValued => true;

    internal override bool HasConvexValues => true;

    internal override bool IsMonotone => modulus >= 0;

    internal override Constant? Weakness => IsMonotone ? 0 : -modulus;

    internal override Scalar PairExcess(Sample a, Sample b) =>
        modulus * (a.X - b.X).SquaredNorm - (a.G - b.G).Dot(a.X - b.X);
}
