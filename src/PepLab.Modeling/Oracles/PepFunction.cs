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
    public Scalar Value(Point x) => sum.Value(x);

    /// <summary>The gradient, or any subgradient.</summary>
    public Point Gradient(Point x) => sum.Answer(x);

    /// <summary>The proximal step.</summary>
    public Point Prox(Rational step, Point x) => sum.ImplicitStep(step, x);

    /// <summary>A new point that minimizes the function.</summary>
    public Point Minimizer(string name = "xs") => sum.Solution(name);
}
