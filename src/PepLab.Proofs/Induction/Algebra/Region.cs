using PepLab.Modeling;

namespace PepLab.Proofs.Induction;

/// <summary>The passes k with Least ≤ k ≤ N − Gap.</summary>
internal sealed record PassRange(long Least, long Gap);

/// <summary>
/// The values of the symbols that one run stands for, and what can be shown about a formula on all of them.
/// </summary>
/// <remarks>
/// Every test is one-sided: true is a proof, and false says nothing. A polynomial is moved to variables that range over
/// [0, ∞), where it is nonnegative if its coefficients are, and positive if its constant term is too.
/// </remarks>
/// <param name="LeastN">N is at least this.</param>
/// <param name="Free">The coordinates of the free parameters.</param>
/// <param name="Roots">The values of the root symbols.</param>
internal sealed record Region(long LeastN, Coordinates Free, Roots Roots)
{
    /// <summary>t ≥ 1 means u ≥ 2 + √5, which is above this.</summary>
    private const int LeastU = 4;

    private const int RootBits = 128, LeastSBits = 4, MaxBisections = 5, MaxPolyaFactors = 8;

    private static readonly Polynomial K = Polynomial.Of(Symbol.K), N = Polynomial.Of(Symbol.N),
        U = Polynomial.Of(Symbol.U);

    /// <summary>t in terms of u. As u runs from 2 + √5 upwards, it takes every value from 1 on.</summary>
    public static Formula Sequence { get; } = (Formula)(U * U - 1) / (4 * U);

    /// <summary>The range of k, or null where k has no meaning.</summary>
    public PassRange? Passes { get; init; }

    /// <summary>A number that s is at least: its least value, if that is a short fraction.</summary>
    public Rational LeastS =>
        Factoring.SquareRoot(LeastN + Roots.Shift!.Value) ?? Roots.Enclose(LeastN + Roots.Shift.Value, LeastSBits).Low;

    /// <summary>Whether w can stand for the root of this polynomial.</summary>
    public bool IsRadicand(Polynomial square) =>
        Polynomial.Symbols.All(symbol => square.Has(symbol) == (symbol == Symbol.U)) && IsPositive(square);

    public bool IsZero(Formula formula) => Roots.Reduce(formula.Numerator).IsZero;

    public bool IsZero(Form form) => form.Terms.Values.All(IsZero);

    public bool IsPositive(Formula formula) => HasSign(formula, isStrict: true);

    public bool IsNonnegative(Formula formula) => HasSign(formula, isStrict: false);

    public bool IsNonzero(Formula formula) => IsPositive(formula) || IsPositive(-formula);

    /// <summary>Whether the formula has a value throughout the region.</summary>
    public bool Admits(Formula formula) =>
        formula.Constant is not null
            || (Knows(formula.Numerator) && formula.Factors.All(factor => Sign(factor.Base) != 0));

    private bool Knows(Polynomial polynomial) =>
        !polynomial.Has(Symbol.T)
        && (Passes is not null || !polynomial.Has(Symbol.K))
        && (Roots.Radicand is not null || !polynomial.Has(Symbol.W))
        && (Roots.Shift is not null || !polynomial.Has(Symbol.S))
        && !Coordinates.AllSymbols.Skip(Free.Count).Any(polynomial.Has)
        && !new[] { Symbol.Root1, Symbol.Root2 }.Skip(Roots.Squares.Count).Any(polynomial.Has);

    private bool HasSign(Formula formula, bool isStrict)
    {
        int sign = 1;
        foreach (Factor factor in formula.Factors)
        {
            int own = Sign(factor.Base);
            sign *= factor.Power % 2 == 0 ? own * own : own;
        }
        return sign != 0 && Holds(sign > 0 ? formula.Numerator : -formula.Numerator, isStrict);
    }

    /// <summary>1 or −1 if the polynomial has that sign throughout, and otherwise 0.</summary>
    private int Sign(Polynomial polynomial) =>
        Holds(polynomial, isStrict: true) ? 1 : Holds(-polynomial, isStrict: true) ? -1 : 0;

    private bool Holds(Polynomial polynomial, bool isStrict)
    {
        polynomial = Roots.Reduce(polynomial);
        if (polynomial.IsConstant)
        {
            return polynomial.ConstantTerm.Sign >= (isStrict ? 1 : 0);
        }
        if (!Knows(polynomial))
        {
            return false;
        }
        if (polynomial.Has(Symbol.W))
        {
            return HoldsByLargerTerm(polynomial, Symbol.W, Roots.Radicand!, isStrict);
        }
        if (polynomial.Has(Symbol.S))
        {
            return HoldsInRootOfN(polynomial, isStrict) || HoldsByLargerTerm(polynomial, Symbol.S, Roots.Horizon!, isStrict);
        }
        // u² − 4u − 1 = 4u(t − 1) is nonnegative, though not for all u ≥ 4.
        while (!isStrict && polynomial.DivideExactly(U * U - 4 * U - 1) is Polynomial quotient)
        {
            polynomial = quotient;
        }
        polynomial = polynomial.Substitute(Symbol.U, U + LeastU);
        Polynomial least = K + (Passes?.Least ?? 0);
        // Each of the two lower bounds on N gives a cone that holds the region.
        return HoldsOnIntervals(polynomial.Substitute(Symbol.N, N + LeastN).Substitute(Symbol.K, least), isStrict)
            || (Passes is not null
                && HoldsOnIntervals(
                    polynomial.Substitute(Symbol.N, N + K + Passes.Gap).Substitute(Symbol.K, least), isStrict));
    }

    /// <summary>For a root w ≥ 0, a + b·w has the sign of whichever of its terms is the larger.</summary>
    private bool HoldsByLargerTerm(Polynomial polynomial, Symbol root, Polynomial square, bool isStrict)
    {
        Polynomial[] terms = polynomial.Coefficients(root);
        (Polynomial a, Polynomial b) = (terms[0], terms[1]);
        Polynomial lead = a * a - b * b * square;
        return (Holds(a, isStrict) && (Holds(b, isStrict: false) || Holds(lead, isStrict)))
            || (Holds(b, isStrict) && Holds(-lead, isStrict));
    }

    /// <summary>With N = s² − c, s takes the place of N, and runs upwards from at most its least value.</summary>
    private bool HoldsInRootOfN(Polynomial polynomial, bool isStrict)
    {
        Polynomial s = Polynomial.Of(Symbol.S);
        polynomial = polynomial.Substitute(Symbol.N, s * s - Roots.Shift!.Value).Substitute(Symbol.S, s + LeastS);
        return HoldsOnIntervals(
            polynomial.Substitute(Symbol.U, U + LeastU).Substitute(Symbol.K, K + (Passes?.Least ?? 0)), isStrict);
    }

    private bool HoldsOnIntervals(Polynomial polynomial, bool isStrict)
    {
        foreach (Symbol root in Roots.Symbols.Where(polynomial.Has))
        {
            (Rational low, Rational high) = Roots.Enclose(root, RootBits);
            return HoldsBetween(polynomial, root, new(low, high), isStrict, bisections: 0);
        }
        foreach ((Symbol symbol, Coordinate coordinate) in Free.Where(free => polynomial.Has(free.Symbol)))
        {
            return HoldsBetween(polynomial, symbol, coordinate.Range, isStrict, MaxBisections);
        }
        return HoldsOnOrthant(polynomial, isStrict);
    }

    /// <summary>
    /// On an interval, a polynomial is a sum of its Bernstein coefficients with weights that are positive inside. At an
    /// end it equals the outer one. On a half-line the same goes for its coefficients in the distance from the end.
    /// </summary>
    private bool HoldsBetween(Polynomial polynomial, Symbol symbol, Interval range, bool isStrict, int bisections)
    {
        Polynomial z = Polynomial.Of(symbol), moved = Polynomial.Zero;
        int degree = polynomial.Degree(symbol);
        (Polynomial top, Polynomial bottom) =
            range.High is Rational high ? (range.Low + high * z, 1 + z) : (range.Low + z, 1);
        foreach ((int power, Polynomial coefficient) in polynomial.Coefficients(symbol).Index())
        {
            moved += coefficient * top.Pow(power) * bottom.Pow(degree - power);
        }
        Polynomial[] bernstein = moved.Coefficients(symbol);
        bool IsAtEnd(int index) => (index == 0 && range.HasLow) || (index == degree && range.HasHigh);
        bool HoldsStrictlyInside() =>
            range.HasLow || range.HasHigh || HoldsOnIntervals(moved.Substitute(symbol, 1), isStrict: true);

        bool holds = (!isStrict || !range.HasHigh || bernstein.Length > degree)
            && bernstein.Index().All(entry => HoldsOnIntervals(entry.Item, isStrict && IsAtEnd(entry.Index)))
            && (!isStrict || HoldsStrictlyInside());
        return holds || (bisections > 0
            && range.Halves().All(half => HoldsBetween(polynomial, symbol, half, isStrict, bisections - 1)));
    }

    /// <summary>Pólya's test: factors of 1 + k + N + u keep the sign, and may clear negative coefficients.</summary>
    private static bool HoldsOnOrthant(Polynomial polynomial, bool isStrict)
    {
        bool failsAtAnEnd = polynomial.ConstantTerm.Sign < (isStrict ? 1 : 0)
            || (!polynomial.IsZero && polynomial.Terms[0].Coefficient.Sign < 0);
        for (int count = 0; count <= MaxPolyaFactors && !failsAtAnEnd; count++)
        {
            if (polynomial.Terms.All(term => term.Coefficient.Sign > 0))
            {
                return true;
            }
            polynomial *= Polynomial.Symbols.Where(polynomial.Has)
                .Aggregate(Polynomial.One, (sum, next) => sum + Polynomial.Of(next));
        }
        return false;
    }
}
