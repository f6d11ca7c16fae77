using PepLab.Modeling;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Rates;

/// <summary>How fast a formula grows with k, N and t together, and its degree in the free parameters.</summary>
internal readonly record struct Growth(int Main, int Free)
{
    /// <summary>The root of a quadratic in t is w/u.</summary>
    private const int DegreeOfW = 2;

    public static Growth operator +(Growth left, Growth right) => new(left.Main + right.Main, left.Free + right.Free);

    public static Growth operator -(Growth left, Growth right) => new(left.Main - right.Main, left.Free - right.Free);

    public static Growth Of(Formula formula) =>
        formula.Factors
            .Aggregate(Of(formula.Numerator), (growth, factor) => growth - Of(factor.Base).Times(factor.Power));

    public static Growth Max(Growth left, Growth right) =>
        new(Math.Max(left.Main, right.Main), Math.Max(left.Free, right.Free));

    public static Growth Max(IEnumerable<Formula> formulas) => formulas.Select(Of).DefaultIfEmpty().Aggregate(Max);

    private static Growth Of(Polynomial polynomial) =>
        polynomial.Terms.Aggregate(default(Growth), (growth, term) => Max(growth, new(
            term.Monomial[Symbol.K] + term.Monomial[Symbol.N] + term.Monomial[Symbol.T] + term.Monomial[Symbol.U]
                + DegreeOfW * term.Monomial[Symbol.W],
            Coordinates.AllSymbols.Sum(symbol => term.Monomial[symbol]))));

    private Growth Times(int factor) => new(factor * Main, factor * Free);
}

/// <summary>
/// Coordinates of a region that start at 0, such as k − 1 and N − k − 1, and the sums of squares in them.
/// </summary>
internal sealed class Axes
{
    /// <summary>A root is treated as free over an interval this narrow, in bits below its own size.</summary>
    private const int RootBits = 14;

    private readonly List<Formula> unbounded = [];
    private readonly List<(Formula Share, bool IsBounded)> free = [];
    private readonly Formula[] horizonRoots;
    private readonly List<Formula> roots = [];
    private readonly Roots squares;
    private readonly List<(Symbol Symbol, Polynomial Value)> shifts = [];
    private readonly Dictionary<Monomial, Polynomial> shifted = [];

    /// <param name="region">The region.</param>
    /// <param name="occurs">Whether a symbol occurs at all.</param>
    /// <param name="unit">The unit of k and N.</param>
    /// <param name="terms">Terms of the sequence, beside t, that are at least 1.</param>
    public Axes(Region region, Func<Symbol, bool> occurs, Rational unit, IEnumerable<Formula> terms)
    {
        squares = region.Roots;
        Polynomial k = Polynomial.Of(Symbol.K), n = Polynomial.Of(Symbol.N);
        if (occurs(Symbol.N) || occurs(Symbol.S))
        {
            Polynomial least = region.Passes is not null && occurs(Symbol.K) ? k + region.Passes.Gap : region.LeastN;
            unbounded.Add(1 / unit * (n - least));
            shifts.Add((Symbol.N, unit * n + least));
        }
        if (occurs(Symbol.K))
        {
            unbounded.Add(1 / unit * (k - region.Passes!.Least));
            shifts.Add((Symbol.K, unit * k + region.Passes.Least));
        }
        if (occurs(Symbol.U))
        {
            unbounded.AddRange(terms.Prepend(Region.Sequence).Select(term => term - 1));
        }
        foreach ((Symbol symbol, Interval range) in region.Free.Varying().Where(own => occurs(own.Symbol)))
        {
            free.Add((Share(symbol, range.Low, range.High ?? range.Low + 1), range.High is not null));
        }
        horizonRoots = occurs(Symbol.S) ? [Formula.Of(Symbol.S)] : [];
        foreach (Symbol root in squares.Symbols.Where(occurs))
        {
            int zeros = Math.Max(0, -Math.ILogB(squares.Squares[root - Symbol.Root1].ToDouble()) / 2);
            (Rational low, Rational high) = squares.Enclose(root, RootBits + zeros);
            roots.Add(Share(root, low, high));
        }
    }

    /// <summary>The products of these factors up to a total degree, the lower degrees first.</summary>
    public static List<Formula> Monomials(IEnumerable<Formula> factors, int degree)
    {
        IEnumerable<(Formula Product, int Degree)> products = degree < 0 ? [] : [(Formula.One, 0)];
        foreach (Formula factor in factors)
        {
            products = from product in products
                       from power in Enumerable.Range(0, degree - product.Degree + 1)
                       select (product.Product * factor.Pow(power), product.Degree + power);
        }
        return [.. products.OrderBy(product => product.Degree).Select(product => product.Product)];
    }

    /// <summary>
    /// The products of distinct coordinates, with 1 − s beside each bounded coordinate s. All are nonnegative.
    /// </summary>
    public IEnumerable<(Formula Weight, Growth Growth)> Weights()
    {
        IEnumerable<(Formula Weight, Growth Growth)> weights = [(Formula.One, default)];
        IEnumerable<Formula> distances =
            free.SelectMany(own => own.IsBounded ? [own.Share, 1 - own.Share] : new[] { own.Share });
        IEnumerable<Formula> factors = [.. unbounded, .. distances, .. horizonRoots];
        foreach (Formula factor in factors)
        {
            weights =
                [.. weights, .. weights.Select(weight => (weight.Weight * factor, weight.Growth + Growth.Of(factor)))];
        }
        foreach (Formula root in roots)
        {
            weights =
                [.. weights.SelectMany(weight =>
                    new[] { (weight.Weight * root, weight.Growth), (weight.Weight * (1 - root), weight.Growth) })];
        }
        return weights;
    }

    public List<Formula> Monomials(Growth degree) =>
        [.. from main in Monomials(unbounded, degree.Main)
            from share in Monomials(free.Select(own => own.Share), degree.Free)
            from root in Monomials(horizonRoots, 1)
            select main * share * root];

    /// <summary>A basis of the polynomials of this degree, in which each root may occur once.</summary>
    public List<Formula> Polynomials(Growth degree) =>
        roots.Aggregate(Monomials(degree), (basis, root) => [.. basis, .. basis.Select(member => member * root)]);

    /// <summary>The polynomial in the coordinates, which take the places of the symbols.</summary>
    public Polynomial Shift(Polynomial polynomial)
    {
        Polynomial sum = Polynomial.Zero;
        foreach ((Monomial monomial, Rational coefficient) in polynomial.Terms)
        {
            if (!shifted.TryGetValue(monomial, out Polynomial? moved))
            {
                moved = shifts.Aggregate(squares.Reduce(Polynomial.Term(monomial, 1)),
                    (result, shift) => result.Substitute(shift.Symbol, shift.Value));
                shifted[monomial] = moved;
            }
            sum += coefficient * moved;
        }
        return sum;
    }

    /// <summary>The coordinate that runs from 0 to 1 over an interval.</summary>
    private Formula Share(Symbol symbol, Rational low, Rational high)
    {
        shifts.Add((symbol, low + (high - low) * Polynomial.Of(symbol)));
        return (Formula.Of(symbol) - low) / (high - low);
    }
}
