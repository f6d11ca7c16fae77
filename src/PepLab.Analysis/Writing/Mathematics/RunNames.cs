using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Writing.Mathematics;

/// <summary>
/// Gives the points of an induction's generic runs the names that they have in the model's sequences.
/// </summary>
internal sealed class RunNames(RateTheorem theorem, Typesetter typesetter, string spareLetter)
{
    /// <summary>The symbol of the least measure.</summary>
    public const string Least = "\\mathcal{M}";

    private readonly Dictionary<SymbolicCall, string> points = new(ReferenceEqualityComparer.Instance);
    private readonly string counter =
        theorem.Start.Run.Loop.Loop.Domain.Counter == "k" ? "k" : typesetter.Notation.Unused("knjm");
    private readonly string sequence = typesetter.Notation.Unused("tcd"), spread = typesetter.Notation.Unused("ucde"),
        root = typesetter.Notation.Unused("wcde");

    private Notation Notation => typesetter.Notation;

    private Invariant Invariant => theorem.Proof.Invariant;

    private MainLoop Loop => theorem.Start.Run.Loop;

    /// <summary>The symbols of a formula after this many passes.</summary>
    public string[] Symbols(Formula done)
    {
        SymbolicModel model = theorem.Start.Run.Model;
        string term = Invariant.SequenceCell is Cell cell ? $"{{{Write(cell, done)}}}" : sequence;
        string[] symbols = [.. FormulaText.StandardNames];
        (symbols[(int)Symbol.K], symbols[(int)Symbol.T]) = (counter, term);
        (symbols[(int)Symbol.U], symbols[(int)Symbol.W]) = (spread, root);
        foreach ((Symbol symbol, Rational square) in model.Roots.Symbols.Zip(model.Roots.Squares))
        {
            symbols[(int)symbol] = Root(Notation.Number(square));
        }
        if (model.Roots.Horizon is Polynomial horizon)
        {
            symbols[(int)Symbol.S] = Root(Notation.Number(horizon, symbols));
        }
        foreach ((Symbol symbol, Coordinate own) in model.Free)
        {
            symbols[(int)symbol] = Notation.Name(own.Name);
            if (own.IsSquared)
            {
                Formula square = (Formula.Of(symbol) - Restate(own.Offset)) / Restate(own.Unit);
                symbols[(int)symbol] = Root(Notation.Number(square, symbols));
            }
        }
        return symbols;

        static string Root(string square) => $"{{\\sqrt{{{square}}}}}";
    }

    /// <summary>The formula with parameters in the place of their coordinates. One that is a root stays.</summary>
    public Formula Restate(Formula formula) =>
        theorem.Certificate.Coordinates.Reverse().Where(own => !own.Coordinate.IsSquared)
            .Aggregate(formula, (restated, own) =>
            restated.Substitute(own.Symbol, (Formula.Of(own.Symbol) - own.Coordinate.Offset) / own.Coordinate.Unit));

    /// <summary>A variable as it is after this many passes.</summary>
    public string Write(Cell cell, Formula done)
    {
        bool changes = cell.Indices is [] && Loop.Assigned.Contains(cell.Name);
        IEnumerable<Formula> indices = changes
            ? [done]
            : cell.Indices.Select(index => index.Substitute(Symbol.K, done));
        string name = cell.Name.StartsWith("sum@", StringComparison.Ordinal) ? "total" + cell.Name[4..] : cell.Name;
        return Notation.Name(name, indices.Select(index => Notation.Number(index, [counter, "N"])));
    }

    public Answered Describe(SymbolicCall call) =>
        new(Notation.Stored(call.Oracle.Name), call.Oracle.IsFunction, call.Oracle.Class.IsSetValued, call.IsAdjoint,
            call.X, call.G, call.F);

    /// <summary>The name of a call's point, once its run has been named.</summary>
    public string At(SymbolicCall call) => points[call];

    /// <param name="run">The start, step or finish.</param>
    /// <param name="entered">After how many passes it takes the invariant for granted, if it does.</param>
    /// <param name="left">How it shows the invariant, and after how many passes, if it does.</param>
    public Glossary Of(SymbolicRun run, Formula? entered, (Witnesses Witnesses, Formula Done)? left)
    {
        Formula end = left?.Done ?? Formula.N + Loop.Extra;
        var glossary = new Glossary(Notation, Symbols(entered ?? end), spareLetter) { Restate = Restate };
        NamePrologue(run, glossary);
        if (entered is not null)
        {
            NameState(glossary, entered, new Dictionary<string, Form>());
        }
        if (left is (Witnesses witnesses, Formula done))
        {
            NameState(glossary, done, witnesses.Values);
        }
        return NameRest(run, glossary, end);
    }

    /// <summary>The whole run for one small N.</summary>
    public Glossary OfWhole(SymbolicRun run, long n)
    {
        var glossary = new Glossary(Notation, Symbols(n + Loop.Extra), spareLetter) { Restate = Restate };
        NamePrologue(run, glossary);
        return NameRest(run, glossary, n + Loop.Extra);
    }

    private void NamePrologue(SymbolicRun run, Glossary glossary)
    {
        SymbolicRun prologue = SymbolicRun.Begin(run.Model, Invariant.Stages.LeastN);
        HashSet<string> own = [.. prologue.Ledger.Vectors.Keys];
        // The statement that made a point names it first, and its copies follow.
        var facts = prologue.Memory.Facts.OrderBy(fact =>
            !own.Contains($"{fact.Cell}") && !own.Contains($"{fact.Cell}_0"));
        foreach ((Cell cell, object value) in facts)
        {
            if (value is SymbolicPoint point && point.Form.Names.All(run.Ledger.Vectors.ContainsKey))
            {
                glossary.Name(point.Form, Write(cell, 0));
            }
        }
        glossary.NameValue(Ledger.Least, Least);
    }

    private void NameState(Glossary glossary, Formula done, IReadOnlyDictionary<string, Form> values)
    {
        foreach (KnownVariable variable in Invariant.Variables)
        {
            Form value = variable.Value.Map(coefficient => coefficient.Substitute(Symbol.K, done)).Replace(values);
            if (variable.Kind == ValueKind.Point)
            {
                glossary.Name(value, Write(variable.Cell, done));
            }
            else if (variable.Kind == ValueKind.Scalar && value.Terms.Count == 1
                && value.Terms.First() is var (term, weight) && weight.Is(1))
            {
                glossary.NameValue(term.Left, Write(variable.Cell, done));
            }
        }
    }

    private Glossary NameRest(SymbolicRun run, Glossary glossary, Formula end)
    {
        foreach ((Cell cell, object value) in run.Memory.Facts)
        {
            if (value is SymbolicPoint point)
            {
                glossary.Name(point.Form, Write(cell, cell.Indices is [] ? end : Formula.K));
            }
        }
        foreach (SymbolicCall call in run.Ledger.Oracles.SelectMany(oracle => oracle.Calls.Concat(oracle.AdjointCalls)))
        {
            points[call] = glossary.Name(Describe(call));
        }
        return glossary;
    }
}
