using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Rates;

/// <summary>Which calls the state remembers.</summary>
internal enum Recall
{
    /// <summary>Those at the live variables, and those that the measure would make if the loop ended here.</summary>
    Current,

    /// <summary>Those of the last pass.</summary>
    LastPass,

    /// <summary>Both.</summary>
    Both,

    /// <summary>The current ones, and the linear oracles' images of all live points.</summary>
    Images,

    /// <summary>The current ones, and all oracles' answers at all live points.</summary>
    Everywhere,
}

/// <summary>An invariant, and how to read its witnesses off the end of a run.</summary>
/// <remarks>
/// The live variables and the remembered calls are read after one pass from a free state. The first independent ones
/// among them become the invariant's points and scalars. The others are combinations of those, after that pass and so
/// after every pass.
/// </remarks>
internal sealed class StateDesign
{
    private readonly LiveVariables live;
    private readonly Stages stages;
    private readonly SymbolicRun pass;
    private readonly List<PlannedProbe> probes;
    private readonly List<Func<Reading, SeenCall>> remembered = [];
    private readonly List<(string Name, bool IsPoint, Func<Reading, Form> Read)> basis = [];
    private readonly FormSpan span = new();

    public StateDesign(LiveVariables live, Stages stages, Recall recall, IEnumerable<CachedImage> images)
    {
        (this.live, this.stages, pass) = (live, stages, live.RunPass());
        probes = recall switch
        {
            Recall.LastPass => [],
            Recall.Images => [.. Probes.OfMeasure(live), .. Probes.AtLivePoints(live, isLinear: true)],
            Recall.Everywhere =>
            [
                .. Probes.OfMeasure(live),
                .. Probes.AtLivePoints(live, isLinear: true),
                .. Probes.AtLivePoints(live, isLinear: false),
            ],
            _ => [.. Probes.OfMeasure(live)],
        };
        Reading reading = Read(pass, Formula.K + 1);
        ChooseCalls(reading, recall, images);
        List<KnownVariable> variables =
        [
            .. live.All.Select(variable => new KnownVariable(variable.Cell, variable.Kind, variable.Known
                ?? variable.Scale * Express(
                    reading, variable.Name, variable.Kind == ValueKind.Point, at => at.Variables[variable.Name]))),
        ];
        List<KnownCall> calls = KnownCalls(reading);
        Invariant = new(
            stages,
            live.Sequence is not null,
            Names(isPoint: true),
            Names(isPoint: false),
            variables,
            calls);
    }

    public Invariant Invariant { get; }

    /// <summary>Makes the probes at the end of the run, and reads the witnesses.</summary>
    public Witnesses Witness(SymbolicRun run, Formula done)
    {
        Reading reading = Read(run, done);
        return new(
            [.. reading.Probes.Where(probe => probe.IsMade)
                .Select(probe => new Probe(probe.Call.Oracle.Name, probe.Call.IsAdjoint, probe.Call.X))],
            basis.ToDictionary(member => member.Name, member => member.Read(reading)),
            live.Sequence?.Read(run, done)[Term.One] ?? 1,
            [.. remembered.Select(read => read(reading).Witness)]);
    }

    private static bool IsShared(Ledger ledger, Term term) =>
        term == Term.One || (!term.IsProduct && ledger.IsOfPrologue(term.Left));

    private string[] Names(bool isPoint) =>
        [.. basis.Where(member => member.IsPoint == isPoint).Select(member => member.Name)];

    private Reading Read(SymbolicRun run, Formula done)
    {
        Dictionary<string, Form> variables = live.All.Where(variable => variable.Known is null)
            .ToDictionary(variable => variable.Name, variable => variable.Read(run, done));
        var calls = new List<(SeenCall Call, bool IsMade)>();
        var meanings = new Dictionary<string, Form>(variables);
        foreach ((Probe probe, string? answer) in probes)
        {
            Form x = probe.X.Map(value => value.Substitute(Symbol.K, done)).Replace(meanings);
            calls.Add(Probes.Make(run, probe with { X = x }));
            if (answer is not null)
            {
                meanings[answer] = calls[^1].Call.G;
            }
        }
        List<Request> requests = Request.In(run.Ledger);
        int last = requests
            .Select(request => request.Phase)
            .Where(phase => phase != Ledger.Epilogue)
            .Append(1)
            .Max();
        return new(run, variables, calls,
            [.. requests.Where(request => request.Phase == last).Select(request => request.Call)]);
    }

    private void ChooseCalls(Reading reading, Recall recall, IEnumerable<CachedImage> images)
    {
        var candidates = new List<Func<Reading, SeenCall>>();
        candidates.AddRange(images.Select(image => (Func<Reading, SeenCall>)(at => at.See(image))));
        candidates.AddRange(
            probes.Select((_, index) => (Func<Reading, SeenCall>)(at => at.Probes[index].Call)));
        foreach ((int index, SymbolicCall? call) in reading.Requests.Index())
        {
            bool isCurrent = call is not null && reading.Variables.Values.Any(value => call.Oracle.Class.IsLinear
                ? (call.X - value).Terms.Keys.All(term => IsShared(pass.Ledger, term))
                : call.X.Is(value));
            if (call is { Phase: not Ledger.Prologue } && stages.FirstPasses > 0
                && (isCurrent || recall is Recall.LastPass or Recall.Both))
            {
                candidates.Add(at => at.Requests.ElementAtOrDefault(index) is SymbolicCall own
                    ? SeenCall.Of(own)
                    : new(call.Oracle, call.IsAdjoint, Form.Zero, Form.Zero, Form.Zero, Form.Zero));
            }
        }
        // A call adds nothing if it is there already, or, for a linear oracle, is a combination of those that are.
        var seen = new Dictionary<(string, bool), FormSpan>();
        foreach (Func<Reading, SeenCall> candidate in candidates)
        {
            SeenCall call = candidate(reading);
            seen.TryAdd((call.Oracle.Name, call.IsAdjoint), new());
            if (seen[(call.Oracle.Name, call.IsAdjoint)]
                .Add("call", call.Oracle.Class.IsLinear ? CachedImages.Pair(call.X, call.G) : call.Witness))
            {
                remembered.Add(candidate);
            }
        }
    }

    /// <summary>
    /// Answers enter the basis before the points that they were asked at, since those are mostly steps along them.
    /// </summary>
    private List<KnownCall> KnownCalls(Reading reading)
    {
        SeenCall[] calls = [.. remembered.Select(read => read(reading))];
        string[] places =
            [.. calls.Select((call, index) => Relation(call.X)?.ToString()
                ?? $"z{Array.FindIndex(calls, other => other.X.Is(call.X)) + 1}")];
        Form[] answers =
            [.. calls.Select((call, index) =>
                Express(reading, call.AnswerName(places[index]), isPoint: true, at => remembered[index](at).G))];
        return
        [
            .. calls.Select(
                (call, index) =>
                    new KnownCall(
                        call.Oracle.Name,
                        call.IsAdjoint,
                        Express(reading, places[index], isPoint: true, at => remembered[index](at).X, mayRelate: true),
                        answers[index],
                        Express(reading, $"{call.Oracle.Name}({places[index]})", isPoint: false, at =>
                            remembered[index](at).F))),
        ];
    }

    /// <summary>What is read, in terms of the basis, which it joins unless it is a combination of it.</summary>
    private Form Express(Reading reading, string name, bool isPoint, Func<Reading, Form> read, bool mayRelate = false)
    {
        Form value = read(reading);
        // Relations come from a pass, so they need not hold before the first.
        if ((mayRelate || stages.FirstPasses > 0 || value.IsZero) && Relation(value) is Form relation)
        {
            return relation;
        }
        while (IsShared(pass.Ledger, Term.Of(name)) || basis.Exists(member => member.Name == name))
        {
            name += "'";
        }
        basis.Add((name, isPoint, read));
        span.Add(name, value.Where(term => !IsShared(pass.Ledger, term)));
        return Form.Of(name);
    }

    private Form? Relation(Form value)
    {
        if (span.Express(value.Where(term => !IsShared(pass.Ledger, term))) is not Form recipe)
        {
            return null;
        }
        Reading reading = Read(pass, Formula.K + 1);
        Form shared = value - recipe.Replace(basis.ToDictionary(member => member.Name, member => member.Read(reading)));
        Form relation = (recipe + shared).Map(coefficient => coefficient.Substitute(Symbol.K, Formula.K - 1));
        return relation.Terms.Values.All(live.IsDefinedThroughout) ? relation : null;
    }

    /// <summary>The end of a run: its live variables, its probes, and the calls that served the last pass.</summary>
    private sealed record Reading(
        SymbolicRun Run,
        Dictionary<string, Form> Variables,
        List<(SeenCall Call, bool IsMade)> Probes,
        List<SymbolicCall?> Requests)
    {
        public SeenCall See(CachedImage image)
        {
            SymbolicOracle oracle = Run.Ledger.Oracles.First(oracle => oracle.Name == image.Oracle);
            (Form x, Form g) = (image.X.Replace(Variables), Variables[image.Image.Name]);
            return new(
                oracle, image.IsAdjoint, x, g, Form.Zero, CachedImages.Witness(oracle.Side(image.IsAdjoint), x, g));
        }
    }
}
