namespace PepLab.Modeling;

/// <summary>
/// Differentiable functions, convex or not, with one minimizer x*, the restricted secant inequality ⟨∇f(x), x − x*⟩ ≥
/// μ|x − x*|² and the error bound |∇f(x)| ≤ L|x − x*|.
/// </summary>
/// <remarks>
/// Guille-Escuret, Goujaud, Ibrahim and Mitliagkas, "Gradient descent is optimal under lower restricted secant
/// inequality and upper error bound". The bounds on values come from integrating the two along the segment from x*.
/// Nothing ties two values together, so they are only necessary.
/// </remarks>
public sealed class RestrictedSecant : FunctionClass
{
    private readonly Constant modulus, constant;

    /// <summary>The class with this mu and L.</summary>
    public RestrictedSecant(Rational modulus, Rational constant)
        : this((Constant)modulus, (Constant)constant)
    {
    }

    internal RestrictedSecant(Constant modulus, Constant constant) =>
        (this.modulus, this.constant) = (AtMost(Positive(modulus, "mu"), constant), constant);

    /// <inheritdoc/>
    public override bool IsExact => false;

    internal override string Text => $"restricted_secant(mu = {modulus}, L = {constant})";

    internal override bool IsMonotone => false;

    internal override bool HasMinimizer => true;

    internal override bool HasOneMinimizer => true;

    /// <summary>Only for b the minimizer.</summary>
    internal override Scalar PairExcess(Sample a, Sample b) => modulus * (a.X - b.X).SquaredNorm - a.G.Dot(a.X - b.X);

    internal override void AddConditions(
        Oracle oracle,
        List<Condition> singles,
        List<PairFamily> families,
        List<MatrixCondition> matrices)
    {
        Sample best = oracle.OwnSolutions[0];
        singles.AddRange(ForEachCall(oracle, "secant", call => PairExcess(call, best)));
        singles.AddRange(
            ForEachCall(oracle, "error_bound", call =>
                call.G.SquaredNorm - constant * constant * (call.X - best.X).SquaredNorm));
        singles.AddRange(
            ForEachCall(oracle, "above", call => best.F - call.F + modulus / 2 * (call.X - best.X).SquaredNorm));
        singles.AddRange(
            ForEachCall(oracle, "below", call => call.F - best.F - constant / 2 * (call.X - best.X).SquaredNorm));
    }
}
