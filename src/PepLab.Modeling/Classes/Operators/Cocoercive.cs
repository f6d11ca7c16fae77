namespace PepLab.Modeling;

/// <summary>β-cocoercive operators.</summary>
public sealed class Cocoercive : OperatorClass
{
    private readonly Constant constant;

    /// <summary>The class with this beta.</summary>
    public Cocoercive(Rational constant)
        : this((Constant)constant)
    {
    }

    internal Cocoercive(Constant constant) => this.constant = Positive(constant, "beta");

    internal override string Text => $"cocoercive(beta = {constant})";

    internal override Scalar PairExcess(Sample a, Sample b) =>
        constant * (a.G - b.G).SquaredNorm - (a.G - b.G).Dot(a.X - b.X);
}
