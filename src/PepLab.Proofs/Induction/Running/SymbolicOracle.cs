using PepLab.Modeling;

namespace PepLab.Proofs.Induction;

/// <summary>
/// One call. The label is its name within conditions, and the phase says which part of the run made it.
/// </summary>
internal sealed record SymbolicCall(
    SymbolicOracle Oracle, bool IsAdjoint, string Label, Form X, Form G, Form F, CallOrigin Origin, int Phase)
{
    public string Name => $"{Oracle.Name}{(IsAdjoint ? "'" : "")}[{Label}]";

    public bool IsSolution => Origin is CallOrigin.Solution or CallOrigin.OwnSolution;
}

/// <summary>A declared function or operator, and its calls in a run in symbols.</summary>
/// <param name="declared">The oracle of the formal problem.</param>
internal sealed class SymbolicOracle(Oracle declared)
{
    public Oracle Declared => declared;

    public string Name => declared.Name;

    public OracleClass Class => declared.Class;

    public bool IsFunction => declared.IsFunction;

    public List<SymbolicCall> Calls { get; } = [];

    public List<SymbolicCall> AdjointCalls { get; } = [];

    public List<SymbolicCall> Side(bool isAdjoint) => isAdjoint ? AdjointCalls : Calls;

    /// <summary>An answer as the language would write it.</summary>
    public string AnswerName(string at, bool isAdjoint) =>
        isAdjoint ? $"adjoint({Name}, {at})" : IsFunction ? $"grad({Name}, {at})" : $"{Name}({at})";

    public SymbolicCall? FirstAt(Form x, bool isAdjoint = false) => Side(isAdjoint).Find(call => call.X.Is(x));
}
