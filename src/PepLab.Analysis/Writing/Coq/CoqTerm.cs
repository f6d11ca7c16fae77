using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Writing.Coq;

/// <summary>How tightly a piece of Coq text binds.</summary>
internal enum Level
{
    Sum,
    Product,
    Application,
    Atom,
}

/// <summary>
/// A number, point or scalar expression: its Coq text, and its value in atoms that are named by their own text.
/// </summary>
internal sealed record CoqTerm(ValueKind Kind, string Text, Level Level, Form Form) : ISymbolic
{
    /// <summary>A def is written out where it is called, and one that calls itself can make a text of any length.</summary>
    private const int MaxLength = 1_000_000;

    /// <summary>The name of the one irrational root that a file may hold.</summary>
    public const string Root = "root'";

    public static CoqTerm Origin { get; } = new(ValueKind.Point, "origin", Level.Atom, Form.Zero);

    /// <summary>Whether it is the counter of the loop over N, which one pass must write as all others do.</summary>
    public bool IsCounter { get; init; }

    /// <summary>Whether it is a 1 that can be left out as a factor.</summary>
    public bool IsPlainOne => Text == "1" && !IsCounter;

    /// <summary>The value of a number.</summary>
    public Formula Number => Form[Term.One];

    public string Text { get; } =
        Text.Length <= MaxLength ? Text : throw CoqScript.Refusal($"an expression of over {MaxLength} characters.");

    public Rational? Constant => Kind == ValueKind.Number ? Number.Constant : null;

    public string Argument => At(Level.Atom);

    public static CoqTerm Atom(ValueKind kind, string text) =>
        new(kind, text, text.Contains(' ') ? Level.Application : Level.Atom, Form.Of(text));

    public static CoqTerm Of(Rational value) => new(
        ValueKind.Number,
        value.IsInteger ? $"{value}" : $"{value.Numerator} / {value.Denominator}",
        value.Sign < 0 ? Level.Sum : value.IsInteger ? Level.Atom : Level.Product,
        Form.Constant(value));

    public static CoqTerm Sum(IEnumerable<CoqTerm> terms, CoqTerm zero) =>
        terms.DefaultIfEmpty(zero).Aggregate((sum, term) => sum.Plus(term));

    public override string ToString() => Text;

    public string At(Level least) => Level < least ? $"({Text})" : Text;

    /// <summary>The same value under a name.</summary>
    public CoqTerm Named(string text) => Atom(Kind, text) with { Form = Form };

    public CoqTerm Plus(CoqTerm other) => Joined("+", other, Form + other.Form);

    public CoqTerm Minus(CoqTerm other) => Joined("-", other, Form - other.Form);

    /// <summary>This term times a number, which is written first.</summary>
    public CoqTerm Times(CoqTerm factor) => Kind == ValueKind.Point
        ? new(Kind, $"{factor.At(Level.Product)} *' {At(Level.Application)}", Level.Product, factor.Number * Form)
        : new(Kind, $"{factor.At(Level.Product)} * {At(Level.Application)}", Level.Product, factor.Number * Form);

    /// <summary>The same, but a weight of 1 is not written.</summary>
    public CoqTerm Weighted(CoqTerm weight) => weight.IsPlainOne ? this : Times(weight);

    public CoqTerm Over(CoqTerm divisor) =>
        new(
            Kind,
            $"{At(Level.Product)} /{Tick} {divisor.At(Level.Application)}",
            Level.Product,
            1 / divisor.Number * Form);

    public CoqTerm Dot(CoqTerm other) => new(
        ValueKind.Scalar, Text == other.Text ? $"sqnorm {Argument}" : $"dot {Argument} {other.Argument}",
        Level.Application, Form.Dot(other.Form));

    private string Tick => Kind == ValueKind.Point ? "'" : "";

    private CoqTerm Joined(string symbol, CoqTerm other, Form value) =>
        new(
            Kind == other.Kind ? Kind : ValueKind.Scalar,
            $"{Text} {symbol}{Tick} {other.At(Level.Product)}",
            Level.Sum,
            value);
}
