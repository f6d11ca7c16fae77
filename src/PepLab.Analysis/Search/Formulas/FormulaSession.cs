using System.Diagnostics;
using PepLab.Analysis.Rates;
using PepLab.Modeling;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Search.Formulas;

/// <summary>From numbers to a method: search, polish at several N, fit, check at other N, and prove a rate.</summary>
internal sealed class FormulaSession(TunableModel model, int horizon, SearchOptions options, Deadline deadline)
{
    /// <summary>
    /// The fit takes this many horizons, which end at the given N or at the least top, if that is larger.
    /// </summary>
    private const int FittedCount = 6, LeastTop = 8;

    /// <summary>
    /// Restrictions are tried at this horizon among those, where a memory of two steps is not yet all.
    /// </summary>
    private const int TrialPosition = 2;

    private const int CheckedCount = 2;

    /// <summary>How closely a formula must meet a coefficient, and a bound, relative to their sizes.</summary>
    private const double CoefficientTolerance = 2e-5, BoundTolerance = 1e-6;

    /// <summary>The share by which a formula's certified bound may exceed that of a fresh search.</summary>
    private const double Loss = 1e-5;

    /// <summary>Further starts paid if they gained this share over the first.</summary>
    private const double LeastGain = 1e-4;

    /// <summary>Where they did not, a fresh search still makes one generation of them.</summary>
    private const int FewStarts = 9;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly List<HorizonCheck> checks = [];

    /// <summary>What is known so far, which stands if the time runs out.</summary>
    private FormulaResult result = null!;

    public FormulaResult Run()
    {
        SearchResult numbers = model.Search(options, deadline);
        result = new() { Numbers = numbers };
        SearchStop stop = numbers.Stop == SearchStop.Finished ? deadline.Attempt(TryFindMethod) : numbers.Stop;
        if (stop != SearchStop.Finished)
        {
            string stage = result.Model is null ? "a formula was found and checked" : "a rate was proved";
            result = result with { Reason = $"The search was stopped before {stage}." };
        }
        return result with { Checks = checks, Stop = stop, Elapsed = clock.Elapsed };
    }

    private static string Span(IEnumerable<int> horizons) => $"N = {string.Join(", ", horizons)}";

    private static double? Reached(SearchResult search) =>
        search.Uncertified?.Estimate ?? search.Tuned.CertifiedBound?.ToDouble() ?? search.Tuned.Upper;

    /// <summary>
    /// Other horizons get few starts, unless further starts paid at the given one or their number was set.
    /// </summary>
    private SearchOptions WithStarts(int few)
    {
        IReadOnlyList<SearchRound> rounds = result.Numbers.Rounds;
        double? first = rounds.LastOrDefault(round => round.Start == 1).Best;
        double? best = rounds.Min(round => round.Bound);
        bool hasOneValley = first <= best + LeastGain * Math.Abs(best ?? 0);
        return options with { Starts = options.Starts ?? (hasOneValley ? few : null) };
    }

    /// <summary>The numbers stand even if the model cannot be searched at another N, as over a limit.</summary>
    private void TryFindMethod()
    {
        try
        {
            FindMethod();
        }
        catch (InputException error)
        {
            GiveUp($"the model cannot be searched at other values of N. {error.Message}");
        }
    }

    private void FindMethod()
    {
        int top = Math.Max(horizon, LeastTop);
        int[] fitted = [.. Allowed(Enumerable.Range(1, top).Reverse()).Take(FittedCount).Reverse()];
        int[] unseen = [.. Allowed(Enumerable.Range(top + 1, top)).Take(CheckedCount)];
        if (Reached(result.Numbers) is null || fitted.Length <= TrialPosition || unseen.Length == 0)
        {
            GiveUp(Reached(result.Numbers) is null
                ? "no coefficients with a bound were found."
                : "the model has coefficients for too few values of N to fit one and check it.");
            return;
        }
        Optimum[] optima = new Optima(model, WithStarts(1), deadline.Token).At(fitted, fitted[TrialPosition]);
        result = result with { FittedHorizons = [.. optima.Select(optimum => optimum.Horizon)] };
        if (Fit(optima) is not List<FamilyFormula> families)
        {
            return;
        }
        var method = new FormulaMethod(model, families, longest: unseen[^1] + top);
        string guess = string.Join("; ", method.Formulas);
        if (method.LeastHorizon > Math.Min(horizon, fitted[0])
            || method.Shortest() is not (PepModel found, bool hasRunningSum))
        {
            GiveUp($"{guess} fits, but does not give a valid model for every N.");
        }
        else if (FirstMiss(found, unseen) is HorizonCheck miss)
        {
            string searched = FormattableString.Invariant($"{miss.Searched:G7}");
            GiveUp($"{guess} fits, but at N = {miss.Horizon} it is not certified to reach a search's {searched}.");
        }
        else
        {
            result = result with { Formulas = method.Formulas, Model = found, HasRunningSum = hasRunningSum };
            Prove(found, optima);
        }
    }

    private void GiveUp(string why) => result = result with { Reason = $"No formula was found: {why}" };

    private IEnumerable<int> Allowed(IEnumerable<int> horizons) =>
        horizons.Where(n => model.At(n).TryBuild()?.Coefficients.All.Any(coefficient => coefficient.IsFree) == true);

    private List<FamilyFormula>? Fit(Optimum[] optima)
    {
        if (optima.Length <= TrialPosition)
        {
            GiveUp("a descent reached a bound at too few values of N.");
            return null;
        }
        var families = new List<FamilyFormula>();
        IEnumerable<BestValue> values = optima.SelectMany(optimum => optimum.Values);
        foreach (IGrouping<string, BestValue> family in values.GroupBy(value => value.Coefficient.Family))
        {
            int indexCount = family.First().Coefficient.Indices.Length;
            bool isUneven = family.Any(member => member.Coefficient.Indices.Length != indexCount);
            if (isUneven || indexCount > Position.MostIndices)
            {
                GiveUp($"{family.Key} must have the same number of indices everywhere, and at most two.");
                return null;
            }
            if (FitFamily(family, indexCount) is not FamilyFormula formula)
            {
                GiveUp($"the best values of {family.Key} at {Span(result.FittedHorizons)} follow no rational function "
                    + "of low degree in its indices and N, even with special cases for the diagonal or the ends.");
                return null;
            }
            families.Add(formula);
        }
        return families;
    }

    /// <summary>
    /// Idle coefficients say nothing, so they count only if the others' formula is not valid for them.
    /// </summary>
    private FamilyFormula? FitFamily(IGrouping<string, BestValue> family, int indexCount)
    {
        ILookup<bool, BestValue> isIdle = family.ToLookup(member => member.IsIdle);
        FamilyFormula? formula = isIdle[false].Any() ? FitTo(isIdle[false]) : null;
        return isIdle[true].All(IsValid) ? formula : FitTo(family);

        bool IsValid(BestValue idle) =>
            formula?.TryValueAt(idle.At) is Rational value && idle.Coefficient.Allows(value);

        FamilyFormula? FitTo(IEnumerable<BestValue> members)
        {
            Datum[] data = [.. members.Select(own => new Datum(own.At, own.Value, CoefficientTolerance * own.Size))];
            return FamilyFormula.Fit(family.Key, indexCount, data, deadline.Token);
        }
    }

    /// <summary>Sets the formulas against the search at the given N, and against fresh ones at the unseen.</summary>
    private HorizonCheck? FirstMiss(PepModel found, int[] unseen)
    {
        foreach (int n in unseen.Prepend(horizon))
        {
            SearchResult search = n == horizon ? result.Numbers : model.At(n).Search(WithStarts(FewStarts), deadline);
            deadline.Token.ThrowIfCancellationRequested();
            PepProblem problem = (model with { Model = found }).At(n).Build();
            CertifyResult certified =
                Certifier.Certify(problem, new() { Constraints = options.Constraints }, deadline.Token);
            checks.Add(new(n, certified.CertifiedBound, Reached(search)));
            if (!(certified.CertifiedBound?.ToDouble() <= Reached(search) + Loss * Math.Abs(Reached(search) ?? 0)))
            {
                return checks[^1];
            }
        }
        return null;
    }

    /// <summary>
    /// A formula for the optimal values is a claim that guides the proof. It stays only if it is proved.
    /// </summary>
    private void Prove(PepModel found, Optimum[] optima)
    {
        Datum[] bounds =
        [
            .. from optimum in optima
               let size = Math.Max(Math.Abs(optimum.Bound), EvaluatedPoint.Floor)
               select new Datum(new(0, 0, optimum.Horizon), optimum.Bound, BoundTolerance * size),
        ];
        try
        {
            if (RationalFit.Simplest(bounds, [Position.HorizonSymbol], deadline.Token) is Formula bound)
            {
                string claim = FormulaText.Write(bound, Position.Names([]));
                result = result with { ObservedBound = claim };
                PepModel claiming = PepModel.Parse($"{found.Text}claim {claim}\n", found.Source.Name);
                if (RateProver.Prove(claiming, null, deadline.Token) is { Claim: ClaimVerdict.Proved } tight)
                {
                    result = result with { Model = claiming, Rate = tight };
                    return;
                }
            }
            RateResult rate = RateProver.Prove(found, null, deadline.Token);
            result = result with { Rate = rate, Reason = rate.Reason };
        }
        catch (InputException error)
        {
            result =
                result with { Reason = $"No rate was proved, since prove does not take the model: {error.Message}" };
        }
    }
}
