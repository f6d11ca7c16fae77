using PepLab.Modeling;
using PepLab.Modeling.Language;

namespace PepLab.Analysis.Writing;

/// <summary>
/// A point by the model's name for it. A variable that is set several times has the number of this value.
/// </summary>
internal sealed record NamedPoint(Point Point, Address Address, int? Number);

/// <summary>Watches a run for the points that the model gives names to.</summary>
internal sealed class ModelNames : ITraceWatcher
{
    private readonly List<(Address Address, int Number, Point Point)> stored = [];
    private readonly Dictionary<string, int> counts = [];

    /// <summary>The named points, in the order of the run.</summary>
    public static List<NamedPoint> Of(PepProblem problem)
    {
        var names = new ModelNames();
        PepModel model = PepModel.Parse(problem.Origin!.Text);
        model.Watch(problem.Origin.Parameters, names);
        var passes = new PassIndices(model.Source, new Parser(model.Source).ParseModel());
        return names.stored.ConvertAll(entry =>
            entry.Address.Indices is [] && passes.Find(entry.Address.Name) is Sequence sequence
            ? new NamedPoint(entry.Point, entry.Address with { Indices = [(Rational)(entry.Number - (sequence.HasStart ? 1 : 0))] },
                null)
            : new(entry.Point, entry.Address, names.counts[$"{entry.Address}"] > 1 ? entry.Number : null));
    }

    public void Note(TraceEvent happening)
    {
        if (happening is not VariableDefined(Address address, object value))
        {
            return;
        }
        int number = counts[$"{address}"] = counts.GetValueOrDefault($"{address}") + 1;
        if (value is Point point)
        {
            stored.Add((address, number, point));
        }
    }
}
