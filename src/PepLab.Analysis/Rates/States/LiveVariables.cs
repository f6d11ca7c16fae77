using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Rates;

/// <summary>A variable that a pass or the epilogue reads from the passes before it.</summary>
/// <param name="Cell">The variable after k passes.</param>
/// <param name="Kind">What it holds.</param>
/// <param name="Name">The name of its value over <see cref="Scale"/>.</param>
internal sealed record LiveVariable(Cell Cell, ValueKind Kind, string Name)
{
    /// <summary>Its value, if that is a formula in k, or what the prologue left in it.</summary>
    public Form? Known { get; init; }

    /// <summary>For a running sum, the total weight so far, so that the state holds a mean.</summary>
    public Formula Scale { get; init; } = 1;

    public Form Read(SymbolicRun run, Formula done)
    {
        object? value = run.Memory.Read(Cell.Map(index => index.Substitute(Symbol.K, done)));
        Form form = Kind == ValueKind.Point ? SymbolicValues.AsPoint(value) : SymbolicValues.AsScalar(value);
        return Scale.Substitute(Symbol.K, done).Inverse() * form;
    }
}

/// <summary>
/// Finds the loop's live variables, by running a pass and the epilogue, and making each variable free when it is first
/// read.
/// </summary>
internal sealed class LiveVariables
{
    private const int MostVariables = 40;

    private readonly SymbolicModel model;
    private readonly Stages stages;
    private readonly FirstPasses first;
    private readonly List<LiveVariable> all = [];
    private readonly Region everyMoment;

    public LiveVariables(SymbolicModel model, Stages stages, FirstPasses first)
    {
        (this.model, this.stages, this.first) = (model, stages, first);
        RunPass();
        SymbolicRun end = RunEpilogue(), pass = RunPass();
        everyMoment = pass.Region with { Passes = new(stages.FirstPasses, stages.LastPasses - pass.Loop.Extra) };
        all = [.. all.Select(variable => variable.Known is null ? Classify(variable, pass, end) : variable)];
    }

    public IReadOnlyList<LiveVariable> All => all;

    public LiveVariable? Sequence => all.Find(variable => variable.Known?[Term.One].Has(Symbol.T) == true);

    /// <summary>Whether the measure takes a mean that has no items yet when the induction starts.</summary>
    public bool HasEmptyMean { get; private set; }

    /// <summary>Whether a formula in k and N has a value wherever the invariant is to hold.</summary>
    public bool IsDefinedThroughout(Formula formula) => !formula.IsLocal && everyMoment.Admits(formula);

    /// <summary>Whether this is a free point of the prologue that no live variable starts from.</summary>
    public bool IsReference(string name)
    {
        Ledger ledger = first.After(0)!.Ledger;
        return ledger.Vectors.ContainsKey(name) && !Answers(ledger).Contains(name)
            && !all.Exists(variable => first.Read(variable.Cell, 0) is SymbolicPoint start
                && start.Form.Is(Form.Of(name)));
    }

    /// <summary>Whether the live variable of this name only holds answers, as a cached gradient does.</summary>
    public bool IsAnswer(string name)
    {
        int passes = stages.FirstPasses + 1;
        return first.Read(all.First(variable => variable.Name == name).Cell, passes) is SymbolicPoint point
            && point.Form.Names.All(Answers(first.After(passes)!.Ledger).Contains);
    }

    /// <summary>Pass k + 1, from a state in which every live variable that is not known is free.</summary>
    public SymbolicRun RunPass()
    {
        var memory = new SuppliedMemory();
        SymbolicRun run = GenericRuns.BeforeStep(model, stages, memory);
        memory.Supply = cell => Supply(run, cell, cell, Formula.K);
        run.RunPass(Formula.K);
        // What the next pass needs, this one must write or hand on.
        for (int next = 0; next < all.Count; next++)
        {
            run.Memory.Read(all[next].Cell.Map(index => index.Substitute(Symbol.K, Formula.K + 1)));
        }
        return run;
    }

    /// <summary>The epilogue, from such a state.</summary>
    public SymbolicRun RunEpilogue()
    {
        var memory = new SuppliedMemory();
        var run = SymbolicRun.Begin(model, stages.LeastN, memory);
        run.SkipPasses(run.Region);
        memory.Supply = cell =>
        {
            Cell live = cell.Map(index => index.Substitute(Symbol.N, Formula.K - run.Loop.Extra));
            // The finish's own pass sets the numbers that the epilogue reads, and here their values do not matter.
            bool isSetByLastPass = stages.LastPasses == 1 && run.Loop.Assigned.Contains(cell.Name)
                && first.KindOf(live, stages.FirstPasses) == ValueKind.Number;
            return isSetByLastPass ? Formula.One : Supply(run, cell, live, Formula.N + run.Loop.Extra);
        };
        run.RunEpilogue();
        return run;
    }

    /// <summary>The vectors that oracles gave, as opposed to those that the model chose.</summary>
    private static HashSet<string> Answers(Ledger ledger) =>
    [
        .. Request.In(ledger).Where(request => request.IsQuestion || request.Call?.Origin != CallOrigin.Answer)
            .SelectMany(request => request.Call is { Origin: not CallOrigin.OwnSolution } call ? call.G.Names : []),
    ];

    private object? Supply(SymbolicRun run, Cell cell, Cell live, Formula done)
    {
        LiveVariable? variable = run.Loop.Assigned.Contains(cell.Name)
            ? all.Find(known => known.Cell.Is(live)) ?? Discover(run, live)
            : null;
        if (variable is null)
        {
            return null;
        }
        if (variable.Known is null && !run.Ledger.IsTaken(variable.Name))
        {
            run.Ledger.New(variable.Kind, variable.Name);
        }
        Form form = (variable.Known ?? variable.Scale * Form.Of(variable.Name))
            .Map(coefficient => coefficient.Substitute(Symbol.K, done).Substitute(Symbol.T, Region.Sequence));
        return SymbolicValues.ValueOf(variable.Kind, form);
    }

    private LiveVariable? Discover(SymbolicRun run, Cell cell)
    {
        if (all.Count == MostVariables || first.KindOf(cell, stages.FirstPasses) is not ValueKind kind)
        {
            return null;
        }
        string name = cell.ToString();
        while (run.Ledger.IsTaken(name))
        {
            name += "'";
        }
        bool mayBeSequence = stages.LastPasses == 1 && Sequence is null;
        Formula? number = kind == ValueKind.Number
            ? first.ClosedForm(cell, stages.FirstPasses) ?? (mayBeSequence ? Formula.T : null)
            : null;
        bool startsBelowOne = first.Read(cell, 1) is Formula { Constant: Rational start } && start < 1;
        bool fitsNoState = number is null ? Sequence is not null : number.Is(Formula.T) && startsBelowOne;
        if (kind == ValueKind.Number && fitsNoState)
        {
            first.Recursion ??= cell.Name;
        }
        if (kind == ValueKind.Number && number is null)
        {
            return null;
        }
        all.Add(new(cell, kind, name) { Known = number is null ? null : Form.Constant(number) });
        return all[^1];
    }

    /// <summary>Tells anchors, which no pass changes, and running sums, which no pass uses, from the rest.</summary>
    private LiveVariable Classify(LiveVariable variable, SymbolicRun pass, SymbolicRun end)
    {
        Form change = variable.Read(pass, Formula.K + 1) - Form.Of(variable.Name);
        Form? initial = first.Read(variable.Cell, 0) switch
        {
            SymbolicPoint point => point.Form,
            SymbolicScalar scalar => scalar.Form,
            Formula number => Form.Constant(number),
            _ => null,
        };
        if (change.IsZero)
        {
            return variable with { Known = initial?.Terms.Keys.Any(term => term.IsProduct) == false ? initial : null };
        }
        IEnumerable<Form> uses = all.Where(other => other != variable && other.Known is null)
            .Select(other => other.Read(pass, Formula.K + 1))
            .Concat(
                pass.Ledger.Oracles.SelectMany(oracle => oracle.Calls.Concat(oracle.AdjointCalls))
                    .Select(call => call.X))
            .Append(change);
        bool isRunningSum = initial is not null && !uses.Any(form => form.Names.Contains(variable.Name));
        if (!isRunningSum)
        {
            return variable;
        }
        Formula scale = RunningSums.Weight(variable, change, end);
        if (!scale.IsZero && IsDefinedThroughout(scale) && IsDefinedThroughout(scale.Inverse()))
        {
            string name = FormulaText.Combination([(scale.Inverse(), variable.Name)], FormulaText.StandardNames);
            return variable with { Scale = scale, Name = name };
        }
        HasEmptyMean = true;
        return variable;
    }
}
