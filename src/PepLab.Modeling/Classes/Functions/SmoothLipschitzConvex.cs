namespace PepLab.Modeling;

/// <summary>Convex functions whose gradient is L-Lipschitz and has norm at most M.</summary>
/// <remarks>
/// Taylor, Hendrickx and Glineur, "Exact worst-case performance of first-order methods for composite convex
/// optimization".
/// </remarks>
public sealed class SmoothLipschitzConvex : FunctionClass
{
    private readonly Constant smoothness, constant;
    private readonly SmoothConvex smooth;

    /// <summary>The class with this L and M.</summary>
    public SmoothLipschitzConvex(Rational smoothness, Rational constant)
        : this((Constant)smoothness, (Constant)constant)
    {
    }

    internal SmoothLipschitzConvex(Constant smoothness, Constant constant) =>
        (this.smoothness, smooth, this.constant) = (smoothness, new(smoothness), Nonnegative(constant, "M"));

    internal override bool HasBoundedAnswers => true;

    internal override string Text => $"smooth_lipschitz_convex(L = {smoothness}, M = {constant})";

    internal override Scalar PairExcess(Sample a, Sample b) => smooth.PairExcess(a, b);

    internal override void AddConditions(
        Oracle oracle,
        List<Condition> singles,
        List<PairFamily> families,
        List<MatrixCondition> matrices)
    {
        base.AddConditions(oracle, singles, families, matrices);
        singles.AddRange(BoundedAnswers(oracle, constant));
    }
}
