using PepLab.Modeling;
using PepLab.Modeling.Language;
using Line = PepLab.Modeling.Language.Statement;

namespace PepLab.Proofs.Induction;

/// <summary>
/// Rewrites a model as one with a single loop over N. Two runs take their passes in turn, tables are worked out as they
/// are read, and later loops over the iterates move into the passes.
/// </summary>
/// <remarks>It runs the prologue as it goes, since only the values tell which range depends on N.</remarks>
internal sealed class Rewriter
{
    private const int InLoop = 1;

    private readonly ModelText text;
    private readonly SymbolicRun run;
    private readonly List<Line> prologue = [];

    private Rewriter(SymbolicModel model, long leastN) => (text, run) = (model.Text, new(model, leastN, Formula.N));

    /// <exception cref="InputException">The model has no such form for every N from the least on.</exception>
    public static OneLoopModel Rewrite(SymbolicModel model, long leastN)
    {
        var rewriter = new Rewriter(model, leastN);
        foreach ((int position, Line statement) in model.Text.Statements.Index())
        {
            try
            {
                if (rewriter.Meet(position, statement) is OneLoopModel rewritten)
                {
                    return rewritten;
                }
            }
            catch (Exception error) when (Source.NeedsPlace(error))
            {
                throw model.Text.Source.Error(statement.Place, error);
            }
        }
        Place last = model.Text.Statements[^1].Place;
        throw model.Text.Refuse(last, "no loop before this line has a length that depends on N.");
    }

    /// <summary>The statements without hints, which do not change the problem.</summary>
    public static List<Line> WithoutHints(IEnumerable<Line> statements) =>
    [
        .. statements.SelectMany(IEnumerable<Line> (statement) => statement switch
        {
            _ when ModelText.OnlyHints(statement) => ModelText.AssignedIn([statement]) is { Count: > 0 } counters
                ? [new Forget(statement.Place, [.. counters])]
                : [],
            Loop loop => [loop with { Body = WithoutHints(loop.Body) }],
            Branch branch => [branch with { Then = WithoutHints(branch.Then), Otherwise = WithoutHints(branch.Otherwise) }],
            _ => [statement],
        }),
    ];

    /// <summary>Adds a statement to the prologue, unless it is the main loop.</summary>
    private OneLoopModel? Meet(int position, Line statement)
    {
        if (run.Memory.Tables.Find(table => ReferenceEquals(table.End, statement)) is Table ended)
        {
            Add([new TableEnd(ended)]);
        }
        else if (Table.Recognize(text, position, run) is Table table)
        {
            Add([table]);
        }
        else if (Recognize(position, statement) is MainLoop loop)
        {
            return Complete(loop);
        }
        else
        {
            Add(WithoutHints([statement]));
        }
        return null;
    }

    private void Add(List<Line> statements)
    {
        prologue.AddRange(statements);
        run.Execute(statements);
    }

    private OneLoopModel Complete(MainLoop loop)
    {
        loop.CheckRunsAreIndependent(text);
        List<Line> pass = PassOf(loop.Loop);
        if (loop.Runs is Loop runs)
        {
            // The counter of the runs is set even where they have no pass.
            Add([runs with { Body = [] }]);
            pass = [runs with { Body = pass }, new Forget(runs.Place, [.. loop.LooseCounters])];
        }
        else if (SecondRun.After(text, loop.Position) is SecondRun second)
        {
            loop = loop with { Second = second };
            loop.Assigned.UnionWith(ModelText.AssignedIn([second.Loop]));
            Add(second.SetUp);
            pass.AddRange(PassOf(second.Loop));
        }
        // The entries that the passes have worked out are part of the state.
        loop.Assigned.UnionWith(run.Memory.Tables.Select(table => table.Name));
        var history = new History(text, loop, run.Evaluator);
        loop.Assigned.UnionWith(history.Reviews.OfType<ReviewSum>().Select(sum => sum.Total));
        prologue.AddRange(history.Reviews.SelectMany(review => review.BeforePasses()));
        pass.AddRange(history.Reviews.Select(review => new ReviewItem(review, Counter: null)));
        return new(loop, prologue, pass, WithoutHints(history.Remainder), InOwnOrder(loop, history), history);

        List<Line> PassOf(Loop each) =>
            [new SetNumber(each.Place, each.Domain.Counter, loop.Counter(Formula.K)), .. WithoutHints(each.Body)];
    }

    private List<Line> InOwnOrder(MainLoop loop, History history)
    {
        IEnumerable<Line> beforeEpilogue = text.Statements.Take(loop.End).SelectMany(IEnumerable<Line> (line, position) =>
            position == loop.Position || position == loop.Second?.Position
                ? [new BeginPhase(line.Place, InLoop), line, new BeginPhase(line.Place, Ledger.Prologue)]
                : [line]);
        return WithoutHints([.. beforeEpilogue, new BeginPhase(loop.Loop.Place, Ledger.Epilogue), .. history.InOwnOrder]);
    }

    /// <summary>
    /// The statement as the main loop, if it is a range whose length varies, or a fixed range around just that.
    /// </summary>
    private MainLoop? Recognize(int position, Line statement)
    {
        if (statement is not Loop { Domain.To: not null } outer || ModelText.OnlyHints(outer))
        {
            return null;
        }
        if (IsOpen(outer.Domain))
        {
            return Measure(position, outer, runs: null);
        }
        bool holdsRuns = outer.Body is [Loop { Domain.To: not null } only]
            && !text.Reads(only).Any(read => read is Variable variable && variable.Name == outer.Domain.Counter)
            && IsOpen(only.Domain);
        return holdsRuns ? Measure(position, (Loop)outer.Body[0], outer) : null;
    }

    private bool IsOpen(Domain range) =>
        ModelText.Ends(range).Any(end => Values.ConstantOf(run.Evaluator.Evaluate(end)) is null);

    private MainLoop Measure(int position, Loop main, Loop? runs)
    {
        if (text.Statements.Skip(position + 1).Any(line => line is Assignment { Keyword: "function" or "operator" }))
        {
            throw text.Refuse(main.Place,
                "a loop over N before the method's may only fill one table of numbers, from its first entry up.");
        }
        Formula[] ends = [.. ModelText.Ends(main.Domain).Select(end => SymbolicValues.AsNumber(run.Evaluator.Index(end)))];
        Formula stride = ends.ElementAtOrDefault(2) ?? 1;
        // The range has ⌊(last − first)/stride⌋ + 1 members.
        return stride.Constant is { IsZero: false } && ((ends[1] - ends[0]) / stride - Formula.N).Constant is Rational rest
            ? new(position, main, ends[0], SymbolicValues.AsWhole(stride),
                SymbolicValues.AsWhole((Rational)rest.Floor()) + 1, runs)
            : throw text.Refuse(main.Place, "the number of the loop's passes must be N plus a fixed number.");
    }
}
