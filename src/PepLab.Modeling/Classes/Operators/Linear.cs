namespace PepLab.Modeling;

/// <summary>Linear operators of norm at most L.</summary>
public sealed class Linear : OperatorClass
{
    private readonly Constant norm;

    /// <summary>The class with this L.</summary>
    public Linear(Rational norm)
        : this((Constant)norm)
    {
    }

    internal Linear(Constant norm) => this.norm = Positive(norm, "L");

    internal override string Text => $"linear(L = {norm})";

    internal override bool IsMonotone => false;

    internal override bool IsLinear => true;

    internal override void Observe(Oracle oracle, Sample call) =>
        oracle.Reserve(oracle.AdjointSamples.Count + oracle.Samples.Count);

    /// <summary>Here not an inequality, but an entry of L²XᵀX − YᵀY ⪰ 0.</summary>
    internal override Scalar PairExcess(Sample a, Sample b) => norm * norm * a.X.Dot(b.X) - a.G.Dot(b.G);

    internal override void AddConditions(
        Oracle oracle,
        List<Condition> singles,
        List<PairFamily> families,
        List<MatrixCondition> matrices)
    {
        singles.AddRange(
            from a in oracle.Samples
            from b in oracle.AdjointSamples
            select new Condition(
                $"{oracle.Name}.adjoint({a.Label},{b.Label})",
                a.G.Dot(b.X) - a.X.Dot(b.G),
                IsEquality: true));
        matrices.AddRange(Spectrum.Matrix(oracle, "norm", [.. oracle.Samples], PairExcess));
        matrices.AddRange(Spectrum.Matrix(oracle, "adjoint_norm", [.. oracle.AdjointSamples], PairExcess));
    }
}
