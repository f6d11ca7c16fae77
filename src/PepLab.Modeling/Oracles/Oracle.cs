namespace PepLab.Modeling;

/// <summary>One declared function or operator, and the calls made to it.</summary>
internal sealed class Oracle(PepProblem problem, string name, OracleClass kind) : IOracleRecord
{
    private readonly List<Sample> samples = [], adjointSamples = [];
    private readonly Dictionary<RationalVector, int> firstCallAt = [];
    private int solutions;

    public string Name => name;

    public OracleClass Class => kind;

    public bool IsFunction => kind is FunctionClass;

    public bool IsSetValued => kind.IsSetValued;

    public bool IsMonotoneOperator => kind is Monotone or StronglyMonotone;

    public IReadOnlyList<Sample> Samples => samples;

    public IReadOnlyList<Sample> AdjointSamples => adjointSamples;

    /// <summary>The solutions of this oracle alone, as opposed to those of a sum that it is part of.</summary>
    public List<Sample> OwnSolutions { get; } = [];

    public Point Answer(Point x)
    {
        if (kind is Linear && x.Coordinates.IsZero)
        {
            return Point.Zero;
        }
        if (firstCallAt.TryGetValue(x.Coordinates, out int known) && (!IsSetValued || samples[known].Origin == SampleOrigin.ValueOnly))
        {
            samples[known] = samples[known].Origin == SampleOrigin.ValueOnly ? samples[known] with { Origin = SampleOrigin.Call } : samples[known];
            return samples[known].G;
        }
        return Record(x, NewAnswer(SampleOrigin.Call), SampleOrigin.Call).G;
    }

    public Scalar Value(Point x) =>
        (firstCallAt.TryGetValue(x.Coordinates, out int known) ? samples[known] : Record(x, NewAnswer(SampleOrigin.ValueOnly), SampleOrigin.ValueOnly)).F;

    public Point Adjoint(Point y)
    {
        Point? known = y.Coordinates.IsZero ? Point.Zero : adjointSamples.Find(sample => sample.X.Coordinates.Equals(y.Coordinates))?.G;
        if (known is null)
        {
            string label = $"{adjointSamples.Count + 1}";
            adjointSamples.Add(new(label, y, known = problem.NewBasisVector($"{name}'[{label}]"), 0, SampleOrigin.Call));
        }
        return known;
    }

    /// <summary>A basis vector for the answer of the next call.</summary>
    public Point NewAnswer(SampleOrigin origin) => problem.NewBasisVector($"{(IsFunction ? "∂" : "")}{name}[{NextLabel(origin)}]");

    public Sample Record(Point x, Point answer, SampleOrigin origin)
    {
        string label = NextLabel(origin);
        Scalar value = firstCallAt.TryGetValue(x.Coordinates, out int known) ? samples[known].F
            : IsFunction && kind is not Indicator ? problem.NewValue($"{name}[{label}]") : 0;
        firstCallAt.TryAdd(x.Coordinates, samples.Count);
        solutions += origin == SampleOrigin.Solution ? 1 : 0;
        samples.Add(new(label, x, answer, value, origin));
        return samples[^1];
    }

    private string NextLabel(SampleOrigin origin) =>
        origin != SampleOrigin.Solution ? $"{samples.Count - solutions + 1}" : solutions == 0 ? "*" : $"*{solutions + 1}";
}
