namespace PepLab.Modeling;

/// <summary>L-Lipschitz operators; nonexpansive ones for L = 1, which need not have a fixed point.</summary>
/// <remarks>
/// The displacement v is the projection of 0 on the closure of the range of I − T, which is convex. Its conditions are
/// exact when a call attains it: Park and Ryu, "Accelerated infeasibility detection of constrained optimization and
/// fixed-point iterations".
/// </remarks>
public sealed class Lipschitz : OperatorClass
{
    private readonly Constant constant;

    /// <summary>The class with this L.</summary>
    public Lipschitz(Rational constant)
        : this((Constant)constant)
    {
    }

    internal Lipschitz(Constant constant) => this.constant = Positive(constant, "L");

    internal override string Text => $"lipschitz(L = {constant})";

    internal override bool IsMonotone => false;

    internal bool IsNonexpansive => constant.Is(1);

    internal override bool IsExactOn(Oracle oracle) =>
        oracle.Displacement is not Point least
        || oracle.Samples.Any(call => (call.X - call.G - least).Coordinates.IsZero);

    /// <summary>
    /// |Δg|² − L²|Δx|², factored so that the right side vanishes along a drift that T only translates.
    /// </summary>
    internal override Scalar PairExcess(Sample a, Sample b) =>
        (a.G - b.G + constant * (a.X - b.X)).Dot(a.G - b.G - constant * (a.X - b.X));

    internal override void AddConditions(
        Oracle oracle,
        List<Condition> singles,
        List<PairFamily> families,
        List<MatrixCondition> matrices)
    {
        base.AddConditions(oracle, singles, families, matrices);
        singles.AddRange(
            oracle.Displacement is Point least
                ? ForEachCall(oracle, "displacement", call => least.Dot(least - call.X + call.G))
                : []);
    }
}
