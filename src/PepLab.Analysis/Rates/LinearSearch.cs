using PepLab.Analysis.Algebra;
using PepLab.Modeling;
using PepLab.Proofs.Induction;
using PepLab.Sdp;

namespace PepLab.Analysis.Rates;

/// <summary>
/// Looks for the factor of a linear rate by bisection, and for a constant that makes the bound useful.
/// </summary>
internal sealed class LinearSearch(SymbolicModel model, InductionFinder inductions, Attempts attempts)
{
    /// <summary>Bounds are compared at the N where the power of the least factor has fallen to this.</summary>
    private const double ComparedDecay = 1e-4;

    /// <summary>The least factor is kept unless its bound there is this many times that of a larger factor.</summary>
    private const double TolerableLoss = 2;

    /// <summary>The effort that may go into one step of backing off.</summary>
    private const double BackingEffort = 1;

    /// <summary>The shares of the least factor's logarithm that are given up, in turn.</summary>
    private static readonly double[] Concessions = [1.0 / 32, 1.0 / 16, 1.0 / 8, 1.0 / 4, 1.0 / 2];

    /// <summary>A factor is found to this share of its distance from 1: without a claim, and below a claim's.</summary>
    private static readonly Rational FactorAccuracy = new(1, 10_000), LoweredAccuracy = new(1, 100);

    /// <summary>
    /// Bisection goes on to this share of that accuracy, to see whether the least factor is a simple fraction.
    /// </summary>
    private static readonly Rational Lookahead = new(1, 300);

    private static readonly Rational SlowestFactor = new(99_999, 100_000), LeastGain = new(999, 1000);

    /// <summary>About the chance that an interval holds so simple a fraction by accident.</summary>
    private static readonly Rational Coincidence = new(1, 10);

    /// <summary>The theorem with the least factor, or with a larger one that has a far smaller constant.</summary>
    public RateTheorem? Find(bool mayBackOff, double limit)
    {
        if (LeastFactor(limit) is not (Shape shape, Rational factor))
        {
            return null;
        }
        Draft? least = attempts.Find(shape, new(null, factor), SdpPrecision.Double, double.PositiveInfinity);
        return attempts.Check(mayBackOff ? BackOff(shape, factor, least) : least);
    }

    /// <summary>A linear claim may hold with a smaller factor too, from the same first value. Null if not.</summary>
    public RateTheorem? LowerClaim(Shape shape, Goal goal, double limit)
    {
        if (LinearFactor.Near(goal.Factor, model.Roots) is not Rational claimed || claimed == 1)
        {
            return null;
        }
        Shape constant = shape with { Degree = shape.Degree with { Main = -Growth.Of(goal.Bound!).Main } };
        Rational first = Fractions.Simplest(LeastGain * LeastGain * claimed, LeastGain * claimed);
        if (!Holds(first))
        {
            return null;
        }
        Goal lowest = ClaimGoal.Of(shape.Induction, Bisect(first, LoweredAccuracy, Holds, limit).Factor)!;
        RateTheorem? lowered = attempts.Prove(constant, lowest, SdpPrecision.Double, double.PositiveInfinity);
        return lowered is { ProvesClaim: true } ? lowered : null;

        bool Holds(Rational factor) => attempts.IsFeasible(constant, ClaimGoal.Of(shape.Induction, factor)!, limit);
    }

    private (Shape Shape, Rational Factor)? LeastFactor(double limit)
    {
        (Shape Shape, Bisection Found)? best = null;
        foreach (Shape shape in inductions.Usual.Concat(inductions.Probing()).Select(ShapeOf))
        {
            Rational high = best?.Found.Factor is Rational reached
                ? reached - 2 * FactorAccuracy * (1 - reached)
                : SlowestFactor;
            if (high.Sign > 0 && Holds(shape, high))
            {
                best = (shape, Bisect(high, FactorAccuracy, factor => Holds(shape, factor), limit));
            }
        }
        if (best?.Found.Unattained is Rational infimum)
        {
            Shape? attaining = inductions.Usual.Concat(inductions.WithLastPass()).Select(ShapeOf)
                .FirstOrDefault(shape => shape != best.Value.Shape && Holds(shape, infimum));
            best = attaining is null ? best : (attaining, new(infimum, null));
        }
        return best is (Shape chosen, Bisection found) ? (chosen, found.Factor) : null;

        bool Holds(Shape shape, Rational factor) => attempts.IsFeasible(shape, new(null, factor), limit);
    }

    private Shape ShapeOf(Induction induction) =>
        new(induction, new(0, model.Free.Varying() is [] ? 0 : 2), IsRational: false);

    /// <summary>Lowers a factor that holds. Each trial is the simplest fraction near the middle.</summary>
    private Bisection Bisect(Rational high, Rational accuracy, Func<Rational, bool> holds, double limit)
    {
        (Rational low, Rational first) = (0, high);
        while (high - low > Lookahead * accuracy * (1 - low) && attempts.Effort.Spent < limit)
        {
            Rational middle = Fractions.Simplest((2 * low + high) / 3, (low + 2 * high) / 3);
            (low, high) = holds(middle) ? (low, middle) : (middle, high);
        }
        Rational simplest = Fractions.Simplest(low, high);
        if (StandsOut(simplest, high - low) && holds(simplest))
        {
            return new(simplest, null);
        }
        // Proofs give out a little above a least factor that is not attained, where their numbers explode.
        Rational room = accuracy * (1 - high), below = Fractions.Simplest(low - room, high);
        Rational roomy = Fractions.Simplest(high, Rational.Min(first, high + room));
        return new(holds(roomy) ? roomy : high, StandsOut(below, room) ? below : null);
    }

    private static bool StandsOut(Rational fraction, Rational width) =>
        fraction.Sign > 0 && fraction.Denominator * fraction.Denominator * width < Coincidence;

    /// <summary>
    /// Raises the factor for as long as that lowers the bound at one N. Only ratios of bounds decide, so the model's
    /// scale does not.
    /// </summary>
    private Draft? BackOff(Shape shape, Rational factor, Draft? least)
    {
        double rate = Math.Log(factor.ToDouble());
        double horizon = Math.Max(shape.Induction.Stages.LeastN, Math.Log(ComparedDecay) / rate);
        Draft? best = least;
        foreach (double share in Concessions)
        {
            Goal goal = new(null, Fractions.Simplest(Conceding(0.9 * share), Conceding(1.1 * share)));
            Draft? next = attempts.Find(shape, goal, SdpPrecision.Double, attempts.Effort.Spent + BackingEffort);
            if (LogBound(next) > LogBound(best))
            {
                break;
            }
            best = next;
        }
        return LogBound(least) <= LogBound(best) + Math.Log(TolerableLoss) ? least : best;

        Rational Conceding(double share) => Rational.FromDouble(Math.Exp((1 - share) * rate));

        double LogBound(Draft? draft) =>
            draft?.Proof is { Bound.Constant: Rational bound, Factor.Constant: Rational own }
                ? Math.Log(bound.ToDouble()) + (horizon + shape.Induction.Offset) * Math.Log(own.ToDouble())
                : double.PositiveInfinity;
    }

    /// <param name="Factor">The least factor for which a proof was found.</param>
    /// <param name="Unattained">A simple fraction just below it, which seems to be the infimum; or null.</param>
    private sealed record Bisection(Rational Factor, Rational? Unattained);
}
