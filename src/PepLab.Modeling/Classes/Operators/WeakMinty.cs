namespace PepLab.Modeling;

/// <summary>Operators with a zero x* such that ⟨g, x − x*⟩ ≥ −ρ|g|² for every answer g at every x.</summary>
/// <remarks>Nothing else is asked of a member, so any calls that meet the conditions are the graph of one.</remarks>
public sealed class WeakMinty : OperatorClass
{
    private readonly Constant modulus;

    /// <summary>The class with this rho.</summary>
    public WeakMinty(Rational modulus)
        : this((Constant)modulus)
    {
    }

    internal WeakMinty(Constant modulus) => this.modulus = Nonnegative(modulus, "rho");

    internal override string Text => $"weak_minty(rho = {modulus})";

    internal override bool IsSetValued => true;

    internal override bool IsMonotone => false;

    internal override bool HasMinimizer => true;

    /// <summary>Only for b the solution.</summary>
    internal override Scalar PairExcess(Sample a, Sample b) => -modulus * a.G.SquaredNorm - a.G.Dot(a.X - b.X);

    internal override void AddConditions(
        Oracle oracle, List<Condition> singles, List<PairFamily> families, List<MatrixCondition> matrices) =>
        singles.AddRange(ForEachCall(oracle, "minty", call => PairExcess(call, oracle.OwnSolutions[0])));
}
