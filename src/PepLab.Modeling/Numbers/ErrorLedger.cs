namespace PepLab.Modeling.Numbers;

/// <summary>Compares each stand-in that enters the problem with its true value, and keeps the largest error.</summary>
internal sealed class ErrorLedger(PepProblem problem, int ballBits)
{
    /// <summary>A stand-in must have this many correct bits, or the precision is raised.</summary>
    private const int CorrectBits = 60;

    /// <summary>
    /// A ball must have this many, so that the precision depends on the true errors and not on the radii.
    /// </summary>
    private const int SharpBits = 140;

    /// <summary>
    /// A condition multiplies or divides up to four entered numbers, as in μ²/(L − μ), so errors may add up.
    /// </summary>
    private const int CompoundBits = 3;

    /// <summary>
    /// Enough for the points of any problem that can be solved, while a text cannot fill the memory with them.
    /// </summary>
    private const long MaxRememberedWords = 10_000_000;

    private readonly Dictionary<RationalVector, Dictionary<object, Ball>?> points = [];
    private long remembered, span;
    private long worst = long.MinValue, worstVanishing = long.MinValue, widestVanishing = long.MinValue;

    /// <summary>
    /// A number that may be 0 has no relative error. Its error must be negligible beside the square of the ratio of
    /// 1 to the largest and smallest numbers of the problem.
    /// </summary>
    private long Negligible => -CorrectBits - 2 * span;

    /// <summary>Notes the size of a number that the problem uses.</summary>
    public void NoteSize(Rational number) => span = number.IsZero ? span : Math.Max(span, Math.Abs(Dyadic.Log(number)));

    public Rational Enter(Inexact number)
    {
        Record(Check(number.Truth.Ball, Ball.Of(number.StandIn, ballBits)));
        return number.StandIn;
    }

    public Rational EnterClaim(Inexact claim)
    {
        var standIn = Ball.Of(claim.StandIn, ballBits);
        Check(claim.Truth.Ball, standIn);
        Ball error = claim.Truth.Ball - standIn;
        problem.ClaimError += error.IsZero ? 0 : Dyadic.Scale(1, error.Above);
        return claim.StandIn;
    }

    public object Enter(InexactForm form)
    {
        object standIn = Balance.Restore(form.WithoutVanishing(), problem);
        Dictionary<object, Ball> entered = InexactForm.Coefficients(standIn, ballBits);
        foreach ((object key, Ball truth) in form.Truth)
        {
            Record(Check(truth, entered.GetValueOrDefault(key)));
        }
        if (standIn is Point point)
        {
            KeepApart(point, form.Truth);
        }
        return standIn;
    }

    /// <summary>
    /// Equal stand-ins share one call and cancel, so they must stand for equal points. An exact point has no truth.
    /// </summary>
    public void KeepApart(Point point, Dictionary<object, Ball>? truth)
    {
        if (!points.TryGetValue(point.Coordinates, out Dictionary<object, Ball>? earlier))
        {
            Remember(point, truth);
            return;
        }
        if (earlier == truth)
        {
            return;
        }
        var difference = new Dictionary<object, Ball>(earlier ?? InexactForm.Coefficients(point, ballBits));
        InexactForm.Add(difference, Ball.Of(-1, ballBits), truth ?? InexactForm.Coefficients(point, ballBits));
        if (!difference.Values.All(entry => entry.HoldsZero))
        {
            throw RoundingException.TooCoarse(Shortage.StandIns);
        }
    }

    /// <summary>Is called again when the run ends, since a later number may have widened the span.</summary>
    public void CheckVanishing()
    {
        if (worstVanishing > Negligible)
        {
            throw RoundingException.TooCoarse(widestVanishing > Negligible - 2 ? Shortage.Balls : Shortage.StandIns);
        }
    }

    public static void RequireSharp(Ball truth)
    {
        if (truth.Width > truth.Below - SharpBits)
        {
            throw RoundingException.TooCoarse(Shortage.Balls);
        }
    }

    /// <summary>The relative error is at most 2 to the power that is returned.</summary>
    private long Check(Ball truth, Ball standIn)
    {
        Ball error = truth - standIn;
        if (truth.HoldsZero)
        {
            (worstVanishing, widestVanishing) = (
                Math.Max(worstVanishing, error.Above),
                Math.Max(widestVanishing, truth.Above));
            CheckVanishing();
            return -SharpBits;
        }
        RequireSharp(truth);
        long relative = error.Above - truth.Below;
        problem.CorrectBits = Math.Min(problem.CorrectBits, -relative - CompoundBits);
        if (relative <= -CorrectBits)
        {
            return Math.Max(relative, -SharpBits);
        }
        Ball room = truth.Abs() with { Exponent = truth.Exponent - CorrectBits } - error.Abs();
        return room.Center > room.Radius ? -CorrectBits : throw RoundingException.TooCoarse(Shortage.StandIns);
    }

    private void Remember(Point point, Dictionary<object, Ball>? truth)
    {
        remembered +=
            Language.Size.Of(point).Words * point.Coordinates.Count + (truth?.Count ?? 0) * (long)ballBits / 32;
        if (remembered <= MaxRememberedWords)
        {
            points[point.Coordinates] = truth;
        }
    }

    private void Record(long relative)
    {
        if (relative > worst)
        {
            worst = relative;
            problem.RoundingError = Rational.Max(problem.RoundingError, Dyadic.Scale(1, worst + CompoundBits));
        }
    }
}
