using PepLab.Modeling;
using PepLab.Proofs.Induction;
using Values = System.Collections.Generic.IReadOnlyDictionary<string, PepLab.Modeling.Rational>;

namespace PepLab.Analysis.Rates;

/// <summary>Certifies a model at small N, each time at most once.</summary>
internal sealed class WorstCases(PepModel model, SymbolicModel searched, long leastN, CancellationToken cancellation)
{
    private readonly Dictionary<(long N, Values Free), CertifyResult> known = [];

    /// <summary>The values at which the free parameters are tried: towards both ends of their range, and inside.</summary>
    public IReadOnlyList<Values> FreeValues { get; } =
    [
        .. new[] { searched.Free.Sample(isHigh: true), searched.Free.Sample(isHigh: false), Middle(searched.Free) }
            .DistinctBy(values => string.Join(',', values.Values)),
    ];

    /// <summary>The N that is this far in those which the model allows, counting from 1.</summary>
    public long Horizon(int place) => leastN - 1 + place;

    /// <summary>N, and the free parameters.</summary>
    public static Dictionary<string, Rational> Setting(long n, Values free) => new(free) { ["N"] = n };

    /// <summary>Null if the model does not allow these parameters.</summary>
    public PepProblem? Build(long n, Values free)
    {
        try
        {
            return model.Build(searched.Parameters.Concat(Setting(n, free)).ToDictionary());
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>Null if the model does not allow these parameters, or has more vectors than this.</summary>
    public CertifyResult? Certify(long n, Values free, int mostVectors, CertifyOptions how)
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

    private static Dictionary<string, Rational> Middle(Coordinates free) =>
        free.Parameters(range => range.At(new(1, 2))).ToDictionary(value => value.Key, value => value.Value.Constant!.Value);
}
