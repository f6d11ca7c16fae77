using PepLab.Modeling;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Rates;

/// <summary>
/// Tells the prologue's unknowns that matter in every pass, such as a solution, from those that only set the start.
/// </summary>
internal static class Anchors
{
    /// <summary>
    /// Those that a pass or the epilogue uses, those of the reference calls, and the answers and values at them.
    /// </summary>
    public static HashSet<string> Of(Induction induction)
    {
        HashSet<string> names = [Ledger.Least, .. induction.AfterStep.Values.Values.SelectMany(value => value.Names)];
        Ledger[] ledgers = [induction.StepRun.Ledger, induction.FinishRun.Ledger];
        SymbolicCall[] calls = [.. ledgers.SelectMany(ledger => ledger.AllCalls())];
        names.UnionWith(calls.Where(call => call.Phase != Ledger.Prologue).Concat(ReferenceCalls(induction))
            .SelectMany(call => call.X.Names.Concat(call.G.Names)));
        names.UnionWith(ledgers.SelectMany(ledger => ledger.Stated).Where(stated => stated.Phase != Ledger.Prologue)
            .SelectMany(stated => stated.Entry(0, 0).Names));
        for (int known = 0; known < names.Count;)
        {
            known = names.Count;
            names.UnionWith([.. calls.Where(call => IsReached(call, names))
                .SelectMany(call => call.X.Names.Concat(call.G.Names).Concat(call.F.Names))]);
        }
        names.RemoveWhere(name => !induction.StepRun.Ledger.IsOfPrologue(name));
        return names;
    }

    /// <summary>The calls of all oracles, and of their adjoints.</summary>
    public static IEnumerable<SymbolicCall> AllCalls(this Ledger ledger) =>
        ledger.Oracles.SelectMany(oracle => oracle.Calls.Concat(oracle.AdjointCalls));

    private static bool IsReached(SymbolicCall call, HashSet<string> names) =>
        call.X.Names.All(names.Contains) || (!call.G.IsZero && call.G.Names.All(names.Contains));

    /// <summary>
    /// The prologue's calls at points that the method does not start from, however these were declared. A point is a
    /// start if it is a combination of the first state, of the points of the first passes' calls, and of answers. A
    /// question to a linear oracle states nothing.
    /// </summary>
    private static IEnumerable<SymbolicCall> ReferenceCalls(Induction induction)
    {
        Ledger ledger = induction.StartRun.Ledger;
        SymbolicCall[] prologue = [.. ledger.AllCalls().Where(call => call.Phase == Ledger.Prologue)];
        List<Request> requests = Request.In(ledger);
        bool IsQuestion(SymbolicCall call) =>
            requests.Exists(request => request.IsQuestion && ReferenceEquals(request.Call, call));

        IEnumerable<Form> state = induction.Invariant.Points.Select(name => induction.AtStart.Values[name]);
        IEnumerable<Form> answers =
            prologue.Where(call => call.Origin == CallOrigin.Implicit || IsQuestion(call)).Select(call => call.G);
        IEnumerable<Form> asked = requests.Where(request => request.Phase is > Ledger.Prologue and < Ledger.Epilogue)
            .Select(request => request.Call?.X ?? Form.Zero);
        var starts = new FormSpan();
        foreach (Form point in state.Concat(asked).Concat(answers))
        {
            starts.Add("start", point.Where(term => ledger.IsOfPrologue(term.Left)));
        }
        return prologue.Where(call => call.IsSolution
            || (starts.Express(call.X) is null && !(call.Oracle.Class.IsLinear && IsQuestion(call))));
    }
}
