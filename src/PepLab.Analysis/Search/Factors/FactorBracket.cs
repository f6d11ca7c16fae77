using PepLab.Analysis.Rates;
using PepLab.Modeling;
using PepLab.Proofs.Induction;
using PepLab.Sdp;

namespace PepLab.Analysis.Search.Factors;

/// <summary>
/// The least factor that a potential proves for one choice of the coefficients, as an interval. Each test of a factor
/// is a semidefinite program, so the interval is narrowed only as far as a comparison needs.
/// </summary>
internal sealed class FactorBracket
{
    /// <summary>Factors are told apart down to this share of their distance from 1.</summary>
    private const double Resolution = 2e-5;

    /// <summary>A method that does not reach this factor has no linear rate.</summary>
    private const double Slowest = 1 - 1.0 / (1 << 16);

    /// <summary>The effort, in nominal seconds, after which a test counts as failed.</summary>
    private const double EffortPerTest = 1;

    private readonly Func<Rational, bool> holds;

    private FactorBracket(Rational[] values, Func<Rational, bool> holds) => (Values, this.holds) = (values, holds);

    public Rational[] Values { get; }

    /// <summary>No proof was found for this factor.</summary>
    public double Low { get; private set; }

    /// <summary>This factor has a proof, unless it is 1.</summary>
    public double High { get; private set; } = 1;

    private bool IsSettled => Low >= Slowest || High - Low <= Resolution * (1 - Low);

    /// <summary>For values at which the model has no meaning.</summary>
    public static FactorBracket Hopeless(Rational[] values) => new(values, _ => false) { Low = Slowest };

    /// <summary>It tests the largest of the usual states.</summary>
    /// <exception cref="InputException">The model is not of a form that is covered.</exception>
    public static FactorBracket Of(Rational[] values, PepModel model, CancellationToken cancellation)
    {
        var symbolic = new SymbolicModel(model.Source, new Dictionary<string, Rational>(), null, new([]), cancellation);
        var shape = new Shape(new InductionFinder(symbolic).Usual[^1], new(0, 0), IsRational: false);
        return new(values, factor =>
            new Attempt(shape, new(null, factor), new(cancellation))
                .Solve(SdpPrecision.Double, EffortPerTest) is not null);
    }

    /// <summary>Narrows both intervals until they part, or are too narrow to tell.</summary>
    public bool Beats(FactorBracket other)
    {
        while (Low < other.High && other.Low < High && !(IsSettled && other.IsSettled))
        {
            bool isMine = other.IsSettled || (!IsSettled && High - Low >= other.High - other.Low);
            (FactorBracket wider, FactorBracket narrower) = isMine ? (this, other) : (other, this);
            wider.Test(new[] { narrower.High, narrower.Low, Slowest }.FirstOrDefault(wider.Contains, wider.Middle()));
        }
        return High < other.High;
    }

    /// <summary>Narrows the interval until it is known whether this factor has a proof.</summary>
    public bool Reaches(double factor)
    {
        if (Contains(factor))
        {
            Test(factor);
        }
        return High <= factor;
    }

    public bool HasRate() => Reaches(Slowest);

    public void Settle()
    {
        while (HasRate() && !IsSettled)
        {
            Test(Middle());
        }
    }

    private bool Contains(double factor) => Low < factor && factor < High;

    private double Middle() => (Low + High) / 2;

    private void Test(double factor) =>
        (Low, High) = holds(Rational.FromDouble(factor)) ? (Low, factor) : (factor, High);
}
