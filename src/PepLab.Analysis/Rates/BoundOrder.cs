using PepLab.Modeling;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Rates;

/// <summary>Compares bounds at one large N. It only chooses between theorems, so floating point will do.</summary>
internal static class BoundOrder
{
    private const long Horizon = 1_000_000;

    /// <summary>Logarithms that differ by less count as equal.</summary>
    private const double LeastGain = 1e-14;

    /// <summary>Whether the first bound is lower somewhere, and higher nowhere, in the free parameters' range.</summary>
    public static bool IsBelow(InductionProof proof, InductionProof other, Induction induction)
    {
        Rational[] values = [new(1, 10), new(1, 2), new(9, 10)];
        double[] gains = [.. values.Select(Gain)];
        return gains.Max() > LeastGain && gains.Min() >= -LeastGain;

        double Gain(Rational share)
        {
            // Nesterov's sequence is near N/2.
            var symbols = new Dictionary<Symbol, Formula>
            {
                [Symbol.N] = Horizon,
                [Symbol.T] = Horizon / 2 + 1,
                [Symbol.S] = (long)Math.Sqrt(Horizon),
            };
            induction.Model.Free.Varying().ForEach(own => symbols[own.Symbol] = own.Range.At(share));
            double Log(Formula formula) =>
                Math.Log(LinearFactor.Near(formula.Substitute(symbols), induction.Model.Roots)!.Value.ToDouble());

            double LogPower(InductionProof own) =>
                (Horizon + RateChecker.Offset(induction.StartRun.Loop, own.Invariant.Stages)) * Log(own.Factor);

            return Log(other.Bound / proof.Bound) + (LogPower(other) - LogPower(proof));
        }
    }
}
