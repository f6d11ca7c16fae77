using PepLab.Modeling;
using PepLab.Modeling.Language;

namespace PepLab.Proofs;

/// <summary>Tells apart the values of a name that is assigned again: x@2 is the second value of x.</summary>
/// <param name="Name">Where the name stands, with its indices.</param>
/// <param name="Suffix">What follows it, from the @ on.</param>
/// <param name="Meaning">The value that it stands for, in words.</param>
internal sealed record Mark(Place Name, string Suffix, string Meaning);

/// <summary>An assumption or a measure, with the marks of its own names and of those that its functions read.</summary>
internal sealed record Quote(Place Place, bool IsMeasure, IReadOnlyList<Mark> Marks, IReadOnlyList<Mark> InFunctions);

/// <summary>All that a statement says before its conclusion, for one N or for all.</summary>
/// <param name="Source">The model.</param>
/// <param name="Problem">The problem in which the model's oracles were declared.</param>
/// <param name="Parameters">The values of the parameters that have one.</param>
/// <param name="Quotes">The assumptions and measures that ran.</param>
/// <param name="Implicit">What the model relies on without saying so.</param>
/// <param name="Functions">The def statements that the quotes may have called.</param>
/// <param name="Redefined">The built-in names that the model gave another meaning, and where.</param>
/// <param name="HasOneMeasure">Whether the quotes of measures are just one measure.</param>
internal sealed record Premises(
    Source Source,
    PepProblem Problem,
    IReadOnlyDictionary<string, Rational> Parameters,
    IReadOnlyList<Quote> Quotes,
    IEnumerable<string> Implicit,
    IEnumerable<Place> Functions,
    IEnumerable<(string Name, Place Origin)> Redefined,
    bool HasOneMeasure)
{
    public IEnumerable<string> Assumptions => Texts(isMeasure: false).Concat(Implicit);

    public IEnumerable<string> Measures => Texts(isMeasure: true);

    /// <summary>A line for each marked name, and for each function that was called.</summary>
    public IEnumerable<string> Legend =>
        Quotes.SelectMany(quote => quote.Marks.Concat(quote.InFunctions))
            .Select(mark => $"{Excerpt(mark.Name)}{mark.Suffix} stands for {mark.Meaning}.").Distinct()
            .Concat(Functions.Select(function => $"The model has '{Excerpt(function)}'."));

    /// <summary>Those of a model that was run for one N, whose marks count the values of a name.</summary>
    public static implicit operator Premises(PepProblem problem)
    {
        Provenance record = problem.Provenance!;
        Mark[] Marks(IEnumerable<Reading> readings) =>
            [.. readings.Where(reading => IsMarked(record, reading)).Select(reading => MarkOf(record, reading))];

        Quote[] quotes =
        [
            .. record.Passages.Select(passage =>
                new Quote(passage.Place, passage.IsMeasure, Marks(passage.Readings.Values), Marks(passage.InFunctions.Values))),
        ];
        return new(record.Source, problem, problem.Origin!.Parameters, quotes, problem.ImplicitAssumptions,
            record.Functions, record.Redefined, HasOneMeasure: problem.Measures.Count == 1);
    }

    public string Excerpt(Place place) => Provenance.OneLine(Source.At(place));

    private static bool IsMarked(Provenance record, Reading reading) =>
        reading.Variables.Any(variable => variable.Count > 1)
        || reading.Origins.Any(origin => record.Redefined.Contains((record.Source.At(reading.Place), origin)));

    private static Mark MarkOf(Provenance record, Reading reading)
    {
        (string name, (int first, int last)) = (record.Excerpt(reading.Place), reading.Values);
        (string suffix, string which) = first == last
            ? ($"@{first}", $"value {first} of {name}")
            : ($"@{first}..{last}", $"values of {name} from number {first} to {last}, one in each pass");
        string origins = string.Join(" and ", reading.Origins.Select(origin => $"'{record.Excerpt(origin)}'"));
        return new(reading.Place, suffix, $"{which}, as set by {origins}");
    }

    private IEnumerable<string> Texts(bool isMeasure) =>
        Quotes.Where(quote => quote.IsMeasure == isMeasure).Select(Text).Distinct();

    private string Text(Quote quote)
    {
        string text = "";
        int done = quote.Place.Start;
        foreach (Mark mark in quote.Marks.OrderBy(mark => mark.Name.End))
        {
            text += Source.At(new(done, mark.Name.End)) + mark.Suffix;
            done = mark.Name.End;
        }
        string[] inFunctions = [.. quote.InFunctions.Select(mark => Excerpt(mark.Name) + mark.Suffix).Distinct()];
        return Provenance.OneLine(text + Source.At(new(done, quote.Place.End)))
            + (inFunctions.Length == 0 ? "" : $" (whose functions read {string.Join(", ", inFunctions)})");
    }
}
