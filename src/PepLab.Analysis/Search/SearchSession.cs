using System.Diagnostics;
using PepLab.Modeling;

namespace PepLab.Analysis.Search;

/// <summary>
/// One search from end to end: certify the start, explore, round, and certify the result from its text.
/// </summary>
/// <param name="build">The problem for some values of the coefficients; the others keep their own.</param>
/// <param name="write">The model text for them.</param>
/// <param name="options">How to search.</param>
/// <param name="deadline">Ends the exploring, but not the proof.</param>
internal sealed class SearchSession(
    Func<IReadOnlyDictionary<string, Rational>, PepProblem> build,
    Func<IReadOnlyDictionary<string, Rational>, PepModel> write,
    SearchOptions options,
    Deadline deadline)
{
    /// <summary>A certified bound may lie this share above the value that the search reached.</summary>
    private const double LargestLoss = 5e-4;

    /// <summary>A coefficient has run off if it is this many times its natural size.</summary>
    private const double FarOff = 1e4;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly List<string> warnings = [];
    private readonly IReadOnlyList<Coefficient> all =
        build(new Dictionary<string, Rational>()).Coefficients.Searchable();
    private UncertifiedFind? uncertified;

    private bool IsChain => options.Constraints == ConstraintChoice.Chain;

    public SearchResult Run()
    {
        options.Validate();
        Dictionary<string, Rational> own =
            all.ToDictionary(coefficient => coefficient.Name, coefficient => coefficient.Value);
        Coefficient[] free = [.. all.Where(coefficient => coefficient.IsFree)];

        // It comes before any solve, so that a model that cannot be searched is refused at once.
        ParametricProgram? parametric = null;
        SearchStop stop =
            deadline.Attempt(() => parametric = new(values => build(With(own, values)), free, deadline.Token));
        if (IsChain && HasNoBound(Certify(own, ConstraintChoice.Chain)))
        {
            warnings.Add(
                "The chain relaxation has no bound at the start, "
                + "so a first phase looked for coefficients at which it has one.");
        }
        Candidate start = Certify(own, ConstraintChoice.Auto), best = start;
        (IReadOnlyList<SearchRound> rounds, int starts) = ([], 0);
        if (stop == SearchStop.Finished && start.Result.Status != CertifyStatus.Infeasible)
        {
            var explorer =
                new Explorer(parametric!, ExpiringRows.For(parametric!, options.Constraints), options, deadline.Token);
            stop = deadline.Attempt(explorer.Explore);
            (rounds, starts) = (explorer.Rounds(), explorer.Starts);
            best = explorer.Best is Explorer.Run run ? Finish(parametric!, explorer, run, start) : start;
        }
        Explain(start, best, rounds);
        return new()
        {
            Start = start.Result,
            Tuned = best.Result,
            Model = best.Model,
            Coefficients = Listed(best.Values),
            Uncertified = uncertified,
            Rounds = rounds,
            Starts = starts,
            Stop = stop,
            Warnings = [.. warnings, .. best.Result.Warnings],
            Elapsed = clock.Elapsed,
        };
    }

    /// <summary>Without exact evidence, a worst case that grows without bound is a failure with no estimate.</summary>
    private static bool HasNoBound(Candidate candidate) => candidate.Result
        is { Status: CertifyStatus.Unbounded } or { Status: CertifyStatus.Failed, TimedOut: false };

    private static Dictionary<string, Rational> With(
        Dictionary<string, Rational> values, IEnumerable<KeyValuePair<string, Rational>> changes) =>
        changes.Concat(values).DistinctBy(entry => entry.Key).ToDictionary();

    private TunedCoefficient[] Listed(Dictionary<string, Rational> values) =>
        [.. all.Select(coefficient =>
            new TunedCoefficient(coefficient.Name, coefficient.Value, values[coefficient.Name]))];

    /// <summary>
    /// Certifies candidates until one is as good as promised. Returns the best of them and the start.
    /// </summary>
    private Candidate Finish(ParametricProgram parametric, Explorer explorer, Explorer.Run run, Candidate start)
    {
        EvaluatedPoint found = run.Found!;
        double estimate = found.Value * parametric.Units.Measure;
        double promised =
            estimate + (LargestLoss * found.Magnitude + 100 * EvaluatedPoint.Floor) * parametric.Units.Measure;
        WarnOfRunaway(parametric, found.Point);
        var rounder = new CoefficientRounder(parametric, run);
        IEnumerable<Rational[]> candidates = rounder.Candidates(margin => explorer.WithMargin(run, margin));
        Candidate best = start;
        foreach (Rational[] values in found.IsBound ? candidates : candidates.Take(1))
        {
            Candidate? candidate = TryCertify(Named(values));
            best = candidate?.IsBetterThan(best) == true ? candidate : best;
            if (candidate?.Bound <= promised)
            {
                return best;
            }
        }
        if (found.IsBound && !(best.Bound <= promised))
        {
            uncertified = new(estimate, Listed(Named(rounder.Closest())));
            warnings.Add(FormattableString.Invariant(
                $"The search reached {estimate:G6} in floating point, but no rounding of it was certified that low."));
        }
        return best;

        Dictionary<string, Rational> Named(Rational[] values) => With(
            start.Values, parametric.Coefficients.Zip(values, (coefficient, value) =>
                KeyValuePair.Create(coefficient.Name, value)));
    }

    private void WarnOfRunaway(ParametricProgram parametric, double[] point)
    {
        bool IsFar(Coefficient _, int k) => Math.Abs(point[k]) > FarOff * parametric.Scales[k];

        if (parametric.Coefficients.Where(IsFar).FirstOrDefault() is Coefficient far)
        {
            warnings.Add(
                $"{far.Name} has run far off, so the worst case may have no minimum. "
                + "Give it bounds, as in: tune h = 1 in 0..2");
        }
    }

    private void Explain(Candidate start, Candidate best, IReadOnlyList<SearchRound> rounds)
    {
        if (HasNoBound(start))
        {
            string opening = start.Result.Status == CertifyStatus.Unbounded
                ? "The start has no finite worst case"
                : "No bound was found for the start";
            warnings.Add(HasNoBound(best)
                ? $"{opening}, and the search found no coefficients that have one. Is an initial condition missing?"
                : $"{opening}; the search repaired that.");
        }
        else if (ReferenceEquals(start, best) && start.Result.Status != CertifyStatus.Infeasible)
        {
            warnings.Add(rounds.Count > 0
                ? "Nothing better than the model's own coefficients was certified, so they are kept."
                : "The search made no round, so the model's own coefficients are kept.");
        }
    }

    private Candidate? TryCertify(Dictionary<string, Rational> values)
    {
        try
        {
            return Certify(values, IsChain ? ConstraintChoice.Chain : ConstraintChoice.Auto);
        }
        catch (Exception error) when (error is InputException or DivideByZeroException)
        {
            // Rounding has left the model's domain, as by making a prox's step 0.
            return null;
        }
    }

    private Candidate Certify(Dictionary<string, Rational> values, ConstraintChoice constraints)
    {
        PepModel model = write(values);
        var settings = new CertifyOptions { Constraints = constraints, TimeLimit = deadline.ProofTime };
        return new(values, model, Certifier.Certify(model.Build(), settings, CancellationToken.None));
    }

    private sealed record Candidate(Dictionary<string, Rational> Values, PepModel Model, CertifyResult Result)
    {
        /// <summary>A gain within the certifier's own tolerance is none.</summary>
        private const double LeastGain = 2e-6;

        public double? Bound => Result.CertifiedBound?.ToDouble();

        /// <summary>A proof beats an estimate.</summary>
        public bool IsBetterThan(Candidate other) =>
            other.Bound is double bound
                ? Bound < bound - LeastGain * Math.Abs(bound)
                : Bound is not null || Result.Upper < (other.Result.Upper ?? double.PositiveInfinity);
    }
}
