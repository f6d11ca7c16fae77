using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Writing.Mathematics;

/// <summary>Gives a symbol to each inequality that a proof uses, so that it is stated once.</summary>
internal sealed class Inequalities(Notation notation)
{
    private readonly string pair = notation.Unused("QDCH"), single = notation.Unused("AEBG");
    private readonly string first = notation.Unused("apur"), second = notation.Unused("bqvs");
    private readonly Dictionary<string, string> symbols = [];
    private readonly List<string> unstated = [];
    private int singles;

    /// <summary>The symbol of a condition on two calls, at these points.</summary>
    /// <remarks>In a proof for all N, the class's arguments have a meaning in symbols.</remarks>
    public string Pair(
        PairFamily family, Answered oracle, string firstPoint, string secondPoint,
        (FormalProblem Meanings, Glossary Glossary)? inSymbols = null)
    {
        if (!symbols.TryGetValue(family.Name, out string? symbol))
        {
            symbol = $"{pair}_{{{oracle.Oracle}}}";
            while (symbols.ContainsValue(symbol))
            {
                symbol = $"{{{symbol}}}'";
            }
            symbols[family.Name] = symbol;
            FormalProblem meanings = inSymbols?.Meanings ?? new(new(), (_, name) => Form.Of(name));
            string Number(Formula formula) => inSymbols?.Glossary.Number(formula) ?? Notation.Number(formula.Constant!.Value);

            string slack = Formal([.. meanings.Terms(FormalCalls.RuleSlack(family))], oracle, Number);
            unstated.Add($"${symbol}({first}, {second}) = {slack} \\ge 0$");
        }
        return $"{symbol}({firstPoint}, {secondPoint})";
    }

    /// <summary>The symbol of any other expression that is at least 0, or is 0.</summary>
    public string Single(IEnumerable<string> terms, bool isEquality, string reason)
    {
        string statement = $"{Notation.Sum(terms)} {(isEquality ? "=" : "\\ge")} 0";
        if (!symbols.TryGetValue(statement, out string? symbol))
        {
            symbol = symbols[statement] = $"{single}_{{{++singles}}}";
            unstated.Add($"${symbol} = {statement}$, {reason}");
        }
        return symbol;
    }

    /// <summary>States those that got their symbols since the last time.</summary>
    public void State(Page page)
    {
        if (unstated.Count > 0)
        {
            page.Say("The hypotheses give the following.");
            page.Say($"A line in ${first}$ and ${second}$ is the condition of a class, and holds for any two calls.");
            page.List(unstated.Select(line => (0, line)));
            unstated.Clear();
        }
    }

    private string Formal(PotentialTerm[] slack, Answered oracle, Func<Formula, string> number)
    {
        string[] at = [first, second];
        Form linear = Form.Sum(slack.Where(term => term.Right is null).Select(term => term.Coefficient * term.Left));
        return Notation.Sum(
        [
            .. Entries(linear, ValueKind.Scalar, index => $"{oracle.Oracle}({at[index]})"),
            .. slack.Where(term => term.Right is not null).Select(term =>
                Notation.Signed(number(term.Coefficient), Notation.Product(Point(term.Left), Point(term.Right!)))),
            .. linear[Term.One].IsZero ? [] : new[] { Notation.Signed(number(linear[Term.One]), "") },
        ]);

        IEnumerable<string> Entries(Form form, ValueKind kind, Func<int, string> name) =>
            from index in Enumerable.Range(0, 2 * at.Length)
            let weight = form[Term.Of(FormalProblem.RuleName(kind, index))]
            where !weight.IsZero
            select Notation.Signed(number(weight), name(index));

        string Point(Form point) => Notation.Sum(Entries(point, ValueKind.Point, Vector));

        string Vector(int index) =>
            index % 2 == 0
                ? at[index / 2] : Typesetter.Answer(oracle.Oracle, at[index / 2], oracle.IsFunction, oracle.IsFromSet);
    }
}
