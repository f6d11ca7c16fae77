using System.Collections.Immutable;
using PepLab.Modeling.Language;

namespace PepLab.Proofs.Induction;

/// <summary>A variable, with its indices as polynomials in k and N.</summary>
internal sealed record Cell(string Name, IReadOnlyList<Formula> Indices)
{
    public static Cell Of(Address address) => new(address.Name, [.. address.Indices.Select(SymbolicValues.AsNumber)]);

    /// <summary>Whether it is a polynomial in k and N with whole coefficients, as every index must be.</summary>
    public static bool IsWhole(Formula index) =>
        index.Factors.Count == 0 && index.Numerator.Terms.All(term =>
            term.Coefficient.IsInteger && term.Monomial.Without(Symbol.K).Without(Symbol.N) == default);

    public bool Is(Cell other) =>
        Name == other.Name && Indices.Count == other.Indices.Count
            && Indices.Zip(other.Indices).All(pair => pair.First.Is(pair.Second));

    public Cell Map(Func<Formula, Formula> change) => new(Name, [.. Indices.Select(change)]);

    public string Write(IReadOnlyList<string> symbols) =>
        Indices.Count == 0
            ? Name
            : $"{Name}[{string.Join(", ", Indices.Select(index => FormulaText.Write(index, symbols)))}]";

    public override string ToString() => Write(FormulaText.StandardNames);
}

/// <summary>
/// What is known of the model's variables, as facts that hold throughout the region. What is not known cannot be read.
/// </summary>
internal class Memory : Variables
{
    private readonly Dictionary<string, object> plain = [];
    private readonly Dictionary<string, List<(Cell Cell, object Value)>> indexed = [];
    private readonly HashSet<string> forgotten = [];
    private bool isLocal;

    /// <summary>The run that this is the memory of.</summary>
    public SymbolicRun Run { get; set; } = null!;

    /// <summary>The coefficients that are worked out when they are read.</summary>
    public List<Table> Tables { get; } = [];

    /// <summary>The names with an entry that was known, and may have been assigned again since.</summary>
    public HashSet<string> Overwritten { get; } = [];

    /// <summary>While a statement runs out of its order, the cells that it may read.</summary>
    public Func<Cell, bool>? MayRead { get; set; }

    public IEnumerable<(Cell Cell, object Value)> Facts =>
        indexed.Values.SelectMany(facts => facts).Concat(plain.Select(fact => (new Cell(fact.Key, []), fact.Value)));

    /// <summary>The value that is on record, or null. Indices go into a list if the name holds one.</summary>
    public object? Fact(Cell cell) => Whole(cell.Name) switch
    {
        var whole when cell.Indices.Count == 0 || whole is Unknown => whole,
        ImmutableList<object> list => SymbolicValues.Lift(Lists.At(list, new(cell.Name, [.. cell.Indices]))),
        _ => indexed.GetValueOrDefault(cell.Name)?.FindLast(fact => fact.Cell.Is(cell)).Value,
    };

    /// <summary>The value that is on record or follows from a table, or null.</summary>
    public virtual object? Read(Cell cell) => Fact(cell) ?? Tables.Find(table => table.Name == cell.Name)?.Read(cell, Run);

    /// <summary>Adds a fact that holds beside the others.</summary>
    public void Learn(Cell cell, object value)
    {
        if (cell.Indices.Count == 0)
        {
            plain[cell.Name] = SymbolicValues.Lift(value);
            return;
        }
        indexed.TryAdd(cell.Name, []);
        indexed[cell.Name].Add((cell, SymbolicValues.Lift(value)));
    }

    public void Forget(string name)
    {
        plain.Remove(name);
        ForgetEntries(name, _ => true);
        forgotten.Add(name);
    }

    public void ForgetEntries(string name, Func<Cell, bool> isLost)
    {
        int lost = indexed.GetValueOrDefault(name)?.RemoveAll(fact => isLost(fact.Cell)) ?? 0;
        if (lost > 0)
        {
            Overwritten.Add(name);
        }
    }

    public bool HasTable(string name) => Tables.Exists(table => table.Name == name);

    /// <summary>The value that was last stored under this name with this many indices, or null.</summary>
    public object? Latest(string name, int indices) =>
        indices == 0
            ? Whole(name)
            : indexed.GetValueOrDefault(name)?.FindLast(fact => fact.Cell.Indices.Count == indices).Value;

    public override Variables NewLocal() => new Memory { Run = Run, isLocal = true };

    public override object? Whole(string name) => plain.GetValueOrDefault(name);

    /// <summary>A function's own entry may be the one that is asked for, and then hides the model's.</summary>
    public override object? Find(Address address) =>
        Read(Cell.Of(address))
        ?? (isLocal && address.Indices.Length > 0 && indexed.ContainsKey(address.Name) ? Missing(address) : null);

    /// <summary>A fact about x[1] is about a list's entry if x holds a list, as it may where it is in doubt.</summary>
    public override object? FindBesideList(Address address) =>
        Whole(address.Name) is ImmutableList<object> or Unknown || IsInDoubt(address.Name)
            ? Missing(address)
            : Find(address);

    /// <summary>
    /// An assignment. It ends every fact about a cell that may be the same one somewhere in the region. A name without
    /// indices may have held a list, whose entries go with it.
    /// </summary>
    public override void Set(Address address, object value)
    {
        Cell cell = Cell.Of(address);
        if (cell.Indices.Count > 0 && Whole(cell.Name) is Unknown)
        {
            // The entry is lost, and still hides the model's.
            indexed.TryAdd(cell.Name, []);
            Overwritten.Add(cell.Name);
            return;
        }
        ForgetEntries(cell.Name, other =>
            !other.Indices.Zip(cell.Indices).Any(pair => Run.Region.IsNonzero(pair.First - pair.Second)));
        Learn(cell, value);
    }

    public override Unknown Missing(Address address) =>
        new(new NotCoveredException($"the value of {Cell.Of(address)} is not known here for every pass and every N."));

    public override bool IsInDoubt(string name) => forgotten.Contains(name) && Whole(name) is null;

    public override void CheckReadable(Address address)
    {
        if (MayRead?.Invoke(Cell.Of(address)) == false)
        {
            throw new NotCoveredException(
                $"{Cell.Of(address)} may change between the pass that it belongs to and this line.");
        }
    }
}
