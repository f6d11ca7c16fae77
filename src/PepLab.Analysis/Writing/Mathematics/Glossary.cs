using PepLab.Modeling;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Writing.Mathematics;

/// <summary>One call of an oracle, as a document needs it.</summary>
internal sealed record Answered(string Oracle, bool IsFunction, bool IsFromSet, bool IsAdjoint, Form X, Form G, Form F);

/// <summary>The points and values of one run that have names, and other points written in those.</summary>
internal sealed class Glossary(Notation notation, IReadOnlyList<string> symbols, string spareLetter)
{
    /// <summary>
    /// The search for a short way to write a point is cubic, so it stops at points of this many terms.
    /// </summary>
    private const int LongestSearch = 40;

    private readonly List<(Form Point, string Name)> points = [];
    private readonly Dictionary<string, string> byKey = [], values = [];
    private readonly List<(string Name, Form Point)> definitions = [];
    private readonly HashSet<string> answers = [];
    private int spares;

    /// <summary>
    /// Equations for the points that the model leaves without a name, and for answers that the model fixes.
    /// </summary>
    public IEnumerable<(string Name, string Value)> Definitions =>
        definitions.Select(entry => (entry.Name, Write(entry.Point, without: entry.Name)));

    public bool HasSetValuedAnswers { get; private set; }

    /// <summary>The first name of a point stays.</summary>
    public void Name(Form point, string name)
    {
        if (!point.IsZero && byKey.TryAdd(Key(point), name))
        {
            points.Add((point, name));
        }
    }

    public void NameValue(string value, string name) => values.TryAdd(value, name);

    /// <summary>
    /// Names the point, answer and value of a call. Returns the point, with primes if it was answered before.
    /// </summary>
    public string Name(Answered call)
    {
        string at = call.X.IsZero ? "0" : byKey.GetValueOrDefault(Key(call.X)) ?? Spare(call.X);
        if (call.F.Names.ToList() is [string value])
        {
            NameValue(value, $"{call.Oracle}({at})");
        }
        string oracle = call.IsAdjoint ? $"{{{call.Oracle}}}^{{\\top}}" : call.Oracle;
        while (!answers.Add(Typesetter.Answer(oracle, at, call.IsFunction, call.IsFromSet)))
        {
            at = $"{{{at}}}'";
        }
        string answer = Typesetter.Answer(oracle, at, call.IsFunction, call.IsFromSet);
        bool isNew = call.G.Terms.Count == 1 && call.G.Terms.Values.First().Is(1) && !byKey.ContainsKey(Key(call.G));
        if (!isNew)
        {
            definitions.Add((answer, call.G));
        }
        Name(call.G, answer);
        HasSetValuedAnswers |= call.IsFromSet && !call.G.IsZero;
        return at;
    }

    /// <summary>Takes a formula to the symbols in which it is written.</summary>
    public Func<Formula, Formula> Restate { get; init; } = formula => formula;

    public string Number(Formula formula, bool isFactor = true) => Notation.Number(Restate(formula), symbols, isFactor);

    public string Write(Form point) => Write(point, without: null);

    /// <summary>A scalar expression as signed terms.</summary>
    public IEnumerable<string> Terms(IEnumerable<PotentialTerm> parts) => parts.SelectMany(Terms);

    /// <summary>The terms of a square's point, which is scaled to whole coefficients where that is shorter.</summary>
    public (Formula Weight, List<string> Terms) Write(Square square)
    {
        List<(Formula Coefficient, string Name)> terms = Express(square.Point, without: null);
        IEnumerable<Formula> scales = terms
            .Select(term => 1 / term.Coefficient)
            .Append(CommonDenominator(terms))
            .Prepend(1);
        return scales.Where(scale => scale.Factors.Count == 0)
            .Select(scale => (Weight: square.Weight / (scale * scale), Terms: Signed(terms, scale)))
            .MinBy(written => Page.Width(Number(written.Weight)) + written.Terms.Sum(term => term.Length));
    }

    private static Formula CommonDenominator(List<(Formula Coefficient, string Name)> terms) =>
        (Rational)terms.Select(term => term.Coefficient.Numerator.Content().Denominator)
            .Aggregate(System.Numerics.BigInteger.One, RationalVector.LeastCommonMultiple)
        / Formula.Reciprocal(Formula.CommonDenominator(terms.Select(term => term.Coefficient)));

    private static string Key(Form point) =>
        string.Join(';', point.Terms.Select(entry => $"{entry.Key.Left}:{entry.Value}").Order(StringComparer.Ordinal));

    private List<string> Signed(List<(Formula Coefficient, string Name)> terms, Formula scale) =>
        [.. terms.Select(term => Notation.Signed(Number(scale * term.Coefficient), term.Name))];

    private IEnumerable<string> Terms(PotentialTerm part)
    {
        if (part.Right is not null)
        {
            bool vanishes = part.Left.IsZero || part.Right.IsZero;
            return vanishes
                ? []
                : [Notation.Signed(Number(part.Coefficient), Notation.Product(Write(part.Left), Write(part.Right)))];
        }
        return part.Left.Terms.Select(entry =>
            Notation.Signed(Number(part.Coefficient * entry.Value), Write(entry.Key)));
    }

    private string Write(Term term) =>
        term.IsProduct ? Notation.Product(Write(Form.Of(term.Left)), Write(Form.Of(term.Right)))
        : term == Term.One ? ""
        : values.GetValueOrDefault(term.Left) ?? notation.Stored(term.Left);

    private string Write(Form point, string? without) => Notation.Sum(Signed(Express(point, without), 1));

    private string Spare(Form point)
    {
        string name = $"{spareLetter}_{{{++spares}}}";
        definitions.Add((name, point));
        Name(point, name);
        return name;
    }

    /// <summary>Takes out one named point after another, each time the one that leaves the fewest terms.</summary>
    private List<(Formula Coefficient, string Name)> Express(Form point, string? without)
    {
        var terms = new List<(Formula, string)>();
        // A definition may use only what was named before it, or is a single vector.
        int own = points.FindIndex(entry => entry.Name == without);
        (Form Point, string Name)[] usable =
            [.. points.Where((entry, k) => own < 0 || k < own || (k > own && entry.Point.Terms.Count == 1))];
        if (without is null && byKey.TryGetValue(Key(point), out string? whole))
        {
            return [(1, whole)];
        }
        while (!point.IsZero)
        {
            Form rest = point;
            var choices =
                from entry in usable
                where entry.Point.Terms.Count == 1 || rest.Terms.Count <= LongestSearch
                from ratio in entry.Point.Terms.Where(term => rest.Terms.ContainsKey(term.Key))
                    .Select(term => rest[term.Key] / term.Value).DistinctBy(ratio => ratio.ToString())
                where ratio.Factors.Count == 0 || entry.Point.Terms.Values.All(value => value.Constant is not null)
                let left = rest - ratio * entry.Point
                where left.Terms.Count < rest.Terms.Count
                select (Ratio: ratio, entry.Name, Left: left);
            Term first = rest.Terms.Keys.First();
            (Formula factor, string name, point) = choices
                .DefaultIfEmpty((rest[first], notation.Stored(first.Left), rest.Where(term => term != first)))
                .MinBy(choice => (choice.Item3.Terms.Count, choice.Item1.ToString().Length));
            terms.Add((factor, name));
        }
        return terms;
    }
}
