namespace PepLab.Modeling;

/// <summary>Quadratics ⟨x, Qx⟩/2 + ⟨b, x⟩ + c with μI ⪯ Q ⪯ LI.</summary>
/// <remarks>Differences from the first call remove b and c, so no minimizer has to exist.</remarks>
public sealed class Quadratic : FunctionClass
{
    private readonly Constant modulus, smoothness;

    /// <summary>The class with this mu and L.</summary>
    public Quadratic(Rational modulus, Rational smoothness)
        : this((Constant)modulus, (Constant)smoothness)
    {
    }

    internal Quadratic(Constant modulus, Constant smoothness) =>
        (this.modulus, this.smoothness) = (AtMost(Nonnegative(modulus, "mu"), Positive(smoothness, "L")), smoothness);

    internal override string Text => $"quadratic(mu = {modulus}, L = {smoothness})";

    internal override void Observe(Oracle oracle, Sample call) => oracle.Reserve(2 * oracle.Samples.Count);

    /// <summary>Here an equality: the trapezoid rule is exact.</summary>
    internal override Scalar PairExcess(Sample a, Sample b) => a.F - b.F - (a.G + b.G).Dot(a.X - b.X) / 2;

    internal override void AddConditions(
        Oracle oracle,
        List<Condition> singles,
        List<PairFamily> families,
        List<MatrixCondition> matrices)
    {
        if (oracle.Samples is not [Sample first, ..])
        {
            return;
        }
        Sample[] differences =
        [
            .. oracle.Samples.Skip(1).Select(call => call with { X = call.X - first.X, G = call.G - first.G }),
        ];
        singles.AddRange(ForEachCall(oracle, "value", call => PairExcess(call, first), isEquality: true).Skip(1));
        singles.AddRange(Spectrum.Symmetry(oracle.Name, differences, isSkew: false));
        matrices.AddRange(Spectrum.Between(oracle, differences, modulus, smoothness));
    }
}
