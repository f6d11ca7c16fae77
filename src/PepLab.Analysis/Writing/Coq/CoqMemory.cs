using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Writing.Coq;

/// <summary>
/// A model's variables. In a proof for all N, the points that the loop assigns are entries of sequences.
/// </summary>
internal sealed class CoqMemory(CoqLedger ledger, CoqLoop? loop) : Variables
{
    private readonly Dictionary<string, object> cells = [];

    /// <summary>The entries of sequences that this lemma has equations for, by their text.</summary>
    private readonly Dictionary<string, CoqTerm> entries = [];

    private CoqScript Script => ledger.Script;

    public bool IsOfLoop(string name) => loop?.Assigned.Contains(name) == true;

    public override object? Whole(string name) => cells.GetValueOrDefault(name);

    public override object? Find(Address address) =>
        cells.GetValueOrDefault(address.ToString())
        ?? (Script.Sequences.Contains(address.Name) ? Entry(address.Name, loop!.Index(address, ledger.Pass)) : null);

    public override Unknown Missing(Address address) =>
        new(CoqScript.Refusal($"{address.Name} is not a point, and is kept from one pass to another."));

    public override void Set(Address address, object value)
    {
        if (value is CoqTerm { Kind: ValueKind.Point } point && IsOfLoop(address.Name))
        {
            entries[point.Text] = point;
            cells.Remove(address.ToString());
        }
        else
        {
            cells[address.ToString()] = value;
        }
    }

    public CoqTerm Entry(string name, Formula index)
    {
        CoqTerm atom =
            CoqTerm.Atom(ValueKind.Point, $"{Script.Name($"sequence {name}", name)} {ledger.Numbers.Index(index)}");
        return entries.GetValueOrDefault(atom.Text, atom);
    }

    /// <summary>The Coq variable, or the entry of a sequence, that an assignment of a point gives a value to.</summary>
    public CoqTerm NewPoint(Address target, string wanted)
    {
        if (!IsOfLoop(target.Name))
        {
            return ledger.Unknown(ValueKind.Point, wanted);
        }
        Script.Sequences.Add(target.Name);
        string name = Script.Name($"sequence {target.Name}", target.Name);
        Script.Declare(name, $"Variable {name} : Z -> E.");
        return Entry(target.Name, loop!.Claim(target, ledger.Pass));
    }

    /// <summary>Numbers and scalar expressions last for one pass only.</summary>
    public void ForgetPass()
    {
        foreach (string key in cells.Keys.Where(key => IsOfLoop(key.Split('[')[0])).ToList())
        {
            cells.Remove(key);
        }
    }
}
