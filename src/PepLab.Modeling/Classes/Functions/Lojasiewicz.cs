namespace PepLab.Modeling;

/// <summary>
/// L-smooth functions, convex or not, with a minimizer and the quadratic Łojasiewicz inequality f(x) − f* ≤
/// |∇f(x)|²/2μ.
/// </summary>
/// <remarks>
/// The refinement is from Rubbens, Hendrickx and Taylor, "A constructive approach to strengthen algebraic descriptions
/// of function and operator classes". Chain the smoothness conditions from a to a new call and on to b, add the
/// inequality at the new call, and take the saddle value over it. That gives a cubic in α which is nonnegative on [0,
/// 2μ/(2L + μ)].
/// </remarks>
public sealed class Lojasiewicz : FunctionClass
{
    private readonly Constant modulus, smoothness;
    private readonly Constant? alpha;
    private readonly bool refined;
    private readonly Smooth smooth;

    /// <summary>The class, with as much of the refinement as is asked for.</summary>
    /// <param name="modulus">μ.</param>
    /// <param name="smoothness">L.</param>
    /// <param name="alpha">Adds the cubic at this α, as one inequality a pair.</param>
    /// <param name="refined">Adds the cubic at every α, as two 2 × 2 matrix conditions a pair.</param>
    public Lojasiewicz(Rational modulus, Rational smoothness, Rational? alpha = null, bool refined = false)
        : this((Constant)modulus, smoothness, alpha, refined) { }

    internal Lojasiewicz(Constant modulus, Constant smoothness, Constant? alpha, bool refined)
    {
        smooth = new(smoothness);
        (this.modulus, this.smoothness, this.alpha, this.refined) = (
            AtMost(Positive(modulus, "mu"), smoothness),
            smoothness,
            alpha,
            refined);
        if (alpha < 0 || alpha > LargestAlpha)
        {
            throw new InputException(
                $"alpha must lie between 0 and 2 mu / (2 L + mu) = {LargestAlpha}, and it is {alpha}.");
        }
    }

    /// <inheritdoc/>
    public override bool IsExact => false;

    internal override string Text =>
        $"lojasiewicz(mu = {modulus}, L = {smoothness}{(alpha is null ? "" : $", alpha = {alpha}")}{(refined ? ", refined = 1" : "")})";

    internal override bool IsMonotone => false;

    internal override bool HasMinimizer => true;

    private Constant LargestAlpha => 2 * modulus / (2 * smoothness + modulus);

    internal override void Observe(Oracle oracle, Sample call)
    {
        smooth.Observe(oracle, call);
        long pairs = 2 * (oracle.Samples.Count - 1);
        oracle.Reserve(
            conditions: pairs * ((alpha is null ? 0 : 1) + (refined ? 6 : 0)),
            unknowns: refined ? 2 * pairs : 0);
    }

    internal override Scalar PairExcess(Sample a, Sample b) => smooth.PairExcess(a, b);

    internal override void AddConditions(
        Oracle oracle,
        List<Condition> singles,
        List<PairFamily> families,
        List<MatrixCondition> matrices)
    {
        Sample best = oracle.OwnSolutions[0];
        smooth.AddConditions(oracle, singles, families, matrices);
        singles.AddRange(
            ForEachCall(oracle, "lojasiewicz", call => call.F - best.F - call.G.SquaredNorm / (2 * modulus)));
        if (alpha is null && !refined)
        {
            return;
        }
        int unknown = 0;
        foreach ((int first, int second) in families[^1].Pairs())
        {
            (Sample a, Sample b) = (oracle.Samples[first], oracle.Samples[second]);
            string pair = $"({a.Label},{b.Label})";
            if (alpha is Constant at)
            {
                singles.Add(
                    new(
                        $"{oracle.Name}.cubic{pair}",
                        -Cubic(a, b, best, at).Aggregate((sum, term) => sum + term),
                        IsEquality: false));
            }
            if (refined)
            {
                // A cubic is nonnegative on [0, 1] just when it is (1 − t)·σ₀ + t·σ₁ for two semidefinite forms in (1 −
                // t, t).
                Scalar[] c = Cubic(a, b, best, LargestAlpha);
                Scalar p = oracle.Unknowns[unknown++], q = oracle.Unknowns[unknown++];
                matrices.Add(
                    MatrixCondition.TwoByTwo(
                        $"{oracle.Name}.cubic_start{pair}",
                        c[0],
                        p,
                        3 * c[0] + 2 * c[1] + c[2] - 2 * q));
                matrices.Add(
                    MatrixCondition.TwoByTwo(
                        $"{oracle.Name}.cubic_end{pair}",
                        3 * c[0] + c[1] - 2 * p,
                        q,
                        c[0] + c[1] + c[2] + c[3]));
            }
        }
    }

    /// <summary>The terms by degree of (1 − α)(2μ − (L + μ)α)·slack − α((1 − α)²·near − far).</summary>
    private Scalar[] Cubic(Sample a, Sample b, Sample best, Constant at)
    {
        Scalar slack = -PairExcess(a, b);
        Scalar near = (smoothness + modulus) * (a.F - best.F - a.G.SquaredNorm / (2 * smoothness));
        Scalar far = (smoothness - modulus) * (b.F - best.F + b.G.SquaredNorm / (2 * smoothness));
        return
        [
            2 * modulus * slack,
            at * (far - near - (smoothness + 3 * modulus) * slack),
            at * at * ((smoothness + modulus) * slack + 2 * near),
            -at * at * at * near,
        ];
    }
}
