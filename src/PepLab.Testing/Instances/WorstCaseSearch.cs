using PepLab.Analysis;
using PepLab.Modeling;
using PepLab.Testing.Models;

namespace PepLab.Testing.Instances;

/// <summary>A model's certificate, and its worst case as a real instance.</summary>
/// <param name="Result">What certifying the model gave.</param>
/// <param name="Scene">Null if there is no worst case, or its extension misses the model's assumptions.</param>
internal sealed record WorstCaseSearch(CertifyResult Result, Scene? Scene)
{
    /// <summary>
    /// Up to this order of the Gram matrix, the worst case is brought to a low dimension, in which a reader can follow
    /// it. That takes a dozen further solves with every condition, and the code does not need it.
    /// </summary>
    private const int LargestReducedOrder = 16;

    /// <summary>Up to this order, an instance with very long vectors is worth the solves that shorten them.</summary>
    private const int LargestShortenedOrder = 64;

    /// <summary>A worst case is only as accurate as the solver, and its extension can lose half the digits.</summary>
    public const double Shortfall = 1e-3;

    /// <summary>
    /// Whether the model's own method comes near the worst case, and more than rounding decides that.
    /// </summary>
    private bool IsSharp => (Result.WorstCase, Scene?.OwnRun.Measure()) is (WorstCase worst, Reading own)
        && Math.Abs(own.Value - worst.Value) + own.Noise <= Shortfall * Math.Abs(worst.Value);

    public static WorstCaseSearch Run(TestedModel model, CancellationToken cancellation, TimeSpan? timeLimit = null)
    {
        WorstCaseSearch Find(WorstCaseShape shape)
        {
            var options = new CertifyOptions { FindWorstCase = true, WorstCaseShape = shape, TimeLimit = timeLimit };
            CertifyResult result = Certifier.Certify(model.Problem, options, cancellation);
            return new(result, result.WorstCase is WorstCase worst ? WorstCases.Extend(model, worst) : null);
        }

        int order = model.Problem.BasisNames.Count;
        if (order <= LargestReducedOrder)
        {
            return Find(WorstCaseShape.LowDimension);
        }
        WorstCaseSearch quick = Find(WorstCaseShape.Any);
        bool isWorthShortening = quick.Result.WorstCase is not null && !quick.IsSharp && order <= LargestShortenedOrder;
        return isWorthShortening ? Find(WorstCaseShape.ShortVectors) : quick;
    }
}
