namespace PepLab.Modeling;

/// <summary>An operator of a declared class, or a positive combination of such operators.</summary>
public sealed class PepOperator
{
    private readonly OracleSum sum;

    internal PepOperator(OracleSum sum) => this.sum = sum;

    /// <summary>The sum.</summary>
    public static PepOperator operator +(PepOperator left, PepOperator right) => new(left.sum.Plus(right.sum));

    /// <summary>A positive multiple.</summary>
    public static PepOperator operator *(Rational factor, PepOperator right) => new(right.sum.Times(factor));

    /// <summary>The image of a point, or any element of it.</summary>
    public Point Apply(Point x) => sum.Answer(Own(x)).Point;

    /// <summary>The image under a linear operator's adjoint.</summary>
    public Point Adjoint(Point y) => sum.Adjoint(Own(y)).Point;

    /// <summary>(I + step · M)⁻¹ x.</summary>
    public Point Resolvent(Rational step, Point x) => sum.ImplicitStep(step, Own(x), "x").Point;

    /// <summary>A new point whose image holds 0.</summary>
    public Point Zero(string name = "xs") => sum.Solution(name).Point;

    /// <summary>A new point whose image holds the point itself.</summary>
    public Point FixedPoint(string name = "xs") => sum.Solution(name, isFixedPoint: true).Point;

    /// <summary>States that a point is the image of x, or an element of it.</summary>
    public void AssumeImage(Point x, Point image) => sum.Include(Own(x), Own(image));

    /// <summary>States that a point is the image of y under a linear operator's adjoint.</summary>
    public void AssumeAdjointImage(Point y, Point image) => sum.IncludeAdjoint(Own(y), Own(image));

    /// <summary>An image with an error of at most this size.</summary>
    public Point InexactApply(Point x, Rational accuracy, ErrorKind kind) =>
        sum.InexactAnswer(Own(x), accuracy, kind).Point;

    /// <summary>
    /// A point and an element of its image that solve the resolvent's equation up to an error, which the caller must
    /// bound.
    /// </summary>
    public InexactStepResult InexactResolvent(Rational step, Point x) =>
        InexactStepResult.Of(sum, step, x, InexactProxKind.Residual);

    /// <summary>
    /// For a nonexpansive T, the vector of least norm in the closure of the range of I − T. It is 0 if T has a fixed
    /// point.
    /// </summary>
    public Point Displacement(string name = "v") => sum.Displacement(name).Point;

    private Quantity Own(Point x) => sum.Problem.Own(x);
}
