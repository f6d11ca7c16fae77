using PepLab.Modeling;
using PepLab.Proofs;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Rates;

/// <summary>
/// Adds up the inequalities of a proof for all N into a certificate for one N. Only the fixed-N checker vouches for the
/// result.
/// </summary>
internal sealed class Unroller
{
    private readonly SymbolicRun whole;
    private readonly Dictionary<Symbol, Formula> symbols;
    private readonly Dictionary<SymbolicCall, string> labels = new(ReferenceEqualityComparer.Instance);
    private readonly ILookup<int, Request> requests;
    private readonly ILookup<int, SymbolicCondition> stated;
    private readonly UnrolledWeights weights = new();

    private Unroller(SymbolicRun whole, Dictionary<Symbol, Formula> symbols)
    {
        (this.whole, this.symbols) = (whole, symbols);
        (requests, stated) = (Request.In(whole.Ledger).ToLookup(request => request.Phase),
            whole.Ledger.Stated.ToLookup(condition => condition.Phase));
        foreach (SymbolicOracle oracle in whole.Ledger.Oracles)
        {
            Label(oracle.Calls);
            Label(oracle.AdjointCalls);
        }
    }

    /// <summary>
    /// The certificate for the problem that the model builds at one N, or null if the proof has irrational numbers, or
    /// has calls that the model neither makes nor can do without.
    /// </summary>
    public static Certificate? Unroll(RateTheorem theorem, PepProblem problem, CancellationToken cancellation)
    {
        (InductionProof proof, Coordinates free) = (theorem.Proof, theorem.Certificate.Coordinates);
        if (proof.Invariant.HasSequence || proof.Shift is not null || HasRoots(theorem))
        {
            return null;
        }
        IReadOnlyDictionary<string, Rational> parameters = problem.Origin!.Parameters;
        long n = (long)parameters["N"].Numerator;
        Dictionary<Symbol, Rational> point = free.Locate(parameters)!;
        Coordinates pinned = free.Pinned(point);
        if (pinned.Parameters().Any(own => !own.Value.Is(parameters[own.Key])))
        {
            // A coordinate is irrational for these values.
            return null;
        }
        var model = new SymbolicModel(theorem.Start.Run.Model.Text.Source, theorem.Certificate.Parameters,
            pinned, new([]), cancellation);
        var whole = new SymbolicRun(model, n, n);
        // A proof for one small N is already about the whole run, and has its phases.
        Inequality? small = theorem.Small.GetValueOrDefault(n);
        whole.Ledger.Trace.Watcher = small is null ? new PassPhases(theorem.Start.Run.Rewritten, whole.Ledger.Trace) : null;
        Dictionary<Symbol, Formula> symbols = point.ToDictionary(own => own.Key, own => (Formula)own.Value);
        symbols[Symbol.N] = n;
        var unroller = new Unroller(whole.RunWhole(theorem.Start.Run.Rewritten)!, symbols);
        bool isAligned = small is null ? unroller.AddInduction(theorem, n) : unroller.AddSmall(small);
        Formula bound = RateChecker.BoundAt(proof.Bound, proof.Factor, theorem.Offset, n, theorem.Finish.Run.Region);
        return isAligned ? unroller.weights.ToCertificate(problem, unroller.At(bound)) : null;
    }

    private static bool HasRoots(RateTheorem theorem)
    {
        InductionProof proof = theorem.Proof;
        IEnumerable<Form> weights = theorem.Small.Values.Concat([theorem.Start, theorem.Step, theorem.Finish])
            .SelectMany(part => part.Conditions.Select(used => used.Weight));
        return weights.Concat(proof.AtStart.Calls).Concat(proof.AfterStep.Calls)
            .SelectMany(form => form.Terms.Values)
            .Concat([proof.Bound, proof.Scale, proof.Factor])
            .Any(formula => formula.IsLocal || formula.Has(Symbol.Root1) || formula.Has(Symbol.Root2));
    }

    private Rational At(Formula formula) => formula.Substitute(symbols).Constant!.Value;

    /// <summary>
    /// The builder's labels. It lets a call that asked only for the value serve as the first that asks for an answer.
    /// </summary>
    private void Label(List<SymbolicCall> calls)
    {
        var waiting = new List<SymbolicCall>();
        HashSet<SymbolicCall?> asked =
            new(requests.SelectMany(phase => phase).Where(request => request.IsQuestion).Select(request => request.Call),
            ReferenceEqualityComparer.Instance);
        int count = 0;
        foreach (SymbolicCall call in calls)
        {
            int earlier = call.Origin == CallOrigin.Answer && asked.Contains(call)
                ? waiting.FindIndex(other => other.X.Is(call.X))
                : -1;
            count += call.IsSolution || earlier >= 0 ? 0 : 1;
            labels[call] = call.IsSolution ? call.Label : earlier >= 0 ? labels[waiting[earlier]] : $"{count}";
            if (earlier >= 0)
            {
                waiting.RemoveAt(earlier);
            }
            else if (call.Origin == CallOrigin.Value)
            {
                waiting.Add(call);
            }
        }
    }

    private bool AddSmall(Inequality small) => Add(small, weight: 1, done: 0, []) is not null;

    private bool AddInduction(RateTheorem theorem, long n)
    {
        InductionProof proof = theorem.Proof;
        (int first, int steps) = (proof.Invariant.Stages.FirstPasses, (int)(n + theorem.Offset));
        (Rational factor, Rational scale) = (At(proof.Factor), At(proof.Scale));
        List<CallMix>? state = [];
        for (int stage = 0; stage <= steps && state is not null; stage++)
        {
            whole.Model.Cancellation.ThrowIfCancellationRequested();
            (Inequality part, Witnesses witnesses) = stage == 0
                ? (theorem.Start, proof.AtStart)
                : (theorem.Step, proof.AfterStep);
            Func<SymbolicCall, CallMix>? meaning =
                Add(part, Rational.Pow(factor, steps - stage) / scale, stage == 0 ? 0 : first + stage - 1, state);
            state = meaning is null
                ? null
                : [.. proof.Invariant.Calls
                    .Zip(witnesses.Calls, (known, witness) => Mix(part.Run, known, witness, meaning))];
        }
        return state is not null && Add(theorem.Finish, 1 / scale, first + steps, state) is not null;
    }

    private CallMix Mix(SymbolicRun run, KnownCall known, Form witness, Func<SymbolicCall, CallMix> meaning)
    {
        List<SymbolicCall> calls = run
            .Ledger.Oracles.First(oracle => oracle.Name == known.Oracle)
            .Side(known.IsAdjoint);
        return new([
            .. from term in witness.Terms
               from part in meaning(calls.First(call => call.Label == term.Key.Left)).Parts
               select (At(term.Value) * part.Weight, part.Call)]);
    }

    /// <summary>
    /// Adds one use of an inequality, after this many passes. Returns what its calls stand for, or null if they do not
    /// line up.
    /// </summary>
    private Func<SymbolicCall, CallMix>? Add(Inequality part, Rational weight, int done, List<CallMix> state)
    {
        symbols[Symbol.K] = done;
        Func<SymbolicCall, CallMix>? meaning = LineUp(part.Run.Ledger, done, state);
        if (meaning is not null)
        {
            AddWeights(part, weight, done, meaning);
        }
        return meaning;
    }

    /// <summary>The phase of the whole run that a phase of a part stands for.</summary>
    private static int Real(int phase, int done) => phase is Ledger.Prologue or Ledger.Epilogue ? phase : done + phase;

    /// <summary>Matches the part's requests with those of the whole run, one by one.</summary>
    private Func<SymbolicCall, CallMix>? LineUp(Ledger ledger, int done, List<CallMix> state)
    {
        var meanings = new Dictionary<SymbolicCall, CallMix>(ReferenceEqualityComparer.Instance);
        foreach ((SymbolicCall call, CallMix mix) in ledger.StateCalls.Zip(state))
        {
            meanings[call] = mix;
        }
        CallMix Meaning(SymbolicCall call) => meanings.TryGetValue(call, out CallMix? known) ? known
            : meanings[call] = new([(1, new UnrolledCall { Label = call.IsSolution ? call.Label : null })]);

        var pairs = new List<(SymbolicCall Generic, SymbolicCall? Real)>();
        foreach (IGrouping<int, Request> phase in Request.In(ledger).GroupBy(request => request.Phase))
        {
            // The start may hold just the beginning of the epilogue.
            if (phase.Key != Ledger.Epilogue && phase.Count() != requests[Real(phase.Key, done)].Count())
            {
                return null;
            }
            pairs.AddRange(phase.Zip(requests[Real(phase.Key, done)]).Where(pair => pair.First.Call is not null)
                .Select(pair => (pair.First.Call!, pair.Second.Call)));
        }
        foreach ((SymbolicCall generic, _) in pairs.Where(pair => pair.Real is null))
        {
            meanings[generic] = new([]);
        }
        pairs.RemoveAll(pair => pair.Real is null);
        // A call that only the proof makes is the model's own if that is later made at the same point.
        IEnumerable<(SymbolicCall, SymbolicCall?)> twins =
            from pair in pairs
            from twin in pair.Generic.Oracle.Side(pair.Generic.IsAdjoint)
            where twin.X.Is(pair.Generic.X)
            select (twin, pair.Real);
        foreach ((SymbolicCall generic, SymbolicCall? real) in pairs.Concat(twins))
        {
            if (Meaning(generic).Parts is [(_, UnrolledCall only)])
            {
                only.Label ??= labels[real!];
            }
        }
        return Meaning;
    }

    private void AddWeights(Inequality part, Rational factor, int done, Func<SymbolicCall, CallMix> meaning)
    {
        foreach (WeightedCondition used in part.Conditions.Where(used => used.Condition.Name != "one"))
        {
            SymbolicCondition condition = used.Condition;
            CallMix[] calls = [.. condition.Calls.Select(meaning)];
            foreach ((int row, int column, Formula entry) in used.Entries)
            {
                Rational weight = factor * At(entry);
                if (condition.IsMatrix && calls.Length == 0)
                {
                    weights.AddEntry(RealName(part.Run.Ledger, condition, done), row, column, weight);
                }
                else if (condition.IsMatrix)
                {
                    weights.AddEntry(condition.Family, calls[row], calls[column], weight);
                }
                else if (calls.Length > 0)
                {
                    weights.Add(condition, calls, weight);
                }
                else
                {
                    weights.Add(RealName(part.Run.Ledger, condition, done), weight);
                }
            }
        }
    }

    /// <summary>A stated condition is the one at the same place in its phase of the whole run.</summary>
    private string RealName(Ledger ledger, SymbolicCondition condition, int done)
    {
        if (!ledger.Stated.Contains(condition))
        {
            return condition.Name;
        }
        int place = ledger.Stated.Where(other => other.Phase == condition.Phase)
            .TakeWhile(other => other.Name != condition.Name).Count();
        return stated[Real(condition.Phase, done)].ElementAtOrDefault(place)?.Name ?? condition.Name;
    }
}
