namespace PepLab.Modeling;

/// <summary>
/// Differentiable functions with curvature from μ to L: strongly convex for μ &gt; 0, and hypoconvex for μ &lt; 0.
/// </summary>
/// <remarks>
/// Taking μ|x|²/2 away leaves a convex (L − μ)-smooth function, so the conditions are exact for either sign. So are
/// those of a hypoconvex minimizer: they put each paraboloid f_a + ⟨g_a, x − x_a⟩ + L|x − x_a|²/2 above f*. The
/// constant f* is μ-convex, so it is also below the largest μ-convex function under those paraboloids, which is a
/// member through the calls.
/// </remarks>
public sealed class SmoothStronglyConvex : FunctionClass
{
    private readonly Constant modulus, smoothness;

    /// <summary>The class with this mu and L.</summary>
    public SmoothStronglyConvex(Rational modulus, Rational smoothness)
        : this((Constant)modulus, (Constant)smoothness)
    {
    }

    internal SmoothStronglyConvex(Constant modulus, Constant smoothness) =>
        (this.smoothness, this.modulus) = (Positive(smoothness, "L"), AtMost(modulus, smoothness));

    internal override string Text => $"smooth_strongly_convex(mu = {modulus}, L = {smoothness})";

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
        ConvexityExcess(a, b)
        + modulus / 2 * (a.X - b.X).SquaredNorm
        + (modulus.Is(smoothness) ? 0 : Curvature(a, b) / (2 * (smoothness - modulus)));

    internal override void AddConditions(
        Oracle oracle,
        List<Condition> singles,
        List<PairFamily> families,
        List<MatrixCondition> matrices)
    {
        base.AddConditions(oracle, singles, families, matrices);
        if (!IsMonotone)
        {
            singles.AddRange(ForEachSolutionPair(
                oracle, "global", (call, best) => best.F - call.F + call.G.SquaredNorm / (2 * smoothness)));
        }
        if (modulus.Is(smoothness))
        {
            // The limit of the condition: only the quadratics of curvature L are left.
            families.Add(new(oracle.Name + ".quadratic", [.. oracle.Samples], IsSymmetric: true, Curvature));
        }
    }

    private Scalar Curvature(Sample a, Sample b) => (a.G - b.G - modulus * (a.X - b.X)).SquaredNorm;
}
