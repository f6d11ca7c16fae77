namespace PepLab.Modeling;

/// <summary>Indicator functions of closed convex sets. Their value is 0 wherever they are called.</summary>
public sealed class Indicator : FunctionClass
{
    internal override string Text => "indicator()";

    internal override bool IsSetValued => true;

    internal override Scalar PairExcess(Sample a, Sample b) => b.G.Dot(a.X - b.X);
}
