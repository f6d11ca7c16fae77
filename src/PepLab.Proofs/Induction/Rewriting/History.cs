using PepLab.Modeling;
using PepLab.Modeling.Language;
using Line = PepLab.Modeling.Language.Statement;

namespace PepLab.Proofs.Induction;

/// <summary>
/// Which parts of the epilogue go over the iterates, and which variables already have the value that the epilogue will
/// read.
/// </summary>
internal sealed class History
{
    /// <summary>The counter of a minimum that is written as a loop. No model can write this name.</summary>
    private const string ItemCounter = "item@";

    private readonly ModelText text;
    private readonly MainLoop loop;
    private readonly Evaluator evaluator;
    private readonly HashSet<string> assignedLater;

    public History(ModelText text, MainLoop loop, Evaluator evaluator)
    {
        (this.text, this.loop, this.evaluator) = (text, loop, evaluator);
        assignedLater = ModelText.AssignedIn(text.Statements[loop.End..]);
        foreach (Line written in text.Statements[loop.End..])
        {
            Line line = loop.IsOneRun && written is Measure measure ? AsLoop(measure) ?? written : written;
            InOwnOrder.Add(line);
            Remainder.Add(loop.IsOneRun ? WithoutReviews(line) : line);
        }
    }

    public List<Review> Reviews { get; } = [];

    /// <summary>The epilogue, with each minimum over the iterates as a loop of measures.</summary>
    public List<Line> InOwnOrder { get; } = [];

    /// <summary>What is left of the epilogue once the passes have taken the reviews.</summary>
    public List<Line> Remainder { get; } = [];

    /// <summary>
    /// Whether nothing after this many passes can change the cell: no later pass, and no statement of the epilogue.
    /// </summary>
    public bool IsFinal(Cell cell, Formula done, Region region)
    {
        if (assignedLater.Contains(cell.Name) || !loop.Assigned.Contains(cell.Name))
        {
            return !assignedLater.Contains(cell.Name);
        }
        string counter = loop.Loop.Domain.Counter;
        Line[] writers = [.. ModelText.Within(loop.Loop.Body).Where(line => ModelText.Assigns(line).Contains(cell.Name))];
        return loop.IsOneRun && cell.Name != counter && !ModelText.AssignedIn(loop.Loop.Body).Contains(counter)
            && cell.Indices is [Formula index]
            && writers.All(line => line is Assignment or Unpacking)
            && writers.SelectMany(ModelText.Targets).Where(target => target.Name == cell.Name)
                .All(target => Offset(target, counter) is Formula offset
                    && region.IsPositive(Math.Sign(loop.Stride) * (loop.Counter(done) + offset - index)));
    }

    /// <summary>The c of a target x[counter + c], or null for any other target.</summary>
    public static Formula? Offset(Variable target, string counter) => target.Indices switch
    {
        [Variable { Indices: [] } only] when only.Name == counter => 0,
        [Chain
        {
            First: Variable { Indices: [] } first,
            Rest: [("+" or "-", Literal size) link]
        }] when first.Name == counter =>
            link.Operator == "+" ? size.Value : -size.Value,
        _ => (Formula?)null,
    };

    private static bool IsPlain(Line line) =>
        line is Assumption or Measure or Assignment { Keyword: "", Target.Indices: [] };

    /// <summary>
    /// The measure as a loop of measures, if it has a minimum over the iterates. It is at most what it would be with any
    /// one item alone, since a <see cref="PartialMinimum"/> takes only operations that keep the order.
    /// </summary>
    private Loop? AsLoop(Measure measure)
    {
        Domain? range = null;
        Place place = default;
        Expression value = ReplaceFolds(measure.Value, ["min"], (call, list) =>
        {
            Domain domain = list.Clauses[0].Domain;
            if (range is not null || Range(domain) is null)
            {
                return null;
            }
            (range, place) = (domain with { Counter = ItemCounter }, list.Place);
            // The list's own counter is seen by the item alone, and not by the rest of the measure.
            var one = new Domain(
                domain.Counter, new ListOf(call.Place, [new Variable(call.Place, ItemCounter, [])], []), null);
            return new PartialMinimum(call.Place, new(call.Place, list.Items, [new(one, null)]));
        });
        return range is null ? null : new(place, range, [new Measure(value)]);
    }

    private Line WithoutReviews(Line line)
    {
        if (line is Loop late && late.Body.Any(inner => inner is Assumption or Measure) && late.Body.All(IsPlain)
            && Range(late.Domain) is (long first, long shift))
        {
            Reviews.Add(new ReviewLoop(late, first, shift));
            return new Forget(late.Place, [.. ModelText.AssignedIn([late])]);
        }
        return line switch
        {
            Assignment { Keyword: "" } assignment => assignment with { Value = WithTotals(assignment.Value) },
            Measure measure => new Measure(WithTotals(measure.Value)),
            _ => line,
        };
    }

    private Expression WithTotals(Expression expression) => ReplaceFolds(expression, ["sum", "mean"], (call, list) =>
    {
        Domain domain = list.Clauses[0].Domain;
        bool readsIterates = text.Parts(list.Items)
            .Any(part => part is Variable { Indices: [_] } read && loop.Assigned.Contains(read.Name));
        if (!readsIterates || Range(domain) is not (long first, long shift))
        {
            return null;
        }
        var total = new Variable(call.Place, $"sum@{Reviews.Count + 1}", []);
        var count = new Chain(call.Place, domain.To!, [("-", new Literal(call.Place, first - 1))]);
        Reviews.Add(new ReviewSum(list, first, shift, total.Name));
        return call.Target.Name == "mean" ? new Chain(call.Place, total, [("/", count)]) : total;
    });

    /// <summary>
    /// Replaces the calls of these built-ins over one range that are evaluated whenever the expression is, as far as
    /// there is a replacement.
    /// </summary>
    private Expression ReplaceFolds(Expression expression, string[] names, Func<Call, ListOf, Expression?> replace) =>
        expression switch
        {
            Call { Target.Indices: [], Arguments: [(null, ListOf { Clauses: [{ Filter: null }] } list)] } call
                when names.Contains(call.Target.Name) =>
                (text.Assigned.Contains(call.Target.Name) ? null : replace(call, list)) ?? call,
            Call call => call with
            {
                Arguments = call.Arguments.ConvertAll(given => (given.Name, ReplaceFolds(given.Value, names, replace))),
            },
            Chain chain when chain.Rest.All(link => link.Operator is not ("and" or "or")) => chain with
            {
                First = ReplaceFolds(chain.First, names, replace),
                Rest = chain.Rest.ConvertAll(link => (link.Operator, ReplaceFolds(link.Operand, names, replace))),
            },
            _ => expression,
        };

    /// <summary>
    /// The first value and the shift of a range from a fixed number to N plus one, whose ends the prologue already
    /// determines.
    /// </summary>
    private (long First, long Shift)? Range(Domain domain)
    {
        bool isSettled = domain.To is not null && text.Parts(ModelText.Ends(domain))
            .All(part => part is not Call && (part is not Variable read
                || !(assignedLater.Contains(read.Name) || loop.Assigned.Contains(read.Name))));
        object[] ends = isSettled ? [.. ModelText.Ends(domain).Select(evaluator.Evaluate).Select(SymbolicValues.Lift)] : [];
        return ends is [Formula { Constant: not null } first, Formula last, ..]
            && ends.Skip(2).All(stride => Values.ConstantOf(stride) == 1)
            && last - Formula.N - loop.Extra is { Constant: not null } shift
                ? (SymbolicValues.AsWhole(first), SymbolicValues.AsWhole(shift))
                : null;
    }
}
