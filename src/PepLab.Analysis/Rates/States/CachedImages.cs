using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Rates;

/// <summary>
/// A live variable that is a linear oracle's image of X, a combination of the live variables' names and the prologue's
/// vectors.
/// </summary>
internal sealed record CachedImage(string Oracle, bool IsAdjoint, Form X, LiveVariable Image);

/// <summary>
/// Guesses from the first passes which variables are images under a linear oracle, and shows it at the end of a run.
/// </summary>
internal static class CachedImages
{
    private const int SamplePasses = 3;

    public static IEnumerable<CachedImage> Guess(FirstPasses first, IEnumerable<LiveVariable> variables)
    {
        if (first.After(SamplePasses) is not SymbolicRun run)
        {
            yield break;
        }
        Dictionary<LiveVariable, Form> points =
            variables.Where(variable => variable is { Kind: ValueKind.Point, Known: null })
            .Where(variable => first.Read(variable.Cell, SamplePasses) is not null)
            .ToDictionary(variable => variable, variable => variable.Read(run, SamplePasses));
        var state = new FormSpan();
        foreach ((LiveVariable variable, Form value) in points)
        {
            state.Add(variable.Name, value);
        }
        foreach (string name in run.Ledger.Vectors.Keys.Where(run.Ledger.IsOfPrologue))
        {
            state.Add(name, Form.Of(name));
        }
        foreach (List<SymbolicCall> calls in run.Ledger.Oracles.Where(oracle => oracle.Class.IsLinear)
            .SelectMany(oracle => new[] { oracle.Calls, oracle.AdjointCalls }))
        {
            var images = new FormSpan();
            calls.ForEach(call => images.Add(call.Label, call.G));
            foreach ((LiveVariable variable, Form value) in points)
            {
                if (images.Express(value) is { IsZero: false } mix
                    && state.Express(mix.Replace(calls.ToDictionary(call => call.Label, call => call.X))) is Form x)
                {
                    yield return new(calls[0].Oracle.Name, calls[0].IsAdjoint, x, variable);
                }
            }
        }
    }

    /// <summary>The pair as one form, so that it is a combination of other pairs only if both its halves are.</summary>
    public static Form Pair(Form x, Form g) =>
        x + Form.From(g.Terms.Select(entry => (Term.Product(entry.Key.Left, "image"), entry.Value)));

    /// <summary>The pair as a combination of the calls' labels, or 0 if it is none.</summary>
    public static Form Witness(List<SymbolicCall> calls, Form x, Form g)
    {
        var span = new FormSpan();
        calls.ForEach(call => span.Add(call.Label, Pair(call.X, call.G)));
        return span.Express(Pair(x, g)) ?? Form.Zero;
    }
}
