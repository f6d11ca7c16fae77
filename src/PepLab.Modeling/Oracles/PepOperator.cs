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
    public Point Apply(Point x) => sum.Answer(x);

    /// <summary>The image under a linear operator's adjoint.</summary>
    public Point Adjoint(Point y) => sum.Adjoint(y);

    /// <summary>(I + step · M)⁻¹ x.</summary>
    public Point Resolvent(Rational step, Point x) => sum.ImplicitStep(step, x);

    /// <summary>A new point whose image holds 0.</summary>
    public Point Zero(string name = "xs") => sum.Solution(name);

    /// <summary>A new point whose image holds the point itself.</summary>
    public Point FixedPoint(string name = "xs") => sum.Solution(name, isFixedPoint: true);
}
