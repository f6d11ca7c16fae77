using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Writing.Coq;

/// <summary>
/// The loop over N, and the indices of its sequences. A name without an index is the sequence of its values after 0,
/// 1, … passes. An entry that is written twice would get two equations, and the theorem would be about something else
/// than the model, so that is refused.
/// </summary>
internal sealed class CoqLoop(MainLoop main, Formula horizon)
{
    private readonly Dictionary<string, Rational> lastGiven = [];
    private readonly Dictionary<string, int> indexCounts = [];
    private readonly HashSet<string> given = [], writtenInPass = [];
    private bool hasBegun;

    public MainLoop Main => main;

    public HashSet<string> Assigned => main.Assigned;

    /// <summary>Whether Coq's hypotheses can range over the model's own counter, rather than over 1, 2, ….</summary>
    public bool HasPlainCounter => main is { Stride: 1, First.Constant: not null };

    /// <summary>The integer that the hypotheses of the first pass are for.</summary>
    public Formula First => HasPlainCounter ? main.First : 1;

    /// <summary>Starts a pass, or what follows the loop.</summary>
    public void Advance()
    {
        hasBegun = true;
        writtenInPass.Clear();
    }

    public Formula Index(Address address, CoqPass? pass)
    {
        indexCounts.TryAdd(address.Name, address.Indices.Length);
        return address.Indices switch
        {
            _ when indexCounts[address.Name] != address.Indices.Length =>
                throw CoqScript.Refusal($"{address.Name} is used both with and without an index."),
            [] when pass is not null => pass.Done + (writtenInPass.Contains(address.Name) ? 1 : 0),
            [] => hasBegun ? horizon + main.Extra : 0,
            [Formula index] when Cell.IsWhole(index) => index,
            _ => throw CoqScript.Refusal($"{address.Name} must have at most one index, without a division."),
        };
    }

    /// <summary>The index of an entry that is being written, which no other statement or pass may write.</summary>
    public Formula Claim(Address target, CoqPass? pass)
    {
        bool isFirstInPass = pass is not null && writtenInPass.Add(target.Name);
        Formula index = Index(target, pass);
        bool isNew = pass is null ? Give(target.Name, index) : isFirstInPass && Rises(target.Name, index, pass.Done);
        return isNew
            ? index : throw CoqScript.Refusal($"an entry of {target.Name} may be assigned twice, or after the loop.");
    }

    private bool Give(string name, Formula index)
    {
        if (hasBegun || index.Constant is not Rational at)
        {
            return false;
        }
        lastGiven[name] = Rational.Max(at, lastGiven.GetValueOrDefault(name, at));
        return given.Add($"{name}[{at}]");
    }

    /// <summary>
    /// Whether the index starts above those that are given, and rises with each pass. The statement's own pass, which
    /// stands for all, decides that.
    /// </summary>
    private bool Rises(string name, Formula index, Formula done)
    {
        Formula slope = index.Substitute(Symbol.K, Formula.K + 1) - index;
        return !done.Has(Symbol.K)
            || (slope.Constant > 0 && (index - slope * done).Constant is Rational first
                && first > lastGiven.GetValueOrDefault(name, first - 1));
    }
}
