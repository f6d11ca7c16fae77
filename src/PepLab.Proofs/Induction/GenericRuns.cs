using PepLab.Modeling;
using PepLab.Modeling.Language;
using static PepLab.Proofs.Induction.SymbolicValues;

namespace PepLab.Proofs.Induction;

/// <summary>
/// The three runs of an induction, and the check that a run ends in a state that meets the invariant.
/// </summary>
internal static class GenericRuns
{
    private const int MaxFirstPasses = 100, MaxLeastN = 1000;

    /// <summary>The prologue and the first passes.</summary>
    public static SymbolicRun Start(SymbolicModel model, Stages stages)
    {
        FlawException.Unless(
            stages is { LeastN: >= 1 and <= MaxLeastN, FirstPasses: >= 0 and <= MaxFirstPasses, LastPasses: 0 or 1 },
            "The least N, or the number of first or last passes, is out of range.");
        var run = SymbolicRun.Begin(model, stages.LeastN);
        FlawException.Unless(stages.LeastN + run.Loop.Extra >= stages.FirstPasses + stages.LastPasses,
            "For the least N, the loop has fewer passes than the start and the finish hold.");
        for (int done = 0; done < stages.FirstPasses; done++)
        {
            run.RunPass(done);
        }
        run.AnticipateAssumptions(stages.FirstPasses);
        return run;
    }

    /// <summary>The prologue, and then k passes of which nothing is known, for every k that a step follows.</summary>
    public static SymbolicRun BeforeStep(SymbolicModel model, Stages stages, Memory? memory = null)
    {
        var run = SymbolicRun.Begin(model, stages.LeastN, memory);
        var passes = new PassRange(Least: stages.FirstPasses, Gap: 1 + stages.LastPasses - run.Loop.Extra);
        run.SkipPasses(run.Region with { Passes = passes });
        return run;
    }

    /// <summary>Any state after k passes, and then a pass that the finish does not hold.</summary>
    public static (SymbolicRun Run, Moment Before) Step(SymbolicModel model, Invariant invariant)
    {
        SymbolicRun run = BeforeStep(model, invariant.Stages);
        Moment before = Enter(run, invariant, Formula.K);
        run.RunPass(Formula.K);
        return (run, before);
    }

    /// <summary>Any state before the last passes, and then those passes and the epilogue.</summary>
    public static (SymbolicRun Run, Moment Before) Finish(SymbolicModel model, Invariant invariant)
    {
        var run = SymbolicRun.Begin(model, invariant.Stages.LeastN);
        Formula done = Formula.N + run.Loop.Extra - invariant.Stages.LastPasses;
        run.SkipPasses(run.Region);
        Moment before = Enter(run, invariant, done);
        if (invariant.Stages.LastPasses == 1)
        {
            run.RunPass(done);
        }
        run.RunEpilogue();
        return (run, before);
    }

    /// <summary>Makes a call that the model does not.</summary>
    public static SymbolicCall Call(SymbolicRun run, Probe probe)
    {
        SymbolicOracle oracle = Find(run, probe.Oracle, probe.IsAdjoint);
        CheckOwn(run, probe.X, run.Ledger.Vectors, mayBeConstant: false);
        FlawException.Unless(AnswersEverywhere(oracle) || oracle.FirstAt(probe.X) is not null,
            $"The proof calls {oracle.Name} at a point where it may have no answer.");
        run.Ledger.Phase = Ledger.Probes;
        return run.Ledger.Call(oracle, probe.X, CallOrigin.Value, probe.IsAdjoint);
    }

    public static bool AnswersEverywhere(SymbolicOracle oracle) =>
        oracle.Class.ExtendsToFullDomain;

    /// <summary>Checks that the invariant holds at the end of the run, after this many passes.</summary>
    public static Moment Establish(SymbolicRun run, Invariant invariant, Witnesses witnesses, Formula done)
    {
        foreach (Probe probe in witnesses.Probes)
        {
            Call(run, probe);
        }
        bool namesState = witnesses.Values.Keys.ToHashSet().SetEquals(invariant.Points.Concat(invariant.Scalars));
        FlawException.Unless(namesState && witnesses.Calls.Count == invariant.Calls.Count,
            "The witnesses are not those of the invariant's points, scalars and calls.");
        foreach ((string name, Form value) in witnesses.Values)
        {
            bool isPoint = invariant.Points.Contains(name);
            CheckOwn(run, value, isPoint ? run.Ledger.Vectors : run.Ledger.Values, mayBeConstant: !isPoint,
                mayHaveProducts: !isPoint);
        }
        FlawException.Unless(run.Region.Admits(witnesses.Sequence) && run.Region.IsNonnegative(witnesses.Sequence - 1),
            "The sequence may fall below 1.");
        var moment = new Moment(run, invariant, done, witnesses.Sequence, witnesses.Values);
        foreach (KnownVariable variable in invariant.Variables)
        {
            object? actual = run.Memory.Read(moment.Of(variable.Cell));
            FlawException.Unless(
                AreEqual(run.Region, actual, Value(moment, variable)),
                $"{variable.Cell} is not as the invariant says.");
        }
        foreach ((KnownCall known, Form witness) in invariant.Calls.Zip(witnesses.Calls))
        {
            CheckCall(run, moment, known, witness);
        }
        return moment;
    }

    /// <summary>
    /// Checks that a form is made of the run's unknowns of one kind, and has a value throughout the region.
    /// </summary>
    public static void CheckOwn(
        SymbolicRun run, Form form, Dictionary<string, int> unknowns, bool mayBeConstant, bool mayHaveProducts = false)
    {
        foreach ((Term term, Formula coefficient) in form.Terms)
        {
            bool isKnown = term.IsProduct
                ? mayHaveProducts && run.Ledger.Vectors.ContainsKey(term.Left)
                    && run.Ledger.Vectors.ContainsKey(term.Right)
                : term == Term.One ? mayBeConstant : unknowns.ContainsKey(term.Left);
            FlawException.Unless(isKnown, $"The run has no unknown of the right kind named '{term.Left}'.");
            FlawException.Unless(run.Region.Admits(coefficient), "A coefficient of the certificate may have no value.");
        }
    }

    /// <summary>Takes the invariant for granted, with its points and scalars free.</summary>
    private static Moment Enter(SymbolicRun run, Invariant invariant, Formula done)
    {
        foreach ((string name, bool isPoint) in invariant.Points.Select(name => (name, true))
            .Concat(invariant.Scalars.Select(name => (name, false))))
        {
            FlawException.Unless(!run.Ledger.IsTaken(name), $"The invariant's name '{name}' is taken.");
            run.Ledger.New(isPoint ? ValueKind.Point : ValueKind.Scalar, name);
        }
        var moment = new Moment(
            run,
            invariant,
            done,
            invariant.HasSequence ? Region.Sequence : 1,
            new Dictionary<string, Form>());
        foreach (KnownVariable variable in invariant.Variables)
        {
            run.Memory.Learn(moment.Of(variable.Cell), Value(moment, variable));
        }
        foreach (KnownCall call in invariant.Calls)
        {
            SymbolicOracle oracle = Find(run, call.Oracle, call.IsAdjoint);
            run.Ledger.StateCalls.Add(
                run.Ledger.Record(oracle, moment.Point(call.X), moment.Point(call.G), CallOrigin.Answer, call.IsAdjoint,
                    moment.Scalar(call.F)));
        }
        return moment;
    }

    private static object Value(Moment moment, KnownVariable variable) => ValueOf(variable.Kind, variable.Kind switch
    {
        ValueKind.Point => moment.Point(variable.Value),
        ValueKind.Scalar => moment.Scalar(variable.Value),
        _ => Form.Constant(moment.Of(variable.Value[Term.One])),
    });

    /// <summary>
    /// A number may stand for a scalar expression, and 0 for a point: all that is done with the latter can be done with
    /// it.
    /// </summary>
    private static bool AreEqual(Region region, object? actual, object stated) => (actual, stated) switch
    {
        (Formula number, Formula other) => region.IsZero(number - other),
        (SymbolicPoint or Formula { IsZero: true }, SymbolicPoint point) => region.IsZero(AsPoint(actual) - point.Form),
        (SymbolicScalar or Formula, SymbolicScalar scalar) => region.IsZero(AsScalar(actual) - scalar.Form),
        _ => false,
    };

    private static void CheckCall(SymbolicRun run, Moment moment, KnownCall known, Form witness)
    {
        SymbolicOracle oracle = Find(run, known.Oracle, known.IsAdjoint);
        FlawException.Unless(oracle.Class.IsLinear || (witness.Terms.Count == 1 && witness.Terms.Values.First().Is(1)),
            $"Calls of {oracle.Name} cannot be combined, since it is not linear.");
        (Form x, Form g, Form f) = (moment.Point(known.X), moment.Point(known.G), moment.Scalar(known.F));
        foreach ((Term name, Formula weight) in witness.Terms)
        {
            SymbolicCall call = oracle.Side(known.IsAdjoint).Find(call => call.Label == name.Left)
                ?? throw new FlawException($"The run has no call {name.Left} of {oracle.Name}.");
            FlawException.Unless(run.Region.Admits(weight), "The weight of a call may have no value.");
            (x, g, f) = (x - weight * call.X, g - weight * call.G, f - weight * call.F);
        }
        FlawException.Unless(run.Region.IsZero(x) && run.Region.IsZero(g) && run.Region.IsZero(f),
            $"A call of {oracle.Name} is not as the invariant says.");
    }

    private static SymbolicOracle Find(SymbolicRun run, string name, bool isAdjoint) =>
        run.Ledger.Oracles.Find(oracle =>
            oracle.Name == name && (!isAdjoint || oracle.Class is { IsLinear: true, AdjointSign: null }))
        ?? throw new FlawException(
            $"The model has no {(isAdjoint ? "linear operator" : "function or operator")} named {name}.");
}
