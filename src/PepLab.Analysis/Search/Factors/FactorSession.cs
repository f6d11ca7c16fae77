using System.Diagnostics;
using PepLab.Analysis.Algebra;
using PepLab.Analysis.Rates;
using PepLab.Modeling;

namespace PepLab.Analysis.Search.Factors;

/// <summary>
/// One search for a linear rate: prove the start, descend, round, and prove the result from its own text.
/// </summary>
internal sealed class FactorSession(TunableModel model, int horizon, SearchOptions options, Deadline deadline)
{
    /// <summary>The edge of a first simplex, relative to the coefficients' sizes.</summary>
    private const double FirstEdge = 0.25;

    /// <summary>
    /// A simplex can collapse early, so it is set up anew until this many descents in a row have not gained.
    /// </summary>
    private const int MostIdle = 2, MostStarts = 12;

    /// <summary>
    /// Shares of a factor's distance from 1: a gain that counts, and what rounding and the proof may cost.
    /// </summary>
    private const double LeastGain = 1e-3, RoundingLoss = 2e-4, ProofLoss = 1e-2;

    /// <summary>Points are rounded to this many digits, which keeps the exact arithmetic of a test short.</summary>
    private const int MostDigits = 6;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly IReadOnlyList<Coefficient> all = model.Build().Coefficients.Searchable();
    private readonly Random random = new(options.Seed);
    private int starts;

    private Coefficient[] Free => [.. all.Where(coefficient => coefficient.IsFree)];

    public FactorResult Run()
    {
        options.Validate();
        RequireConstants();
        Rational[] own = [.. Free.Select(coefficient => coefficient.Value)];
        if (BreaksAssumption(own))
        {
            throw new InputException("The coefficients' starting values break an assumption about them.");
        }
        Candidate start = Prove(own), chosen = start;
        FactorBracket best = FactorBracket.Hopeless(own);
        SearchStop stop = deadline.Attempt(() =>
            Explore(FactorBracket.Of(own, start.Model, deadline.Token), found => best = found));
        UncertifiedFind? uncertified = null;
        if (best.High < (start.Rate.Factor?.ToDouble() ?? 1))
        {
            double promised = best.High + ProofLoss * (1 - best.High);
            Rational[] shortest = best.Values;
            deadline.Attempt(() => shortest = Shorten(best));
            foreach (Candidate candidate in new[] { shortest, best.Values }.Distinct().Select(Prove))
            {
                chosen = candidate.Rate.Factor < (chosen.Rate.Factor ?? 1) ? candidate : chosen;
                if (chosen.Reaches(promised))
                {
                    break;
                }
            }
            uncertified = chosen.Reaches(promised) ? null : new(best.High, Listed(best.Values));
        }
        return new()
        {
            Start = start.Rate,
            Tuned = chosen.Rate,
            Usable = chosen.Rate.Factor is null ? null : Usable(chosen),
            Model = chosen.Model,
            Coefficients = Listed(chosen.Values),
            Uncertified = uncertified,
            Starts = starts,
            Stop = stop,
            Elapsed = clock.Elapsed,
        };
    }

    private static double SizeOf(Coefficient coefficient, double value)
    {
        double width = (coefficient.Upper - coefficient.Lower)?.ToDouble() ?? double.PositiveInfinity;
        double start = coefficient.Value.IsZero ? 1 : Math.Abs(coefficient.Value.ToDouble());
        return Math.Min(width, Math.Max(start, Math.Abs(value)));
    }

    private void RequireConstants()
    {
        HashSet<string> names = [.. all.Select(coefficient => coefficient.Name)];
        PepProblem? longer = model.At(horizon + 1).TryBuild();
        if (longer?.Coefficients.All.FirstOrDefault(other => !names.Contains(other.Name)) is Coefficient extra)
        {
            throw new InputException(
                "A search for a linear rate tunes coefficients that are the same in every step, "
                + $"but {extra.Family} has one for each. Drop its index, as in: tune {extra.Family} = 1");
        }
    }

    private void Explore(FactorBracket own, Action<FactorBracket> keep)
    {
        FactorBracket best = own.HasRate() ? own : Repaired();
        int idle = 0;
        while (best.HasRate() && WantsMore())
        {
            starts++;
            best.Settle();
            double before = best.High;
            double[] point = Simplex.PointOf(best), sizes = [.. Free.Zip(point, SizeOf)];
            best = new Simplex(near => At(near, MostDigits), sizes, Report).Descend(best, Edges(point, sizes));
            best.Settle();
            keep(best);
            idle = best.High < before - LeastGain * (1 - before) ? 0 : idle + 1;
        }

        bool WantsMore() => options.Starts is int wanted ? starts < wanted : idle < MostIdle && starts < MostStarts;

        void Report(FactorBracket leader)
        {
            keep(leader);
            options.Progress?.Report(new(starts, SearchMethod.Auto, leader.High, leader.High));
        }
    }

    /// <summary>Without a rate at the start, there is no slope to follow. The worst case for one N has one.</summary>
    private FactorBracket Repaired()
    {
        SearchResult search = model.Search(options with { Starts = 1, Progress = null }, deadline);
        Dictionary<string, Rational> values =
            search.Coefficients.ToDictionary(found => found.Name, found => found.Value);
        return At([.. Free.Select(coefficient => values[coefficient.Name].ToDouble())], MostDigits);
    }

    /// <summary>
    /// One along each coefficient, within its bounds. After the first descent they are random in size and sign.
    /// </summary>
    private IEnumerable<double[]> Edges(double[] point, double[] sizes)
    {
        foreach ((int k, Coefficient coefficient) in Free.Index())
        {
            double share = starts == 1 ? 1 : Math.Pow(10, -random.NextDouble()) * (2 * random.Next(2) - 1);
            var edge = new double[point.Length];
            edge[k] = share * FirstEdge * sizes[k];
            Rational end = Rational.FromDouble(point[k] + edge[k]);
            edge[k] *= coefficient.Allows(end) ? 1 : -1;
            yield return edge;
        }
    }

    private FactorBracket At(double[] point, int digits)
    {
        double share = Math.Pow(10, -digits) / 2;
        Rational[] values =
            [.. Free.Zip(point, (own, value) => own.Clamp(Fractions.Readable(value, share * SizeOf(own, value))))];
        try
        {
            return BreaksAssumption(values)
                ? FactorBracket.Hopeless(values)
                : FactorBracket.Of(values, model.Tuned(Named(values)), deadline.Token);
        }
        catch (Exception error) when (error is InputException or DivideByZeroException)
        {
            return FactorBracket.Hopeless(values);
        }
    }

    /// <summary>Values that break an assumption about them would make every rate true.</summary>
    private bool BreaksAssumption(Rational[] values) =>
        model.Probe(Named(values)).BuildConditions().Singles.Where(single => single.Excess.IsConstant)
            .Any(single => single.IsEquality ? !single.Excess.Constant.IsZero : single.Excess.Constant > 0);

    /// <summary>The fewest digits that cost next to nothing.</summary>
    private Rational[] Shorten(FactorBracket best) =>
        Enumerable.Range(1, MostDigits - 1).Select(digits => At(Simplex.PointOf(best), digits))
            .FirstOrDefault(rounded => rounded.Reaches(best.High + RoundingLoss * (1 - best.High)), best).Values;

    private Candidate Prove(Rational[] values)
    {
        PepModel tuned = model.Tuned(Named(values));
        var least = new RateOptions { TimeLimit = deadline.ProofTime, KeepsLeastFactor = true };
        return new(values, tuned, RateProver.Prove(tuned, least, CancellationToken.None));
    }

    /// <summary>The rate as prove gives it, or that of the least factor if the time runs out.</summary>
    private RateResult Usable(Candidate chosen)
    {
        RateResult rate =
            RateProver.Prove(chosen.Model, new() { TimeLimit = deadline.ProofTime }, CancellationToken.None);
        return rate.Factor is null ? chosen.Rate : rate;
    }

    private Dictionary<string, Rational> Named(Rational[] values) =>
        Free.Zip(values, (coefficient, value) => (coefficient.Name, value)).ToDictionary();

    private TunedCoefficient[] Listed(Rational[] values)
    {
        Dictionary<string, Rational> named = Named(values);
        return [.. all.Select(own =>
            new TunedCoefficient(own.Name, own.Value, named.GetValueOrDefault(own.Name, own.Value)))];
    }

    private sealed record Candidate(Rational[] Values, PepModel Model, RateResult Rate)
    {
        public bool Reaches(double factor) => Rate.Factor?.ToDouble() <= factor;
    }
}
