using static PepLab.Modeling.Language.Values;

namespace PepLab.Modeling.Language;

/// <summary>
/// An expression that is not linear in the Gram matrix. Only a measure or an assumption can turn it into conditions.
/// </summary>
internal abstract class Nonlinear;

/// <summary>The least of some numbers, scalar expressions and sums of norms.</summary>
internal sealed class Least(IReadOnlyList<object> items) : Nonlinear
{
    public IReadOnlyList<object> Items => items;

    public static Least Of(IEnumerable<object> measures) =>
        new([.. measures.SelectMany(measure => (measure as Least)?.Items ?? [measure])]);
}

/// <summary>Rest + Σ Weight·√Square, where each square is that of a point's norm.</summary>
internal sealed class NormSum(IReadOnlyList<(object Weight, object Square)> terms, object rest) : Nonlinear
{
    public IReadOnlyList<(object Weight, object Square)> Terms => terms;

    public object Rest => rest;
}

/// <summary>
/// Arithmetic on norms and minima, and the conditions that stand for them. A norm is concave in the Gram matrix.
/// </summary>
internal sealed class Concave(Arithmetic arithmetic, Recorder recorder)
{
    /// <summary>Whether the value can be a measure.</summary>
    public static bool IsMeasure(object value) =>
        KindOf(value) is ValueKind.Number or ValueKind.Scalar || value is Nonlinear;

    /// <summary>One of + − * / ^, on any values.</summary>
    public object Apply(string symbol, object left, object right)
    {
        if (left is Unknown || right is Unknown)
        {
            return left as Unknown ?? right;
        }
        if (left is not Nonlinear && right is not Nonlinear)
        {
            return arithmetic.Apply(symbol, left, right);
        }
        return (symbol, left, right) switch
        {
            ("-", _, _) when IsMeasure(right) => Apply("+", left, Apply("*", right, -Rational.One)),
            ("*", _, _) when IsNumber(left) => Apply("*", right, left),
            ("+", not Least, Least) => Apply("+", right, left),
            ("+", Least least, not Least) when IsMeasure(right) => Map(least, symbol, right),
            ("*" or "/", Least least, _) when IsNumber(right) && IsKnown(">", right) => Map(least, symbol, right),
            (_, Least, _) or (_, _, Least) => throw new InputException(
                "A minimum of measures can only be shifted, or scaled by a positive number, and then maximized."),
            ("+", _, _) when IsMeasure(left) && IsMeasure(right) => Add(AsNormSum(left), AsNormSum(right)),
            ("*" or "/", NormSum sum, _) when IsNumber(right) => Scale(sum, symbol, right),
            ("^", NormSum { Terms: [var only] } sum, _) when ConstantOf(sum.Rest) == 0 && ConstantOf(right) == 2 =>
                Squared(only),
            _ => throw new InputException(
                "A norm can be scaled, added to scalar expressions, or squared, and nothing else."),
        };
    }

    /// <summary>Adds the measures that the value stands for.</summary>
    public void Maximize(object value)
    {
        foreach (object item in (value as Least)?.Items ?? [value])
        {
            arithmetic.Budget.Spend(value is Least ? Size.Of(item).Count : 0);
            recorder.Problem.MeasuresNorm |= item is NormSum;
            object linear = item is NormSum sum ? Minorant(sum) : item;
            recorder.Maximize(arithmetic.As(ValueKind.Scalar, arithmetic.Enter(linear)));
        }
    }

    /// <summary>Two sides without norms, between which the same relation says the same.</summary>
    public (object Left, object Right) Linearize(string symbol, object left, object right, bool mayAddUnknowns)
    {
        if (left is not NormSum && right is not NormSum)
        {
            return (left, right);
        }
        (object low, object high) = symbol == ">=" ? (right, left) : (left, right);
        NormSum slack = Apply("-", high, low) as NormSum
            ?? throw (low as Unknown ?? high as Unknown)?.Refusal
            ?? new("Write one assume for each entry of the minimum.");
        (low, high) =
            Squares(slack) ?? (symbol != "==" && mayAddUnknowns ? (Rational.Zero, Minorant(slack)) : throw NotConvex());
        return symbol == ">=" ? (high, low) : (low, high);
    }

    private static NormSum AsNormSum(object value) => value as NormSum ?? new([], value);

    private static InputException NotConvex() =>
        new(
            "This use of norm is not convex in the Gram matrix. A norm may be at most a number that is not negative, or a multiple "
                + "of one other norm; a sum of norms may be maximized, or bounded from below.");

    private bool IsKnown(string comparisonWithZero, object number) =>
        arithmetic.Holds(comparisonWithZero, number, Rational.Zero) is true;

    /// <summary>The sign. A number in symbols that may be 0 has the sign of its other values.</summary>
    private int Sign(object number) => (IsKnown(">=", number), IsKnown("<=", number)) switch
    {
        (true, true) => 0,
        (true, _) => 1,
        (_, true) => -1,
        _ => throw arithmetic.Undecided("the sign of a number beside a norm must be the same in every run.").Refusal,
    };

    private object Squared((object Weight, object Square) term) =>
        Apply("*", Apply("*", term.Weight, term.Weight), term.Square);

    private Least Map(Least least, string symbol, object operand)
    {
        arithmetic.Budget.Spend(least.Items.Count);
        return new([.. least.Items.Select(item => arithmetic.Budget.Keep(Apply(symbol, item, operand)))]);
    }

    private NormSum Add(NormSum left, NormSum right)
    {
        arithmetic.Budget.Spend(left.Terms.Count + right.Terms.Count);
        return new([.. left.Terms, .. right.Terms], Apply("+", left.Rest, right.Rest));
    }

    private NormSum Scale(NormSum sum, string symbol, object number)
    {
        arithmetic.Budget.Spend(sum.Terms.Count);
        return new(
            [.. sum.Terms.Select(term => (arithmetic.Budget.Keep(Apply(symbol, term.Weight, number)), term.Square))],
            Apply(symbol, sum.Rest, number));
    }

    /// <summary>Where the sum is one norm or number less another, the squares of the second and of the first.</summary>
    private (object Low, object High)? Squares(NormSum sum)
    {
        if (!IsNumber(sum.Rest))
        {
            return null;
        }
        object one = arithmetic.As(ValueKind.Scalar, Rational.One).Value;
        ILookup<int, (object, object)> bySign = sum.Terms.Append((sum.Rest, one)).ToLookup(term => Sign(term.Item1));
        object Side(int sign) => bySign[sign].Select(Squared).SingleOrDefault(Rational.Zero);
        return bySign[-1].Count() > 1 || bySign[1].Count() > 1 ? null : (Side(-1), Side(1));
    }

    /// <summary>
    /// The sum with a new scalar t in the place of each norm, under t² ≤ its square. The largest t is the norm.
    /// </summary>
    private object Minorant(NormSum sum)
    {
        object total = sum.Rest;
        foreach ((object weight, object square) in sum.Terms)
        {
            Quantity root = Sign(weight) >= 0 ? recorder.NewScalar("norm") : throw NotConvex();
            recorder.AssumeSemidefinite([[arithmetic.As(ValueKind.Scalar, square)], [root, 1]]);
            total = Apply("+", total, Apply("*", weight, root.Value));
        }
        return total;
    }
}
