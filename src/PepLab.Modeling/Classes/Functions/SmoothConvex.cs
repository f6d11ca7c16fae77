namespace PepLab.Modeling;

/// <summary>Convex functions with an L-Lipschitz gradient.</summary>
public sealed class SmoothConvex : FunctionClass
{
    private readonly Constant smoothness;

    /// <summary>The class with this L.</summary>
    public SmoothConvex(Rational smoothness)
        : this((Constant)smoothness)
    {
    }

    internal SmoothConvex(Constant smoothness) => this.smoothness = Positive(smoothness, "L");

    internal override string Text => $"smooth_convex(L = {smoothness})";

    internal override Scalar PairExcess(Sample a, Sample b) =>
        ConvexityExcess(a, b) + (a.G - b.G).SquaredNorm / (2 * smoothness);
}
