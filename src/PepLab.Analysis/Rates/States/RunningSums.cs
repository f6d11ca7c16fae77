using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Rates;

/// <summary>Finds the total weight of a running sum, so that the state can hold its mean.</summary>
internal static class RunningSums
{
    /// <summary>
    /// The weight after k passes. It is what the epilogue would divide the sum by if the loop ended there, so it fits
    /// any tail of the iterates and any weights.
    /// </summary>
    /// <param name="sum">The variable.</param>
    /// <param name="change">What a pass adds to it.</param>
    /// <param name="end">The epilogue, run from a state in which the sum is free.</param>
    public static Formula Weight(LiveVariable sum, Form change, SymbolicRun end)
    {
        // The passes may do some of the dividing, as in s = s + x/N.
        Formula share = Formula.Reciprocal([.. Formula.CommonDenominator(change.Terms.Values)
            .Where(factor => factor.Base.Has(Symbol.N) && !factor.Base.Has(Symbol.K))]);
        if (sum.Kind != ValueKind.Point)
        {
            return share;
        }
        Formula? total = DivisorInCall(sum.Name, end.Ledger) ?? DivisorInDistance(sum.Name, end.Ledger);
        return share * (total is null ? Formula.K : (total / share).Substitute(Symbol.N, Formula.K - end.Loop.Extra));
    }

    /// <summary>The W of a call such as f(sum/W).</summary>
    private static Formula? DivisorInCall(string sum, Ledger ledger) =>
        ledger.Oracles.OrderBy(oracle => oracle.Class.IsLinear)
            .SelectMany(oracle => oracle.Calls.Concat(oracle.AdjointCalls))
            .Select(call => call.X[Term.Of(sum)])
            .FirstOrDefault(coefficient => !coefficient.IsZero)?.Inverse();

    /// <summary>
    /// The W of a measure such as ‖sum/W − xs‖², whose products with the sum have weights 1/W² and −2/W.
    /// </summary>
    private static Formula? DivisorInDistance(string sum, Ledger ledger)
    {
        Term square = Term.Product(sum, sum);
        IEnumerable<Formula> divisors =
            from stated in ledger.Stated
            let measure = stated.Entry(0, 0)
            where !measure[square].IsZero
            let mixed = measure.Where(term => term != square && (term.Left == sum || term.Right == sum))
            select mixed.Terms.Values.Aggregate(Formula.Zero, (all, next) => all + next) / (-2 * measure[square]);
        return divisors.FirstOrDefault(divisor => !divisor.IsZero);
    }
}
