using PepLab.Modeling;

namespace PepLab.Analysis.Rates;

/// <summary>Certifies a model at small N, each time at most once.</summary>
internal sealed class WorstCases(PepModel model, RateOptions options, long leastN, CancellationToken cancellation)
{
    private readonly Dictionary<(long N, Rational? Free), CertifyResult> known = [];

    /// <summary>The values at which the free parameter is tried, or just null if there is none.</summary>
    public IReadOnlyList<Rational?> FreeValues { get; } = options.Free is (_, Rational low, Rational high)
        ? [.. new[] { high, low, (low + high) / 2 }.Distinct()]
        : [null];

    /// <summary>The N that is this far in those which the model allows, counting from 1.</summary>
    public long Horizon(int place) => leastN - 1 + place;

    /// <summary>N, and the free parameter if there is one.</summary>
    public Dictionary<string, Rational> Setting(long n, Rational? free) =>
        free is Rational value ? new() { [options.Free!.Name] = value, ["N"] = n } : new() { ["N"] = n };

    /// <summary>Null if the model does not allow these parameters.</summary>
    public PepProblem? Build(long n, Rational? free)
    {
        try
        {
            return model.Build(options.Parameters.Concat(Setting(n, free)).ToDictionary());
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>Null if the model does not allow these parameters, or has more vectors than this.</summary>
    public CertifyResult? Certify(long n, Rational? free, int mostVectors, CertifyOptions how)
    {
        if (Build(n, free) is not PepProblem problem || problem.BasisNames.Count > mostVectors)
        {
            return null;
        }
        if (known.TryGetValue((n, free), out CertifyResult? earlier) && !earlier.TimedOut)
        {
            return earlier;
        }
        try
        {
            return known[(n, free)] = Certifier.Certify(problem, how, cancellation);
        }
        catch (InputException)
        {
            // The problem is over a limit.
            return null;
        }
    }
}
