namespace PepLab.Modeling;

/// <summary>Symmetric linear operators with eigenvalues from μ to L, of either sign.</summary>
public sealed class SymmetricLinear : OperatorClass
{
    private readonly Constant least, most;

    /// <summary>The class with this mu and L.</summary>
    public SymmetricLinear(Rational least, Rational most)
        : this((Constant)least, (Constant)most)
    {
    }

    internal SymmetricLinear(Constant least, Constant most) => (this.least, this.most) = (AtMost(least, most), most);

    internal override string Text => $"symmetric_linear(mu = {least}, L = {most})";

    internal override bool IsMonotone => least >= 0;

    internal override bool IsLinear => true;

    internal override int? AdjointSign => 1;

    internal override void Observe(Oracle oracle, Sample call) => oracle.Reserve(2 * oracle.Samples.Count);

    /// <summary>Here not an inequality, but an entry of a semidefinite matrix.</summary>
    internal override Scalar PairExcess(Sample a, Sample b) => Spectrum.Entry(a, b, least, most);

    internal override void AddConditions(
        Oracle oracle,
        List<Condition> singles,
        List<PairFamily> families,
        List<MatrixCondition> matrices)
    {
        singles.AddRange(Spectrum.Symmetry(oracle.Name, [.. oracle.Samples], isSkew: false));
        matrices.AddRange(Spectrum.Between(oracle, [.. oracle.Samples], least, most));
    }
}
