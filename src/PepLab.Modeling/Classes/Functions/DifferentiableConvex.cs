namespace PepLab.Modeling;

/// <summary>
/// Differentiable μ-strongly convex functions with no bound on their curvature, such as the kernels of Bregman methods.
/// </summary>
/// <remarks>
/// The conditions are those of convexity, which also let in the kinks that such functions only approach.
/// </remarks>
public sealed class DifferentiableConvex : FunctionClass
{
    private readonly Constant modulus;
    private readonly StronglyConvex convex;

    /// <summary>The class with this mu.</summary>
    public DifferentiableConvex(Rational modulus = default)
        : this((Constant)modulus)
    {
    }

    internal DifferentiableConvex(Constant modulus) =>
        (this.modulus, convex) = (modulus, new(Nonnegative(modulus, "mu")));

    /// <inheritdoc/>
    public override bool IsExact => false;

    internal override string Text => $"differentiable_convex(mu = {modulus})";

    internal override Scalar PairExcess(Sample a, Sample b) => convex.PairExcess(a, b);
}
