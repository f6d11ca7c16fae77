using PepLab.Modeling.Language;
using Line = PepLab.Modeling.Language.Statement;

namespace PepLab.Proofs.Induction;

/// <summary>
/// Coefficients that a loop over N works out before the method runs. An entry is worked out when it is read.
/// </summary>
/// <remarks>
/// That gives the value that the model has, since an entry reads only earlier entries and names that never change
/// again, and nothing but the loop and one more entry past its end writes to the table afterwards.
/// </remarks>
internal sealed record Table : Rewritten
{
    private const int MaxDepth = 20;

    private readonly Assignment rule;
    private readonly string counter;
    private readonly Formula offset, first, last;
    private Formula? endIndex;
    private int depth;

    private Table(Place place, Assignment rule, string counter, Formula offset, Formula from, Formula to)
        : base(place) =>
        (this.rule, this.counter, this.offset, first, last) = (rule, counter, offset, from + offset, to + offset);

    public string Name => rule.Target.Name;

    /// <summary>The one later statement that adds an entry, if there is one.</summary>
    public Assignment? End { get; private init; }

    /// <summary>The loop at this position as a table, if it is one and the method's loop is still to come.</summary>
    public static Table? Recognize(ModelText text, int position, SymbolicRun run)
    {
        if (text.Statements[position] is not Loop { Body: [Assignment { Keyword: "" } rule], Domain.To: not null } loop
            || loop.Domain is StridedDomain
            || History.Offset(rule.Target, loop.Domain.Counter) is not Formula offset)
        {
            return null;
        }
        List<Line> later = text.Statements[(position + 1)..];
        int method = later.FindIndex(line => line is Loop && !ModelText.OnlyHints(line));
        (string name, string counter) = (rule.Target.Name, loop.Domain.Counter);
        HashSet<string> changing = [.. ModelText.AssignedIn(later), counter];
        bool IsNumber(Variable read) => read.Name == name
            ? read.Indices.Count == 1 && run.Memory.Latest(name, 1) is Formula
            : read.Indices.Count == 0 && !changing.Contains(read.Name)
                && run.Memory.Latest(read.Name, 0) is Formula;
        bool IsArithmetic(Assignment line, string? bound) => text.Reads(line).All(part => part switch
        {
            Call call => call.Target is { Name: "sqrt", Indices: [] },
            Variable read => (read.Name == bound && read.Indices is []) || IsNumber(read)
                || (read.Name == "sqrt" && !text.Assigned.Contains(read.Name)),
            _ => part is not ListOf,
        });

        Line[] writers = [.. later.Where(line => ModelText.AssignedIn([line]).Contains(name))];
        Assignment? end = writers is [Assignment { Keyword: "", Target.Indices: [_] } only] ? only : null;
        bool endFits = writers is [] || (end is not null && later.IndexOf(end) < method && IsArithmetic(end, null));
        if (method < 0 || name == counter || !endFits || !IsArithmetic(rule, counter)
            || run.Memory.Latest(name, 0) is not null
            || SymbolicValues.Lift(run.Evaluator.Evaluate(loop.Domain.From)) is not Formula { Constant.IsInteger: true } from
            || run.Evaluator.Evaluate(loop.Domain.To) is not Formula to
            || (to - Formula.N).Constant is not { IsInteger: true })
        {
            return null;
        }
        return new(loop.Place, rule, counter, offset, from, to) { End = end };
    }

    /// <summary>Stands for running the loop. Each run has its own copy, since the end comes later.</summary>
    public override void Perform(SymbolicRun run)
    {
        run.Memory.Forget(counter);
        run.Memory.ForgetEntries(Name, cell => cell.Indices is not [Formula index] || !run.Region.IsPositive(first - index));
        run.Memory.Tables.Add(this with { });
    }

    /// <summary>Stands for running <see cref="End"/>, from which on this table of the run has that entry.</summary>
    public void AddEnd(SymbolicRun run)
    {
        Formula index = Cell.Of(run.Evaluator.Locate(End!.Target)).Indices[0];
        endIndex = run.Region.IsPositive(index - last) && run.Region.IsNonnegative(index - first)
            ? index
            : throw new NotCoveredException("an entry that is added to a table of coefficients must lie past its end.");
    }

    /// <summary>The entry, or null unless one statement makes it throughout the region.</summary>
    public object? Read(Cell cell, SymbolicRun run)
    {
        if (cell.Indices is not [Formula index] || depth == MaxDepth)
        {
            return null;
        }
        Region region = run.Region;
        bool isEnd = endIndex?.Is(index) == true;
        if (!isEnd && !(region.IsNonnegative(index - first) && region.IsNonnegative(last - index)))
        {
            return null;
        }
        object? value = null;
        depth++;
        try
        {
            run.OutOfOrder(
                read => read.Name != Name || region.IsPositive(index - read.Indices[0]),
                isEnd ? [] : [(counter, index - offset)],
                () => value = run.Evaluator.Evaluate(isEnd ? End!.Value : rule.Value));
        }
        finally
        {
            depth--;
        }
        run.Memory.Learn(cell, value!);
        return SymbolicValues.Lift(value!);
    }
}

/// <summary>Stands for the statement that adds an entry past the end of a table.</summary>
internal sealed record TableEnd(Table Table) : Rewritten(Table.End!.Place)
{
    public override void Perform(SymbolicRun run) => run.Memory.Tables.Find(own => own.Name == Table.Name)!.AddEnd(run);
}
