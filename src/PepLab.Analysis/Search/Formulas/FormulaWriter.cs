using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Search.Formulas;

/// <summary>Where a running sum takes in a pass's term.</summary>
internal enum SumUpdate
{
    /// <summary>At the end of that pass.</summary>
    AfterPass,

    /// <summary>
    /// At the start of the next, where the term does not exist before or the last pass would meet a pole.
    /// </summary>
    BeforeNextPass,
}

/// <summary>
/// Writes a model with formulas for its tune statements. A text is only a guess until it has been compared.
/// </summary>
/// <param name="model">The model with its tune statements.</param>
/// <param name="families">The formula of each name.</param>
/// <param name="positions">For each tune statement, by its offset, the positions that it was seen to declare.</param>
internal sealed class FormulaWriter(
    PepModel model, IReadOnlyDictionary<string, FamilyFormula> families, ILookup<int, Position> positions)
{
    private static readonly Formula Row = Formula.Of(Position.RowSymbol);

    /// <summary>Each family as text, in the model's own names for the indices where it has plain ones.</summary>
    public IReadOnlyList<CoefficientFormula> Formulas()
    {
        var editor = new ModelEditor(model);
        return [.. families.Values.Select(family =>
        {
            string[] indices = Tunes(editor).Where(tune => tune.Target.Name == family.Name)
                .Select(tune => editor.IndicesOf(tune.Target))
                .FirstOrDefault(AreCounters, ["i", "k"])[..family.IndexCount];
            return new CoefficientFormula(family.Name, indices, family.Write(Position.Names(indices)));
        })];

        static bool AreCounters(string[] indices) =>
            indices.Distinct()
                .Count(index => char.IsLetter(index[0]) && index != TunableModel.Horizon) == indices.Length;
    }

    /// <summary>The model with an assignment for each tune statement.</summary>
    public string Plain()
    {
        var editor = new ModelEditor(model);
        Assign(editor, Tunes(editor));
        return editor.Apply();
    }

    /// <summary>
    /// The model with a running sum for each table of weights that factors; null if there is none. For
    /// h[i, k] = u(i)·v(k), the sum s(i) of h[i, k]·e[k] over k &lt; i has s(i + 1) = u(i + 1)/u(i)·s(i) + h[i + 1,
    /// i]·e[i].
    /// </summary>
    public string? WithRunningSums(SumUpdate update)
    {
        var editor = new ModelEditor(model);
        var shortened = new List<string>();
        foreach (FamilyFormula family in families.Values)
        {
            TunedSum[] sums = [.. TunedSum.Find(editor, family.Name)];
            if (sums.Length > 0 && DecayOf(family) is Formula decay)
            {
                Array.ForEach(sums, sum => Shorten(editor, sum, family, decay, update));
                RemoveTunes(editor, editor.Statements, family.Name, [.. sums.Select(sum => sum.Place)]);
                shortened.Add(family.Name);
            }
        }
        Assign(editor, Tunes(editor).Where(tune => !shortened.Contains(tune.Target.Name)));
        return shortened.Count > 0 ? editor.Apply() : null;
    }

    private static IEnumerable<Tune> Tunes(ModelEditor editor) => ModelEditor.Within(editor.Statements).OfType<Tune>();

    /// <summary>
    /// u(i + 1)/u(i), if one formula covers all weights below the diagonal and factors; otherwise null.
    /// </summary>
    private static Formula? DecayOf(FamilyFormula family)
    {
        if (!family.Cases.SkipLast(1).All(special => special.Pins.Contains(Pin.Diagonal)))
        {
            return null;
        }
        Formula weight = family.Cases[^1].Value;
        if (weight.IsZero)
        {
            return 0;
        }
        // The quotient is not always in lowest terms, so k is set to a value at which no simple formula is special.
        Formula decay = weight.Substitute(Position.RowSymbol, Row + 1) / weight;
        Formula anywhere = decay.Substitute(Position.ColumnSymbol, new Rational(1, 1009));
        return decay.Is(anywhere) ? anywhere : null;
    }

    /// <exception cref="DivideByZeroException">A weight next to the diagonal has a pole.</exception>
    private static void Shorten(
        ModelEditor editor, TunedSum sum, FamilyFormula family, Formula decay, SumUpdate update)
    {
        string i = sum.Outer.Domain.Counter, total = editor.NewName($"{family.Name}_sum");
        string[] names = Position.Names([i, i]);
        List<string> first = [], last = [];
        string whole = total;
        if (sum.HasDiagonal)
        {
            Case[] cases = DiagonalCases(family);
            string weight = cases is [Case only]
                ? FormulaText.Write(only.Value, names)
                : editor.NewName($"{family.Name}_new");
            first.AddRange(cases.Length > 1 ? [Choice(weight, cases, names)] : []);
            whole += $" {sum.TermWith(editor, family.Name, weight, i)}";
        }
        Formula next = family.Cases[^1].Value
            .Substitute(
                new Dictionary<Symbol, Formula> { [Position.RowSymbol] = Row + 1, [Position.ColumnSymbol] = Row });
        if (update == SumUpdate.AfterPass)
        {
            last.Add(Update(decay, next, i));
        }
        else
        {
            string start =
                ModelEditor.Spell(editor.TokensIn(sum.Outer.Place).Skip(2).TakeWhile(token => token.Text != ".."));
            first.Add($"if {i} > {start} {{ {Update(Earlier(decay), Earlier(next), $"({i} - 1)")} }}");
        }
        int before = editor.Extent(sum.Outer).Start;
        editor.Replace(new(before, before), $"{total} = 0\n");
        editor.Replace(sum.Place, sum.Frame(whole));
        editor.Surround(sum.Outer, first, last);

        static Formula Earlier(Formula formula) => formula.Substitute(Position.RowSymbol, Row - 1);

        string Update(Formula kept, Formula weight, string column) =>
            $"{total} = {FormulaText.Write(kept, names, isFactor: true)} * {total} "
            + sum.TermWith(editor, family.Name, FormulaText.Write(weight, names), column);
    }

    private static Case[] DiagonalCases(FamilyFormula family)
    {
        Case[] cases = [.. family.Cases.Select(own => own with { Pins = [.. own.Pins.Except([Pin.Diagonal])] })];
        return
        [
            .. cases[..(Array.FindIndex(cases, own => own.Pins.Length == 0) + 1)]
                .Select(own => own with { Value = own.Value.Substitute(Position.ColumnSymbol, Row) }),
        ];
    }

    /// <summary>
    /// Removes the family's tune statements, and loops that hold nothing else, outside the replaced places.
    /// </summary>
    private static void RemoveTunes(
        ModelEditor editor, IEnumerable<Statement> statements, string family, Place[] replaced)
    {
        foreach (Statement statement in statements)
        {
            if (OnlyTunes(statement))
            {
                editor.Remove(editor.Extent(statement));
            }
            else if (statement is Loop loop && !replaced.Contains(editor.Extent(loop)))
            {
                RemoveTunes(editor, loop.Body, family, replaced);
            }
            else if (statement is Branch branch)
            {
                RemoveTunes(editor, [.. branch.Then, .. branch.Otherwise], family, replaced);
            }
        }

        bool OnlyTunes(Statement statement) =>
            statement is Loop loop ? loop.Body.All(OnlyTunes) : statement is Tune tune && tune.Target.Name == family;
    }

    /// <summary>An assignment, under an if for each case but the last.</summary>
    private static string Choice(string target, Case[] cases, string[] names)
    {
        string Line(Case own) => $"{target} = {FormulaText.Write(own.Value, names)}";

        return cases is [Case only] ? Line(only) : string.Join(" else ", cases.Select((own, c) =>
            (c < cases.Length - 1 ? $"if {own.Condition(names)} " : "") + $"{{\n  {Line(own)}\n}}"));
    }

    /// <summary>A statement gets only the cases that it meets. One that was never run keeps its text.</summary>
    private void Assign(ModelEditor editor, IEnumerable<Tune> tunes)
    {
        foreach (Tune tune in tunes.Where(tune => positions[tune.Place.Start].Any()))
        {
            FamilyFormula family = families[tune.Target.Name];
            Case[] cases = [.. family.Cases.Intersect(positions[tune.Place.Start].Select(family.CaseAt))];
            string[] names = Position.Names(editor.IndicesOf(tune.Target));
            editor.Replace(editor.Extent(tune), Choice(editor.TextOf(tune.Target.Place), cases, names));
        }
    }
}
