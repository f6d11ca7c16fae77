using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Rates;

/// <summary>A call that the proof makes after every pass.</summary>
/// <param name="Probe">Its point is written in the live variables, the prologue's vectors and earlier answers.</param>
/// <param name="Answer">The name by which a later probe refers to its answer, or null.</param>
internal sealed record PlannedProbe(Probe Probe, string? Answer);

/// <summary>A call at the end of a run, with its witness: a combination of the labels of the run's calls.</summary>
internal sealed record SeenCall(SymbolicOracle Oracle, bool IsAdjoint, Form X, Form G, Form F, Form Witness)
{
    public static SeenCall Of(SymbolicCall call) =>
        new(call.Oracle, call.IsAdjoint, call.X, call.G, call.F, Form.Of(call.Label));

    public string AnswerName(string place) => Oracle.AnswerName(place, IsAdjoint);
}

/// <summary>Chooses the calls that a proof makes beside the model's own, and makes them.</summary>
internal static class Probes
{
    /// <summary>
    /// The epilogue's explicit calls at points that the state determines, with N read as the passes so far.
    /// </summary>
    public static IEnumerable<PlannedProbe> OfMeasure(LiveVariables live)
    {
        SymbolicRun end = live.RunEpilogue();
        HashSet<string> known = [.. live.All.Select(variable => variable.Name)];
        IEnumerable<SymbolicCall> calls = Request.In(end.Ledger).Where(request => request.IsQuestion)
            .Select(request => request.Call).OfType<SymbolicCall>();
        foreach (SymbolicCall call in calls.Where(call => call.Phase == Ledger.Epilogue).DistinctBy(call => call.Name))
        {
            bool isDetermined = call.X.Names.All(name => known.Contains(name) || end.Ledger.IsOfPrologue(name));
            if (call.G.Terms.Count != 1 || !isDetermined || !GenericRuns.AnswersEverywhere(call.Oracle))
            {
                continue;
            }
            Form x = call.X.Map(coefficient => coefficient.Substitute(Symbol.N, Formula.K - end.Loop.Extra));
            if (x.Terms.Values.All(live.IsDefinedThroughout))
            {
                string answer = call.G.Names.First();
                known.Add(answer);
                yield return new(new(call.Oracle.Name, call.IsAdjoint, x), answer);
            }
        }
    }

    /// <summary>
    /// Each oracle at each point of its space that the next pass reads. A linear one is taken from the origin that the
    /// model uses for it, so it is asked at x − xs, or else at both x and xs.
    /// </summary>
    public static IEnumerable<PlannedProbe> AtLivePoints(LiveVariables live, bool isLinear)
    {
        SymbolicRun pass = live.RunPass(), end = live.RunEpilogue();
        SymbolicCall[] calls = [.. pass.Ledger.AllCalls()];
        LiveVariable[] points = [.. live.All.Where(variable => variable is { Kind: ValueKind.Point, Known: null })];
        Func<string, string> space = Spaces(points, pass, end);
        HashSet<string> read = [.. calls.SelectMany(call => call.X.Names.Concat(call.G.Names))];
        string[] fixedPoints =
        [
            .. calls.Concat(end.Ledger.AllCalls()).Where(call => !call.Oracle.Class.IsLinear)
                .SelectMany(call => call.X.Names).Distinct().Where(live.IsReference),
        ];
        IEnumerable<SymbolicCall> examples = calls
            .Where(call => call.Phase != Ledger.Prologue && !call.X.IsZero && call.Oracle.Class.IsLinear == isLinear)
            .Where(call => GenericRuns.AnswersEverywhere(call.Oracle))
            .DistinctBy(call => (call.Oracle, call.IsAdjoint));
        foreach (SymbolicCall call in examples)
        {
            bool IsInSpace(string name) => space(name) == space(call.X.Names.First());

            Form origin = isLinear ? Origin(call.X, live) : Form.Zero;
            IEnumerable<Form> places = points.Select(point => point.Name).Where(read.Contains).Where(IsInSpace)
                .Where(name => !live.IsAnswer(name))
                .Select(name => Form.Of(name) - origin)
                .Concat(isLinear && origin.IsZero ? fixedPoints.Where(IsInSpace).Select(Form.Of) : []);
            foreach (Form place in places)
            {
                yield return new(new(call.Oracle.Name, call.IsAdjoint, place), Answer: null);
            }
        }
    }

    /// <summary>
    /// Makes the probe. A linear oracle's answer is a combination of its earlier ones where it can be: a new call would
    /// be tied to them only by an inequality, which no finite multiplier makes exact.
    /// </summary>
    public static (SeenCall Call, bool IsMade) Make(SymbolicRun run, Probe probe)
    {
        SymbolicOracle oracle = run.Ledger.Oracles.First(oracle => oracle.Name == probe.Oracle);
        if (oracle.Class.IsLinear && oracle.FirstAt(probe.X, probe.IsAdjoint) is null)
        {
            List<SymbolicCall> calls = oracle.Side(probe.IsAdjoint);
            var asked = new FormSpan();
            calls.ForEach(call => asked.Add(call.Label, call.X));
            if (asked.Express(probe.X) is Form mix && mix.Terms.Values.All(run.Region.Admits))
            {
                Form answer = mix.Replace(calls.ToDictionary(call => call.Label, call => call.G));
                return (new(oracle, probe.IsAdjoint, probe.X, answer, Form.Zero, mix), false);
            }
        }
        return (SeenCall.Of(GenericRuns.Call(run, probe)), true);
    }

    /// <summary>The xs of a call at x − xs, or 0 if the point has no reference point in it.</summary>
    private static Form Origin(Form point, LiveVariables live)
    {
        Form shift = point.Where(term => live.IsReference(term.Left));
        Formula weight = shift.Terms.Values.Aggregate(Formula.Zero, (sum, next) => sum + next);
        return weight.IsZero ? Form.Zero : weight.Inverse() * shift;
    }

    /// <summary>A label for each vector's space. Only a linear operator maps one space to another.</summary>
    private static Func<string, string> Spaces(LiveVariable[] points, SymbolicRun pass, SymbolicRun end)
    {
        IEnumerable<IEnumerable<string>> Ties(SymbolicCall call) =>
            call.Oracle.Class is Linear ? [call.X.Names, call.G.Names] : [call.X.Names.Concat(call.G.Names)];

        IEnumerable<IEnumerable<string>> updates =
            points.Select(point => point.Read(pass, Formula.K + 1).Names.Append(point.Name));
        // Both runs number their answers from 1, so only the names that they share can be tied.
        IEnumerable<IEnumerable<string>> measured = end.Ledger.AllCalls()
            .Where(call => call.Oracle.Class is not Linear)
            .Select(call => call.X.Names.Where(end.Ledger.IsOfPrologue).Append(call.Oracle.Name));
        IEnumerable<IEnumerable<string>> domains = pass.Ledger.AllCalls()
            .Select(call => call.X.Names.Append(call.Oracle.Name + (call.IsAdjoint ? "'" : "")));
        return Dependence.Groups([.. pass.Ledger.AllCalls().SelectMany(Ties), .. updates, .. measured, .. domains]);
    }
}
