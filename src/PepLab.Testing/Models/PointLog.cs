using System.Collections.Immutable;
using PepLab.Modeling;
using PepLab.Modeling.Language;

namespace PepLab.Testing.Models;

/// <summary>A point under the name that a variable, or an entry of a list, holds it by.</summary>
internal sealed record NamedPoint(string Name, Point Point);

/// <summary>A point that minimizer, zero or fixed_point made.</summary>
internal sealed record Solution(Point Point, string BuiltIn, OracleSum Of);

/// <summary>Watches a model run, to find its inputs, its solutions, and the points that its measures read.</summary>
/// <remarks>
/// A measure also reads what the scalar expressions in it were made of, which is only known once it has run. So a first
/// run numbers all reads of points and finds those of the measures, and a second run puts a new point in their place.
/// </remarks>
internal sealed class PointLog(IReadOnlyDictionary<int, string> outputAt) : ITraceWatcher
{
    /// <summary>
    /// Stands among the numbers of reads for one in the body of a def, where no output can take its place.
    /// </summary>
    private const int HiddenRead = -1;

    private readonly HashSet<Point> unnamed = [];
    private readonly HashSet<NamedPoint> held = [];
    private readonly Dictionary<Point, string> firstNames = [];
    private readonly Dictionary<object, HashSet<int>> readsOf = [];
    private readonly Dictionary<int, NamedPoint> reads = [];
    private readonly List<HashSet<int>> ofMeasures = [], ofAssumptions = [];
    private HashSet<int> current = [];
    private int count;

    /// <summary>The results of point(), in order.</summary>
    public List<NamedPoint> Inputs { get; } = [];

    public List<Solution> Solutions { get; } = [];

    /// <summary>The functions and operators that have a name, sums among them.</summary>
    public Dictionary<string, OracleSum> Oracles { get; } = [];

    /// <summary>
    /// For each output, the new point that stands for it and the point that the model's own method gives.
    /// </summary>
    public Dictionary<string, (Point StandIn, Point Own)> Outputs { get; } = [];

    /// <summary>Tells apart things that had one name in turn, as x, x#2, x#3.</summary>
    public static string[] Distinguished(IEnumerable<string> names)
    {
        var seen = new Dictionary<string, int>();
        string Next(string name)
        {
            seen[name] = seen.GetValueOrDefault(name) + 1;
            return seen[name] == 1 ? name : $"{name}#{seen[name]}";
        }

        return [.. names.Select(Next)];
    }

    /// <summary>
    /// The names of the outputs, by the numbers of their reads. An assumption about an output is about the code's too.
    /// </summary>
    public Dictionary<int, string> FindOutputs()
    {
        if (ofMeasures.Concat(ofAssumptions).Any(numbers => numbers.Contains(HiddenRead)))
        {
            throw new InputException(
                "A cross-check cannot follow an iterate that a def reads for a measure or an assumption. Pass it as an argument.");
        }
        bool IsGiven(NamedPoint read) =>
            Inputs.Contains(read) || Solutions.Any(solution => solution.Point == read.Point);
        int[] measured =
        [
            .. ofMeasures.SelectMany(numbers => numbers).Order().Where(number => !IsGiven(reads[number])),
        ];
        NamedPoint[] outputs = [.. measured.Select(number => reads[number]).Distinct()];
        Dictionary<NamedPoint, string> names = outputs.Zip(Distinguished(outputs.Select(output => output.Name)))
            .ToDictionary();
        IEnumerable<int> assumed = ofAssumptions
            .SelectMany(numbers => numbers)
            .Where(number =>
                names.ContainsKey(reads[number]) && Inputs.All(input => input.Point != reads[number].Point));
        return measured.Union(assumed).ToDictionary(number => number, number => names[reads[number]]);
    }

    public void Note(TraceEvent happening)
    {
        switch (happening)
        {
            case StatementBegun(Statement statement):
                current = [];
                (statement switch { Measure => ofMeasures, Assumption => ofAssumptions, _ => null })?.Add(current);
                break;
            case ReadInFunction(Address address, object value):
                NoteReadInFunction(address, value);
                break;
            case VariableDefined(Address address, object value):
                NoteStored(address, value);
                break;
            case BuiltInReturned(string name, object?[] arguments, object result):
                NoteCall(name, arguments, result);
                break;
        }
    }

    public object Read(PepProblem problem, Address address, object value) => Visit(address, value, (name, item) =>
    {
        if (item is Scalar or Nonlinear && readsOf.TryGetValue(item, out HashSet<int>? inherited))
        {
            current.UnionWith(inherited);
        }
        return item is Point point ? Read(problem, new NamedPoint(name, point)) : item;
    });

    private void NoteReadInFunction(Address address, object value) => Visit(address, value, (name, item) =>
    {
        bool isGiven = item is Point point
            && (Inputs.Contains(new(name, point)) || Solutions.Any(solution => solution.Point == point));
        if (item is Point && !isGiven)
        {
            current.Add(HiddenRead);
        }
        current.UnionWith(readsOf.GetValueOrDefault(item) ?? []);
        return item;
    });

    private void NoteStored(Address address, object value) => Visit(address, value, (name, item) =>
    {
        switch (item)
        {
            case Point point:
                Hold(new(name, point));
                break;
            case Scalar or Nonlinear:
                readsOf.TryAdd(item, current);
                break;
            case OracleSum sum:
                Oracles[name] = sum;
                break;
        }
        return item;
    });

    private void NoteCall(string builtIn, object?[] arguments, object result)
    {
        if (result is Conjugate)
        {
            throw new InputException(
                "A cross-check cannot run a conjugate. Write its proximal step by Moreau's identity.");
        }
        if (builtIn == "point")
        {
            unnamed.Add((Point)result);
        }
        else if (builtIn is "minimizer" or "zero" or "fixed_point")
        {
            Solutions.Add(new((Point)result, builtIn, (OracleSum)arguments[0]!));
        }
    }

    /// <summary>Maps a value, or each entry of a list under its own name.</summary>
    private static object Visit(Address address, object value, Func<string, object, object> map) => value switch
    {
        ImmutableList<object> list => list
            .Select((item, k) => Visit(address with { Indices = [.. address.Indices, (Rational)(k + 1)] }, item, map))
            .ToImmutableList(),
        Point or Scalar or Nonlinear or OracleSum => map(address.ToString(), value),
        _ => value,
    };

    private void Hold(NamedPoint named)
    {
        held.Add(named);
        firstNames.TryAdd(named.Point, named.Name);
        if (unnamed.Contains(named.Point) && Inputs.All(input => input.Point != named.Point))
        {
            Inputs.Add(named);
        }
    }

    private Point Read(PepProblem problem, NamedPoint read)
    {
        count++;
        // The counter of a loop holds a point that has another name, or one that the statement itself has made.
        if (firstNames.TryGetValue(read.Point, out string? firstName))
        {
            reads[count] = held.Contains(read) ? read : read with { Name = firstName };
            current.Add(count);
        }
        if (!outputAt.TryGetValue(count, out string? output))
        {
            return read.Point;
        }
        if (!Outputs.TryGetValue(output, out (Point StandIn, Point Own) points))
        {
            points = Outputs[output] = (problem.NewPoint("an output"), read.Point);
        }
        return points.StandIn;
    }
}
