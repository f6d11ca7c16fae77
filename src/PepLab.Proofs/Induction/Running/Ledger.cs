using PepLab.Modeling;
using PepLab.Modeling.Language;
using static PepLab.Proofs.Induction.SymbolicValues;

namespace PepLab.Proofs.Induction;

/// <summary>What a symbolic run has made: its unknowns, its calls and its conditions.</summary>
internal sealed class Ledger : Recorder
{
    /// <summary>
    /// The value that stands for the least of all measures. Each maximize statement bounds it from above.
    /// </summary>
    public const string Least = "measure";

    /// <summary>The phases, apart from the passes, which count from 1.</summary>
    public const int Prologue = 0, Invariant = -1, Probes = -2, Epilogue = int.MaxValue;

    private const int MaxNames = 20_000;

    private readonly HashSet<string> taken = ["", "assume", Least];
    private readonly Dictionary<string, int> counts = [];
    private readonly SymbolicArithmetic arithmetic;
    private readonly SymbolicModel model;

    public Ledger(SymbolicArithmetic arithmetic, SymbolicModel model)
        : base(new()) =>
        (this.arithmetic, this.model, Classes) = (arithmetic, model, new(Problem, New));

    /// <summary>Where the classes state their conditions.</summary>
    public FormalProblem Classes { get; }

    public override bool IsForAllN => true;

    public int Phase { get => Trace.Phase; set => Trace.Phase = value; }

    /// <summary>The free vectors, each with the phase that made it.</summary>
    public Dictionary<string, int> Vectors { get; } = [];

    public Dictionary<string, int> Values { get; } = new() { [Least] = Prologue };

    public List<SymbolicOracle> Oracles { get; } = [];

    /// <summary>The calls that the invariant gave, in its order.</summary>
    public List<SymbolicCall> StateCalls { get; } = [];

    /// <summary>The conditions of assume and maximize statements and of steps, in order.</summary>
    public List<SymbolicCondition> Stated { get; } = [];

    /// <summary>
    /// The claim as a formula, a <see cref="Geometric"/> or an <see cref="Unknown"/>; null if none was made.
    /// </summary>
    public object? ClaimedBound { get; private set; }

    /// <summary>All that holds in the run. The condition named one is 1 ≥ 0.</summary>
    public IEnumerable<SymbolicCondition> Conditions()
    {
        // What the classes make for these calls is no unknown of the prologue.
        (int phase, Phase) = (Phase, Probes);
        Oracles.ForEach(Classes.RecordCalls);
        Classes.BindTheRest();
        Phase = phase;
        return Stated.Concat(Oracles.SelectMany(Classes.ConditionsOf)).Concat(Problem.Orthogonality().Select(Classes.Meaning))
            .Append(new("one", "one", 1, (_, _) => Form.Constant(1)));
    }

    /// <summary>Whether this is a vector or value of the prologue, which means the same in every run.</summary>
    public bool IsOfPrologue(string name) =>
        Vectors.GetValueOrDefault(name, Values.GetValueOrDefault(name, Invariant)) == Prologue;

    public bool IsTaken(string name) =>
        taken.Contains(name) || name.StartsWith(FormalProblem.RulePrefix, StringComparison.Ordinal);

    public Form New(ValueKind kind, string name)
    {
        string unique = Unique(name);
        (kind == ValueKind.Point ? Vectors : Values).Add(unique, Phase);
        return Form.Of(unique);
    }

    public SymbolicOracle Of(Oracle declared) => Oracles.First(oracle => oracle.Declared == declared);

    /// <summary>
    /// A call at x. An earlier one at the identical point serves, unless a set-valued oracle must answer.
    /// </summary>
    public SymbolicCall Call(SymbolicOracle oracle, Form x, CallOrigin origin, bool isAdjoint = false)
    {
        bool mayShare = origin == CallOrigin.Value || !oracle.Class.IsSetValued;
        return (mayShare ? oracle.FirstAt(x, isAdjoint) : null)
            ?? Record(oracle, x, NewAnswer(oracle, x, isAdjoint), origin, isAdjoint);
    }

    /// <summary>
    /// Puts on record that g is an answer at x. Unless the value is given, calls at identical points share it.
    /// </summary>
    public SymbolicCall Record(
        SymbolicOracle oracle, Form x, Form g, CallOrigin origin, bool isAdjoint = false, Form? value = null)
    {
        value ??= !oracle.Class.HasValues
            ? Form.Zero
            : oracle.FirstAt(x)?.F ?? New(ValueKind.Scalar, $"{oracle.Name}({PointName(oracle, x, isAdjoint)})");
        List<SymbolicCall> side = oracle.Side(isAdjoint);
        int solutions = side.Count(call => call.IsSolution);
        string label = origin is not (CallOrigin.Solution or CallOrigin.OwnSolution) ? $"{side.Count - solutions + 1}"
            : solutions == 0 ? "*" : $"*{solutions + 1}";
        side.Add(new(oracle, isAdjoint, label, x, g, value, origin, Phase));
        return side[^1];
    }

    public override Quantity Meaning(Quantity value) => value.Value is Point point
        ? Wrap(ValueKind.Point, Classes.Meaning(point))
        : Wrap(ValueKind.Scalar, Classes.Meaning(value.Scalar));

    public override Quantity Formal(Quantity value) => value.Value is SymbolicPoint point
        ? Classes.Formal(ValueKind.Point, point.Form)
        : Classes.Formal(ValueKind.Scalar, AsScalar(value.Value));

    public override object Argument(Quantity number) => new Constant(arithmetic.As(ValueKind.Number, number.Value), this);

    public override Quantity Multiple(Quantity argument, Quantity value) => value.Value is Point point
        ? Classes.Multiple(AsNumber(argument.Value), point)
        : Classes.Multiple(AsNumber(argument.Value), value.Scalar);

    public override string Describe(Quantity argument) => model.Symbols(hasSqrt: true).Write(AsNumber(argument.Value));

    /// <summary>The coefficients may hold symbols, so each vector is split by itself.</summary>
    public override Quantity Block(BlockPartition partition, int number, Quantity x) =>
        AsPoint(x.Value).Terms.Aggregate(base.Block(partition, number, Origin), (sum, term) =>
            sum + new Quantity(term.Value) * base.Block(partition, number, Wrap(ValueKind.Point, Form.Of(term.Key.Left))));

    public override Quantity NewAnswer(Oracle oracle, Quantity? at, CallOrigin origin) =>
        Wrap(ValueKind.Point, NewAnswer(Of(oracle), at is null ? null : AsPoint(at.Value.Value), isAdjoint: false));

    public override bool HasCallAt(Oracle oracle, Quantity x) => Of(oracle).FirstAt(AsPoint(x.Value)) is not null;

    /// <summary>
    /// A start that the loop will overwrite is named x_0, and a pass's own unknown x_new. That leaves x for the state.
    /// </summary>
    public override string NameFor(Address target, string spelling) =>
        target.Indices is [] && model.AssignedInLoops.Contains(target.Name)
            ? $"{spelling}_{(Phase == Prologue ? "0" : "new")}"
            : spelling;

    public override void RequirePrologue(string what)
    {
        if (Phase != Prologue)
        {
            throw new NotCoveredException($"{what} must be declared before the loop over N.");
        }
    }

    protected override Quantity Make(ValueKind kind, string name) => Wrap(kind, New(kind, name));

    protected override Oracle Make(OracleClass kind, string name)
    {
        var oracle = new SymbolicOracle(Problem.NewOracle(kind, Unique(name)));
        Oracles.Add(oracle);
        // A class that is defined through a minimizer has made that call already.
        foreach (Sample given in oracle.Declared.Samples)
        {
            SymbolicCall call =
                Record(oracle, New(ValueKind.Point, $"minimizer({oracle.Name})"), Form.Zero, CallOrigin.OwnSolution);
            Classes.Bind(given.X, call.X);
            Classes.Bind(given.F, call.F);
        }
        Classes.BindTheRest();
        return oracle.Declared;
    }

    protected override Quantity Reply(Oracle oracle, QueryKind kind, Quantity at)
    {
        Form x = AsPoint(at.Value);
        if (oracle.Class.IsLinear && x.IsZero)
        {
            return Origin;
        }
        if (!oracle.Class.HasFullDomain && (kind != QueryKind.Value || !HasCallAt(oracle, at)))
        {
            Problem.NoteImplicitAssumption(oracle.DomainAssumption);
        }
        return kind == QueryKind.Value
            ? Wrap(ValueKind.Scalar, Call(Of(oracle), x, CallOrigin.Value).F)
            : Wrap(ValueKind.Point, Call(Of(oracle), x, CallOrigin.Answer, isAdjoint: kind == QueryKind.Adjoint).G);
    }

    protected override Quantity Keep(Oracle oracle, CallOrigin origin, Quantity at, Quantity answer)
    {
        Record(Of(oracle), AsPoint(at.Value), AsPoint(answer.Value), origin, isAdjoint: origin == CallOrigin.Adjoint);
        return answer;
    }

    protected override void Keep(string family, Quantity low, Quantity high, bool isEquality)
    {
        Form slack = AsScalar(high.Value) - AsScalar(low.Value);
        Stated.Add(Next(family, 1, (_, _) => slack) with { IsEquality = isEquality });
    }

    protected override void KeepMatrix(Quantity[][] rows) =>
        Stated.Add(Next("psd", rows.Length, (i, j) => AsScalar(rows[i][j].Value)) with { IsMatrix = true });

    protected override void KeepMeasure(Quantity measure) =>
        Keep("maximize", Wrap(ValueKind.Scalar, Form.Of(Least)), measure, isEquality: false);

    protected override void KeepClaim(object bound) =>
        ClaimedBound = ClaimedBound is null && Phase is Prologue or Epilogue
            ? Lift(bound)
            : throw new NotCoveredException("a model can have only one claim, outside its loops.");

    private static string PointName(SymbolicOracle oracle, Form? x, bool isAdjoint) =>
        x is { Terms.Count: 1 } && x.Terms.First() is (Term only, { Constant: Rational weight }) && weight == 1
            ? only.Left
            : $"@{oracle.Side(isAdjoint).Count(call => !call.IsSolution) + 1}";

    private Quantity Wrap(ValueKind kind, Form form) => new(ValueOf(kind, form), arithmetic);

    /// <summary>A vector for the answer of the next call, named after its point where that is a free vector.</summary>
    private Form NewAnswer(SymbolicOracle oracle, Form? x, bool isAdjoint) =>
        New(ValueKind.Point, oracle.AnswerName(PointName(oracle, x, isAdjoint), isAdjoint));

    private SymbolicCondition Next(string family, int order, Func<int, int, Form> entry)
    {
        int number = counts[family] = counts.GetValueOrDefault(family) + 1;
        return new(family, $"{family}({number})", order, entry) { Phase = Phase };
    }

    private string Unique(string name)
    {
        if (taken.Count > MaxNames)
        {
            throw new LimitException($"The run is over the limit of {MaxNames} vectors, values and oracles.");
        }
        string unique = name;
        for (int copy = 2; taken.Contains(unique); copy++)
        {
            Work.Spend(1);
            unique = $"{name}#{copy}";
        }
        taken.Add(unique);
        return unique;
    }
}
