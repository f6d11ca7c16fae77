using PepLab.Analysis.Formulation;
using PepLab.Analysis.Members;
using PepLab.Modeling;

namespace PepLab.Analysis.Scaling;

/// <summary>
/// Takes a scaling from runs on simple members: each point is expected to be as long as it gets in any of them.
/// That matters for a method that converges or diverges linearly, whose points differ in length by many orders.
/// </summary>
internal sealed class RunScaling
{
    /// <summary>
    /// While the arguments stay within these factors of the guessed length of the start, the guessed sizes serve.
    /// </summary>
    private const double LeastShare = 1e-2, GreatestShare = 10;

    /// <summary>
    /// An argument that is shorter than this share of the one before it is taken to be short by accident.
    /// </summary>
    private const double FastestDecay = 1e-4;

    private readonly SimpleRun run;
    private readonly GramProblem gramProblem;
    private readonly Dictionary<RationalVector, double> lengths = [];

    private RunScaling(SimpleRun run) => (this.run, gramProblem) = (run, run.Plan.GramProblem);

    public static ProgramScaling Around(ProgramScaling guessed, SimpleRun? run, CancellationToken cancellation)
    {
        if (run is not { Outcome.Measure: > 0, Plan.Starts: [int firstStart, ..] })
        {
            return guessed;
        }
        var runs = new RunScaling(run);
        double unit = guessed.BasisSizes[firstStart];
        runs.MeasureAll(guessed.BasisSizes, unit);
        double[][] reaches = [.. runs.gramProblem.Oracles.Select(runs.Reaches)];
        bool IsUsual(double reach) => reach == 0 || (reach >= LeastShare * unit && reach <= GreatestShare * unit);
        if (Array.TrueForAll(reaches, own => Array.TrueForAll(own, IsUsual)))
        {
            return guessed;
        }
        ProgramScaling sized = guessed with
        {
            BasisSizes = runs.BasisSizes(guessed.BasisSizes, reaches, unit),
            Anchors = [.. Enumerable.Range(0, runs.gramProblem.Order).Where(k => run.Plan.IsAtOrigin[k])],
            ObjectiveSize = run.Outcome.Measure,
        };
        return BasisExchange.Fit(sized, runs.Landmarks(reaches), cancellation);
    }

    /// <summary>
    /// The worst run, and the runs on the flattest and on the steepest members, each also from starts that are all
    /// apart.
    /// </summary>
    private void MeasureAll(double[] guessedSizes, double unit)
    {
        MemberChoice worst = run.Choice;
        double[] spread = [.. worst.Starts.Select((_, start) => unit * Math.Cos(start))];
        Pick[] flattest = [.. run.Plan.Ranges.Select(_ => new Pick(MemberKind.Flattest))];
        Pick[] steepest = [.. run.Plan.Ranges.Select(Steepest)];
        RationalVector[] points =
        [
            .. gramProblem
                .Oracles.SelectMany(calls => calls.Samples)
                .SelectMany(call => new[] { call.X.Coordinates, call.G.Coordinates }),
            .. BasisExchange.Factors(gramProblem),
            .. run.Plan.Starts.Select(RationalVector.Unit),
        ];
        foreach (Pick[] members in (Pick[][])[worst.Members, flattest, steepest])
        {
            foreach (double[] starts in spread.Length > 1 ? [worst.Starts, spread] : (double[][])[worst.Starts])
            {
                RunOutcome outcome = run.Runner.Run(new(members, starts));
                // A run that the assumptions do not scale has no size to speak of, unless the worst one is like that
                // too.
                if (double.IsFinite(outcome.Measure)
                    && (outcome.IsCapped || !run.Outcome.IsCapped || members == worst.Members))
                {
                    Record(
                        points,
                        Math.Sqrt(members == worst.Members && !outcome.IsCapped ? run.Outcome.Scale : outcome.Scale));
                }
            }
        }

        Pick Steepest(SlopeRange range, int oracle) =>
            range.IsOnePoint ? new(MemberKind.Flattest)
            : range.Most is not null ? new(MemberKind.Steepest)
            : new(
                MemberKind.Huber,
                gramProblem.Oracles[oracle].Samples is [.., { G.Coordinates.Indices: [.., int answer] }]
                    ? guessedSizes[answer]
                    : unit);
    }

    private void Record(RationalVector[] points, double factor)
    {
        foreach (RationalVector point in points)
        {
            lengths[point] = Math.Max(lengths.GetValueOrDefault(point), factor * run.Runner.LengthOf(point));
        }
    }

    private double LengthOf(RationalVector point) => lengths.GetValueOrDefault(point);

    /// <summary>The length of each call's argument; 0 for a solution.</summary>
    private double[] Reaches(OracleCalls calls)
    {
        var reaches = new double[calls.Samples.Count];
        double before = 0;
        for (int k = 0; k < reaches.Length; k++)
        {
            if (calls.Samples[k].Origin != SampleOrigin.Solution)
            {
                before = reaches[k] = Math.Max(LengthOf(calls.Samples[k].X.Coordinates), FastestDecay * before);
            }
        }
        return reaches;
    }

    /// <summary>
    /// A member may be steep at any one call, so each answer is as long as its argument times the oracle's largest such
    /// ratio.
    /// </summary>
    private double[] BasisSizes(double[] guessed, double[][] reaches, double unit)
    {
        double[] sizes = [.. guessed];
        foreach (int start in run.Plan.Starts)
        {
            sizes[start] = Math.Max(sizes[start], LengthOf(RationalVector.Unit(start)));
        }
        foreach ((int oracle, OracleCalls calls) in gramProblem.Oracles.Index())
        {
            double[] reach = reaches[oracle];
            double ratio = calls
                .Samples.Select((call, k) => reach[k] > 0 ? LengthOf(call.G.Coordinates) / reach[k] : 0)
                .DefaultIfEmpty()
                .Max();
            foreach ((int k, Sample call) in calls.Samples.Index())
            {
                if (reach[k] > 0
                    && call.G.Coordinates.Indices is [.., int answer]
                    && ReferenceEquals(run.Plan.Definers[answer]?.Sample, call))
                {
                    sizes[answer] = reach[k] * (ratio > 0 ? ratio : guessed[answer] / unit);
                }
            }
        }
        return sizes;
    }

    private IEnumerable<Landmark> Landmarks(double[][] reaches) =>
        gramProblem
            .Oracles.SelectMany(
                (calls, oracle) =>
                    BasisExchange
                        .Offsets(calls)
                        .Select((call, k) => new Landmark(call.Argument.Coordinates, reaches[oracle][k])))
            .Concat(BasisExchange.Factors(gramProblem).Select(factor => new Landmark(factor, LengthOf(factor))));
}
