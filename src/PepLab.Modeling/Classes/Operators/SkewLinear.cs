namespace PepLab.Modeling;

/// <summary>Skew-symmetric linear operators of norm at most L.</summary>
public sealed class SkewLinear : OperatorClass
{
    private readonly Constant norm;
    private readonly Linear linear;

    /// <summary>The class with this L.</summary>
    public SkewLinear(Rational norm)
        : this((Constant)norm)
    {
    }

    internal SkewLinear(Constant norm) => (this.norm, linear) = (norm, new(norm));

    internal override string Text => $"skew_linear(L = {norm})";

    internal override bool IsLinear => true;

    internal override int? AdjointSign => -1;

    internal override void Observe(Oracle oracle, Sample call) => oracle.Reserve(2 * oracle.Samples.Count);

    /// <summary>Here not an inequality, but an entry of a semidefinite matrix.</summary>
    internal override Scalar PairExcess(Sample a, Sample b) => linear.PairExcess(a, b);

    internal override void AddConditions(
        Oracle oracle,
        List<Condition> singles,
        List<PairFamily> families,
        List<MatrixCondition> matrices)
    {
        singles.AddRange(Spectrum.Symmetry(oracle.Name, [.. oracle.Samples], isSkew: true));
        matrices.AddRange(Spectrum.Matrix(oracle, "norm", [.. oracle.Samples], PairExcess));
    }
}
