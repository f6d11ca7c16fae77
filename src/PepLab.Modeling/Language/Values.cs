using System.Collections.Immutable;
using PepLab.Modeling.Numbers;

namespace PepLab.Modeling.Language;

/// <summary>The three things that arithmetic works on.</summary>
internal enum ValueKind
{
    Number,
    Point,
    Scalar,
}

/// <summary>A number, point or scalar expression of a run in symbols.</summary>
internal interface ISymbolic
{
    ValueKind Kind { get; }

    /// <summary>The value of a number that is rational, and has no symbol in it.</summary>
    Rational? Constant { get; }
}

/// <summary>
/// A value that a run in symbols could not work out. It may be stored, and any real use of it refuses the model.
/// </summary>
internal sealed record Unknown(InputException Refusal);

/// <summary>
/// The language's values (numbers, points, scalar expressions, oracles, partitions, lists and conditions), and exact
/// arithmetic on those of a run for one N.
/// </summary>
internal static class Values
{
    public static object Apply(string symbol, object left, object right) =>
        (symbol, left, right) switch
        {
            ("+", Rational a, Rational b) => (object)(a + b),
            ("*", Rational a, Rational b) => (object)(a * b),
            ("/", _, Rational b) => Apply("*", 1 / b, left),
            ("-", Point a, Point b) => a - b,
            ("-", Rational or Point or Scalar, Rational or Point or Scalar) => Apply(
                "+",
                left,
                Apply("*", -Rational.One, right)),
            ("+", Point, Point or Rational { IsZero: true }) or ("+", Rational { IsZero: true }, Point) => AsPoint(left)
                + AsPoint(right),
            ("+", Scalar or Rational, Scalar or Rational) => AsScalar(left) + AsScalar(right),
            ("+", OracleSum a, OracleSum b) when a.IsFunction == b.IsFunction => a.Plus(b),
            ("*", Rational a, Point b) => a * b,
            ("*", Rational a, Scalar b) => a * b,
            ("*", Rational a, OracleSum b) => b.Times(a),
            ("*", not Rational, Rational) => Apply("*", right, left),
            _ => throw Misfit(symbol, left, right),
        };

    /// <summary>
    /// Arithmetic of a run in symbols in which an operand is an oracle. Its weights are fixed numbers.
    /// </summary>
    public static object ApplyToOracles(string symbol, object left, object right) =>
        Apply(symbol, IsNumber(left) ? AsNumber(left) : left, IsNumber(right) ? AsNumber(right) : right);

    /// <summary>Says why an operator does not apply to these values.</summary>
    public static InputException Misfit(string symbol, object left, object right) =>
        new((symbol, left as OracleSum ?? (object?)KindOf(left), right as OracleSum ?? (object?)KindOf(right)) switch
        {
            ("+", OracleSum, OracleSum) =>
                "'+' does not apply to a function and an operator; add subdifferential(f) instead.",
            ("-", OracleSum, OracleSum) =>
                "Functions and operators can only be added. Write a difference by its terms, as in f(x) - g(x) and grad(f, x) - grad(g, x).",
            ("*", OracleSum, ValueKind.Point) =>
                "An operator is applied with brackets, as in K(x), and its adjoint as adjoint(K, y). A gradient is grad(f, x).",
            ("*", ValueKind.Scalar, ValueKind.Scalar) =>
                "A product of two scalar expressions is not linear in the Gram matrix.",
            ("*", ValueKind.Point, ValueKind.Point) =>
                "Points cannot be multiplied; write dot(x, y) for their inner product.",
            _ => $"'{symbol}' does not apply to {Describe(left)} and {Describe(right)}.",
        });

    /// <summary>Whether a comparison holds, where the order is the sign of left − right.</summary>
    public static bool Satisfies(string symbol, int order) => symbol switch
    {
        "<" => order < 0,
        "<=" => order <= 0,
        ">" => order > 0,
        ">=" => order >= 0,
        "==" => order == 0,
        _ => order != 0,
    };

    public static ValueKind? KindOf(object? value) => value switch
    {
        Rational or Inexact => ValueKind.Number,
        Point => ValueKind.Point,
        Scalar => ValueKind.Scalar,
        InexactForm form => KindOf(form.StandIn),
        _ => (value as ISymbolic)?.Kind,
    };

    public static bool IsNumber(object? value) => KindOf(value) == ValueKind.Number;

    /// <summary>The value of an exact rational number of any run, and otherwise null.</summary>
    public static Rational? ConstantOf(object? value) => value as Rational? ?? (value as ISymbolic)?.Constant;

    public static Rational AsNumber(object? value) =>
        ConstantOf(value) ?? throw (value is ISymbolic { Kind: ValueKind.Number }
            ? new InputException("This must be a rational number that depends on no counter, N or free parameter.")
            : Expected("a number", value));

    /// <summary>The number 0 also stands for the origin.</summary>
    public static Point AsPoint(object? value) =>
        value is Rational { IsZero: true } ? Point.Zero : value as Point ?? throw Expected("a point", value);

    public static Scalar AsScalar(object? value) =>
        value is Rational number ? number : value as Scalar ?? throw Expected("a scalar expression", value);

    public static OracleSum AsFunction(object? value) =>
        value is OracleSum { IsFunction: true } sum ? sum : throw Expected("a function", value);

    public static OracleSum AsOperator(object? value) =>
        value is OracleSum { IsFunction: false } sum ? sum : throw Expected("an operator", value);

    public static OracleSum AsOracle(object? value) =>
        value as OracleSum ?? throw Expected("a function or an operator", value);

    public static BlockPartition AsPartition(object? value) =>
        value as BlockPartition ?? throw Expected("a partition", value);

    public static ImmutableList<object> AsList(object? value) =>
        value as ImmutableList<object> ?? throw Expected("a list", value);

    /// <summary>A whole number. One that is too large for an int is over every limit, so it is clamped.</summary>
    public static int AsCount(object? value) =>
        (value is ISymbolic ? AsNumber(value) : value) is Rational { IsInteger: true } number
            ? int.CreateSaturating(number.Numerator)
            : throw Expected("a whole number", value);

    /// <summary>The numbers 0 and 1 also stand for no and yes, so that a parameter can be a switch.</summary>
    public static bool AsTruth(object? value) => (ConstantOf(value) ?? value) switch
    {
        bool truth => truth,
        Rational number when number == 0 || number == 1 => number == 1,
        _ => throw Expected("a condition, 0 or 1", value),
    };

    public static InputException Expected(string wanted, object? value) =>
        (value as Unknown)?.Refusal ?? new($"Expected {wanted}, and found {Describe(value)}.");

    public static string Describe(object? value) => (KindOf(value) ?? value) switch
    {
        ValueKind.Number => "a number",
        ValueKind.Point => "a point",
        OracleSum sum => sum.IsFunction ? "a function" : "an operator",
        BlockPartition => "a partition",
        ImmutableList<object> => "a list",
        bool => "a condition",
        UserFunction => "a function defined by def",
        Conjugate => "a conjugate, which has only values, grad, prox and minimizer",
        NormSum => "a norm, which can only be maximized or compared in an assume",
        Least => "a minimum of measures, which can only be maximized",
        _ => "a scalar expression",
    };
}
