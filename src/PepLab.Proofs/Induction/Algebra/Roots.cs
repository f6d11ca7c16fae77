using System.Numerics;
using PepLab.Modeling;

namespace PepLab.Proofs.Induction;

/// <summary>
/// The irrational square roots of a model. Each is a symbol whose square is known, so nothing is rounded.
/// </summary>
internal sealed class Roots(IEnumerable<Rational> squares)
{
    public const int MaxCount = Symbol.Root2 - Symbol.Root1 + 1;

    private readonly List<Rational> squares = [.. squares];

    /// <summary>The positive numbers under the roots, in the order of the symbols.</summary>
    public IReadOnlyList<Rational> Squares => squares;

    /// <summary>w², a polynomial in u that is positive for t ≥ 1; null until a run needs it.</summary>
    public Polynomial? Radicand { get; set; }

    /// <summary>The c with s² = N + c, which is at least −1; null until a run or a proof needs it.</summary>
    public Rational? Shift { get; set; }

    /// <summary>s², if it is known.</summary>
    public Polynomial? Horizon => Shift is Rational shift ? Polynomial.Of(Symbol.N) + shift : null;

    public IEnumerable<Symbol> Symbols => squares.Select((_, index) => Symbol.Root1 + index);

    /// <summary>The root of a positive number, or null if that takes a symbol and none is left.</summary>
    public Formula? Of(Rational square)
    {
        if (Factoring.SquareRoot(square) is Rational exact)
        {
            return exact;
        }
        foreach ((int index, Rational known) in squares.Index())
        {
            if (Factoring.SquareRoot(square / known) is Rational ratio)
            {
                return ratio * Formula.Of(Symbol.Root1 + index);
            }
        }
        if (squares.Count == MaxCount)
        {
            return null;
        }
        squares.Add(square);
        return Formula.Of(Symbol.Root1 + squares.Count - 1);
    }

    /// <summary>The formula for one N. Its s is then the root of a number.</summary>
    public Formula At(Formula formula, long n)
    {
        if (Shift is Rational shift && formula.Has(Symbol.S))
        {
            Formula? root = (n + shift).IsZero ? 0 : Of(n + shift);
            formula = formula.Substitute(Symbol.S, root ?? throw new FlawException($"N = {n} needs one root too many."));
        }
        return formula.Substitute(Symbol.N, n);
    }

    /// <summary>Two neighbouring multiples of 2^−bits, with the root between them.</summary>
    public (Rational Low, Rational High) Enclose(Symbol root, int bits) => Enclose(squares[root - Symbol.Root1], bits);

    /// <inheritdoc cref="Enclose(Symbol, int)"/>
    public static (Rational Low, Rational High) Enclose(Rational square, int bits)
    {
        BigInteger scale = BigInteger.One << bits;
        BigInteger low = Factoring.FloorOfRoot((square * (scale * scale)).Floor());
        return (new(low, scale), new(low + 1, scale));
    }

    /// <summary>The same value, with no root squared.</summary>
    public Polynomial Reduce(Polynomial polynomial)
    {
        for (int index = 0; index < squares.Count; index++)
        {
            polynomial = Reduce(polynomial, Symbol.Root1 + index, squares[index]);
        }
        polynomial = Shift is null ? polynomial : Reduce(polynomial, Symbol.S, Horizon!);
        return Radicand is null ? polynomial : Reduce(polynomial, Symbol.W, Radicand);
    }

    public Formula Reduce(Formula formula) =>
        squares.Count == 0 && Radicand is null && Shift is null ? formula : formula.WithNumerator(Reduce(formula.Numerator));

    private static Polynomial Reduce(Polynomial polynomial, Symbol root, Polynomial square) =>
        polynomial.Degree(root) < 2
            ? polynomial
            : polynomial.Coefficients(root).Index().Aggregate(Polynomial.Zero, (sum, term) =>
                sum + term.Item * Polynomial.Of(root).Pow(term.Index % 2) * square.Pow(term.Index / 2));
}
