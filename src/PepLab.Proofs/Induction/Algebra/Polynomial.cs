using System.Numerics;
using PepLab.Modeling;

namespace PepLab.Proofs.Induction;

/// <summary>A product of powers of symbols, with one byte for each exponent.</summary>
internal readonly record struct Monomial(UInt128 Bits)
{
    private static readonly UInt128 TopBits = new(0x8080_8080_8080_8080, 0x8080_8080_8080_8080);

    public int this[Symbol symbol] => (int)(Bits >> (8 * (int)symbol)) & 0xFF;

    public static Monomial Of(Symbol symbol, int power = 1) => new((UInt128)power << (8 * (int)symbol));

    /// <summary>Exponents stay below 128, so their sums never carry into the next byte.</summary>
    public static Monomial operator *(Monomial left, Monomial right) =>
        ((left.Bits + right.Bits) & TopBits) == 0
            ? new(left.Bits + right.Bits)
            : throw new LimitException("A formula is over the limit of degree 127.");

    public static Monomial operator /(Monomial left, Monomial right) => new(left.Bits - right.Bits);

    public bool Divides(Monomial other) => (((other.Bits | TopBits) - Bits) & TopBits) == TopBits;

    public Monomial Without(Symbol symbol) => this / Of(symbol, this[symbol]);
}

/// <summary>A polynomial in the symbols, with rational coefficients. It is immutable.</summary>
internal sealed class Polynomial : IEquatable<Polynomial>
{
    private const long MaxProducts = 2_000_000, MaxBits = 200_000;

    private readonly (Monomial Monomial, Rational Coefficient)[] terms;

    private Polynomial((Monomial, Rational)[] terms) => this.terms = terms;

    public static IReadOnlyList<Symbol> Symbols { get; } = Enum.GetValues<Symbol>();

    public static Polynomial Zero { get; } = new([]);

    public static Polynomial One { get; } = Term(default, 1);

    /// <summary>The nonzero terms, in falling lexicographic order.</summary>
    public IReadOnlyList<(Monomial Monomial, Rational Coefficient)> Terms => terms;

    public bool IsZero => terms.Length == 0;

    public bool IsConstant => IsZero || terms[0].Monomial.Bits == 0;

    public Rational ConstantTerm => !IsZero && terms[^1].Monomial.Bits == 0 ? terms[^1].Coefficient : 0;

    public static implicit operator Polynomial(Rational value) => Term(default, value);

    public static implicit operator Polynomial(long value) => Term(default, value);

    public static Polynomial Of(Symbol symbol) => Term(Monomial.Of(symbol), 1);

    public static Polynomial Term(Monomial monomial, Rational coefficient) =>
        new(coefficient.IsZero ? [] : [(monomial, coefficient)]);

    public static Polynomial operator +(Polynomial left, Polynomial right) => left.AddProduct(default, 1, right);

    public static Polynomial operator -(Polynomial left, Polynomial right) => left.AddProduct(default, -1, right);

    public static Polynomial operator -(Polynomial value) => Zero - value;

    public static Polynomial operator *(Polynomial left, Polynomial right)
    {
        if (left.terms.Length > right.terms.Length)
        {
            (left, right) = (right, left);
        }
        if ((long)left.terms.Length * right.terms.Length > MaxProducts || left.Bits() + right.Bits() > MaxBits)
        {
            throw new LimitException(
                $"A product of formulas is over the limit of {MaxProducts} terms or {MaxBits} bits.");
        }
        Polynomial product = Zero;
        foreach ((Monomial monomial, Rational coefficient) in left.terms)
        {
            product = product.AddProduct(monomial, coefficient, right);
        }
        return product;
    }

    public Polynomial Pow(int exponent) => exponent switch
    {
        0 => One,
        1 => this,
        _ => (this * this).Pow(exponent / 2) * Pow(exponent % 2),
    };

    public int Degree(Symbol symbol)
    {
        int degree = 0;
        foreach ((Monomial monomial, _) in terms)
        {
            degree = Math.Max(degree, monomial[symbol]);
        }
        return degree;
    }

    public bool Has(Symbol symbol) => Degree(symbol) > 0;

    /// <summary>The coefficient of each power of the symbol, from the 0th on.</summary>
    public Polynomial[] Coefficients(Symbol symbol)
    {
        var coefficients = new Polynomial[Degree(symbol) + 1];
        Array.Fill(coefficients, Zero);
        foreach ((Monomial monomial, Rational coefficient) in terms)
        {
            coefficients[monomial[symbol]] += Term(monomial.Without(symbol), coefficient);
        }
        return coefficients;
    }

    public Polynomial Substitute(Symbol symbol, Polynomial value) =>
        Has(symbol) ? Enumerable.Reverse(Coefficients(symbol)).Aggregate((sum, next) => sum * value + next) : this;

    /// <summary>The quotient if nothing remains, and otherwise null.</summary>
    public Polynomial? DivideExactly(Polynomial divisor)
    {
        (Monomial lead, Rational scale) = divisor.terms[0];
        var quotient = new List<(Monomial, Rational)>();
        for (Polynomial rest = this; !rest.IsZero;)
        {
            if (!lead.Divides(rest.terms[0].Monomial))
            {
                return null;
            }
            (Monomial monomial, Rational coefficient) =
                (rest.terms[0].Monomial / lead, rest.terms[0].Coefficient / scale);
            quotient.Add((monomial, coefficient));
            rest = rest.AddProduct(monomial, -coefficient, divisor);
        }
        return new([.. quotient]);
    }

    /// <summary>The number whose removal leaves coprime whole coefficients, of which the first is positive.</summary>
    public Rational Content()
    {
        (BigInteger top, BigInteger bottom) = (0, 1);
        foreach ((_, Rational coefficient) in terms)
        {
            top = BigInteger.GreatestCommonDivisor(top, coefficient.Numerator);
            bottom = RationalVector.LeastCommonMultiple(bottom, coefficient.Denominator);
        }
        return IsZero ? 1 : new Rational(terms[0].Coefficient.Sign * top, bottom);
    }

    public bool Equals(Polynomial? other) => other is not null && terms.AsSpan().SequenceEqual(other.terms);

    public override bool Equals(object? obj) => Equals(obj as Polynomial);

    public override int GetHashCode() => IsZero ? 0 : HashCode.Combine(terms[0], terms[^1]);

    private long Bits()
    {
        long bits = 0;
        foreach ((_, Rational coefficient) in terms)
        {
            bits = Math.Max(bits, coefficient.Numerator.GetBitLength() + coefficient.Denominator.GetBitLength());
        }
        return bits;
    }

    /// <summary>This plus factor·shift·other, by merging the two ordered lists.</summary>
    private Polynomial AddProduct(Monomial shift, Rational factor, Polynomial other)
    {
        var sum = new (Monomial, Rational)[terms.Length + other.terms.Length];
        Work.Spend(sum.Length);
        int count = 0, next = 0;
        bool isPlain = factor == 1;
        foreach ((Monomial unshifted, Rational unscaled) in other.terms)
        {
            (Monomial monomial, Rational coefficient) = (unshifted * shift, isPlain ? unscaled : factor * unscaled);
            while (next < terms.Length && terms[next].Monomial.Bits > monomial.Bits)
            {
                sum[count++] = terms[next++];
            }
            if (next < terms.Length && terms[next].Monomial == monomial)
            {
                coefficient += terms[next++].Coefficient;
            }
            Work.SpendOn(coefficient);
            if (!coefficient.IsZero)
            {
                sum[count++] = (monomial, coefficient);
            }
        }
        while (next < terms.Length)
        {
            sum[count++] = terms[next++];
        }
        return new(count == sum.Length ? sum : sum[..count]);
    }
}
