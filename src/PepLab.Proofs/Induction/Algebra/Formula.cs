using PepLab.Modeling;
using PepLab.Modeling.Language;

namespace PepLab.Proofs.Induction;

/// <summary>A rational function of the symbols, with its denominator kept in factors. It is immutable.</summary>
/// <remarks>
/// The arithmetic is formal. It agrees with that of numbers wherever no operand's denominator and no divisor is 0,
/// which <see cref="Region"/> checks.
/// </remarks>
internal sealed class Formula : ISymbolic
{
    private const int MaxPower = 100_000, MaxDegree = 127;

    private readonly Factor[] factors;

    private Formula(Polynomial numerator, Factor[] factors) => (Numerator, this.factors) = (numerator, factors);

    public static Formula Zero { get; } = 0;

    public static Formula One { get; } = 1;

    public static Formula K { get; } = Of(Symbol.K);

    public static Formula N { get; } = Of(Symbol.N);

    public static Formula T { get; } = Of(Symbol.T);

    public ValueKind Kind => ValueKind.Number;

    public Polynomial Numerator { get; }

    /// <summary>The factors of the denominator.</summary>
    public IReadOnlyList<Factor> Factors => factors;

    public Polynomial Denominator => Expand(factors, []);

    public bool IsZero => Numerator.IsZero;

    /// <summary>The value, if no symbol is in it.</summary>
    public Rational? Constant => factors.Length == 0 && Numerator.IsConstant ? Numerator.ConstantTerm : null;

    public static implicit operator Formula(Polynomial value) => new(value, []);

    public static implicit operator Formula(Rational value) => new(value, []);

    public static implicit operator Formula(long value) => new(value, []);

    public static Formula Of(Symbol symbol) => Polynomial.Of(symbol);

    public static Formula operator +(Formula left, Formula right)
    {
        if (left.IsZero || right.IsZero)
        {
            return left.IsZero ? right : left;
        }
        Factor[] common = Merge(left.factors, right.factors, Math.Max);
        return Cancel(left.Over(common) + right.Over(common), common);
    }

    public static Formula operator -(Formula value) => new(-value.Numerator, value.factors);

    public static Formula operator -(Formula left, Formula right) => left + -right;

    public static Formula operator *(Formula left, Formula right)
    {
        if (left.factors.Length + right.factors.Length == 0)
        {
            return left.Numerator * right.Numerator;
        }
        (Formula first, Formula second) = (
            Cancel(left.Numerator, right.factors),
            Cancel(right.Numerator, left.factors));
        Polynomial product = first.Numerator * second.Numerator;
        return new(product, product.IsZero ? [] : Merge(first.factors, second.factors, AddPowers));
    }

    public static Formula operator /(Formula left, Formula right) => left * right.Inverse();

    /// <summary>A denominator that all of these have.</summary>
    public static Factor[] CommonDenominator(IEnumerable<Formula> formulas) =>
        formulas.Aggregate(Array.Empty<Factor>(), (common, next) => Merge(common, next.factors, Math.Max));

    /// <summary>1 over the product of the factors.</summary>
    public static Formula Reciprocal(Factor[] factors) => new(Polynomial.One, factors);

    /// <summary>The numerator that goes with a multiple of the denominator.</summary>
    public Polynomial Over(Factor[] common) => common.Length == 0 ? Numerator : Numerator * Expand(common, factors);

    public Formula WithNumerator(Polynomial numerator) => Cancel(numerator, factors);

    public Formula Inverse() =>
        IsZero
            ? throw new DivideByZeroException()
            : new(Denominator * (1 / Numerator.Content()), Numerator.IsConstant ? [] : [.. Factoring.Split(Numerator)]);

    public Formula Pow(long exponent) => exponent switch
    {
        > MaxPower or < -MaxPower => throw new LimitException($"An exponent is over the limit of {MaxPower}."),
        < 0 => Inverse().Pow(-exponent),
        0 => One,
        1 => this,
        _ => (this * this).Pow(exponent / 2) * Pow(exponent % 2),
    };

    public bool Has(Symbol symbol) => Numerator.Has(symbol) || Array.Exists(factors, factor => factor.Base.Has(symbol));

    /// <summary>Whether it has a symbol whose meaning is tied to one pass.</summary>
    public bool IsLocal => Has(Symbol.U) || Has(Symbol.W);

    public bool Is(Formula other) => (this - other).IsZero;

    public Formula Substitute(Symbol symbol, Formula value) =>
        Substitute(new Dictionary<Symbol, Formula> { [symbol] = value });

    /// <summary>Replaces these symbols all at once.</summary>
    public Formula Substitute(IReadOnlyDictionary<Symbol, Formula> values)
    {
        if (Constant is not null || !values.Keys.Any(Has))
        {
            return this;
        }
        Formula result = Evaluate(Numerator, values, Symbol.K);
        foreach (Factor factor in factors)
        {
            result *= Evaluate(factor.Base, values, Symbol.K).Pow(-factor.Power);
        }
        return result;
    }

    /// <summary>Replaces the square of a symbol, or gives null if an odd power of it occurs.</summary>
    public Formula? SubstituteSquare(Symbol symbol, Formula square)
    {
        Formula? Replace(Polynomial polynomial)
        {
            (int Power, Polynomial Coefficient)[] terms =
                [.. polynomial.Coefficients(symbol).Index().Where(term => !term.Item.IsZero)];
            return terms.All(term => term.Power % 2 == 0)
                ? terms.Aggregate(Zero, (sum, term) => sum + term.Coefficient * square.Pow(term.Power / 2))
                : null;
        }

        return !Has(symbol) ? this
            : Replace(Numerator) is Formula top && Replace(Denominator) is Formula bottom ? top / bottom
            : null;
    }

    public override string ToString() => FormulaText.Write(this);

    /// <summary>Horner's rule, in each symbol from this one on.</summary>
    private static Formula Evaluate(Polynomial polynomial, IReadOnlyDictionary<Symbol, Formula> values, Symbol symbol)
    {
        if (polynomial.IsConstant || symbol > Symbol.Free8)
        {
            return polynomial;
        }
        if (!polynomial.Has(symbol) || !values.TryGetValue(symbol, out Formula? value))
        {
            return Evaluate(polynomial, values, symbol + 1);
        }
        return Enumerable.Reverse(polynomial.Coefficients(symbol))
            .Aggregate(Zero, (sum, coefficient) => sum * value + Evaluate(coefficient, values, symbol + 1));
    }

    private static int AddPowers(int left, int right) =>
        left + right <= MaxDegree
            ? left + right
            : throw new LimitException($"A formula is over the limit of degree {MaxDegree}.");

    private static Factor[] Merge(Factor[] left, Factor[] right, Func<int, int, int> combine)
    {
        if (left.Length == 0 || right.Length == 0)
        {
            return left.Length == 0 ? right : left;
        }
        List<Factor> merged = [.. left];
        foreach (Factor factor in right)
        {
            int twin = merged.FindIndex(other => other.Base.Equals(factor.Base));
            if (twin < 0)
            {
                merged.Add(factor);
            }
            else
            {
                merged[twin] = factor with { Power = combine(merged[twin].Power, factor.Power) };
            }
        }
        return [.. merged];
    }

    /// <summary>The product of the factors, less those that are left out.</summary>
    private static Polynomial Expand(Factor[] all, Factor[] leftOut)
    {
        Polynomial product = Polynomial.One;
        foreach (Factor factor in all)
        {
            int power = factor.Power - (Array.Find(leftOut, other => other.Base.Equals(factor.Base))?.Power ?? 0);
            product = power == 0 ? product : product * factor.Base.Pow(power);
        }
        return product;
    }

    private static Formula Cancel(Polynomial numerator, Factor[] factors)
    {
        if (factors.Length == 0 || numerator.IsConstant)
        {
            return new(numerator, numerator.IsZero ? [] : factors);
        }
        var kept = new List<Factor>();
        foreach (Factor factor in factors)
        {
            int power = factor.Power;
            for (; power > 0 && numerator.DivideExactly(factor.Base) is Polynomial quotient; power--)
            {
                numerator = quotient;
            }
            if (power > 0)
            {
                kept.Add(factor with { Power = power });
            }
        }
        return new(numerator, [.. kept]);
    }
}
