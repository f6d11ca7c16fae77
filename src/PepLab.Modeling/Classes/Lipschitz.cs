namespace PepLab.Modeling;

/// <summary>L-Lipschitz operators; nonexpansive ones for L = 1.</summary>
public sealed class Lipschitz(Rational constant) : OperatorClass
{
    private readonly Rational constant = Positive(constant, "L");

    internal override string Text => $"lipschitz(L = {constant})";

    internal override bool IsMonotone => false;

    internal override Scalar PairExcess(Sample a, Sample b) => (a.G - b.G).SquaredNorm - constant * constant * (a.X - b.X).SquaredNorm;
}
