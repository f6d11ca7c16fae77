namespace PepLab.Modeling;

/// <summary>One declared function or operator, and the calls made to it.</summary>
internal sealed class Oracle(PepProblem problem, string name, OracleClass kind) : IOracleRecord
{
    private const int MaxCalls = 5000;

    private readonly List<Sample> samples = [], adjointSamples = [];
    private readonly Dictionary<RationalVector, int> firstCallAt = [];
    private readonly Dictionary<RationalVector, Point> adjointAt = [];
    private readonly List<Scalar> unknowns = [];
    private int solutions;
    private bool isMinimizerTaken;

    public PepProblem Problem => problem;

    public string Name => name;

    public OracleClass Class => kind;

    public bool IsFunction => kind.IsFunction;

    public bool IsSetValued => kind.IsSetValued;

    public bool IsMonotoneOperator => kind is Monotone or StronglyMonotone { IsMonotone: true };

    /// <summary>What a call assumes, where the class's members do not answer everywhere.</summary>
    public string DomainAssumption => $"{name} has an answer wherever it is called";

    public IReadOnlyList<Sample> Samples => samples;

    public IReadOnlyList<Sample> AdjointSamples => adjointSamples;

    /// <summary>The solutions of this oracle alone, as opposed to those of a sum that it is part of.</summary>
    public List<Sample> OwnSolutions { get; } = [];

    /// <summary>Free scalars that only the class's conditions use.</summary>
    public IReadOnlyList<Scalar> Unknowns => unknowns;

    /// <summary>The center of the ball that holds an indicator's set.</summary>
    public Point? Center { get; set; }

    /// <summary>A nonexpansive operator's least displacement, once it was asked for.</summary>
    public Point? Displacement { get; set; }

    public void Start()
    {
        kind.Prepare(this);
        if (kind.HasMinimizer)
        {
            Record(problem.NewBasisVector($"{name}.minimizer"), Point.Zero, CallOrigin.OwnSolution);
        }
    }

    /// <summary>The minimizer that comes with the class: once, or every time if there is no other.</summary>
    public Point? TakeMinimizer()
    {
        bool isFree = kind.HasMinimizer && (!isMinimizerTaken || kind.HasOneMinimizer);
        isMinimizerTaken = true;
        return isFree ? OwnSolutions[0].X : null;
    }

    /// <summary>Counts conditions that the class will list against the limit, and makes their free scalars.</summary>
    public void Reserve(long conditions, long unknowns = 0)
    {
        problem.CountConditions(conditions);
        for (long k = 0; k < unknowns; k++)
        {
            this.unknowns.Add(problem.NewValue($"{name}.unknown[{this.unknowns.Count + 1}]"));
        }
    }

    /// <summary>
    /// Counts a condition between each of the oracle's own solutions and each call, as far as the new call adds any.
    /// </summary>
    public void ReserveSolutionPairs(Sample call) =>
        Reserve(call.Origin == SampleOrigin.Solution ? samples.Count + OwnSolutions.Count : OwnSolutions.Count);

    /// <summary>The position of each call with those of every two others.</summary>
    public IEnumerable<(int Corner, int First, int Second)> Corners() =>
        from corner in Enumerable.Range(0, samples.Count)
        from second in Enumerable.Range(0, samples.Count)
        from first in Enumerable.Range(0, second)
        where corner != first && corner != second
        select (corner, first, second);

    public bool HasCallAt(Point x) => firstCallAt.ContainsKey(x.Coordinates);

    public Point Answer(Point x)
    {
        if (kind.IsLinear && x.Coordinates.IsZero)
        {
            return Point.Zero;
        }
        if (firstCallAt.TryGetValue(x.Coordinates, out int known)
            && (!IsSetValued || samples[known].Origin == SampleOrigin.ValueOnly))
        {
            samples[known] =
                samples[known].Origin == SampleOrigin.ValueOnly
                    ? samples[known] with
                    {
                        Origin = SampleOrigin.Call,
                    }
                    : samples[known];
            return samples[known].G;
        }
        return Record(x, NewAnswer(SampleOrigin.Call), SampleOrigin.Call).G;
    }

    public Scalar Value(Point x) =>
        (firstCallAt.TryGetValue(x.Coordinates, out int known)
            ? samples[known]
            : Record(x, NewAnswer(SampleOrigin.ValueOnly), SampleOrigin.ValueOnly)).F;

    /// <summary>
    /// The adjoint's answer. If it is not decided yet, it is the one proposed, or a new basis vector.
    /// </summary>
    public Point Adjoint(Point y, Point? proposed = null)
    {
        Point? known = y.Coordinates.IsZero ? Point.Zero : adjointAt.GetValueOrDefault(y.Coordinates);
        if (known is null)
        {
            string label = $"{adjointSamples.Count + 1}";
            known = adjointAt[y.Coordinates] = proposed ?? problem.NewAnswer($"{name}'[{label}]");
            Reserve(samples.Count + adjointSamples.Count);
            adjointSamples.Add(new(label, y, known, 0, SampleOrigin.Call));
        }
        return known;
    }

    /// <summary>A basis vector for the answer of the next call.</summary>
    public Point NewAnswer(SampleOrigin origin) =>
        problem.NewAnswer($"{(IsFunction ? "∂" : "")}{name}[{NextLabel(origin)}]");

    public Sample Record(Point x, Point answer, CallOrigin origin)
    {
        bool isSolution = origin is CallOrigin.Solution or CallOrigin.OwnSolution;
        Sample call = Record(x, answer, isSolution ? SampleOrigin.Solution : SampleOrigin.Call);
        OwnSolutions.AddRange(origin == CallOrigin.OwnSolution ? [call] : []);
        return call;
    }

    public Sample Record(Point x, Point answer, SampleOrigin origin)
    {
        // Calls with a stated answer make no basis vector, so that limit does not bound them.
        string label =
            samples.Count < MaxCalls
                ? NextLabel(origin)
                : throw new LimitException($"{name} is over the limit of {MaxCalls} calls.");
        Scalar value = firstCallAt.TryGetValue(x.Coordinates, out int known) ? samples[known].F
            : kind.HasValues ? problem.NewValue($"{name}[{label}]", this) : 0;
        firstCallAt.TryAdd(x.Coordinates, samples.Count);
        solutions += origin == SampleOrigin.Solution ? 1 : 0;
        samples.Add(new(label, x, answer, value, origin));
        kind.Observe(this, samples[^1]);
        return samples[^1];
    }

    private string NextLabel(SampleOrigin origin) =>
        origin != SampleOrigin.Solution ? $"{samples.Count - solutions + 1}"
        : solutions == 0 ? "*"
        : $"*{solutions + 1}";
}
