namespace PepLab.Modeling;

/// <summary>
/// Operators that are both μ-strongly monotone and β-cocoercive. Beyond two calls, the conditions are exact only for μ
/// = 0.
/// </summary>
public sealed class CocoerciveStronglyMonotone : OperatorClass
{
    private readonly Constant modulus, constant;
    private readonly Cocoercive cocoercive;
    private readonly TwoConditions both;

    /// <summary>The class.</summary>
    /// <param name="modulus">μ.</param>
    /// <param name="constant">β.</param>
    /// <param name="mixes">
    /// Numbers between 0 and 1. Each adds matrix conditions on every three calls, which may lower the bound.
    /// </param>
    public CocoerciveStronglyMonotone(Rational modulus, Rational constant, IEnumerable<Rational>? mixes = null)
        : this((Constant)modulus, constant, mixes) { }

    internal CocoerciveStronglyMonotone(Constant modulus, Constant constant, IEnumerable<Rational>? mixes)
    {
        cocoercive = new(constant);
        (this.modulus, this.constant) = (AtMost(modulus, 1 / constant, "1/beta"), constant);
        both = new([("cocoercive", PairExcess),
            ("monotone", new StronglyMonotone(Nonnegative(modulus, "mu")).PairExcess)], 1 - 2 * modulus * constant,
            [.. mixes ?? []]);
    }

    /// <inheritdoc/>
    public override bool IsExact => modulus.Value.Constant == 0;

    internal override string Text => $"cocoercive_strongly_monotone(mu = {modulus}, beta = {constant}{both.Suffix})";

    internal override bool IsExactOn(Oracle oracle) => IsExact || oracle.Samples.Count <= 2;

    internal override void Observe(Oracle oracle, Sample call) => both.Observe(oracle);

    internal override Scalar PairExcess(Sample a, Sample b) => cocoercive.PairExcess(a, b);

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
