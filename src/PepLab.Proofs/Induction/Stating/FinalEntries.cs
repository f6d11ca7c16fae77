using PepLab.Modeling.Language;
using Line = PepLab.Modeling.Language.Statement;

namespace PepLab.Proofs.Induction;

/// <summary>Shows that an entry such as x[0] still has, at the end of the model, the value that a line reads.</summary>
/// <param name="start">The run that a proof starts with, for all N from the least on.</param>
/// <param name="runs">All the runs of the proof. Those for smaller N are whole, and so show every assignment.</param>
internal sealed class FinalEntries(SymbolicRun start, IEnumerable<SymbolicRun> runs)
{
    private readonly Memory afterPrologue = SymbolicRun.Begin(start.Model, start.Region.LeastN).Memory;

    private readonly HashSet<string> seenAssignedAgain =
        [.. runs.SelectMany(run => run.Evaluator.Provenance.AssignedAgain).Select(cell => cell.Split('[')[0])];

    private ModelText Text => start.Model.Text;

    private MainLoop Main => start.Loop;

    /// <summary>Whether a statement that may run after the line surely assigns other entries than the one in use.</summary>
    public bool IsSparedBy(Line writer, Variable use, Line line)
    {
        if (seenAssignedAgain.Contains(use.Name) || afterPrologue.HasTable(use.Name))
        {
            return false;
        }
        IEnumerable<Variable> targets = ModelText.Targets(writer).Where(target => target.Name == use.Name);
        bool isAssignment = writer is Assignment or Unpacking;
        return isAssignment && (IsInPrologue(line)
            ? !afterPrologue.Overwritten.Contains(use.Name)
                && (IsInPrologue(writer) || targets.All(target => IsBeyondPrologue(target, writer)))
            : IsInPass(line) && IsInPass(writer) && targets.All(target => IsAhead(target, writer, use, line)));
    }

    /// <summary>The c of a last index counter + c, or null for any other.</summary>
    private static Formula? Offset(Variable entry, string counter) =>
        entry.Indices is [.., Expression last] ? History.Offset(entry with { Indices = [last] }, counter) : null;

    private static bool Holds(IEnumerable<Line> statements, Line line) =>
        ModelText.Within(statements).Contains(line, ReferenceEqualityComparer.Instance);

    private bool IsInPrologue(Line line) => Holds(Text.Statements[..Main.Position], line);

    private bool IsInPass(Line line) =>
        Holds(Main.Loop.Body, line) && !ModelText.AssignedIn(Main.Loop.Body).Contains(Main.Loop.Domain.Counter);

    /// <summary>Whether x[i + c] in any pass, or x[N + c] after them, lies past all the entries of the prologue.</summary>
    private bool IsBeyondPrologue(Variable target, Line writer)
    {
        bool keepsN = ModelText.Within(Text.Statements).Count(line => ModelText.Assigns(line).Contains("N")) == 1;
        bool isInPass = IsInPass(writer);
        (string counter, Formula first, int direction) =
            isInPass ? (Main.Loop.Domain.Counter, Main.First, Math.Sign(Main.Stride)) : ("N", Formula.N, 1);
        return (isInPass || keepsN) && Offset(target, counter) is Formula offset && afterPrologue.Facts
            .Where(fact => fact.Cell.Name == target.Name && fact.Cell.Indices.Count == target.Indices.Count)
            .All(fact => start.Region.IsPositive(direction * (first + offset - fact.Cell.Indices[^1])));
    }

    /// <summary>Whether the target, from the line on, stays ahead of an entry that a pass reads.</summary>
    private bool IsAhead(Variable target, Line writer, Variable use, Line line)
    {
        string counter = Main.Loop.Domain.Counter;
        bool isOwnUse = line.Place.Start <= use.Place.Start && use.Place.End <= line.Place.End;
        bool runsOncePerPass = Main.Loop.Body.Contains(line, ReferenceEqualityComparer.Instance);
        bool hidesCounter = Text.Reads(line).OfType<ListOf>().SelectMany(list => list.Clauses)
            .Any(clause => clause.Domain.Counter == counter);
        if (!isOwnUse || !runsOncePerPass || hidesCounter || Offset(target, counter) is not Formula written)
        {
            return false;
        }
        // An earlier statement runs next in the following pass.
        long passesLater = writer.Place.Start < line.Place.Start ? 1 : 0;
        return Offset(use, counter) is Formula read
            && start.Region.IsPositive(Math.Sign(Main.Stride) * (written + passesLater * Main.Stride - read));
    }
}
