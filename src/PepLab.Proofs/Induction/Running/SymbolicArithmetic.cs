using PepLab.Modeling;
using PepLab.Modeling.Language;
using static PepLab.Proofs.Induction.SymbolicValues;

namespace PepLab.Proofs.Induction;

/// <summary>
/// The language's operators on values that depend on the symbols. A result holds throughout the Region.
/// </summary>
internal class SymbolicArithmetic(Region region, CancellationToken cancellation)
    : Arithmetic(new WorkBudget { Cancellation = cancellation })
{
    public Region Region { get; set; } = region;

    public override Unknown Undecided(string reason) => new(new NotCoveredException(reason));

    public override Unknown OpenRange(bool isOfList) => Undecided(isOfList
        ? "a list whose length varies is covered only after the loop: as a sum or mean, or as a min in maximize."
        : "only one loop may have a length that varies, and it must stand outside any if or other loop.");

    public override string Spell(Address address) => Cell.Of(address).ToString();

    public override object Index(object number) =>
        AsNumber(number) is Formula index && Cell.IsWhole(index)
            ? index
            : throw new NotCoveredException("an index or loop bound must be a whole number in every pass.");

    public override object Dot(object left, object right) => new SymbolicScalar(AsPoint(left).Dot(AsPoint(right)));

    public override Quantity As(ValueKind kind, object? value) => new(
        kind switch
        {
            ValueKind.Point => new SymbolicPoint(AsPoint(value)),
            ValueKind.Scalar => new SymbolicScalar(AsScalar(value)),
            _ => AsNumber(value),
        },
        this);

    public override object Apply(string symbol, object left, object right) =>
        (symbol, Lift(left), Lift(right)) switch
        {
            (_, Unknown, _) => left,
            (_, _, Unknown) => right,
            (_, OracleSum, _) or (_, _, OracleSum) => Values.ApplyToOracles(symbol, left, right),
            (_, not ISymbolic, _) or (_, _, not ISymbolic) => throw Values.Misfit(symbol, left, right),
            ("^", object value, _) => Power(value, AsNumber(right)),
            ("-", _, _) => Apply("+", left, Apply("*", -Formula.One, right)),
            ("/", _, Geometric b) => Apply("*", left, new Geometric(Inverse(b.Coefficient), Inverse(b.Base))),
            ("/", _, _) => Apply("*", Inverse(AsNumber(right)), left),
            ("+", Formula a, Formula b) => Region.Roots.Reduce(a + b),
            ("+", Formula { IsZero: true }, Geometric) => right,
            ("+", Geometric, Formula { IsZero: true }) => left,
            ("+", Geometric a, Geometric b) when a.Base.Is(b.Base) => a with
            {
                Coefficient = a.Coefficient + b.Coefficient,
            },
            ("+", Geometric, _) or ("+", _, Geometric) => Undecided(
                "a sum with a power that has N in its exponent is not covered."),
            ("+", SymbolicPoint, _) or ("+", _, SymbolicPoint) => new SymbolicPoint(AsPoint(left) + AsPoint(right)),
            ("+", _, _) => new SymbolicScalar(AsScalar(left) + AsScalar(right)),
            ("*", Formula a, Formula b) => Region.Roots.Reduce(a * b),
            ("*", Formula { IsZero: true } zero, Geometric) => zero,
            ("*", Formula a, Geometric b) => b with { Coefficient = a * b.Coefficient },
            ("*", Geometric a, Geometric b) => new Geometric(a.Coefficient * b.Coefficient, a.Base * b.Base),
            ("*", Formula a, SymbolicPoint b) => new SymbolicPoint((a * b.Form).Map(Region.Roots.Reduce)),
            ("*", Formula a, SymbolicScalar b) => new SymbolicScalar((a * b.Form).Map(Region.Roots.Reduce)),
            ("*", not Formula, Formula) => Apply("*", right, left),
            _ => (left is Geometric || right is Geometric)
                ? Undecided("a power with N in its exponent is covered only in a claim.")
                : throw Values.Misfit(symbol, left, right),
        };

    /// <summary>True or false if the comparison is so throughout the region, and otherwise unknown.</summary>
    public override object Holds(string symbol, object left, object right)
    {
        if (Lift(left) is not Formula a || Lift(right) is not Formula b)
        {
            return left as Unknown ?? right as Unknown ?? Undecided("only rational functions can be compared.");
        }
        (bool isTrue, bool isFalse) = symbol switch
        {
            "<" => (Region.IsPositive(b - a), Region.IsNonnegative(a - b)),
            "<=" => (Region.IsNonnegative(b - a), Region.IsPositive(a - b)),
            ">" => (Region.IsPositive(a - b), Region.IsNonnegative(b - a)),
            ">=" => (Region.IsNonnegative(a - b), Region.IsPositive(b - a)),
            "==" => (Region.IsZero(a - b), Region.IsNonzero(a - b)),
            "!=" => (Region.IsNonzero(a - b), Region.IsZero(a - b)),
            _ => (false, false),
        };
        return isTrue || isFalse
            ? isTrue
            : Undecided("this may come out differently for another pass, N or free parameter.");
    }

    protected virtual bool IsNonzero(Formula divisor) => Region.IsNonzero(divisor);

    private Formula Inverse(Formula divisor) =>
        IsNonzero(divisor)
            ? divisor.Inverse()
            : throw new NotCoveredException(
                "the divisor may be 0 in some pass, for some N, or for some value of a free parameter.");

    private object SquareRoot(Formula square)
    {
        if (square.Constant is { Sign: > 0 } constant)
        {
            return Region.Roots.Of(constant)
                ?? (object)Undecided($"at most {Roots.MaxCount} irrational square roots are covered.");
        }
        // √(p/q) = √(p·odd)/|half·odd|, where q = half²·odd.
        Factor[] odd =
            [.. square.Factors.Where(factor => factor.Power % 2 == 1).Select(factor => factor with { Power = 1 })];
        Polynomial radicand = square.Numerator * Formula.Reciprocal(odd).Denominator;
        Formula? top = Factoring.SquareRoot(radicand) is Polynomial exact ? exact
            : Region.IsRadicand(radicand) ? RootInSequence(radicand)
            : RootInHorizon(radicand);
        if (top is null)
        {
            return Undecided(
                "a square root must be of a fixed number or of N plus one, times a square, or of a formula in a sequence "
                + "that stays at 1 or above.");
        }
        Formula root = top * Formula
            .Reciprocal([.. square.Factors.Select(factor => factor with { Power = (factor.Power + 1) / 2 })]);
        return Abs(root);
    }

    private Formula? RootInSequence(Polynomial radicand)
    {
        Region.Roots.Radicand ??= radicand;
        return radicand.Equals(Region.Roots.Radicand) ? Formula.Of(Symbol.W) : null;
    }

    /// <summary>A root, up to its sign, of a positive number times a square, and perhaps times N + c.</summary>
    private Formula? RootInHorizon(Polynomial radicand)
    {
        Roots roots = Region.Roots;
        IEnumerable<Rational?> shifts =
            from factor in Factoring.Split(radicand)
            let linear = factor.Base * (1 / factor.Base.Terms[0].Coefficient) - Polynomial.Of(Symbol.N)
            where linear.IsConstant && linear.ConstantTerm >= -1 && factor.Power % 2 == 1
            select (Rational?)linear.ConstantTerm;
        Rational? shift = shifts.FirstOrDefault();
        Polynomial rest = shift is Rational c ? radicand.DivideExactly(Polynomial.Of(Symbol.N) + c)! : radicand;
        Rational content = rest.Content();
        if (content.Sign < 0 || (shift is not null && (roots.Shift ?? shift) != shift)
            || Factoring.SquareRoot(rest * (1 / content)) is not Polynomial half)
        {
            return null;
        }
        roots.Shift ??= shift;
        return roots.Of(content) is Formula number ? number * half * (shift is null ? 1 : Formula.Of(Symbol.S)) : null;
    }

    private object Power(object value, Formula exponent)
    {
        if (exponent.Constant is Rational { IsInteger: true })
        {
            return value is Geometric power
                ? new Geometric(Raise(power.Coefficient, exponent), Raise(power.Base, exponent))
                : Raise(AsNumber(value), exponent);
        }
        if (value is Formula square && (2 * exponent).Constant is { IsInteger: true })
        {
            return Apply("^", SquareRoot(square), 2 * exponent);
        }
        Formula offset = exponent.Numerator.ConstantTerm, slope = (exponent - offset) / Formula.N;
        return
            value is Formula factor && offset.Constant is { IsInteger: true } && slope.Constant is { IsInteger: true }
            ? new Geometric(Raise(factor, offset), Raise(factor, slope))
            : Undecided("an exponent must be a multiple of 1/2, or a·N + b with whole numbers a and b.");
    }

    private Formula Raise(Formula value, Formula exponent)
    {
        long power = AsWhole(exponent);
        return Region.Roots.Reduce((power < 0 ? Inverse(value) : value).Pow(Math.Abs(power)));
    }

    /// <summary>The interpreter's steps count as symbolic work too.</summary>
    private sealed class WorkBudget : Budget
    {
        public override void Spend(long count)
        {
            base.Spend(count);
            Work.Spend(count);
        }
    }
}
