using PepLab.Modeling;

namespace PepLab.Analysis.Rates;

/// <summary>Looks for a small N at which the claim is false.</summary>
internal static class Counterexamples
{
    private const int MostVectors = 70;

    /// <summary>
    /// From the first of these on, a larger N is tried only while the worst case keeps up with the claim; from the
    /// second, only while it gains.
    /// </summary>
    private const int AlwaysTried = 4, TriedWhileLevel = 8;

    private const double Level = 1e-5;

    private static readonly CertifyOptions Solving = new() { TimeLimit = TimeSpan.FromSeconds(3) };

    private static readonly int[] Horizons = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64];

    /// <summary>N, and the free parameter, at which an exact instance beats the claim; or null.</summary>
    public static Dictionary<string, Rational>? Find(WorstCases cases)
    {
        foreach (IReadOnlyDictionary<string, Rational> free in cases.FreeValues)
        {
            double previous = 0;
            foreach (int horizon in Horizons)
            {
                CertifyResult? result = cases.Certify(cases.Horizon(horizon), free, MostVectors, Solving);
                if (result?.Claim == ClaimVerdict.Refuted)
                {
                    return WorstCases.Setting(cases.Horizon(horizon), free);
                }
                double ratio = result is { Upper: double upper, ClaimedBound: { Sign: > 0 } claim }
                    ? upper / claim.ToDouble()
                    : 0;
                if (result is { TimedOut: true } || (horizon >= AlwaysTried
                    && ratio <= previous * (horizon < TriedWhileLevel ? 1 - Level : 1 + Level)))
                {
                    break;
                }
                previous = ratio;
            }
        }
        return null;
    }
}
