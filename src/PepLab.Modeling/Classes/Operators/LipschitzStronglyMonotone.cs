namespace PepLab.Modeling;

/// <summary>
/// Operators that are both μ-strongly monotone and L-Lipschitz. The conditions are exact only for two calls, even for μ
/// = 0.
/// </summary>
public sealed class LipschitzStronglyMonotone : OperatorClass
{
    private readonly Constant modulus, constant;
    private readonly Lipschitz lipschitz;
    private readonly TwoConditions both;

    /// <summary>The class.</summary>
    /// <param name="modulus">μ.</param>
    /// <param name="constant">L.</param>
    /// <param name="mixes">
    /// Numbers between 0 and 1. Each adds matrix conditions on every three calls, which may lower the bound.
    /// </param>
    public LipschitzStronglyMonotone(Rational modulus, Rational constant, IEnumerable<Rational>? mixes = null)
        : this((Constant)modulus, constant, mixes) { }

    internal LipschitzStronglyMonotone(Constant modulus, Constant constant, IEnumerable<Rational>? mixes)
    {
        lipschitz = new(constant);
        (this.modulus, this.constant) = (AtMost(modulus, constant), constant);
        var monotone = new StronglyMonotone(Nonnegative(modulus, "mu"));
        both = new(
            [("lipschitz", PairExcess), ("monotone", (a, b) => 2 * constant * monotone.PairExcess(a, b))],
            -modulus / constant,
            [.. mixes ?? []]);
    }

    /// <inheritdoc/>
    public override bool IsExact => false;

    internal override string Text => $"lipschitz_strongly_monotone(mu = {modulus}, L = {constant}{both.Suffix})";

    internal override bool IsExactOn(Oracle oracle) => oracle.Samples.Count <= 2;

    internal override void Observe(Oracle oracle, Sample call) => both.Observe(oracle);

    internal override Scalar PairExcess(Sample a, Sample b) => lipschitz.PairExcess(a, b);

    internal override void AddConditions(
        Oracle oracle,
        List<Condition> singles,
        List<PairFamily> families,
        List<MatrixCondition> matrices)
    {
        base.AddConditions(oracle, singles, families, matrices);
        both.Add(oracle, singles, families, matrices);
    }
}
