using PepLab.Modeling.Language;
using Line = PepLab.Modeling.Language.Statement;

namespace PepLab.Proofs.Induction;

/// <summary>
/// A model as a prologue, N + Extra passes and an epilogue, which is the only form that an induction knows. Every real
/// run of the model is one of this form too, with the same assumptions and a least measure that is no larger.
/// </summary>
/// <param name="Loop">The loop of the model that the passes come from.</param>
/// <param name="Prologue">The statements before the first pass.</param>
/// <param name="Pass">The statements of one pass.</param>
/// <param name="Epilogue">The statements after the last pass.</param>
/// <param name="Whole">The model in its own order, for a run at one N.</param>
/// <param name="History">The parts of the model's epilogue that the passes have taken over.</param>
internal sealed record OneLoopModel(
    MainLoop Loop, List<Line> Prologue, List<Line> Pass, List<Line> Epilogue, List<Line> Whole, History History)
{
    /// <inheritdoc cref="History.IsFinal"/>
    public bool IsFinal(Cell cell, Formula done, Region region) => History.IsFinal(cell, done, region);
}

/// <summary>A statement that the rewriting has put in.</summary>
internal abstract record Rewritten(Place Place) : Directive(Place)
{
    public abstract void Perform(SymbolicRun run);
}

/// <summary>Sets a name to a formula, in which k is the number of passes done.</summary>
internal sealed record SetNumber(Place Place, string Name, Formula Value) : Rewritten(Place)
{
    public override void Perform(SymbolicRun run) =>
        run.Memory.Set(new(Name, []), Value.Substitute(Symbol.K, run.PassesDone));
}

/// <summary>Stands for statements that do not change the problem, but may have changed these names.</summary>
internal sealed record Forget(Place Place, List<string> Names) : Rewritten(Place)
{
    public override void Perform(SymbolicRun run) => Names.ForEach(run.Memory.Forget);
}

/// <summary>Says which part of the model a run at one N has come to.</summary>
internal sealed record BeginPhase(Place Place, int Phase) : Rewritten(Place)
{
    public override void Perform(SymbolicRun run) => run.Ledger.Phase = Phase;
}
