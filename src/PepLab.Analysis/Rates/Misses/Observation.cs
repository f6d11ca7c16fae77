using PepLab.Modeling;
using static System.FormattableString;

namespace PepLab.Analysis.Rates;

/// <summary>What the worst cases at a few N suggest.</summary>
/// <param name="Text">That, as a sentence which says how little it rests on.</param>
internal sealed record Observation(string Text)
{
    private const int Samples = 3;

    /// <summary>The size of the problems that are solved: for the first samples, and for further ones.</summary>
    private const int MostVectorsNeeded = 70, MostVectors = 50;

    /// <summary>Below this share of the first worst case, the solver's error shows in a value.</summary>
    private const double Negligible = 1e-6;

    private static readonly int[] Places = [1, 2, 4, 8, 16, 32];

    /// <summary>
    /// Problems of that size take a second or so. The limit only guards against one that does not end.
    /// </summary>
    private static readonly CertifyOptions Solving = new() { TimeLimit = TimeSpan.FromSeconds(15) };

    /// <summary>Null if the measure is unbounded.</summary>
    public Trend? Trend { get; init; }

    /// <summary>The largest N that was solved.</summary>
    public long LastN { get; init; }

    /// <summary>The result at that N.</summary>
    public required CertifyResult Last { get; init; }

    /// <summary>Null if too few worst cases were found.</summary>
    public static Observation? Of(WorstCases cases)
    {
        IReadOnlyDictionary<string, Rational> free = cases.FreeValues[0];
        var found = new List<(long N, CertifyResult Result)>();
        foreach (long n in Places.Select(cases.Horizon))
        {
            int mostVectors = found.Count < Samples ? MostVectorsNeeded : MostVectors;
            CertifyResult? result = cases.Certify(n, free, mostVectors, Solving);
            if (result is { Status: CertifyStatus.Unbounded })
            {
                return new($"The worst case is unbounded at {Where([n])}.") { LastN = n, Last = result };
            }
            if (result is not { Upper: double value, TimedOut: false }
                || (found.Count >= Samples && Math.Abs(value) < Negligible * Math.Abs(found[0].Result.Upper!.Value)))
            {
                break;
            }
            found.Add((n, result));
        }
        if (found.Count < Samples)
        {
            return null;
        }
        (double N, double Value)[] last =
            [.. found[^Samples..].Select(sample => ((double)sample.N, sample.Result.Upper!.Value))];
        var trend = Trend.Fit(last[0], last[1], last[2]);
        string values = string.Join(", ", last.Select(sample => Invariant($"{sample.Value:G4}")));
        string places = Where(found[^Samples..].Select(sample => sample.N));
        return new($"The worst case {trend.Text}. This is a fit, not a proof: it is {values} at {places}.")
        {
            Trend = trend,
            LastN = found[^1].N,
            Last = found[^1].Result,
        };

        string Where(IEnumerable<long> horizons) =>
            $"N = {string.Join(", ", horizons)}"
            + string.Concat(WorstCases.Setting(0, free).Where(entry => entry.Key != "N")
                .Select(entry => $", with {entry.Key} = {entry.Value}"));
    }
}
