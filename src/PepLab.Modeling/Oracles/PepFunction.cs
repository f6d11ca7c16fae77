namespace PepLab.Modeling;

/// <summary>A function of a declared class, or a positive combination of such functions.</summary>
public sealed class PepFunction
{
    private readonly OracleSum sum;

    internal PepFunction(OracleSum sum) => this.sum = sum;

    /// <summary>The sum.</summary>
    public static PepFunction operator +(PepFunction left, PepFunction right) => new(left.sum.Plus(right.sum));

    /// <summary>A positive multiple.</summary>
    public static PepFunction operator *(Rational factor, PepFunction right) => new(right.sum.Times(factor));

    /// <summary>The value at a point.</summary>
    public Scalar Value(Point x) => sum.Value(Own(x)).Scalar;

    /// <summary>The gradient, or any subgradient.</summary>
    public Point Gradient(Point x) => sum.Answer(Own(x)).Point;

    /// <summary>The proximal step.</summary>
    public Point Prox(Rational step, Point x) => sum.ImplicitStep(step, Own(x), "x").Point;

    /// <summary>A new point that minimizes the function.</summary>
    public Point Minimizer(string name = "xs") => sum.Solution(name).Point;

    /// <summary>
    /// The subdifferential as an operator, which can be added to others. Its zeros are the stationary points.
    /// </summary>
    public PepOperator Subdifferential() => new(sum with { IsFunction = false });

    /// <summary>States that a point is the gradient, or a subgradient, at x.</summary>
    public void AssumeGradient(Point x, Point gradient) => sum.Include(Own(x), Own(gradient));

    /// <summary>A gradient with an error of at most this size.</summary>
    public Point InexactGradient(Point x, Rational accuracy, ErrorKind kind) =>
        sum.InexactAnswer(Own(x), accuracy, kind).Point;

    /// <summary>Any g with f(z) ≥ f(x) + ⟨g, z − x⟩ − ε for all z.</summary>
    public Point EpsilonSubgradient(Point x, Scalar accuracy) =>
        sum.EpsilonSubgradient(Own(x), sum.Problem.Own(accuracy), "g").Point;

    /// <summary>
    /// The minimizer over x plus the span of the directions. Only its optimality conditions are used, so a bound may
    /// not be tight.
    /// </summary>
    public StepResult LineSearch(Point x, params IReadOnlyList<Point> directions)
    {
        (Quantity result, Quantity gradient) = sum.LineSearch(Own(x), [.. directions.Select(Own)], "x");
        return new(result.Point, gradient.Point);
    }

    /// <summary>A minimizer of f + ⟨direction, ·⟩. For an indicator, this is the step of Frank and Wolfe.</summary>
    public Point LinearMinimizer(Point direction) => ShiftedMinimizer(-direction);

    /// <summary>A minimizer of f − ⟨slope, ·⟩.</summary>
    public Point ShiftedMinimizer(Point slope) => sum.ShiftedMinimizer(Own(slope), "x").Point;

    /// <summary>A proximal step whose error the caller must bound.</summary>
    public InexactStepResult InexactProx(
        Rational step,
        Point x,
        InexactProxKind kind = InexactProxKind.PrimalDualGap) => InexactStepResult.Of(sum, step, x, kind);

    /// <summary>
    /// The mirror step with this function as the kernel h: a minimizer of h + ⟨step·gradient − mirror, ·⟩.
    /// </summary>
    /// <param name="step">The step size.</param>
    /// <param name="mirror">The kernel's gradient at the current point.</param>
    /// <param name="gradient">The direction, usually the objective's gradient.</param>
    public StepResult BregmanGradient(Rational step, Point mirror, Point gradient)
    {
        (Quantity x, Quantity next) = sum.BregmanGradient(step, Own(mirror), Own(gradient), "x");
        return new(x.Point, next.Point);
    }

    /// <summary>
    /// A minimizer of step·f + kernel − ⟨mirror, ·⟩, where mirror is the kernel's gradient at the current point.
    /// </summary>
    public BregmanProxResult BregmanProx(PepFunction kernel, Rational step, Point mirror)
    {
        (Quantity x, Quantity next, Quantity gradient) = sum.BregmanProx(kernel.sum, step, Own(mirror), "x");
        return new(x.Point, next.Point, gradient.Point);
    }

    private Quantity Own(Point x) => sum.Problem.Own(x);
}
