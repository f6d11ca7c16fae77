using PepLab.Analysis.Formulation;

namespace PepLab.Analysis.Members;

/// <summary>
/// The worst run on simple members that was found, which proves nothing yet. It is doubtful where it breaks a class's
/// condition in floating point, as it also does when all its arguments cancel to rounding.
/// </summary>
internal sealed record SimpleRun(
    RunPlan Plan, PlaneRun Runner, MemberChoice Choice, RunOutcome Outcome, bool IsDoubtful);

/// <summary>
/// Looks for a bad instance among Huber functions, quadratics, multiples of |x| and plane rotations, one oracle's size
/// at a time. An optimal method's relaxed instances never become feasible, so only this shows that a working set is
/// enough.
/// </summary>
internal sealed class SimpleInstances
{
    private const int MaxOracles = 6, MaxTriedStarts = 4, GridPoints = 65, Peaks = 3;

    /// <summary>The golden-section search ends on an interval of this many grid steps.</summary>
    private const double Resolution = 1e-11;

    /// <summary>
    /// A smooth peak is level long before that: so many probes in a row differ by this share at most.
    /// </summary>
    private const double LevelShare = 1e-13, LevelProbes = 3;

    private const double GoldenShare = 0.381966;

    /// <summary>
    /// A rotation needs a second dimension, so it has to gain more than rounding: this share of the measure.
    /// </summary>
    private const double LeastGainOfRotation = 1e-10;

    /// <summary>Sizes around the oracle's unit, and sizes for assumptions that none of those meets.</summary>
    private static readonly Grid Near = new(LowestPower: -5, PowerStep: 0.125),
        Far = new(LowestPower: -24, PowerStep: 0.75);

    private readonly RunPlan plan;
    private readonly PlaneRun runner;
    private readonly double[] basisSizes;
    private readonly double length;
    private MemberChoice best;
    private double bestMeasure;

    private SimpleInstances(RunPlan plan, double[] basisSizes)
    {
        (this.plan, runner, this.basisSizes) = (plan, new(plan), basisSizes);
        // A power of two keeps the exact run short.
        length = plan.Starts is [int first, ..] ? Math.ScaleB(1, Math.ILogB(1.5 * basisSizes[first])) : 1;
        best = new(
            [.. plan.Ranges.Select(_ => new Pick(MemberKind.Flattest))],
            [.. plan.Starts.Select((_, start) => start == 0 ? length : 0)]);
        bestMeasure = runner.Run(best).Measure;
    }

    public static SimpleRun? Best(GramProblem gramProblem, double[] basisSizes, CancellationToken cancellation)
    {
        bool hasOwnMatrices = gramProblem.Conditions.Matrices.Any(matrix => matrix.Form is null);
        if (hasOwnMatrices || gramProblem.Oracles.Count > MaxOracles)
        {
            return null;
        }
        SlopeRange[] ranges = [.. gramProblem.Oracles.Select(calls => SlopeRange.Of(gramProblem, calls))];
        SimpleRun? worst = Best(new RunPlan(gramProblem, ranges), basisSizes, cancellation);
        // Every member that is built on a concave one runs away, so a class that has those gets a convex try too.
        SlopeRange[] convex =
            [.. ranges.Select((range, k) => gramProblem.Oracles[k].Oracle.IsFunction ? range.Convex : range)];
        SimpleRun? other =
            convex.SequenceEqual(ranges) ? null : Best(new RunPlan(gramProblem, convex), basisSizes, cancellation);
        return worst is null || other?.Outcome.Measure > worst.Outcome.Measure ? other : worst;
    }

    private static SimpleRun? Best(RunPlan plan, double[] basisSizes, CancellationToken cancellation)
    {
        (var search, GramProblem gramProblem) = (new SimpleInstances(plan, basisSizes), plan.GramProblem);
        MemberChoice flattest = search.best;
        search.Sweep(Near, cancellation);
        for (int oracle = 1; oracle < plan.Ranges.Length; oracle++)
        {
            cancellation.ThrowIfCancellationRequested();
            search.TuneAlone(oracle, flattest);
        }
        bool isFeasible = double.IsFinite(search.bestMeasure);
        if (!isFeasible || gramProblem.Oracles.Count > 1 || search.plan.Starts.Length > 1)
        {
            search.Sweep(isFeasible ? Near : Far, cancellation);
        }
        PairScanner[] scanners =
            [.. gramProblem.Conditions.Families.Select(family => new PairScanner(gramProblem, family))];
        RunOutcome confirmed = search.runner.Confirm(search.best, scanners);
        bool isDoubtful = !double.IsFinite(confirmed.Measure);
        RunOutcome outcome = isDoubtful ? search.runner.Run(search.best) : confirmed;
        return double.IsFinite(outcome.Measure)
            ? new(search.plan, search.runner, search.best, outcome, isDoubtful)
            : null;
    }

    private void Sweep(Grid grid, CancellationToken cancellation)
    {
        for (int oracle = 0; oracle < plan.Ranges.Length; oracle++)
        {
            cancellation.ThrowIfCancellationRequested();
            TuneOracle(oracle, grid);
        }
        for (int start = 1; start < Math.Min(plan.Starts.Length, MaxTriedStarts); start++)
        {
            Try(best.WithStart(start, length));
            Try(best.WithStart(start, -length));
        }
    }

    /// <summary>Two oracles can do the same harm, and the one tuned first then leaves the other no gain.</summary>
    private void TuneAlone(int oracle, MemberChoice flattest)
    {
        MemberChoice known = best;
        (best, bestMeasure) = (flattest, runner.Run(flattest).Measure);
        TuneOracle(oracle, Near);
        MemberChoice alone = best;
        (best, bestMeasure) = (known, runner.Run(known).Measure);
        Try(alone);
    }

    private void TuneOracle(int oracle, Grid grid)
    {
        (SlopeRange range, OracleCalls calls) = (plan.Ranges[oracle], plan.GramProblem.Oracles[oracle]);
        if (range.IsOnePoint)
        {
            return;
        }
        if (range.Most is not null)
        {
            Try(best.With(oracle, new(MemberKind.Steepest)));
        }
        double unit = calls.Samples is [.., { G.Coordinates.Indices: [.., int answer] }] ? basisSizes[answer] : 1;
        Tune(oracle, range.IsLinear ? MemberKind.Line : MemberKind.Huber, grid, range.IsLinear ? unit / length : unit);
        if (!calls.Oracle.IsFunction && !range.IsLinear)
        {
            Tune(oracle, MemberKind.Rotation, grid, unit / length);
        }
    }

    /// <summary>A grid, and a golden-section search around each of its highest peaks, which are often kinks.</summary>
    private void Tune(int oracle, MemberKind shape, Grid grid, double unit)
    {
        List<Peak> peaks = [];
        (double before, double here) = (HeightAt(0), HeightAt(1));
        for (int position = 1; position < GridPoints - 1; position++)
        {
            double after = HeightAt(position + 1);
            if (here > before && here >= after)
            {
                peaks.Add(new(position, here));
            }
            (before, here) = (here, after);
        }
        peaks.Sort((left, right) => right.Height.CompareTo(left.Height));
        foreach ((int peak, double top) in peaks.Take(Peaks))
        {
            (double low, double middle, double high, double height) = (peak - 1, peak, peak + 1, top);
            for (int levelProbes = 0; high - low > Resolution && levelProbes < LevelProbes;)
            {
                bool goesRight = high - middle > middle - low;
                double probe = middle + GoldenShare * ((goesRight ? high : low) - middle), probed = HeightAt(probe);
                levelProbes = Math.Abs(probed - height) <= LevelShare * Math.Abs(height) ? levelProbes + 1 : 0;
                if (probed > height)
                {
                    (low, high) = goesRight ? (middle, high) : (low, middle);
                    (middle, height) = (probe, probed);
                }
                else
                {
                    (low, high) = goesRight ? (low, probe) : (probe, high);
                }
            }
        }

        double HeightAt(double position)
        {
            bool addsDimension = shape == MemberKind.Rotation && best.Members[oracle].Kind != MemberKind.Rotation;
            MemberChoice choice = best.With(
                oracle,
                new(shape, unit * Math.Pow(10, grid.LowestPower + grid.PowerStep * position)));
            return Try(
                choice,
                addsDimension && double.IsFinite(bestMeasure) ? LeastGainOfRotation * Math.Abs(bestMeasure) : 0);
        }
    }

    /// <summary>Returns these members's measure, and keeps these members if it is the worst so far.</summary>
    private double Try(MemberChoice choice, double leastGain = 0)
    {
        double measure = runner.Run(choice).Measure;
        if (measure > bestMeasure + leastGain)
        {
            (best, bestMeasure) = (choice, measure);
        }
        return measure;
    }

    private sealed record Peak(int Position, double Height);

    /// <summary>Powers of ten of an oracle's unit.</summary>
    private sealed record Grid(double LowestPower, double PowerStep);
}
