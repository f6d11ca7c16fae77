using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Rates;

/// <summary>One term of the potential at the start, before and after the step, and at the finish.</summary>
internal sealed record FeatureValues(Form First, Form Before, Form After, Form Last);

/// <summary>An invariant that holds, its three runs, and the terms that a potential over it may have.</summary>
internal sealed class Induction
{
    private readonly Lazy<Parts> parts;

    /// <exception cref="InputException">A run is not covered, or the invariant does not hold.</exception>
    public Induction(SymbolicModel model, StateDesign design)
    {
        (Model, Invariant) = (model, design.Invariant);
        StartRun = GenericRuns.Start(model, Stages);
        (StepRun, Before) = GenericRuns.Step(model, Invariant);
        (FinishRun, Last) = GenericRuns.Finish(model, Invariant);
        (AtStart, AfterStep) = (design.Witness(StartRun, Stages.FirstPasses), design.Witness(StepRun, Formula.K + 1));
        First = GenericRuns.Establish(StartRun, Invariant, AtStart, Stages.FirstPasses);
        After = GenericRuns.Establish(StepRun, Invariant, AfterStep, Formula.K + 1);
        parts = new(FindParts);
    }

    public SymbolicModel Model { get; }

    public Invariant Invariant { get; }

    public Stages Stages => Invariant.Stages;

    public SymbolicRun StartRun { get; }

    public SymbolicRun StepRun { get; }

    public SymbolicRun FinishRun { get; }

    public Witnesses AtStart { get; }

    public Witnesses AfterStep { get; }

    public Moment First { get; }

    public Moment Before { get; }

    public Moment After { get; }

    public Moment Last { get; }

    public long Offset => RateChecker.Offset(StartRun.Loop, Stages);

    /// <summary>The terms that the potential may have, each with the coefficient 1.</summary>
    public IReadOnlyList<PotentialTerm> Features => parts.Value.Features;

    public Obligation Start => parts.Value.Start;

    public Obligation Step => parts.Value.Step;

    public Obligation Finish => parts.Value.Finish;

    /// <summary>The whole runs for the N that are allowed, but too small for the induction.</summary>
    public IReadOnlyDictionary<long, Obligation> Small => parts.Value.Small;

    /// <summary>The least N that the require lines allow.</summary>
    public long LeastAllowed => Small.Keys.Append(Stages.LeastN).Min();

    public IReadOnlyList<FeatureValues> Values => parts.Value.Values;

    /// <summary>
    /// 1 over the factors in k that the last pass divided by, which the potential may need as denominators.
    /// </summary>
    public Formula PassReciprocal =>
        Formula.CommonDenominator(AfterStep.Values.Values.SelectMany(value => value.Terms.Values))
            .Select(factor => ((Formula)factor.Base).Substitute(Symbol.K, Formula.K - 1))
            .Where(factor => factor.Has(Symbol.K) && StepRun.Region.IsNonzero(factor))
            .Aggregate(Formula.One, (product, factor) => product / factor);

    /// <summary>Whether a pass has conditions with constant terms, such as a bound on the gradient.</summary>
    public bool HasConstants => Features.Any(feature => feature.Left.Terms.ContainsKey(Term.One));

    /// <summary>
    /// Whether a norm is maximized. It is bounded by ‖v‖ ≤ (c·‖v‖² + 1/c)/2, so the potential needs a constant term,
    /// and twice the degree of the bound.
    /// </summary>
    public bool MeasuresNorm => StepRun.Ledger.Problem.MeasuresNorm || FinishRun.Ledger.Problem.MeasuresNorm;

    /// <summary>
    /// Whether the feature has a point that only the answer of an oracle that is not linear has brought into the state.
    /// </summary>
    public bool HasAnswer(PotentialTerm feature) =>
        StepRun.Ledger.StateCalls.Where(call => !call.Oracle.Class.IsLinear).SelectMany(call => call.G.Names)
            .Intersect(Invariant.Points)
            .Except(Invariant.Variables.SelectMany(variable => variable.Value.Names))
            .Intersect(feature.Left.Names.Concat(feature.Right?.Names ?? [])).Any();

    private Parts FindParts()
    {
        HashSet<string> anchors = Anchors.Of(this);
        List<Usable> step = Usable.In(
            StepRun,
            name => anchors.Contains(name) || !StepRun.Ledger.IsOfPrologue(name),
            withPrologue: false);
        List<Usable> finish = Usable
            .In(FinishRun, name => anchors.Contains(name) || !FinishRun.Ledger.IsOfPrologue(name), withPrologue: false);
        List<PotentialTerm> features =
            FindFeatures([.. step.Concat(finish).SelectMany(condition => condition.Entries.Values)], anchors);
        List<FeatureValues> values =
            [.. features.Select(feature =>
                new FeatureValues(First.Of(feature), Before.Of(feature), After.Of(feature), Last.Of(feature)))];
        var small = new Dictionary<long, Obligation>();
        for (long n = 1; n < Stages.LeastN; n++)
        {
            if (SymbolicRun.Whole(StartRun, Model, n) is SymbolicRun run)
            {
                small[n] = new(run, Usable.In(run, _ => true, withPrologue: true), []);
            }
        }
        return new(
            features,
            values,
            new(StartRun, Usable.In(StartRun, _ => true, withPrologue: true), values.Select(value => value.First)),
            new(StepRun, step, values.SelectMany(value => new[] { value.Before, value.After })),
            new(FinishRun, finish, values.Select(value => value.Last)),
            small);
    }

    /// <summary>
    /// Products of the state's points, and its scalars, as far as the conditions or a later state can see them.
    /// </summary>
    private List<PotentialTerm> FindFeatures(List<Form> conditions, HashSet<string> anchors)
    {
        bool isMeasuredEarly = StartRun.Ledger.Stated.Concat(StepRun.Ledger.Stated)
            .Any(stated => stated.Entry(0, 0).Names.Contains(Ledger.Least));
        List<string> own = [.. Invariant.Points, .. Invariant.Scalars,
            .. anchors.Where(name => name != Ledger.Least || isMeasuredEarly)];
        List<Form> changes = [.. AfterStep.Values.Select(next => next.Value - Form.Of(next.Key))];
        List<Form> rows = [.. conditions.Concat(changes).SelectMany(Dependence.Rows), Form.Of(Ledger.Least)];
        List<string> names = [.. rows.SelectMany(row => row.Names).Distinct().Except(own), .. own];
        Form[] seen =
        [
            .. Dependence.Basis(rows, names).Where(member => own.Contains(member.Pivot)).Select(member => member.Form),
        ];
        Form[] points = [.. seen.Where(form => form.Names.All(StepRun.Ledger.Vectors.ContainsKey))];
        Func<string, string> space = Dependence.Groups(Dependence.Products(conditions.Concat(changes))
            .Concat(points.Select(point => point.Names))
            .Concat(Invariant.Points.Select(name => AfterStep.Values[name].Names.Append(name))));
        bool hasConstant = MeasuresNorm
            || conditions.Any(condition => condition.Terms.ContainsKey(Term.One) && condition.Terms.Count > 1);
        IEnumerable<Form> constant = hasConstant ? [Form.Constant(1)] : [];
        return
        [
            .. seen.Except(points).Concat(constant).Select(scalar => new PotentialTerm(1, scalar, null)),
            .. from left in points.Index()
               from right in points.Skip(left.Index)
               where space(left.Item.Names.First()) == space(right.Names.First())
               select new PotentialTerm(1, left.Item, right),
        ];
    }

    private sealed record Parts(
        List<PotentialTerm> Features, List<FeatureValues> Values,
        Obligation Start, Obligation Step, Obligation Finish, Dictionary<long, Obligation> Small);
}
