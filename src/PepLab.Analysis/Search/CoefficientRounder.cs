using PepLab.Analysis.Algebra;
using PepLab.Modeling;

namespace PepLab.Analysis.Search;

/// <summary>
/// Turns the best point into short rationals. What it offers is only a guess until it has been certified.
/// </summary>
internal sealed class CoefficientRounder(ParametricProgram parametric, Explorer.Run best)
{
    /// <summary>The share of the bound that shorter numbers may cost.</summary>
    private const double Loss = 1e-5;

    private const int MostDigits = 10, HurriedDigits = 6;

    private readonly Invariances invariances = new(parametric, best.Found!.Point);

    /// <summary>
    /// The shortest rounding that costs next to nothing. An optimum can lie on the edge of the coefficients that have
    /// any bound, and then rounding can cross that edge. So there follow points with room in their slack matrix, and
    /// points on the way back to the start.
    /// </summary>
    public IEnumerable<Rational[]> Candidates(Func<double, EvaluatedPoint?> withMargin)
    {
        EvaluatedPoint found = best.Found!;
        yield return Shorten(found);
        foreach (double share in new[] { 1e-4, 1e-3 })
        {
            if (withMargin(share * found.Magnitude) is EvaluatedPoint roomy)
            {
                yield return Round(
                    roomy.Point, (int)Math.Clamp(Math.Ceiling(2 - Math.Log10(share * found.Magnitude)), 1, MostDigits));
            }
        }
        foreach (double share in new[] { 1e-4, 1e-2, 0.3 })
        {
            yield return Round(
                [.. found.Point.Zip(parametric.Start, (value, start) => value + share * (start - value))],
                    3 - (int)Math.Log10(share));
        }
    }

    /// <summary>The best point itself, to as many digits as it has.</summary>
    public Rational[] Closest() => Round(best.Found!.Point, MostDigits);

    private Rational[] Shorten(EvaluatedPoint found)
    {
        // The wider cap shows when a rounding has crossed the edge.
        BoundEvaluator evaluator = best.Evaluator.Fork(10 * best.Evaluator.Cap, margin: 0);
        double enough = found.Value + Loss * found.Magnitude + 10 * Math.Max(found.Penalty, 0);
        try
        {
            return Enumerable.Range(1, MostDigits - 1).Select(digits => Round(found.Point, digits))
                .FirstOrDefault(rounded => evaluator.Evaluate(
                    [.. rounded.Select(value => value.ToDouble())], enough, rounds: 2)?.Value <= enough)
                ?? Round(found.Point, MostDigits);
        }
        catch (OperationCanceledException)
        {
            return Round(found.Point, HurriedDigits);
        }
    }

    private Rational[] Round(double[] point, int digits)
    {
        double share = Math.Pow(10, -digits) / 2;
        Rational[] rounded =
            Clamp(point.Select((value, k) => Fractions.Readable(value, share * parametric.SizeAt(point, k))));
        return Clamp(invariances.Restore(rounded));
    }

    private Rational[] Clamp(IEnumerable<Rational> values) =>
        [.. parametric.Coefficients.Zip(values, (coefficient, value) => coefficient.Clamp(value))];
}
