using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Writing.Coq;

/// <summary>
/// The start, step or finish of an induction: a stretch of Coq's sequences, lined up with the checker's generic run.
/// </summary>
internal sealed class CoqPart(CoqRun run, InductionProof proof, SymbolicRun generic)
{
    /// <summary>What the invariant's names mean where the generic run takes them for granted.</summary>
    private Dictionary<string, CoqTerm> entered = [];

    public CoqRun Run => run;

    private CoqLedger Ledger => run.Ledger;

    private Invariant Invariant => proof.Invariant;

    public void RunPasses(Formula done, long count)
    {
        for (long pass = 0; pass < count; pass++)
        {
            run.RunPass(done + pass);
        }
    }

    /// <summary>Goes to the moment after this many passes, and returns the potential there.</summary>
    public CoqTerm Enter(Formula done, bool hidesEquations)
    {
        (int vectors, int[] calls) = (Ledger.Basis.Count, [.. Ledger.Oracles.Select(oracle => oracle.Calls.Count)]);
        (run.HidesEquations, Ledger.KeepsFacts) = (hidesEquations, false);
        RunPasses(done - 1, Math.Min(1, Invariant.Stages.FirstPasses));
        (run.HidesEquations, Ledger.KeepsFacts) = (false, true);
        entered = State(done, out List<(CoqOracle Oracle, CoqCall Call)> remembered);
        // From here on, the calls and vectors are those of the generic run, in its order.
        Ledger.Basis.RemoveRange(vectors, Ledger.Basis.Count - vectors);
        foreach ((CoqOracle oracle, int count) in Ledger.Oracles.Zip(calls))
        {
            oracle.Calls.RemoveRange(count, oracle.Calls.Count - count);
        }
        remembered.ForEach(entry => entry.Oracle.Calls.Add(entry.Call with { IsSolution = false }));
        return Potential(entered, done);
    }

    /// <summary>Makes the proof's own calls after this many passes, and returns the potential there.</summary>
    public CoqTerm Establish(Witnesses witnesses, Formula done)
    {
        foreach (Probe probe in witnesses.Probes)
        {
            CallAt(Oracle(probe.Oracle), Ledger.Numbers.Point(Translate(probe.X)));
        }
        return Potential(State(done, out _), done);
    }

    public List<string> Prove(Form slack, Combination combination)
    {
        var inequality = new CoqInequality(Ledger, generic.Region, slack);
        foreach ((string name, IReadOnlyList<Squares> blocks) in combination.Inequalities)
        {
            foreach (Square square in blocks.SelectMany(SumOfSquares.Of))
            {
                inequality.Take(name, square);
            }
        }
        foreach ((string name, Formula weight) in combination.Equalities)
        {
            inequality.Take(Ledger.Find(name), weight, 1);
        }
        foreach (Square square in combination.Slack.SelectMany(SumOfSquares.Of))
        {
            inequality.Take(square with { Point = Translate(square.Point) });
        }
        return [.. Ledger.Lines, .. inequality.Close()];
    }

    private static InputException Unmatched(string name) =>
        CoqScript.Refusal($"the proof's state holds {name}, which does not follow from the last pass alone.");

    /// <summary>The name, if the form is just that.</summary>
    private static string? Sole(Form form) =>
        form.Terms.Count == 1 && form.Terms.First() is var (term, weight) && weight.Is(1) && term != Term.One
            ? term.Left : null;

    private CoqOracle Oracle(string name) => Ledger.Oracles.First(oracle => oracle.Name == name);

    private Form Translate(Form point) =>
        Ledger.Numbers.Point(point, name => entered.GetValueOrDefault(name) ?? Vector(name)).Form;

    private CoqTerm Vector(string name)
    {
        int position = generic.Ledger.Vectors.Keys.Where(other => !entered.ContainsKey(other)).ToList().IndexOf(name);
        return Ledger.Basis.ElementAtOrDefault(position) ?? throw Unmatched(name);
    }

    /// <summary>
    /// The last call at x. Only an oracle with one answer can be asked where the recurrence does not ask it.
    /// </summary>
    private CoqCall CallAt(CoqOracle oracle, CoqTerm x)
    {
        if (!oracle.Class.IsSetValued)
        {
            Ledger.Answer(oracle, x);
        }
        return oracle.Calls.FindLast(call => call.X.Form.Is(x.Form))
            ?? throw CoqScript.Refusal(
                $"the proof needs an answer of {oracle.Name} at a point where the recurrence states none.");
    }

    /// <summary>What the invariant's names are in the sequences, after this many passes.</summary>
    private Dictionary<string, CoqTerm> State(Formula done, out List<(CoqOracle Oracle, CoqCall Call)> calls)
    {
        Dictionary<string, CoqTerm> state = [];
        List<(Form Stated, CoqTerm Actual)> equations = [];
        foreach (KnownVariable variable in Invariant.Variables.Where(variable => variable.Kind != ValueKind.Number))
        {
            bool isEntry = variable.Kind == ValueKind.Point && Ledger.Script.Sequences.Contains(variable.Cell.Name);
            Formula index = variable.Cell.Indices is [Formula only] ? only.Substitute(Symbol.K, done) : done;
            Match(variable.Value, isEntry
                ? run.Memory.Entry(variable.Cell.Name, index) : throw Unmatched(variable.Cell.Name));
        }
        calls = [];
        foreach (KnownCall known in Invariant.Calls)
        {
            (CoqOracle oracle, CoqTerm x) = (Oracle(known.Oracle), Point(known.X, state, done));
            CoqCall call = CallAt(oracle, x);
            calls.Add((oracle, call));
            Match(known.G, oracle.Class.IsSetValued ? call.G : Ledger.Answer(oracle, x));
            if (Sole(known.F) is string value)
            {
                state.TryAdd(value, Ledger.Value(oracle, x));
            }
        }
        return equations.Find(equation => !Point(equation.Stated, state, done).Form.Is(equation.Actual.Form))
            .Actual is CoqTerm other
            ? throw Unmatched(other.Text)
            : state;

        void Match(Form stated, CoqTerm actual)
        {
            if (Sole(stated) is string name && Invariant.Points.Contains(name))
            {
                state.TryAdd(name, actual);
            }
            equations.Add((stated, actual));
        }
    }

    private CoqTerm Point(Form form, Dictionary<string, CoqTerm> state, Formula done) => CoqTerm.Sum(
        form.Terms.Select(entry =>
            Times(entry.Value, done, state.GetValueOrDefault(entry.Key.Left) ?? Shared(entry.Key.Left))),
        CoqTerm.Origin);

    private CoqTerm Scalar(Form form, Dictionary<string, CoqTerm> state, Formula done) => CoqTerm.Sum(
        form.Terms.Select(entry =>
            Times(entry.Value, done, state.GetValueOrDefault(entry.Key.Left) ?? SharedValue(entry.Key.Left))),
        CoqTerm.Of(0));

    private CoqTerm Shared(string name) => Invariant.Points.Contains(name) ? throw Unmatched(name) : Vector(name);

    private CoqTerm SharedValue(string name)
    {
        IEnumerable<CoqTerm> values =
            from oracle in generic.Ledger.Oracles
            from call in oracle.Calls.Zip(Oracle(oracle.Name).Calls)
            where call.First.Phase == Proofs.Induction.Ledger.Prologue && Sole(call.First.F) == name
            select call.Second.F;
        return name == "" ? CoqTerm.Of(1)
            : name == Proofs.Induction.Ledger.Least ? CoqRun.Least
            : values.FirstOrDefault() ?? throw Unmatched(name);
    }

    /// <summary>
    /// The coefficient keeps the text that it has in k, so that Coq sees the potential's own definition in it.
    /// </summary>
    private CoqTerm Times(Formula coefficient, Formula done, CoqTerm term)
    {
        CoqTerm written = (Ledger.Numbers with { Counter = Ledger.Numbers.Index(done) }).Real(coefficient);
        return term.Weighted(written with { Form = Form.Constant(coefficient.Substitute(Symbol.K, done)) });
    }

    private CoqTerm Potential(Dictionary<string, CoqTerm> state, Formula done) => CoqTerm.Sum(
        proof.Potential.Select(term => Times(term.Coefficient, done, term.Right is null
            ? Scalar(term.Left, state, done)
            : Point(term.Left, state, done).Dot(Point(term.Right, state, done)))),
        CoqTerm.Of(0));
}
