using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Writing.Coq;

/// <summary>
/// Reads a run of the interpreter as Coq. Each unknown becomes a variable of the theorem, and each definition, stated
/// answer and assumption a hypothesis, which is a fact of one lemma.
/// </summary>
internal sealed class CoqRun : Recorder, ITraceWatcher
{
    private readonly CoqLoop? loop;
    private readonly CoqArithmetic arithmetic;
    private readonly Interpreter interpreter;
    private readonly FormalProblem formal;
    private readonly PassIndices passes;
    private readonly Dictionary<Oracle, CoqOracle> oracles = [];
    private readonly Dictionary<string, int> assignments = [];
    private Statement? statement;
    private Address target;

    /// <summary>The point that the running assignment's own step has made for its target.</summary>
    private CoqTerm? made;

    /// <param name="ledger">What the lemma knows.</param>
    /// <param name="parameters">The parameters that do not take their defaults.</param>
    /// <param name="loop">The loop over N, in a proof for all N.</param>
    public CoqRun(CoqLedger ledger, IReadOnlyDictionary<string, CoqTerm> parameters, CoqLoop? loop)
        : base(new())
    {
        (Ledger, this.loop, Memory, Trace.Watcher) = (ledger, loop, new(ledger, loop), this);
        (arithmetic, passes) = (new(Script, ledger.Numbers), new(Script.Source, Script.Statements));
        formal = new(Problem, (_, name) => throw CoqScript.Refusal($"the unknown {name} of a class."));
        var overrides = parameters.ToDictionary(parameter => parameter.Key, parameter => (object)parameter.Value);
        interpreter = new(Script.Source, overrides, arithmetic, this, Memory);
    }

    /// <summary>The measure, or any number that is at most all the measures.</summary>
    public static CoqTerm Least { get; } = CoqTerm.Atom(ValueKind.Scalar, "measure");

    public override bool IsForAllN => loop is not null;

    public CoqLedger Ledger { get; }

    public CoqMemory Memory { get; }

    /// <summary>
    /// Whether the points that are assigned stay atoms, so that the lemma does without their equations.
    /// </summary>
    public bool HidesEquations { get; set; }

    private CoqScript Script => Ledger.Script;

    public void Execute(IEnumerable<Statement> statements) => interpreter.Execute(Stated(statements));

    /// <summary>Runs the pass of the loop over N that follows this many.</summary>
    public void RunPass(Formula done)
    {
        (MainLoop main, CoqNumbers numbers) = (loop!.Main, Ledger.Numbers);
        string last = numbers.Index(Formula.N + main.Extra + loop.First - 1);
        Leave(new(loop.First + done, done, $"{numbers.Counter} : Z", $"({loop.First} <= {numbers.Counter} <= {last})%Z"));
        Memory.Set(new(main.Loop.Domain.Counter, []), numbers.Real(main.Counter(done)) with { IsCounter = true });
        Execute(main.Loop.Body);
    }

    public void RunEpilogue()
    {
        Leave(next: null);
        Execute(Script.Statements.Skip(loop!.Main.End));
    }

    public void Note(TraceEvent happening)
    {
        if (happening is StatementBegun begun)
        {
            statement = begun.Statement;
        }
    }

    public override string NameFor(Address target, string spelling)
    {
        this.target = target;
        return spelling;
    }

    public override object Define(Address address, object value)
    {
        (CoqTerm? own, made) = (made, null);
        if (CoqArithmetic.Lift(value) is not CoqTerm term || own is not null)
        {
            return value;
        }
        // A sequence of points may start from the number 0.
        bool startsAtOrigin = Memory.IsOfLoop(address.Name) && Ledger.Pass is null && term.Text == "0";
        if (startsAtOrigin || term.Kind == ValueKind.Point)
        {
            return Equate(Memory.NewPoint(address, NextName(address)), Point(As(term)), isHidden: HidesEquations);
        }
        if (term.Kind != ValueKind.Number || Ledger.Pass is not null || IsOpen(term))
        {
            return term;
        }
        string wanted = NextName(address);
        return Script.Define(Script.Name($"number {address} {assignments[$"{address}"]}", wanted), term);
    }

    public override Quantity Name(Quantity point, string name) =>
        As(Equate(NewPoint(name, fallback: "p"), Point(point), isHidden: false));

    public override Quantity Meaning(Quantity value)
    {
        (ValueKind kind, Form form) = value.Value is Point point
            ? (ValueKind.Point, formal.Meaning(point))
            : (ValueKind.Scalar, formal.Meaning(value.Scalar));
        return As(form.IsZero ? CoqTerm.Origin : CoqTerm.Atom(kind, form.Names.Single()));
    }

    public override Quantity Formal(Quantity value) => (CoqTerm)value.Value is { Kind: not ValueKind.Point } term
        ? formal.Formal(ValueKind.Scalar, term.Form.Map(Script.Roots.Reduce))
        : throw CoqScript.Refusal("a center or a displacement is no condition on pairs of calls.");

    public override Quantity Block(BlockPartition partition, int number, Quantity x) =>
        throw CoqScript.Refusal("blocks have no statement in Coq.");

    public override void RequirePrologue(string what)
    {
        if (Ledger.Pass is not null)
        {
            throw CoqScript.Refusal($"{what} that is declared in each pass.");
        }
    }

    public override Quantity NewAnswer(Oracle oracle, Quantity? at, CallOrigin origin)
    {
        Ledger.Basis.Add(Ledger.FreeAnswer(oracles[oracle], at is Quantity x ? Point(x) : null));
        return As(Ledger.Basis[^1]);
    }

    public override bool HasCallAt(Oracle oracle, Quantity x) => Ledger.FirstAt(oracles[oracle], Point(x)) is not null;

    protected override Quantity Make(ValueKind kind, string name)
    {
        if (kind == ValueKind.Scalar)
        {
            return As(Ledger.Unknown(kind, "s"));
        }
        Ledger.Basis.Add(NewPoint(name, fallback: name == interpreter.Evaluator.NewName ? "p" : name));
        return As(Ledger.Basis[^1]);
    }

    protected override Oracle Make(OracleClass kind, string name)
    {
        Oracle declared = Problem.NewOracle(kind, name);
        bool isInCallsAlone = Problem is { BasisNames: [], ValueNames: [], Recorder.Trace.Events: [] };
        Ledger.Oracles.Add(
            oracles[declared] = isInCallsAlone ? new(Script, declared.Name, kind) : throw CoqOracle.Unfit(kind));
        return declared;
    }

    protected override Quantity Reply(Oracle oracle, QueryKind kind, Quantity at) => As(kind == QueryKind.Value
        ? Ledger.AskedValue(oracles[oracle], Point(at))
        : Ledger.Answer(oracles[oracle], Point(at)));

    protected override Quantity Keep(Oracle oracle, CallOrigin origin, Quantity at, Quantity answer)
    {
        if (origin == CallOrigin.OwnSolution && oracle.IsFunction && !oracle.Class.IsMonotone)
        {
            throw CoqScript.Refusal(
                "the global minimizer of a function that is not convex is no condition on pairs of calls.");
        }
        if (IsDecidedAt(oracle, at))
        {
            throw CoqScript.Refusal("this states an answer where the oracle has already given its only one.");
        }
        bool isSolution = origin is CallOrigin.Solution or CallOrigin.OwnSolution;
        Ledger.Record(oracles[oracle], Point(at), Point(answer), isSolution);
        return answer;
    }

    protected override void Keep(string family, Quantity low, Quantity high, bool isEquality)
    {
        (CoqTerm left, CoqTerm right) = (Scalar(low), Scalar(high));
        Ledger.Keep(family, Ledger.State($"{left.Text} {(isEquality ? "=" : "<=")} {right.Text}"), left, right, isEquality);
    }

    protected override void KeepMatrix(Quantity[][] rows) =>
        Ledger.KeepMatrix([.. rows.Select(row => row.Select(Scalar).ToArray())]);

    protected override void KeepMeasure(Quantity measure)
    {
        CoqTerm value = Scalar(measure);
        if (Script.HasOneMeasure && Ledger.Facts.ContainsKey("maximize(1)"))
        {
            throw CoqScript.Refusal("a minimum of measures that is not taken in the maximize line itself.");
        }
        Script.Declare(Least.Text, Script.HasOneMeasure
            ? $"Let measure : R := {value.Text}."
            : "(* Any number that is at most each of the model's measures. *)\nVariable measure : R.");
        string proof = Ledger.State($"measure <= {value.Text}", Script.HasOneMeasure ? "apply Rle_refl." : null);
        Ledger.Keep("maximize", proof, Least, value, isEquality: false);
    }

    protected override void KeepClaim(object bound)
    {
    }

    /// <summary>The statements that are part of the theorem. It does without the require lines, and so covers more.</summary>
    private static List<Statement> Stated(IEnumerable<Statement> statements) =>
    [
        .. statements.Where(line => line is not Requirement && !Asides.Covers(line)).Select(line => line switch
        {
            Loop inner => inner with { Body = Stated(inner.Body) },
            Branch branch => branch with { Then = Stated(branch.Then), Otherwise = Stated(branch.Otherwise) },
            _ => line,
        }),
    ];

    private static CoqTerm Point(Quantity value) => CoqArithmetic.Term(ValueKind.Point, value.Value);

    private static CoqTerm Scalar(Quantity value) => CoqArithmetic.Term(ValueKind.Scalar, value.Value);

    private Quantity As(CoqTerm term) => new(term, arithmetic);

    private void Leave(CoqPass? next)
    {
        loop!.Advance();
        Memory.ForgetPass();
        Ledger.Begin(next);
    }

    /// <summary>The assignment's target, if this is the result of the step that it assigns, or else a new variable.</summary>
    private CoqTerm NewPoint(string name, string fallback)
    {
        Expression? assigned = (statement as Assignment)?.Value ?? (statement as Unpacking)?.Value;
        Evaluator evaluator = interpreter.Evaluator;
        if (assigned is null || !ReferenceEquals(assigned, evaluator.RunningCall) || name != evaluator.NewName)
        {
            return Ledger.Unknown(ValueKind.Point, fallback);
        }
        made = Memory.NewPoint(target, NextName(target));
        return made;
    }

    private CoqTerm Equate(CoqTerm point, CoqTerm value, bool isHidden)
    {
        string equation = Ledger.State($"{point.Text} = {value.Text}");
        return isHidden ? point : Ledger.Expand(point, value, equation);
    }

    /// <summary>What the variable's next value is called: x_2 for a sequence, or for the second value of any x.</summary>
    private string NextName(Address address)
    {
        string key = $"{address}";
        int count = assignments[key] = assignments.GetValueOrDefault(key) + 1;
        return address.Indices is [] && passes.Find(address.Name) is Sequence sequence
            ? $"{key}_{(sequence.HasStart ? count - 1 : count)}"
            : count > 1 ? $"{key}_{count}" : key;
    }

    /// <summary>N and the free parameter are variables of a theorem for all N.</summary>
    private bool IsOpen(CoqTerm number) =>
        loop is not null && statement is Assignment { Keyword: "param" } line
        && (line.Target.Name == "N" || number.Text == Ledger.Numbers.Free);
}
