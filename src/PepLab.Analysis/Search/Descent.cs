namespace PepLab.Analysis.Search;

/// <summary>
/// The two local methods. Each round proposes a step from the linearized dual, solves the true dual there, and keeps
/// the step only if the bound fell. Where the coefficients enter linearly and the multipliers are fixed, the
/// linearization is exact: that is Kim's method.
/// </summary>
/// <param name="evaluator">Solves the programs.</param>
/// <param name="onRound">Told of the current trial after each round.</param>
internal sealed class Descent(BoundEvaluator evaluator, Action<EvaluatedPoint> onRound)
{
    /// <summary>The pace of a descent is its gain over this many steps.</summary>
    private const int Window = 8;

    /// <summary>A step that gains this many times its promise was too short.</summary>
    private const double TimidRatio = 1.3;

    private readonly ParametricProgram parametric = evaluator.ParametricProgram;

    /// <summary>
    /// Kim's alternating minimization: (c, h) for fixed multipliers, then the multipliers for fixed h.
    /// </summary>
    public EvaluatedPoint Alternate(EvaluatedPoint current, double tolerance, int rounds) =>
        Run(current, tolerance, rounds, new(parametric, 4), movesMultipliers: false, double.PositiveInfinity);

    /// <summary>Moves the coefficients and the multipliers together.</summary>
    /// <param name="current">The start.</param>
    /// <param name="tolerance">The relative gain that is not worth going on for.</param>
    /// <param name="radius">The first limit on a step, relative to the coefficients' sizes.</param>
    /// <param name="rival">A value to beat; the descent gives up once its pace shows that it will not.</param>
    public EvaluatedPoint TrustRegion(EvaluatedPoint current, double tolerance, double radius, double rival) =>
        Run(current, tolerance, rounds: 500, new(parametric, radius), movesMultipliers: true, rival);

    /// <summary>
    /// A compass search, for a few coefficients. Under a condition such as |e|² ≤ 0 the best multiplier is infinite,
    /// and the linearized dual sees no step although there is one.
    /// </summary>
    public EvaluatedPoint Poll(EvaluatedPoint current, double tolerance)
    {
        var limits = new StepLimits(parametric, 0);
        for (double radius = 0.1, rounds = 0; radius > 1e-3 && rounds < 40; rounds++)
        {
            EvaluatedPoint from = current;
            foreach ((int k, int sign) in from.Point.SelectMany((_, k) => new[] { (k, 1), (k, -1) }))
            {
                var step = new double[from.Point.Length];
                step[k] = sign * radius * parametric.SizeAt(from.Point, k);
                if (Try(from, limits.Move(from.Point, step), from.Value) is EvaluatedPoint next
                    && next.Value < from.Value - tolerance * from.Magnitude - EvaluatedPoint.Floor)
                {
                    current = Extend(from, step, next, limits);
                    onRound(current);
                    break;
                }
            }
            radius /= ReferenceEquals(from, current) ? 8 : 1;
        }
        return current;
    }

    private EvaluatedPoint Run(
        EvaluatedPoint current, double tolerance, int rounds, StepLimits limits, bool movesMultipliers, double rival)
    {
        List<double> values = [current.Value];
        Slope[]? slopes = null;
        for (int round = 0; round < rounds && !limits.HasCollapsed; round++)
        {
            double[] from = current.Point;
            slopes ??= evaluator.SlopesAt(current);
            Proposal? proposal =
                evaluator.Propose(current, slopes, limits.Least(from), limits.Most(from), movesMultipliers);
            double promised = current.Value - proposal?.Value ?? double.NaN;
            if (promised <= Math.Max(
                tolerance / Window, evaluator.Accuracy) * current.Magnitude + EvaluatedPoint.Floor / 1000)
            {
                break;
            }
            double[]? point = proposal is null ? null : limits.Move(from, proposal.Step);
            EvaluatedPoint? next = point is null ? null : Try(current, point, current.Value - promised / 4);
            double ratio = (current.Value - next?.Value) / promised ?? -1;
            bool hasFailed = point is not null && next is null;
            bool metEdge = hasFailed && limits.LearnEdges(from, point!);
            if (!metEdge)
            {
                limits.Adapt(from, proposal?.Step, ratio);
            }
            if (ratio > 0)
            {
                bool wasTimid = movesMultipliers && ratio > TimidRatio;
                current = wasTimid ? Extend(current, proposal!.Step, next!, limits) : next!;
                slopes = null;
                values.Add(current.Value);
            }
            onRound(current);
            double pace = values.Count > Window ? values[^(Window + 1)] - current.Value : double.PositiveInfinity;
            if (pace <= tolerance * current.Magnitude || current.Value - 2 * pace > rival)
            {
                break;
            }
        }
        return current;
    }

    /// <summary>
    /// A tangent to a singular slack matrix leaves the cone, so the linearized dual can be far too timid. This doubles
    /// its step while that pays.
    /// </summary>
    private EvaluatedPoint Extend(EvaluatedPoint from, double[] step, EvaluatedPoint reached, StepLimits limits)
    {
        for (int factor = 2; factor <= 1024; factor *= 2)
        {
            if (Try(from, limits.Move(from.Point, step, factor), reached.Value) is not EvaluatedPoint further
                || further.Value >= reached.Value - EvaluatedPoint.Floor)
            {
                break;
            }
            reached = further;
        }
        return reached;
    }

    /// <summary>
    /// A step must not gain by moving the worst case beyond the cap, as a vanishing step size does with its ever longer
    /// answers.
    /// </summary>
    private EvaluatedPoint? Try(EvaluatedPoint from, double[] point, double enough)
    {
        while (true)
        {
            EvaluatedPoint? next = evaluator.Evaluate(point, enough, rounds: 2);
            if (next is null || next.Value >= from.Value || !next.LeansOnCap || from.LeansOnCap)
            {
                return next;
            }
            if (!evaluator.CanRaiseCap)
            {
                return null;
            }
            evaluator.RaiseCap();
        }
    }
}
