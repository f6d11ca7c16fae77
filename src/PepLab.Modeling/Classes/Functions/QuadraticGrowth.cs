namespace PepLab.Modeling;

/// <summary>
/// Convex functions with a minimizer that grow at most quadratically: f(x) − f* ≤ L·dist(x, argmin f)²/2.
/// </summary>
/// <remarks>
/// Goujaud, Taylor and Dieuleveut, "Optimal first-order methods for convex functions with a quadratic upper bound".
/// Their theorem has a condition for every call that is at a minimizer. Only declared minimizers are known to be one,
/// so the conditions here count as necessary.
/// </remarks>
public sealed class QuadraticGrowth : FunctionClass
{
    private readonly Constant constant;

    /// <summary>The class with this L.</summary>
    public QuadraticGrowth(Rational constant)
        : this((Constant)constant)
    {
    }

    internal QuadraticGrowth(Constant constant) => this.constant = Positive(constant, "L");

    /// <inheritdoc/>
    public override bool IsExact => false;

    internal override string Text => $"quadratic_growth(L = {constant})";

    internal override bool IsSetValued => true;

    internal override bool HasFullDomain => true;

    internal override bool HasMinimizer => true;

    internal override void Observe(Oracle oracle, Sample call) => oracle.ReserveSolutionPairs(call);

    internal override Scalar PairExcess(Sample a, Sample b) => ConvexityExcess(a, b);

    internal override void AddConditions(
        Oracle oracle,
        List<Condition> singles,
        List<PairFamily> families,
        List<MatrixCondition> matrices)
    {
        base.AddConditions(oracle, singles, families, matrices);
        singles.AddRange(
            ForEachSolutionPair(oracle, "growth", (call, best) =>
                ConvexityExcess(best, call) + call.G.SquaredNorm / (2 * constant)));
    }
}
