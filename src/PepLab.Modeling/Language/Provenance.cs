namespace PepLab.Modeling.Language;

/// <summary>An assumption or a measure as its author wrote it, and the values that its names had when it ran.</summary>
internal sealed record Passage(Place Place, bool IsMeasure)
{
    /// <summary>By the position in the text at which each name, with its indices, ends.</summary>
    public SortedDictionary<int, Reading> Readings { get; } = [];

    /// <summary>The same for the model's names in the bodies of the functions that it called.</summary>
    public SortedDictionary<int, Reading> InFunctions { get; } = [];
}

/// <summary>One name in a passage. In a loop, it may stand for many values.</summary>
internal sealed class Reading(Place place)
{
    public Place Place => place;

    /// <summary>The variables that it named; more than one if its indices changed.</summary>
    public HashSet<History> Variables { get; } = [];

    /// <summary>The statements that assigned the values which it read.</summary>
    public HashSet<Place> Origins { get; } = [];

    /// <summary>The first and last value that it read, counted in assignments to the variable.</summary>
    public (int First, int Last) Values { get; set; } = (int.MaxValue, 0);
}

/// <summary>How often a variable was assigned so far, and by which statement last.</summary>
internal sealed class History
{
    public int Count { get; set; }

    public Place Origin { get; set; }
}

/// <summary>
/// Records what the names in a model's assumptions and measures stood for, since a name can be assigned again.
/// </summary>
internal sealed class Provenance(Source source)
{
    private readonly Dictionary<string, History> histories = [];
    private readonly OrderedDictionary<Place, Passage> passages = [];
    private Place statement;
    private Passage? passage;

    public Source Source => source;

    /// <summary>In the order in which they first ran.</summary>
    public IReadOnlyList<Passage> Passages => passages.Values;

    /// <summary>
    /// The built-in names that the model called as its own functions or operators, with the statements that made them
    /// so.
    /// </summary>
    public HashSet<(string Name, Place Origin)> Redefined { get; } = [];

    /// <summary>The def statements of the functions that a passage called, directly or not.</summary>
    public HashSet<Place> Functions { get; } = [];

    /// <summary>The variables that have had more than one value.</summary>
    public IEnumerable<string> AssignedAgain =>
        histories.Where(entry => entry.Value.Count > 1).Select(entry => entry.Key);

    public bool IsInPassage => passage is not null;

    /// <summary>Text on one line, without its comments.</summary>
    public static string OneLine(string text) =>
        string.Join(' ', text.Split('\n').Select(line => Code(line).Trim()).Where(line => line != ""));

    /// <summary>A line without its comment, and with a space for each character that only separates words.</summary>
    public static string Code(string line) =>
        string.Concat(line.Split('#')[0].Select(letter => Lexer.IsBlank(letter) ? ' ' : letter));

    public string Excerpt(Place place) => OneLine(source.At(place));

    public void Begin(Statement next)
    {
        statement = next.Place;
        passage = next is Assumption or Measure ? PassageOf(next) : null;
    }

    public void NoteAssignment(string variable) => NoteAssignment(variable, statement);

    /// <summary>
    /// A counter that only ever runs over ranges needs no history: its passage holds for each of its values.
    /// </summary>
    public void NotePass(Loop loop)
    {
        if (loop.Domain.To is null || histories.ContainsKey(loop.Domain.Counter))
        {
            NoteAssignment(loop.Domain.Counter, loop.Place);
        }
    }

    public void NoteReading(Place place, string variable)
    {
        if (passage is null || !histories.TryGetValue(variable, out History? history))
        {
            return;
        }
        bool isWithin = passage.Place.Start <= place.Start && place.End <= passage.Place.End;
        SortedDictionary<int, Reading> readings = isWithin ? passage.Readings : passage.InFunctions;
        Reading reading = readings.GetValueOrDefault(place.End) ?? (readings[place.End] = new(place));
        reading.Variables.Add(history);
        reading.Origins.Add(history.Origin);
        reading.Values = (Math.Min(reading.Values.First, history.Count), Math.Max(reading.Values.Last, history.Count));
    }

    public void NoteCall(Definition function)
    {
        if (IsInPassage)
        {
            Functions.Add(function.Place);
        }
    }

    public void NoteRedefinition(string builtIn) =>
        Redefined.Add((builtIn, histories.GetValueOrDefault(builtIn)?.Origin ?? statement));

    private void NoteAssignment(string variable, Place origin)
    {
        History history = histories.GetValueOrDefault(variable) ?? (histories[variable] = new());
        (history.Count, history.Origin) = (history.Count + 1, origin);
    }

    private Passage PassageOf(Statement written) =>
        passages.GetValueOrDefault(written.Place) ?? (passages[written.Place] = new(written.Place, written is Measure));
}
