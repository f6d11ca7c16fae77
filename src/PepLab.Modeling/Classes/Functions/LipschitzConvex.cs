namespace PepLab.Modeling;

/// <summary>Convex functions whose subgradients have norm at most M.</summary>
public sealed class LipschitzConvex : FunctionClass
{
    private readonly Constant constant;

    /// <summary>The class with this M.</summary>
    public LipschitzConvex(Rational constant)
        : this((Constant)constant)
    {
    }

    internal LipschitzConvex(Constant constant) => this.constant = Nonnegative(constant, "M");

    internal override bool HasBoundedAnswers => true;

    internal override string Text => $"lipschitz_convex(M = {constant})";

    internal override bool IsSetValued => true;

    internal override bool HasFullDomain => true;

    internal override Scalar PairExcess(Sample a, Sample b) => ConvexityExcess(a, b);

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
