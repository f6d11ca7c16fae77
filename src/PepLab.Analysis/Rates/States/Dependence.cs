using System.Numerics;
using PepLab.Modeling;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Rates;

/// <summary>
/// What a set of scalar expressions really depends on: x − xs rather than x and xs, and which vectors ever meet.
/// </summary>
internal static class Dependence
{
    /// <summary>
    /// Values of the symbols at which no coefficient is likely to be special. Only the search relies on that.
    /// </summary>
    private static readonly int[][] Samples =
    [
        [17, 53, 1, 29, 37, 41, 43, 47, 107, 127, 139, 157, 173, 191, 199, 227],
        [31, 101, 1, 19, 59, 61, 67, 71, 109, 131, 149, 163, 179, 193, 211, 229],
        [23, 79, 1, 73, 83, 89, 97, 103, 113, 137, 151, 167, 181, 197, 223, 233],
    ];

    /// <summary>
    /// The linear forms in which the expression is written: its part in the values, and a row of its matrix for each
    /// vector.
    /// </summary>
    public static IEnumerable<Form> Rows(Form scalar)
    {
        IEnumerable<(string Row, Term Term, Formula Coefficient)> entries =
            scalar.Terms.Where(entry => entry.Key != Term.One)
            .SelectMany(entry => entry.Key.IsProduct
                ? [(entry.Key.Left, Term.Of(entry.Key.Right), entry.Value),
                    (entry.Key.Right, Term.Of(entry.Key.Left), entry.Value)]
                : new[] { ("", entry.Key, entry.Value) });
        return entries.GroupBy(entry => entry.Row)
            .Select(row => Form.From(row.Select(entry => (entry.Term, entry.Coefficient))));
    }

    /// <summary>
    /// A basis, with fixed coefficients, of a space that holds these linear forms for all values of the symbols. Each
    /// member is 1 at its pivot and 0 at the others, and pivots are taken as early in the order of the names as they
    /// can be.
    /// </summary>
    public static List<(string Pivot, Form Form)> Basis(IEnumerable<Form> forms, List<string> names)
    {
        var rows = new Rational[]?[names.Count];
        foreach (Form form in forms)
        {
            bool isConstant = form.Terms.Values.All(coefficient => coefficient.Constant is not null);
            foreach (int[] sample in Samples.Take(isConstant ? 1 : Samples.Length))
            {
                Insert(rows, [.. names.Select(name => Value(form[Term.Of(name)], sample))]);
            }
        }
        return
        [
            .. from entry in rows.Index()
               where entry.Item is not null
               select (names[entry.Index],
                   Form.From(names.Zip(entry.Item, (name, value) => (Term.Of(name), (Formula)value)))),
        ];
    }

    /// <summary>
    /// A label for each name, which is the same for names that are tied together, directly or through others.
    /// </summary>
    public static Func<string, string> Groups(IEnumerable<IEnumerable<string>> ties)
    {
        var parents = new Dictionary<string, string>();
        string Root(string name) => parents.TryGetValue(name, out string? parent) ? Root(parent) : name;

        foreach (IEnumerable<string> tie in ties)
        {
            string[] roots = [.. tie.Select(Root).Distinct()];
            foreach (string root in roots.Skip(1))
            {
                parents[root] = roots[0];
            }
        }
        return Root;
    }

    public static IEnumerable<string[]> Products(IEnumerable<Form> scalars) =>
        scalars.SelectMany(scalar => scalar.Terms.Keys).Where(term => term.IsProduct).Distinct()
            .Select(term => new[] { term.Left, term.Right });

    private static void Insert(Rational[]?[] rows, Rational[] row)
    {
        foreach ((int pivot, Rational[]? known) in rows.Index())
        {
            if (known is not null)
            {
                Subtract(row, row[pivot], known);
            }
        }
        int first = Array.FindIndex(row, value => !value.IsZero);
        if (first >= 0)
        {
            Rational[] unit = [.. row.Select(value => value / row[first])];
            foreach (Rational[] known in rows.OfType<Rational[]>())
            {
                Subtract(known, known[first], unit);
            }
            rows[first] = unit;
        }
    }

    private static void Subtract(Rational[] row, Rational factor, Rational[] other)
    {
        for (int k = 0; k < row.Length && !factor.IsZero; k++)
        {
            row[k] -= factor * other[k];
        }
    }

    private static Rational Value(Formula formula, int[] sample)
    {
        if (formula.Constant is Rational constant)
        {
            return constant;
        }
        Rational denominator = formula.Factors.Aggregate(
            Rational.One, (product, factor) => product * Rational.Pow(Value(factor.Base, sample), factor.Power));
        return denominator.IsZero ? 0 : Value(formula.Numerator, sample) / denominator;
    }

    private static Rational Value(Polynomial polynomial, int[] sample)
    {
        Rational sum = 0;
        foreach ((Monomial monomial, Rational coefficient) in polynomial.Terms)
        {
            BigInteger product = 1;
            foreach (Symbol symbol in Polynomial.Symbols)
            {
                product *= BigInteger.Pow(sample[(int)symbol], monomial[symbol]);
            }
            sum += coefficient * product;
        }
        return sum;
    }
}
