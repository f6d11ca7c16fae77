using PepLab.Modeling.Language;

namespace PepLab.Modeling;

/// <summary>A performance estimation problem: maximize the least of the measures under the conditions.</summary>
public sealed class PepProblem
{
    /// <summary>The <see cref="RoundingError"/> of a problem whose errors were not followed.</summary>
    internal const int UnknownError = 1;

    private const int MaxBasis = 5000, MaxListedConditions = 1_000_000;

    private readonly List<string> basisNames = [];
    private readonly List<string> valueNames = [];
    private readonly List<Scalar> measures = [];
    private readonly List<Oracle> oracles = [];
    private readonly List<Condition> assumptions = [];
    private readonly List<string> relaxations = [], implicitAssumptions = [];
    private readonly HashSet<string> takenNames = ["assume"];
    private readonly Dictionary<string, Rational> hints = [];
    private readonly List<BlockPartition> partitions = [];
    private readonly List<MatrixCondition> matrixAssumptions = [];
    private readonly Dictionary<string, int> conditionCounts = [], lastCopies = [];
    private long listedConditions;

    /// <summary>A problem with no unknowns yet.</summary>
    public PepProblem() => Recorder = new(this);

    internal ProblemRecorder Recorder { get; }

    /// <summary>A readable, unique name for each vector of the Gram basis, in the order of creation.</summary>
    internal IReadOnlyList<string> BasisNames => basisNames;

    /// <summary>A readable, unique name for each value variable.</summary>
    internal IReadOnlyList<string> ValueNames => valueNames;

    internal IReadOnlyList<Scalar> Measures => measures;

    /// <summary>What the model and its steps assume, as opposed to what the classes say.</summary>
    internal IReadOnlyList<Condition> Assumptions => assumptions;

    internal bool AssumesMatrices => matrixAssumptions.Count > 0;

    /// <summary>The declared functions and operators; a sum has no record of its own.</summary>
    internal IReadOnlyList<IOracleRecord> Oracles => oracles;

    /// <summary>Closed-form multipliers that the model offers, by the name of their condition.</summary>
    internal Dictionary<string, Rational> Hints => hints;

    internal Rational? ClaimedBound { get; private set; }

    /// <summary>
    /// Whether a number in the conditions, the measures or the claim is rounded. Under format 1, whether any number is.
    /// </summary>
    internal bool IsRounded { get; set; }

    /// <summary>
    /// A bound on the relative error of every number in the conditions and measures: of each coordinate of a point,
    /// each coefficient of a scalar expression and each parameter of a class. It is 0 where all are exact, and
    /// <see cref="UnknownError"/> where format 1 rounded them. A number that may be 0 has a negligible absolute error.
    /// </summary>
    internal Rational RoundingError { get; set; }

    /// <summary>
    /// The bits of <see cref="RoundingError"/> as the balls show them. That bound is coarser, so that it does not depend
    /// on their radii.
    /// </summary>
    internal long CorrectBits { get; set; } = long.MaxValue;

    /// <summary>The precision of the run that made the stand-ins; null under format 1.</summary>
    internal Numbers.Precision? Precision { get; set; }

    /// <summary>Whether the text says that its numbers were rounded before it was written.</summary>
    internal bool WasRoundedBefore { get; set; }

    /// <summary>
    /// A bound on the distance between <see cref="ClaimedBound"/> and the number that the model means.
    /// </summary>
    internal Rational ClaimError { get; set; }

    internal bool HasRoundingError => RoundingError > 0 || ClaimError > 0;

    /// <summary>
    /// Whether the rules of format 1, and so release 0.2.0, build these same conditions and measures from the text.
    /// </summary>
    internal bool FitsFormat1 => !NeedsFormat2 && !HasRepeatedTerm && Format1Fit.Value;

    /// <summary>Whether the model uses a form, a built-in or a class that release 0.2.0 does not have.</summary>
    internal bool NeedsFormat2 { get; set; }

    /// <summary>Whether a measure stands for a norm, which it only bounds from below at a given instance.</summary>
    internal bool MeasuresNorm { get; set; }

    /// <summary>What looks like a slip in the model's text.</summary>
    internal IReadOnlyList<string> Warnings { get; set; } = [];

    /// <summary>What the user's own classes say of their members, a sentence each.</summary>
    internal IEnumerable<string> ClassRules =>
        oracles.SelectMany(oracle => oracle.Class.UserClasses.SelectMany(own => own.Sentences(oracle)));

    /// <summary>Whether a sum holds one operator twice. Release 0.2.0 merges the two, which is wrong.</summary>
    internal bool HasRepeatedTerm { get; set; }

    /// <summary>Finding out may take a second run, which a search's probes never need.</summary>
    internal Lazy<bool> Format1Fit { get; set; } = new(() => true);

    /// <summary>The parameters that have their default, which is inexact.</summary>
    internal HashSet<string> InexactDefaults { get; } = [];

    /// <summary>The positions of the basis vectors that are oracles' answers.</summary>
    internal HashSet<int> Answers { get; } = [];

    /// <summary>The function that each value variable belongs to. Free scalars have none.</summary>
    internal Dictionary<int, IOracleRecord> ValueOwners { get; } = [];

    /// <summary>
    /// Why the conditions are only necessary, a sentence each. Empty when every point that meets them is a real
    /// instance.
    /// </summary>
    internal IReadOnlyList<string> Relaxations =>
        [
            .. oracles
                .Where(oracle => !oracle.Class.IsExactOn(oracle))
                .Select(oracle =>
                    $"The conditions of {oracle.Name} : {oracle.Class.Text} are only necessary, so the bound may not be tight."),
            .. relaxations,
        ];

    /// <summary>The text and parameters that this problem was built from; null for a problem built in C#.</summary>
    internal ModelOrigin? Origin { get; set; }

    /// <summary>The numbers that a search may change.</summary>
    internal CoefficientTable Coefficients { get; init; } = new();

    internal Transcript Transcript => new(Recorder.Trace);

    /// <summary>
    /// The model's assumptions and measures as its author wrote them; null for a problem built in C#.
    /// </summary>
    internal Provenance? Provenance { get; set; }

    /// <summary>The text of each maximize statement that ran.</summary>
    internal IReadOnlyList<string> WrittenMeasures =>
        [
            .. Provenance
                ?.Passages.Where(passage => passage.IsMeasure)
                .Select(passage => Provenance.Excerpt(passage.Place))
                ?? [],
        ];

    internal IEnumerable<string> Declarations => oracles.Select(oracle => $"{oracle.Name} : {oracle.Class.Text}");

    /// <summary>What the model relies on without saying so.</summary>
    internal IEnumerable<string> ImplicitAssumptions =>
        oracles.Where(oracle => !oracle.Class.HasFullDomain && oracle.Samples.Any(IsExplicit))
            .Select(oracle => oracle.DomainAssumption).Concat(implicitAssumptions);

    /// <summary>Those of the implicit assumptions that steps have noted.</summary>
    internal IReadOnlyList<string> NotedAssumptions => implicitAssumptions;

    /// <summary>Declares an unknown function of a class.</summary>
    public PepFunction Declare(FunctionClass kind, string name = "f") => new(Recorder.Declare(kind, name));

    /// <summary>Declares an unknown operator of a class.</summary>
    public PepOperator Declare(OperatorClass kind, string name = "M") => new(Recorder.Declare(kind, name));

    /// <summary>
    /// Declares an unknown function that is in all of these classes. Its conditions are only necessary.
    /// </summary>
    public PepFunction DeclareFunctionIn(IReadOnlyList<FunctionClass> kinds, string name = "f") =>
        new(Recorder.Declare(new Intersection(kinds), name));

    /// <summary>
    /// Declares an unknown operator that is in all of these classes. Its conditions are only necessary.
    /// </summary>
    public PepOperator DeclareOperatorIn(IReadOnlyList<OperatorClass> kinds, string name = "M") =>
        new(Recorder.Declare(new Intersection(kinds), name));

    /// <summary>
    /// Declares an unknown function of which only these rules are known. They count as only necessary.
    /// </summary>
    public PepFunction DeclareFunction(IReadOnlyList<ClassRule> rules, string name = "f") =>
        new(Recorder.Declare(new UserClass("own", isFunction: true, [.. rules]), name));

    /// <summary>
    /// Declares an unknown operator of which only these rules are known. They count as only necessary.
    /// </summary>
    public PepOperator DeclareOperator(IReadOnlyList<ClassRule> rules, string name = "M") =>
        new(Recorder.Declare(new UserClass("own", isFunction: false, [.. rules]), name));

    /// <summary>A new point about which nothing is known.</summary>
    public Point NewPoint(string name = "x") => Recorder.NewPoint(name).Point;

    /// <summary>A new number about which nothing is known. The worst case chooses it.</summary>
    public Scalar NewScalar(string name = "t") => Recorder.NewScalar(name).Scalar;

    /// <summary>A new split of the space into this many orthogonal blocks.</summary>
    public BlockPartition NewPartition(int blocks, string name = "P")
    {
        CheckSize(Math.Max(blocks, partitions.Count));
        var partition = new BlockPartition(
            this,
            blocks > 0 ? blocks : throw new InputException("A partition needs at least one block."),
            Unique(name),
            $"P{partitions.Count + 1}");
        partitions.Add(partition);
        Recorder.Trace.Add(new PartitionDeclared(partition));
        return partition;
    }

    /// <summary>
    /// A coefficient that a search may change, within the bounds if any. It returns <paramref name="start"/>, or the
    /// value that a running search is trying. Calls with the same name share one coefficient.
    /// </summary>
    public Rational Tune(string name, Rational start, Rational? lower = null, Rational? upper = null) =>
        Coefficients.Declare(name, () => start, lower, upper);

    /// <summary>Restricts the instances. The k-th assumption is named assume(k).</summary>
    public void Assume(Relation relation) =>
        Recorder.Assume("assume", relation.Excess, 0, relation.IsEquality);

    /// <summary>
    /// Assumes that a symmetric matrix, given by its rows or those of its lower triangle, is positive semidefinite.
    /// </summary>
    /// <remarks>The k-th is named psd(k).</remarks>
    public void AssumeSemidefinite(IReadOnlyList<IReadOnlyList<Scalar>> rows) =>
        Recorder.AssumeSemidefinite([.. rows.Select(row => row.Select(Own).ToArray())]);

    /// <summary>Adds a measure of performance. Several mean their minimum.</summary>
    public void Maximize(Scalar measure) => Recorder.Maximize(Own(measure));

    /// <summary>States a bound to prove or refute.</summary>
    public void Claim(Rational bound) => Recorder.Claim(bound);

    /// <summary>A point that C# code gave, once it is known not to be of another problem.</summary>
    internal Quantity Own(Point point)
    {
        Ownership.Shared(this, point.Owner);
        return point;
    }

    internal Quantity Own(Scalar scalar)
    {
        Ownership.Shared(this, scalar.Owner);
        return scalar;
    }

    internal void AddMatrix(Scalar[][] rows)
    {
        Scalar[][] lower = SymmetricMatrix.LowerTriangle(this, rows);
        matrixAssumptions.Add(new($"psd({matrixAssumptions.Count + 1})", lower.Length, (i, j) => lower[i][j]));
    }

    internal void AddMeasure(Scalar measure) => measures.Add(measure);

    internal void SetClaim(Rational bound) =>
        ClaimedBound = ClaimedBound is null ? bound : throw new InputException("A model can have only one claim.");

    internal Oracle NewOracle(OracleClass kind, string name)
    {
        CheckSize(oracles.Count);
        var oracle = new Oracle(this, Unique(name), kind);
        NeedsFormat2 |= !kind.IsInFormat1;
        oracle.Start();
        oracles.Add(oracle);
        return oracle;
    }

    /// <summary>Adds the condition family(k), which says that the excess is at most 0, or is 0.</summary>
    internal void AddCondition(string family, Scalar excess, bool isEquality)
    {
        Ownership.Shared(this, excess.Owner);
        CountConditions(family == "assume" ? 0 : 1);
        int number = conditionCounts[family] = conditionCounts.GetValueOrDefault(family) + 1;
        assumptions.Add(new($"{family}({number})", excess, isEquality));
    }

    /// <summary>Pair families are built on demand; what must be listed in full is counted as the model grows.</summary>
    internal void CountConditions(long count)
    {
        if ((listedConditions += count) > MaxListedConditions)
        {
            throw new LimitException(
                $"The model is over the limit of {MaxListedConditions} free scalars, matrix entries and conditions of steps, blocks and classes.");
        }
    }

    internal Point NewBasisVector(string name)
    {
        CheckSize(basisNames.Count);
        basisNames.Add(Unique(name));
        return new(this, RationalVector.Unit(basisNames.Count - 1));
    }

    internal Point NewAnswer(string name)
    {
        Answers.Add(basisNames.Count);
        return NewBasisVector(name);
    }

    internal Scalar NewFreeValue(string name)
    {
        CountConditions(1);
        return NewValue(Unique(name));
    }

    internal Scalar NewValue(string name, IOracleRecord? function = null)
    {
        if (function is not null)
        {
            ValueOwners[valueNames.Count] = function;
        }
        valueNames.Add(name);
        return Scalar.Variable(this, valueNames.Count - 1);
    }

    internal void NoteRelaxation(string reason) => AddOnce(relaxations, reason);

    internal void NoteImplicitAssumption(string assumption) => AddOnce(implicitAssumptions, assumption);

    internal IEnumerable<Condition> Orthogonality() => partitions.SelectMany(partition => partition.Orthogonality());

    internal ConditionSet BuildConditions()
    {
        (List<Condition> singles, List<PairFamily> families, List<MatrixCondition> matrices) = (
            [.. assumptions],
            [],
            [.. matrixAssumptions]);
        singles.AddRange(Orthogonality());
        foreach (Oracle oracle in oracles)
        {
            oracle.Class.AddConditions(oracle, singles, families, matrices);
        }
        return new(singles, families, matrices);
    }

    /// <summary>
    /// An implicit step's argument holds its own answer, which is its newest basis vector; an explicit call's does not.
    /// </summary>
    private static bool IsExplicit(Sample sample) =>
        sample.Origin != SampleOrigin.Solution && sample.X.Coordinates.Dot(sample.G.Coordinates).IsZero;

    private static void AddOnce(List<string> notes, string note)
    {
        if (!notes.Contains(note))
        {
            notes.Add(note);
        }
    }

    private static void CheckSize(int count)
    {
        if (count >= MaxBasis)
        {
            throw new LimitException($"The model is over the limit of {MaxBasis} basis vectors, oracles or blocks.");
        }
    }

    private string Unique(string name)
    {
        string unique = name;
        while (!takenNames.Add(unique))
        {
            unique = $"{name}#{lastCopies[name] = lastCopies.GetValueOrDefault(name, 1) + 1}";
        }
        return unique;
    }
}

/// <summary>
/// A model's text, the value of every one of its parameters, and how many calls to the builder it made.
/// </summary>
internal sealed record ModelOrigin(string Text, IReadOnlyDictionary<string, Rational> Parameters, int Calls);
