using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Writing.Coq;

/// <summary>Formulas as Coq's integers and reals.</summary>
/// <param name="Counter">The integer that the symbol k stands for.</param>
/// <param name="Free">The name of the free parameter.</param>
internal sealed record CoqNumbers(string Counter, string Free)
{
    /// <summary>An index, as an argument.</summary>
    public string Index(Formula index) => Write(index.Numerator, isReal: false).Argument;

    public CoqTerm Real(Formula formula) => formula.Factors
        .SelectMany(factor => Enumerable.Repeat(factor.Base, factor.Power))
        .Aggregate(Write(formula.Numerator, isReal: true), (quotient, divisor) =>
            quotient.Over(Write(divisor, isReal: true)));

    /// <summary>A point in its atoms.</summary>
    public CoqTerm Point(Form point) => Point(point, name => CoqTerm.Atom(ValueKind.Point, name));

    /// <summary>A combination of named points.</summary>
    public CoqTerm Point(Form point, Func<string, CoqTerm> meaning) =>
        CoqTerm.Sum(point.Terms.Select(entry => meaning(entry.Key.Left).Weighted(Real(entry.Value))), CoqTerm.Origin);

    /// <summary>A nonnegative formula as a product of factors whose signs are plain.</summary>
    public string Weight(Formula weight, Region region)
    {
        if (weight.Constant is Rational constant)
        {
            return CoqTerm.Of(constant).Argument;
        }
        Rational content = weight.Numerator.Content();
        var parts = new List<string>();
        IEnumerable<(Factor Factor, bool IsDivisor)> factors =
            Factoring.Split(weight.Numerator).Select(factor => (factor, false))
                .Concat(weight.Factors.Select(factor => (factor, true)));
        foreach (((Polynomial polynomial, int power), bool isDivisor) in factors)
        {
            bool isNegative = !region.IsNonnegative(polynomial) && region.IsNonnegative(-polynomial);
            string text = Write(isNegative ? -polynomial : polynomial, isReal: true).Argument;
            content *= isNegative && power % 2 == 1 ? -1 : 1;
            parts.AddRange(Enumerable.Repeat(isDivisor ? $"(/ {text}) ^ 2" : $"{text} ^ 2", power / 2));
            parts.AddRange(Enumerable.Repeat(isDivisor ? $"/ {text}" : text, power % 2));
        }
        return $"({string.Join(" * ", parts.Prepend(CoqTerm.Of(content).Argument))})";
    }

    private CoqTerm Write(Polynomial polynomial, bool isReal)
    {
        CoqTerm? sum = null;
        foreach ((Monomial monomial, Rational coefficient) in polynomial.Terms)
        {
            bool isSubtracted = sum is not null && coefficient.Sign < 0;
            CoqTerm term = Polynomial.Symbols.SelectMany(symbol => Enumerable.Repeat(symbol, monomial[symbol]))
                .Select(symbol => Write(symbol, isReal))
                .Aggregate(CoqTerm.Of(isSubtracted ? -coefficient : coefficient), (product, factor) =>
                    factor.Weighted(product));
            sum = sum is null ? term : isSubtracted ? sum.Minus(term) : sum.Plus(term);
        }
        return sum ?? CoqTerm.Of(0);
    }

    private CoqTerm Write(Symbol symbol, bool isReal)
    {
        string cast = isReal ? "IZR " : "";
        string text = symbol switch
        {
            Symbol.K => cast + Counter,
            Symbol.N => cast + "N",
            Symbol.Free => Free,
            Symbol.Root1 => CoqTerm.Root,
            _ => throw CoqScript.Refusal("the proof has a sequence or several irrational numbers."),
        };
        return CoqTerm.Atom(ValueKind.Number, text) with { Form = Form.Constant(Formula.Of(symbol)) };
    }
}
