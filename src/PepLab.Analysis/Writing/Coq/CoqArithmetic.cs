using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Writing.Coq;

/// <summary>
/// The numbers of a run that states a model in Coq. Each value has its text, in the shape in which it was written.
/// </summary>
internal sealed class CoqArithmetic(CoqScript script, CoqNumbers numbers) : Arithmetic(new())
{
    private const int MaxPower = 1000;

    public static object Lift(object value) => value is Rational number ? CoqTerm.Of(number) : value;

    public static CoqTerm Term(ValueKind kind, object? value) => (kind, Lift(value!)) switch
    {
        (ValueKind.Point, CoqTerm { Kind: ValueKind.Number, Form.IsZero: true }) => CoqTerm.Origin,
        (ValueKind.Scalar, CoqTerm { Kind: ValueKind.Number } number) => number,
        (_, CoqTerm term) when term.Kind == kind => term,
        _ => throw Values.Expected($"a {kind.ToString().ToLowerInvariant()}", value),
    };

    public override Unknown Undecided(string reason) => new(CoqScript.Refusal(reason));

    public override Quantity As(ValueKind kind, object? value) => new(Term(kind, value), this);

    public override object Dot(object left, object right) => Term(ValueKind.Point, left).Dot(Term(ValueKind.Point, right));

    public override object Index(object number) => Reduced(number);

    public override object Holds(string symbol, object left, object right) =>
        (Reduced(left) - Reduced(right)).Constant is Rational difference
            ? Values.Satisfies(symbol, difference.Sign)
            : Undecided("numbers that are compared must be rational, and the same for every N and in every pass.");

    public override object Apply(string symbol, object left, object right) => (symbol, Lift(left), Lift(right)) switch
    {
        (_, OracleSum, _) or (_, _, OracleSum) => Values.ApplyToOracles(symbol, left, right),
        ("+" or "-", CoqTerm a, CoqTerm b) when a.Kind == ValueKind.Point || b.Kind == ValueKind.Point =>
            Add(symbol, Term(ValueKind.Point, a), Term(ValueKind.Point, b)),
        ("+" or "-", CoqTerm a, CoqTerm b) => Add(symbol, a, b),
        ("*", CoqTerm { Kind: ValueKind.Number } a, CoqTerm b) => b.Weighted(a),
        ("*", CoqTerm a, CoqTerm { Kind: ValueKind.Number } b) => a.Weighted(b),
        ("/", CoqTerm a, CoqTerm { Kind: ValueKind.Number } b) => Divide(a, b),
        ("^", CoqTerm { Kind: ValueKind.Number } a, CoqTerm { Kind: ValueKind.Number } b) => Power(a, Reduced(b).Constant),
        _ => throw Values.Misfit(symbol, left, right),
    };

    /// <summary>The value of a number, with no root squared.</summary>
    public Formula Reduced(object number) => script.Roots.Reduce(Term(ValueKind.Number, number).Number);

    private static CoqTerm Add(string symbol, CoqTerm left, CoqTerm right) =>
        symbol == "+" ? left.Plus(right) : left.Minus(right);

    private object Divide(CoqTerm term, CoqTerm divisor) =>
        divisor.Number.Has(Symbol.Root1) ? Undecided("a division by an irrational number.")
        : divisor.IsPlainOne ? term
        : term.Over(divisor);

    private object Power(CoqTerm number, Rational? exponent)
    {
        if (exponent == new Rational(1, 2))
        {
            return Root(number);
        }
        if (exponent is not { IsInteger: true } whole || Rational.Abs(whole) > MaxPower)
        {
            return Undecided($"an exponent must be 1/2 or a whole number up to {MaxPower}.");
        }
        long power = (long)Rational.Abs(whole).Numerator;
        Form value = Form.Constant(script.Roots.Reduce(number.Number.Pow(power)));
        var raised = new CoqTerm(ValueKind.Number, $"({number.Argument} ^ {power})", Level.Atom, value);
        return whole.Sign < 0 ? Divide(CoqTerm.Of(1), raised) : raised;
    }

    private object Root(CoqTerm square)
    {
        if (Reduced(square).Constant is not Rational radicand)
        {
            return Undecided("the number under a root must be rational, and the same for every N and in every pass.");
        }
        // Coq's field tactic can use r² = n only for a whole n.
        Rational whole = radicand.Numerator * radicand.Denominator;
        bool isSecondRoot = script.Roots.Squares is [Rational first]
            && Factoring.SquareRoot(whole) is null && Factoring.SquareRoot(whole / first) is null;
        if (isSecondRoot)
        {
            return Undecided("a model may take only one irrational square root.");
        }
        Formula root = (whole.IsZero ? Formula.Zero : script.Roots.Of(whole)!) / (Rational)radicand.Denominator;
        script.NoteRoot(numbers.Real(root));
        return new CoqTerm(ValueKind.Number, $"sqrt {square.Argument}", Level.Application, Form.Constant(root));
    }
}
