namespace PepLab.Modeling;

/// <summary>Differentiable functions with a minimizer and f(x) − f* ≤ |∇f(x)|²/2μ, smooth or not.</summary>
/// <remarks>The inequality also makes f grow quadratically away from its minimizers, which is left out.</remarks>
public sealed class GradientDominated : FunctionClass
{
    private readonly Constant modulus;

    /// <summary>The class with this mu.</summary>
    public GradientDominated(Rational modulus)
        : this((Constant)modulus)
    {
    }

    internal GradientDominated(Constant modulus) => this.modulus = Positive(modulus, "mu");

    /// <inheritdoc/>
    public override bool IsExact => false;

    internal override string Text => $"gradient_dominated(mu = {modulus})";

    internal override bool IsMonotone => false;

    internal override bool HasMinimizer => true;

    /// <summary>Only for b the minimizer.</summary>
    internal override Scalar PairExcess(Sample a, Sample b) => a.F - b.F - a.G.SquaredNorm / (2 * modulus);

    internal override void AddConditions(
        Oracle oracle, List<Condition> singles, List<PairFamily> families, List<MatrixCondition> matrices)
    {
        Sample best = oracle.OwnSolutions[0];
        singles.AddRange(ForEachCall(oracle, "dominated", call => PairExcess(call, best)));
        singles.AddRange(ForEachCall(oracle, "above", call => best.F - call.F));
    }
}
