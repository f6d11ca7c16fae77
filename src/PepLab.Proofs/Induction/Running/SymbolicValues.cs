using PepLab.Modeling;
using PepLab.Modeling.Language;

namespace PepLab.Proofs.Induction;

internal sealed record SymbolicPoint(Form Form) : ISymbolic
{
    public ValueKind Kind => ValueKind.Point;

    public Rational? Constant => null;
}

internal sealed record SymbolicScalar(Form Form) : ISymbolic
{
    public ValueKind Kind => ValueKind.Scalar;

    public Rational? Constant => null;
}

/// <summary>The number Coefficient·Base^N. Only a claim can use it.</summary>
internal sealed record Geometric(Formula Coefficient, Formula Base) : ISymbolic
{
    public ValueKind Kind => ValueKind.Number;

    public Rational? Constant => null;
}

/// <summary>A form that a symbolic run does not cover. The interpreter adds its place.</summary>
internal sealed class NotCoveredException(string reason) : InputException($"Not covered by prove: {reason}");

/// <summary>Reads a value of a symbolic run as one type. A number is a <see cref="Formula"/>.</summary>
internal static class SymbolicValues
{
    /// <summary>The interpreter's own numbers, such as literals and counters, are rationals.</summary>
    public static object Lift(object value) => value is Rational number ? (Formula)number : value;

    public static object ValueOf(ValueKind kind, Form form) => kind switch
    {
        ValueKind.Point => new SymbolicPoint(form),
        ValueKind.Scalar => new SymbolicScalar(form),
        _ => form[Term.One],
    };

    public static Formula AsNumber(object? value) =>
        value is Rational number ? number : value as Formula ?? throw Expected("a number", value);

    public static long AsWhole(object? value) =>
        Values.AsNumber(value) is { IsInteger: true } whole && whole.Numerator.GetBitLength() < 32
            ? (long)whole.Numerator
            : throw new NotCoveredException("expected a small whole number.");

    /// <summary>The number 0 also stands for the origin.</summary>
    public static Form AsPoint(object? value) =>
        Values.ConstantOf(value) == 0 ? Form.Zero : (value as SymbolicPoint)?.Form ?? throw Expected("a point", value);

    public static Form AsScalar(object? value) =>
        value is Formula or Rational
            ? Form.Constant(AsNumber(value))
            : (value as SymbolicScalar)?.Form ?? throw Expected("a scalar expression", value);

    private static InputException Expected(string wanted, object? value) => value is Geometric
        ? new NotCoveredException("a power with N in its exponent is covered only in a claim.")
        : Values.Expected(wanted, value);
}
