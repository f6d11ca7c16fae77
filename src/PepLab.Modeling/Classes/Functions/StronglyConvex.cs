namespace PepLab.Modeling;

/// <summary>
/// Functions for which f − μ|x|²/2 is closed, proper and convex: strongly convex for μ &gt; 0, and weakly convex for μ
/// &lt; 0.
/// </summary>
/// <remarks>
/// A weakly convex function's minimizer needs a condition of its own. That is exact, since max(f, f*) is weakly convex
/// if f is.
/// </remarks>
public sealed class StronglyConvex : FunctionClass
{
    private readonly Constant modulus;

    /// <summary>The class with this mu.</summary>
    public StronglyConvex(Rational modulus)
        : this((Constant)modulus)
    {
    }

    internal StronglyConvex(Constant modulus) => this.modulus = modulus;

    internal override string Text => $"strongly_convex(mu = {modulus})";

    internal override bool IsSetValued => true;

    /// <summary>The maximum of the tangent paraboloids is such a member.</summary>
    internal override bool ExtendsToFullDomain => IsMonotone;

    internal override bool HasConvexValues => true;

    internal override bool IsMonotone => modulus >= 0;

    internal override Constant? Weakness => IsMonotone ? 0 : -modulus;

    internal override void Observe(Oracle oracle, Sample call)
    {
        if (!IsMonotone)
        {
            oracle.ReserveSolutionPairs(call);
        }
    }

    internal override Scalar PairExcess(Sample a, Sample b) =>
        ConvexityExcess(a, b) + modulus / 2 * (a.X - b.X).SquaredNorm;

    internal override void AddConditions(
        Oracle oracle, List<Condition> singles, List<PairFamily> families, List<MatrixCondition> matrices)
    {
        base.AddConditions(oracle, singles, families, matrices);
        singles.AddRange(IsMonotone ? [] : ForEachSolutionPair(oracle, "global", (call, best) => best.F - call.F));
    }
}
