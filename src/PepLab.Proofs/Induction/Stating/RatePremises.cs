using PepLab.Modeling.Language;
using Line = PepLab.Modeling.Language.Statement;

namespace PepLab.Proofs.Induction;

/// <summary>
/// The premises of a theorem for all N. How often a name was assigned depends on N, so a mark gives the line at which
/// the name has the value that is meant. A name without a mark has the value that it ends with.
/// </summary>
internal sealed class RatePremises
{
    private readonly ModelText text;
    private readonly SymbolicRun[] runs;
    private readonly Line[] statements;
    private readonly Dictionary<Line, Line> outermost = new(ReferenceEqualityComparer.Instance);
    private readonly FinalEntries entries;

    public RatePremises(RateTheorem theorem)
    {
        text = theorem.Start.Run.Model.Text;
        runs =
            [.. theorem.Small.Values.Prepend(theorem.Finish).Prepend(theorem.Step).Prepend(theorem.Start).Select(part => part.Run)];
        foreach (Line top in text.Statements)
        {
            ModelText.Within([top]).ToList().ForEach(line => outermost[line] = top);
        }
        statements = [.. ModelText.Within(text.Statements)];
        entries = new(theorem.Start.Run, runs);
    }

    /// <summary>Whether some measure is taken in each pass of a loop.</summary>
    public bool IsMeasuredInLoop => Reached().Any(line => line is Measure && IsInLoop(line));

    public Premises Premises
    {
        get
        {
            Quote[] quotes = [.. Reached().Select(Quote)];
            bool callsFunctions = Reached().SelectMany(text.Reads).OfType<Call>().Any(text.MayCallFunction);
            return new(
                text.Source,
                runs[0].Ledger.Problem,
                runs[0].Model.Parameters,
                quotes,
                runs.SelectMany(run => run.Ledger.Problem.NotedAssumptions).Distinct().Order(StringComparer.Ordinal),
                callsFunctions ? statements.OfType<Definition>().Select(function => function.Place) : [],
                runs.SelectMany(run => run.Evaluator.Provenance.Redefined).Distinct(),
                HasOneMeasure: quotes.Count(quote => quote.IsMeasure) == 1 && !IsMeasuredInLoop);
        }
    }

    /// <summary>The assumptions and measures, but for those in a branch that no run takes.</summary>
    private IEnumerable<Line> Reached()
    {
        HashSet<Place> places = [.. runs.SelectMany(run => run.Ledger.Trace.Events).Select(happening => happening.Place)];
        return statements.Where(line => line is Assumption or Measure && places.Contains(line.Place));
    }

    private IEnumerable<Line> Writers(string name) => statements.Where(line => ModelText.Assigns(line).Contains(name));

    private bool IsInLoop(Line line) =>
        statements.OfType<Loop>().Any(loop => ModelText.Within(loop.Body).Contains(line, ReferenceEqualityComparer.Instance));

    private Quote Quote(Line line)
    {
        Expression[] parts = [.. text.Reads(line)];
        // What a def reads stands among the parts at the place of its call.
        bool IsOwn(Variable use) => !parts.OfType<Call>().Any(call => call.Place == use.Place);
        bool IsCounter(Variable use) => parts.OfType<ListOf>().Any(list =>
            list.Clauses.Exists(clause => clause.Domain.Counter == use.Name)
            && list.Place.Start <= use.Place.Start && use.Place.End <= list.Place.End);

        IEnumerable<Variable> own = parts.OfType<Variable>().Where(use => IsOwn(use) && !IsCounter(use));
        IEnumerable<Variable> inFunctions = parts.OfType<Call>().Any(text.MayCallFunction) ? text.ReadByFunctions : [];
        return new(line.Place, line is Measure, Marks(own, line), Marks(inFunctions, line));
    }

    private Mark[] Marks(IEnumerable<Variable> uses, Line line)
    {
        ReadOnlySpan<char> before = text.Source.Text.AsSpan(0, line.Place.Start);
        (int row, int column) = (before.Count('\n') + 1, before.Length - before.LastIndexOf('\n'));
        bool sharesRow = before[^(column - 1)..].ContainsAny(';', '{');
        (string suffix, string where) = sharesRow
            ? ($"@line{row}:{column}", $"line {row}, column {column}")
            : ($"@line{row}", $"line {row}");
        string meaning = $"its value at {where}{(IsInLoop(line) ? ", in each pass" : "")}";
        return [.. uses.Where(use => MayChangeAfter(use, line)).Select(use => new Mark(use.Place, suffix, meaning))];
    }

    /// <summary>
    /// Whether the value that the line reads may not be the last. A name that is only ever a counter needs no mark, as
    /// its statement holds for each of its values.
    /// </summary>
    private bool MayChangeAfter(Variable use, Line line)
    {
        Line[] writers = [.. Writers(use.Name)];
        bool isWhole = use.Indices is []
            || writers.SelectMany(ModelText.Targets).Any(target => target.Name == use.Name && target.Indices is []);
        bool isOnlyCounter = IsInLoop(line) && writers.All(writer => writer is Loop { Domain.To: not null });
        bool IsLater(Line writer) =>
            writer.Place.Start > line.Place.Start || (IsInLoop(line) && ReferenceEquals(outermost[writer], outermost[line]));

        return !isOnlyCounter && writers.Where(IsLater).Any(writer => isWhole || !entries.IsSparedBy(writer, use, line));
    }
}
