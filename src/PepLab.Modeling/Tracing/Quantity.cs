using PepLab.Modeling.Language;

namespace PepLab.Modeling;

/// <summary>
/// A number, point or scalar expression of any run, with the operators of mathematics. Steps are written on these.
/// </summary>
/// <param name="Value">The value, of the run's own type.</param>
/// <param name="Symbols">The arithmetic of a run in symbols, or null where the value is rational.</param>
internal readonly record struct Quantity(object Value, Arithmetic? Symbols = null)
{
    public Quantity SquaredNorm => Dot(this);

    /// <summary>The value, if it is one rational number whatever the unknowns and the symbols are.</summary>
    public Rational? Constant =>
        Value is Scalar { IsConstant: true } scalar ? scalar.Constant : Values.ConstantOf(Value);

    /// <summary>The point, in a run for one N.</summary>
    public Point Point => Values.AsPoint(Value);

    /// <summary>The scalar expression, in a run for one N.</summary>
    public Scalar Scalar => Values.AsScalar(Value);

    public static implicit operator Quantity(Rational number) => new(number);

    public static implicit operator Quantity(long number) => new((Rational)number);

    public static implicit operator Quantity(Point point) => new(point);

    public static implicit operator Quantity(Scalar scalar) => new(scalar);

    public static Quantity operator +(Quantity left, Quantity right) => Apply("+", left, right);

    public static Quantity operator -(Quantity left, Quantity right) => Apply("-", left, right);

    public static Quantity operator -(Quantity value) => -1 * value;

    public static Quantity operator *(Quantity left, Quantity right) => Apply("*", left, right);

    public static Quantity operator /(Quantity left, Quantity right) => Apply("/", left, right);

    public Quantity Dot(Quantity other) =>
        Symbols is null ? Point.Dot(other.Point) : new Quantity(Symbols.Dot(Value, other.Value), Symbols);

    /// <summary>Refuses the model unless the comparison of these two numbers is known to hold.</summary>
    /// <param name="symbol">The comparison.</param>
    /// <param name="other">Its right side.</param>
    /// <param name="demand">A sentence that says what is needed, without its full stop.</param>
    public void Require(string symbol, Quantity other, string demand)
    {
        Arithmetic? symbols = Symbols ?? other.Symbols;
        object verdict = symbols?.Holds(symbol, Value, other.Value)
            ?? Values.Satisfies(symbol, Values.AsNumber(Value).CompareTo(Values.AsNumber(other.Value)));
        if (verdict is not true)
        {
            throw verdict is false
                ? new InputException($"{demand}, and it is {Value}.")
                : symbols!.Undecided($"{demand}, in every pass, for every N and every value of the free parameters.").Refusal;
        }
    }

    private static Quantity Apply(string symbol, Quantity left, Quantity right)
    {
        Arithmetic? symbols = left.Symbols ?? right.Symbols;
        object result = symbols?.Apply(symbol, left.Value, right.Value) ?? Values.Apply(symbol, left.Value, right.Value);
        return new(result, symbols);
    }
}
