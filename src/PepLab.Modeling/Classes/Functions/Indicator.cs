namespace PepLab.Modeling;

/// <summary>Indicator functions of closed convex sets. Their value is 0 wherever they are called.</summary>
public sealed class Indicator : FunctionClass
{
    private readonly Constant? diameter, radius;
    private readonly Point? center;

    /// <summary>Any closed convex set.</summary>
    public Indicator()
    {
    }

    /// <summary>
    /// A set of at most this diameter, inside a ball of this radius. Without a center, the ball may lie anywhere.
    /// </summary>
    public Indicator(Rational? diameter = null, Rational? radius = null, Point? center = null)
        : this((Constant?)diameter, (Constant?)radius, center) { }

    internal Indicator(Constant? diameter, Constant? radius, Point? center)
    {
        this.diameter = diameter is Constant across ? Nonnegative(across, "D") : null;
        this.radius = radius is Constant around ? Nonnegative(around, "R") : null;
        this.center =
            center is null || radius is not null ? center : throw new InputException("A center needs a radius R.");
    }

    internal override string Text => Write(_ => "a given point");

    internal override bool HasValues => false;

    internal override bool IsSetValued => true;

    internal override string Code(Transcript transcript) => Write(Transcript.Of);

    internal override void Prepare(Oracle oracle)
    {
        Ownership.Shared(oracle.Problem, center?.Owner);
        oracle.Center = radius is null ? null : center ?? oracle.Problem.NewBasisVector($"{oracle.Name}.center");
    }

    internal override Scalar PairExcess(Sample a, Sample b) => b.G.Dot(a.X - b.X);

    internal override void AddConditions(
        Oracle oracle,
        List<Condition> singles,
        List<PairFamily> families,
        List<MatrixCondition> matrices)
    {
        base.AddConditions(oracle, singles, families, matrices);
        if (diameter is Constant across)
        {
            families.Add(
                new(oracle.Name + ".diameter", [.. oracle.Samples], IsSymmetric: true, (a, b) =>
                    (a.X - b.X).SquaredNorm - across * across));
        }
        if (radius is Constant around)
        {
            singles.AddRange(
                ForEachCall(oracle, "radius", call => (call.X - oracle.Center!).SquaredNorm - around * around));
        }
    }

    private string Write(Func<Point, string> write)
    {
        (string Name, object? Value)[] arguments =
        [
            ("D", diameter),
            ("R", radius),
            ("center", center is null ? null : write(center)),
        ];
        return $"indicator({string.Join(", ", arguments.Where(given => given.Value is not null).Select(given => $"{given.Name} = {given.Value}"))})";
    }
}
