using PepLab.Modeling.Language;

namespace PepLab.Modeling;

/// <summary>
/// An argument of a class, such as L. It is a rational, or in a proof for all N a formula in the free parameters, so
/// that a class states its conditions once for both. A comparison that is not the same for all their values is refused.
/// </summary>
internal readonly struct Constant
{
    private readonly Rational exact;
    private readonly Symbolic? symbolic;

    /// <summary>A number of a run in symbols.</summary>
    public Constant(Quantity value, Recorder run)
    {
        exact = value.Constant ?? 0;
        symbolic = value.Constant is null ? new(value, run) : null;
    }

    private Constant(Rational exact) => this.exact = exact;

    public Quantity Value => symbolic?.Value ?? exact;

    public static implicit operator Constant(Rational value) => new(value);

    public static implicit operator Constant(long value) => new(value);

    public static Constant operator +(Constant left, Constant right) =>
        RunOf(left, right) is Recorder run ? new(left.Value + right.Value, run) : new(left.exact + right.exact);

    public static Constant operator -(Constant left, Constant right) => left + -right;

    public static Constant operator -(Constant value) => -1 * value;

    public static Constant operator *(Constant left, Constant right) =>
        RunOf(left, right) is Recorder run ? new(left.Value * right.Value, run) : new(left.exact * right.exact);

    public static Constant operator /(Constant left, Constant right) =>
        RunOf(left, right) is Recorder run ? new(left.Value / right.Value, run) : new(left.exact / right.exact);

    // A whole number could be taken for a scalar expression too.
    public static Constant operator -(long left, Constant right) => (Constant)left - right;

    public static Constant operator /(long left, Constant right) => (Constant)left / right;

    public static Point operator *(Constant factor, Point point) =>
        factor.symbolic?.Run.Multiple(factor.Value, point).Point ?? factor.exact * point;

    public static Scalar operator *(Constant factor, Scalar scalar) =>
        factor.symbolic?.Run.Multiple(factor.Value, scalar).Scalar ?? factor.exact * scalar;

    public static Scalar operator /(Scalar scalar, Constant divisor) => 1 / divisor * scalar;

    public static Scalar operator -(Scalar scalar, Constant number) => scalar - number * (Scalar)1;

    public static bool operator <(Constant left, Constant right) => left.Holds("<", right);

    public static bool operator <=(Constant left, Constant right) => left.Holds("<=", right);

    public static bool operator >(Constant left, Constant right) => left.Holds(">", right);

    public static bool operator >=(Constant left, Constant right) => left.Holds(">=", right);

    /// <summary>An argument as the interpreter hands it over.</summary>
    public static Constant Of(object? argument) => argument as Constant? ?? Values.AsNumber(argument);

    public bool Is(Constant other) => Holds("==", other);

    public override string ToString() => symbolic?.Run.Describe(symbolic.Value) ?? exact.ToString();

    private static Recorder? RunOf(Constant left, Constant right) => (left.symbolic ?? right.symbolic)?.Run;

    private bool Holds(string symbol, Constant other)
    {
        if ((symbolic ?? other.symbolic)?.Value.Symbols is not Arithmetic arithmetic)
        {
            return Values.Satisfies(symbol, exact.CompareTo(other.exact));
        }
        return arithmetic.Holds(symbol, Value.Value, other.Value.Value) as bool?
            ?? throw arithmetic.Undecided($"the class needs to know whether {this} {symbol} {other}, which is not the same "
                + "for all values of the free parameters.").Refusal;
    }

    private sealed record Symbolic(Quantity Value, Recorder Run);
}
