using PepLab.Modeling;
using PepLab.Modeling.Language;

namespace PepLab.Proofs.Induction;

/// <summary>Formulas as expressions of the model language, with numbers and + - * / ^ only.</summary>
internal static class FormulaText
{
    /// <summary>The symbols as a certificate writes them.</summary>
    public static IReadOnlyList<string> StandardNames { get; } =
        ["k", "N", "t", "u", "p", "w", "r1", "r2", "s", "p2", "p3", "p4", "p5", "p6", "p7", "p8"];

    public static string Write(Formula formula) => Write(formula, StandardNames);

    /// <summary>The formula in factors, such as 2*(k + 1)/N^2. It has a sign outside brackets only in front.</summary>
    /// <param name="formula">The formula.</param>
    /// <param name="names">The names of the symbols.</param>
    /// <param name="isFactor">Whether the text must bind as a product does.</param>
    /// <param name="prefersPlus">Whether differences are turned round where that spares the sign in front.</param>
    public static string Write(Formula formula, IReadOnlyList<string> names, bool isFactor = false, bool prefersPlus = false)
    {
        if (formula.Constant is Rational constant)
        {
            return constant.ToString();
        }
        Rational content = formula.Numerator.Content();
        List<Factor> above = Factoring.Split(formula.Numerator), below = [.. formula.Factors];
        if (!isFactor && below is [] && content.IsInteger && above is [{ Power: 1 }])
        {
            return Sum(formula.Numerator, names, prefersPlus);
        }
        if (prefersPlus && content.Sign < 0 && (TurnDifference(above) || TurnDifference(below)))
        {
            content = -content;
        }
        List<string> top = Product(Rational.Abs(content.Numerator), above, names, prefersPlus);
        List<string> bottom = Product(content.Denominator, below, names, prefersPlus);
        string text = (content.Sign < 0 ? "-" : "") + string.Join('*', top.DefaultIfEmpty("1"));
        return bottom switch
        {
            [] => text,
            [string only] => $"{text}/{only}",
            _ => $"{text}/({string.Join('*', bottom)})",
        };
    }

    /// <summary>A sum of multiples of named things, such as x - 2*y. An empty name stands for 1.</summary>
    public static string Combination(
        IEnumerable<(Formula Coefficient, string Name)> terms, IReadOnlyList<string> names) =>
        Join(terms.Select(term => Multiple(Write(term.Coefficient, names, isFactor: true), term.Name)));

    /// <exception cref="InputException">The text is not a formula in the standard names.</exception>
    public static Formula Read(string text)
    {
        var source = new Source($"x = {text}", "a formula of the certificate");
        try
        {
            return new Parser(source).ParseModel() is [Assignment only]
                ? Evaluate(only.Value, source)
                : throw new InputException("A formula of the certificate must be one expression.");
        }
        catch (DivideByZeroException error)
        {
            throw new InputException("A formula of the certificate divides by zero.", error);
        }
    }

    private static Formula Evaluate(Expression expression, Source source) => expression switch
    {
        Literal literal => literal.Value,
        Variable { Indices: [] } variable when StandardNames.Contains(variable.Name) =>
            Formula.Of(Polynomial.Symbols.First(symbol => StandardNames[(int)symbol] == variable.Name)),
        Chain chain => chain.Rest.Aggregate(Evaluate(chain.First, source), (left, link) => link switch
        {
            ("+", Expression right) => left + Evaluate(right, source),
            ("-", Expression right) => left - Evaluate(right, source),
            ("*", Expression right) => left * Evaluate(right, source),
            ("/", Expression right) => left * Reciprocal(right, source),
            ("^", Literal { Value.IsInteger: true } power) => left.Pow(long.CreateSaturating(power.Value.Numerator)),
            _ => throw source.Error(link.Operand.Place, "expected + - * /, or ^ with a whole number."),
        }),
        _ => throw source.Error(expression.Place, $"expected a number or one of {string.Join(", ", StandardNames)}."),
    };

    /// <summary>
    /// Inverts a product factor by factor, so that a denominator comes back in the factors it was written in.
    /// </summary>
    private static Formula Reciprocal(Expression expression, Source source) => expression switch
    {
        Chain chain when chain.Rest.All(link => link.Operator == "*") =>
            chain.Rest
                .Aggregate(Reciprocal(chain.First, source), (left, link) => left * Reciprocal(link.Operand, source)),
        Chain { Rest: [("^", Literal { Value.IsInteger: true } power)] } chain =>
            Reciprocal(chain.First, source).Pow(long.CreateSaturating(power.Value.Numerator)),
        _ => Evaluate(expression, source).Inverse(),
    };

    /// <summary>Negates the first odd power of a difference, and says whether there is one.</summary>
    private static bool TurnDifference(List<Factor> factors)
    {
        int index =
            factors.FindIndex(factor => factor.Power % 2 == 1 && factor.Base.Terms.Any(term => term.Coefficient.Sign < 0));
        if (index >= 0)
        {
            factors[index] = factors[index] with { Base = -factors[index].Base };
        }
        return index >= 0;
    }

    private static List<string> Product(Rational number, List<Factor> factors, IReadOnlyList<string> names, bool prefersPlus)
    {
        List<string> parts = number == 1 ? [] : [number.ToString()];
        foreach (Factor factor in factors)
        {
            string sum = Sum(factor.Base, names, prefersPlus);
            parts.Add(Power(factor.Base.Terms.Count > 1 ? $"({sum})" : sum, factor.Power));
        }
        return parts;
    }

    private static string Sum(Polynomial polynomial, IReadOnlyList<string> names, bool prefersPlus) =>
        Join(polynomial.Terms
            .OrderBy(term => prefersPlus && polynomial.Terms[0].Coefficient.Sign < 0 && term.Coefficient.Sign < 0)
            .Select(term => Multiple(term.Coefficient.ToString(), string.Join('*', Polynomial.Symbols
                .Where(symbol => term.Monomial[symbol] > 0)
                .Select(symbol => Power(names[(int)symbol], term.Monomial[symbol]))))));

    private static string Power(string text, int power) => power == 1 ? text : $"{text}^{power}";

    public static string Multiple(string coefficient, string name) =>
        name == "" ? coefficient : coefficient switch { "1" => name, "-1" => $"-{name}", _ => $"{coefficient}*{name}" };

    public static string Join(IEnumerable<string> terms) =>
        terms.DefaultIfEmpty("0")
            .Aggregate((sum, term) => term.StartsWith('-') ? $"{sum} - {term[1..]}" : $"{sum} + {term}");
}
