namespace PepLab.Modeling;

/// <summary>Maximal operators with ⟨Δg, Δx⟩ ≥ −ρ|Δg|². Their resolvents exist for steps above ρ.</summary>
/// <remarks>M is one just when M⁻¹ + ρI is maximally monotone, so the conditions are exact.</remarks>
public sealed class NegativelyComonotone : OperatorClass
{
    internal Constant Modulus { get; }

    /// <summary>The class with this rho.</summary>
    public NegativelyComonotone(Rational modulus)
        : this((Constant)modulus)
    {
    }

    internal NegativelyComonotone(Constant modulus) => Modulus = Nonnegative(modulus, "rho");

    internal override string Text => $"negatively_comonotone(rho = {Modulus})";

    internal override bool IsSetValued => true;

    internal override bool IsMonotone => Modulus.Is(0);

    internal override Scalar PairExcess(Sample a, Sample b) =>
        -Modulus * (a.G - b.G).SquaredNorm - (a.G - b.G).Dot(a.X - b.X);
}
