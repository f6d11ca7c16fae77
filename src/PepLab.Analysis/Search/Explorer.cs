using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using PepLab.Sdp;

namespace PepLab.Analysis.Search;

/// <summary>
/// Runs the descents. They come in generations of a fixed size, each started from what earlier generations found,
/// so that the result does not depend on how the threads are scheduled.
/// </summary>
internal sealed class Explorer(
    ParametricProgram parametric, ExpiringRows firstRows, SearchOptions options, CancellationToken cancellation)
{
    private const int Generation = 8;

    /// <summary>New starts are made from this many runs with different values, out of the best few.</summary>
    private const int Elite = 4, EliteCandidates = 50;

    /// <summary>A compass search pays for at most this many coefficients.</summary>
    private const int MostPolled = 4;

    /// <summary>The search ends after at most this many generations without a gain.</summary>
    private const int MostIdle = 15;

    /// <summary>In the units of <see cref="BoundEvaluator.Work"/>.</summary>
    private const double WorkBudget = 1e13;

    /// <summary>Shares of the best value: the least gain that counts, and how far behind a descent may fall.</summary>
    private const double LeastGain = 1e-4, Lag = 0.02;

    /// <summary>There is one valley if this share of the starts ends within this share of the best value.</summary>
    private const double Majority = 0.85, ValleyWidth = 0.01;

    /// <summary>The alternating method is only a warm-up for the trust region.</summary>
    private const double WarmUpTolerance = 1e-2;

    private const int WarmUpRounds = 10, AlternatingRounds = 200, MostRetreats = 4;

    private const double NoRival = double.PositiveInfinity;

    private readonly Lock gate = new();
    private readonly List<Run> runs = [];
    private double? bestSoFar;

    public int Starts => runs.Max(run => run.Start);

    public Run? Best => Ranked().FirstOrDefault();

    private SearchMethod MainMethod => options.Method == SearchMethod.Auto ? SearchMethod.TrustRegion : options.Method;

    public IReadOnlyList<SearchRound> Rounds()
    {
        var rounds = new List<SearchRound>();
        double? best = null;
        foreach (SearchRound round in runs.SelectMany(run => run.Rounds))
        {
            best = Least(best, round.Bound);
            rounds.Add(round with { Best = best });
        }
        return rounds;
    }

    /// <exception cref="OperationCanceledException">The token was set; <see cref="Best"/> still holds.</exception>
    public void Explore()
    {
        Descend(Begin(1, BoundEvaluator.FirstCap), parametric.Start, options.Method, DescentSettings.First, NoRival);
        int lastGainAt = 1;
        while (WantsMore(lastGainAt))
        {
            EvaluatedPoint? leader = Best?.Found;
            RunGeneration();
            if (Best is Run best && best.Found != leader)
            {
                Improve(best, MainMethod, DescentSettings.Winner, NoRival);
                bool isSmallGain = best.Found!.Value > leader?.Value - LeastGain * leader?.Magnitude;
                lastGainAt = isSmallGain ? lastGainAt : Starts;
            }
        }
    }

    /// <summary>Takes a run's end to many digits.</summary>
    public EvaluatedPoint Sharpen(Run run)
    {
        Run sharp = Continue(run, margin: 0, DescentSettings.Sharp);
        return sharp.Found is { IsBound: true } found ? found : run.Found!;
    }

    /// <summary>A point near the run's end at which the slack matrix is at least margin · I, if time allows.</summary>
    public EvaluatedPoint? WithMargin(Run run, double margin)
    {
        try
        {
            return Continue(run, margin, DescentSettings.Roomy).Current;
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    private static double? Least(double? left, double? right) => left < right ? left : right ?? left;

    private static void InParallel(Run[] batch, Action<Run> body)
    {
        try
        {
            var oneByOne = Partitioner.Create(batch, EnumerablePartitionerOptions.NoBuffering);
            Parallel.ForEach(oneByOne, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, body);
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }
    }

    private IEnumerable<Run> Ranked() =>
        runs.Where(run => run.Found is not null).OrderBy(run => !run.Found!.IsBound).ThenBy(run => run.Found!.Value);

    private void RunGeneration()
    {
        Run[] elite =
        [
            .. Ranked().Where((run, rank) => rank == 0 || run.Found!.IsBound).Take(EliteCandidates)
                .DistinctBy(run => $"{run.Found!.Value:G3}").Take(Elite),
        ];
        double[][] parents = [.. elite.Select(parent => parent.Found!.Point)];
        bool hasBound = elite is [{ Found.IsBound: true }, ..];
        double cap = hasBound ? elite[0].Evaluator.Cap : BoundEvaluator.FirstCap;
        double rival = hasBound ? elite[^1].Found!.Value + Lag * elite[0].Found!.Magnitude : NoRival;
        int count = Math.Min(Generation, options.Starts - Starts ?? Generation);
        Run[] batch = [.. Enumerable.Range(Starts + 1, count).Select(start => Begin(start, cap))];
        InParallel(batch, run =>
            Descend(run, new RestartPoint(
                parametric, options.Seed, run.Start).From(parents), MainMethod, DescentSettings.Scout, rival));
    }

    private bool WantsMore(int lastGainAt)
    {
        if (options.Starts is int wanted)
        {
            return Starts < wanted;
        }
        if (options.Method == SearchMethod.Alternating || Best?.Found is not EvaluatedPoint best)
        {
            return false;
        }
        double work = runs.Sum(run => run.Evaluator.Work);
        double workAfterNext = work * (1 + (double)Generation / Starts / 2);
        bool isAffordable = options.TimeLimit is not null || workAfterNext <= WorkBudget;
        bool isCheap = work < WorkBudget / 100;
        bool hasSample = Starts > (isCheap ? 3 * Generation : 1);
        int inValley = runs.Count(run => run.Found?.Value <= best.Value + ValleyWidth * best.Magnitude);
        bool isOneValley = hasSample && inValley >= Majority * Starts;
        int idleGenerations = best.IsBound ? Math.Min(1 + parametric.Start.Length, MostIdle) : 1;
        return isAffordable && !isOneValley && Starts - lastGainAt < Generation * idleGenerations;
    }

    private Run Begin(int start, double cap)
    {
        runs.Add(new(start, new(parametric, firstRows.Copy(), cancellation) { Cap = cap }));
        return runs[^1];
    }

    /// <summary>A run of its own from the end of another, which stays as it is.</summary>
    private Run Continue(Run run, double margin, DescentSettings settings)
    {
        var next = new Run(run.Start, run.Evaluator.Fork(run.Evaluator.Cap, margin));
        settings.Adjust(next.Evaluator);
        next.Current = next.Evaluator.Evaluate(run.Found!.Point);
        if (next.Current is not null)
        {
            Improve(next, MainMethod, settings, NoRival);
        }
        return next;
    }

    private void Descend(Run run, double[] point, SearchMethod method, DescentSettings settings, double rival)
    {
        settings.Adjust(run.Evaluator);
        // A start outside the model's domain is drawn towards the model's own.
        for (int attempt = 0; attempt < MostRetreats && run.Current is null; attempt++)
        {
            run.Current = run.Evaluator.Evaluate(point);
            point = [.. point.Zip(parametric.Start, (far, near) => (far + 2 * near) / 3)];
        }
        if (run.Current is null)
        {
            return;
        }
        Record(run, method == SearchMethod.Auto ? SearchMethod.Alternating : method, run.Current);
        if (method == SearchMethod.Auto)
        {
            new Descent(run.Evaluator, trial => Record(run, SearchMethod.Alternating, trial))
                .Alternate(run.Current, WarmUpTolerance, WarmUpRounds);
        }
        Improve(run, MainMethod, settings, rival);
    }

    /// <summary>Descends, and raises the cap for as long as it holds the value down.</summary>
    private void Improve(Run run, SearchMethod method, DescentSettings settings, double rival)
    {
        settings.Adjust(run.Evaluator);
        var descent = new Descent(run.Evaluator, trial => Record(run, method, trial));
        while (true)
        {
            EvaluatedPoint end = method == SearchMethod.Alternating
                ? descent.Alternate(run.Current!, settings.Tolerance, AlternatingRounds)
                : TrustRegion(descent, run.Current!, settings, rival);
            if (end.IsBound || end.Value > rival || !run.Evaluator.CanRaiseCap)
            {
                return;
            }
            run.Evaluator.RaiseCap();
            if (run.Evaluator.Evaluate(end.Point) is not EvaluatedPoint wider)
            {
                return;
            }
            Record(run, method, wider);
        }
    }

    private static EvaluatedPoint TrustRegion(
        Descent descent, EvaluatedPoint from, DescentSettings settings, double rival)
    {
        EvaluatedPoint end = descent.TrustRegion(from, settings.Tolerance, settings.Radius, rival);
        bool polls = settings.EndsWithPoll && end is { IsBound: true, Point.Length: <= MostPolled };
        EvaluatedPoint polled = polls ? descent.Poll(end, 10 * settings.Tolerance) : end;
        return polled == end ? end : descent.TrustRegion(polled, settings.Tolerance, settings.Radius, rival);
    }

    private void Record(Run run, SearchMethod method, EvaluatedPoint trial)
    {
        double? bound = trial.IsBound ? trial.Value * parametric.Units.Measure : null;
        lock (gate)
        {
            bool isSetback = run.Found is { IsBound: true } found && !(trial.IsBound && trial.Value <= found.Value);
            run.Current = trial;
            run.Found = isSetback ? run.Found : trial;
            bestSoFar = Least(bestSoFar, bound);
            run.Rounds.Add(new(run.Start, method, bound, bestSoFar));
            options.Progress?.Report(run.Rounds[^1]);
        }
    }

    /// <summary>One descent.</summary>
    internal sealed record Run(int Start, BoundEvaluator Evaluator)
    {
        public EvaluatedPoint? Current { get; set; }

        /// <summary>The best trial that has a bound, or else the current one.</summary>
        public EvaluatedPoint? Found { get; set; }

        public List<SearchRound> Rounds { get; } = [];
    }

    /// <summary>How carefully a descent works.</summary>
    /// <param name="Tolerance">The relative gain that is not worth going on for.</param>
    /// <param name="Accuracy">The relative accuracy of each solve.</param>
    /// <param name="Radius">The first limit on a step, relative to the coefficients' sizes.</param>
    private sealed record DescentSettings(double Tolerance, double Accuracy, double Radius)
    {
        /// <summary>From the model's own values.</summary>
        public static DescentSettings First { get; } = new(1e-6, 1e-7, 0.2) { EndsWithPoll = true };

        /// <summary>From a further start, which only has to show whether its valley is deeper.</summary>
        public static DescentSettings Scout { get; } = new(1e-3, 1e-5, 0.2);

        /// <summary>From the end of the best scout.</summary>
        public static DescentSettings Winner { get; } = First with { Radius = 0.01 };

        /// <summary>With a margin, which costs more than this tolerance does.</summary>
        public static DescentSettings Roomy { get; } = new(1e-4, 1e-7, 0.01);

        /// <summary>At a smooth minimum, the coefficients have only half the digits of the value.</summary>
        public static DescentSettings Sharp { get; } =
            new(1e-11, 1e-13, 1e-3) { Precision = SdpPrecision.DoubleDouble };

        public bool EndsWithPoll { get; init; }

        public SdpPrecision Precision { get; init; }

        public void Adjust(BoundEvaluator evaluator) =>
            (evaluator.Accuracy, evaluator.Precision) = (Accuracy, Precision);
    }
}
