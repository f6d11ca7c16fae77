namespace PepLab.Modeling.Language;

/// <summary>The language's values (numbers, points, scalar expressions and oracles), and arithmetic on them.</summary>
internal static class Values
{
    public static object Apply(string symbol, object left, object right) => (symbol, left, right) switch
    {
        ("+", Rational a, Rational b) => (object)(a + b),
        ("*", Rational a, Rational b) => (object)(a * b),
        ("/", _, Rational b) => Apply("*", 1 / b, left),
        ("-", Point a, Point b) => a - b,
        ("-", not OracleSum, not OracleSum) => Apply("+", left, Apply("*", -Rational.One, right)),
        ("+", Point, Point or Rational { IsZero: true }) or ("+", Rational { IsZero: true }, Point) => AsPoint(left) + AsPoint(right),
        ("+", Scalar or Rational, Scalar or Rational) => AsScalar(left) + AsScalar(right),
        ("+", OracleSum a, OracleSum b) when a.IsFunction == b.IsFunction => a.Plus(b),
        ("*", Rational a, Point b) => a * b,
        ("*", Rational a, Scalar b) => a * b,
        ("*", Rational a, OracleSum b) => b.Times(a),
        ("*", _, Rational) => Apply("*", right, left),
        ("*", Scalar, Scalar) => throw new InputException("A product of two scalar expressions is not linear in the Gram matrix."),
        ("*", Point, Point) => throw new InputException("Points cannot be multiplied; write dot(x, y) for their inner product."),
        _ => throw new InputException($"'{symbol}' does not apply to {Describe(left)} and {Describe(right)}."),
    };

    public static Rational AsNumber(object value) => value as Rational? ?? throw Expected("a number", value);

    /// <summary>The number 0 also stands for the origin.</summary>
    public static Point AsPoint(object value) => value is Rational { IsZero: true } ? Point.Zero : value as Point ?? throw Expected("a point", value);

    public static Scalar AsScalar(object value) => value is Rational number ? number : value as Scalar ?? throw Expected("a scalar expression", value);

    public static OracleSum AsOracle(object value, bool isFunction) =>
        value is OracleSum sum && sum.IsFunction == isFunction ? sum : throw Expected(isFunction ? "a function" : "an operator", value);

    /// <summary>The length of the value's longest leading number, and how many numbers it holds.</summary>
    public static (long Bits, long Count) Size(object value) => value switch
    {
        Rational number => (Math.Max(number.Numerator.GetBitLength(), number.Denominator.GetBitLength()), 1),
        Point point => Size(point.Coordinates),
        Scalar scalar => (
            scalar.Terms.Select(term => Size(term.Coefficient).Bits).Append(Size(scalar.Constant).Bits).Append(Size(scalar.Values).Bits).Max(),
            scalar.Terms.Count + scalar.Values.Count),
        RationalVector { IsZero: false } vector => (Math.Max(vector.Denominator.GetBitLength(), vector.Numerators[0].GetBitLength()), vector.Count),
        OracleSum sum => (sum.Parts.Max(part => Size(part.Weight).Bits), sum.Parts.Count),
        _ => (0, 1),
    };

    private static InputException Expected(string wanted, object value) => new($"Expected {wanted}, and found {Describe(value)}.");

    private static string Describe(object value) => value switch
    {
        Rational => "a number",
        Point => "a point",
        OracleSum sum => sum.IsFunction ? "a function" : "an operator",
        _ => "a scalar expression",
    };
}
