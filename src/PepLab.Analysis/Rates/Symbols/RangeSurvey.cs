using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Rates;

/// <summary>
/// Finds the ranges of the free parameters. It runs the model in symbols, and narrows a range wherever a require line, a
/// class or a step is left in doubt, to the side on which the defaults lie. The checker does not rely on the result.
/// </summary>
internal sealed class RangeSurvey(SymbolicModel fixedModel, IReadOnlyDictionary<string, Rational> defaults)
{
    private const int MostRounds = 60;

    private static readonly Rational Nudge = new(1, 1_000_000);

    private readonly HashSet<string> moved = [];

    public Coordinates Narrow(List<ParameterRange> widest)
    {
        List<ParameterRange> ranges = widest;
        for (int round = 0; round < MostRounds && Improve(ranges, widest) is List<ParameterRange> next; round++)
        {
            ranges = next;
        }
        return ParameterRange.CoordinatesOf(ranges)!;
    }

    private static List<ParameterRange> With(List<ParameterRange> ranges, int index, ParameterRange range) =>
        [.. ranges[..index], range, .. ranges[(index + 1)..]];

    private static int LastCoordinate(Formula formula) => Coordinates.AllSymbols.ToList().FindLastIndex(formula.Has);

    /// <summary>Makes a square of the last coordinate that stands in the way of a root.</summary>
    private static IEnumerable<List<ParameterRange>> Squared(List<ParameterRange> ranges, Formula square) =>
        from factor in Factoring.Split(square.Numerator).Concat(square.Factors)
        let index = LastCoordinate(factor.Base)
        where factor.Power % 2 == 1 && index >= 0 && !ranges[index].IsSquared
        orderby index descending
        select With(ranges, index, ranges[index] with { IsSquared = true });

    /// <summary>The range with this end. Null if that is not allowed, or changes nothing.</summary>
    private static ParameterRange? Bounded(ParameterRange range, Formula end, bool isLow, bool isOpen, bool mayNarrow)
    {
        bool isAtLow = end.Is(range.Low), isAtHigh = range.High?.Is(end) == true;
        if (isAtLow || isAtHigh)
        {
            bool opens = isOpen && !(isAtLow ? range.IsLowOpen : range.IsHighOpen);
            return !opens ? null : isAtLow ? range with { IsLowOpen = true } : range with { IsHighOpen = true };
        }
        return range.IsGiven || !mayNarrow ? null
            : isLow ? range with { Low = end, IsLowOpen = isOpen }
            : range with { High = end, IsHighOpen = isOpen };
    }

    /// <summary>The ranges with one doubt less, or null.</summary>
    private List<ParameterRange>? Improve(List<ParameterRange> ranges, List<ParameterRange> widest)
    {
        SymbolicModel model = fixedModel.With(ParameterRange.CoordinatesOf(ranges)!, new([]));
        (List<Doubt> doubts, bool isRefused) = Survey(model);
        Statement[] all = [.. ModelText.Within(model.Text.Statements)];
        HashSet<Place> required =
        [
            .. all.Concat(all.OfType<Definition>().SelectMany(function => ModelText.Within(function.Body)))
                .OfType<Requirement>().Select(line => line.Place),
        ];
        HashSet<Place> claimed = [.. all.Where(line => line is Claim or Hint).Select(line => line.Place)];
        IEnumerable<List<ParameterRange>> Settle(Doubt doubt, bool mayNarrow) => doubt.Need == Need.SquareRoot
            ? Squared(ranges, doubt.Subject)
            : Narrowed(ranges, widest, model, doubt, mayNarrow);

        // A range that the user gave loses an end only where the model or its claim has no value there.
        bool areAllGiven = ranges.TrueForAll(range => range.IsGiven);
        IEnumerable<List<ParameterRange>> proposals =
        [
            .. doubts.Where(doubt => required.Contains(doubt.Place) && !areAllGiven)
                .SelectMany(doubt => Settle(doubt, true)),
            .. Enumerable.Reverse(doubts).Where(doubt => isRefused && !claimed.Contains(doubt.Place))
                .SelectMany(doubt => Settle(doubt, true)),
            .. doubts.Where(doubt => claimed.Contains(doubt.Place) && doubt.Need is Need.Nonzero or Need.SquareRoot)
                .SelectMany(doubt => Settle(doubt, false)),
            .. doubts.Where(doubt => doubt.Need == Need.SquareRoot).SelectMany(doubt => Settle(doubt, false)),
        ];
        List<ParameterRange>? chosen =
            proposals.FirstOrDefault(proposal => ParameterRange.CoordinatesOf(proposal) is not null);
        if (chosen is not null && chosen[0].Name != ranges[0].Name)
        {
            moved.Add(chosen[0].Name);
        }
        return chosen;
    }

    private (List<Doubt> Doubts, bool IsRefused) Survey(SymbolicModel model)
    {
        using var work = new Work(model.Cancellation);
        long n = (long)defaults["N"].Numerator;
        var arithmetic = new SurveyArithmetic(model.From(n), model.Cancellation);
        var run = new SymbolicRun(model, n, n, memory: null, arithmetic);
        arithmetic.Where = () => run.Ledger.Trace.Place;
        try
        {
            run.Execute(ModelText.Without(model.Text.Statements, line => line is Hint));
            _ = run.Ledger.Conditions().Select(condition => condition.Entry(0, 0)).ToList();
            return (arithmetic.Doubts, false);
        }
        catch (InputException)
        {
            return (arithmetic.Doubts, true);
        }
    }

    /// <summary>Each factor that may vanish gives an end to the last parameter in it.</summary>
    private IEnumerable<List<ParameterRange>> Narrowed(
        List<ParameterRange> ranges, List<ParameterRange> widest, SymbolicModel model, Doubt doubt, bool mayNarrow)
    {
        if (model.Free.Locate(defaults) is not { } point || doubt.Subject.At(point) is not Rational value)
        {
            yield break;
        }
        // Where a comparison is false for the defaults, it is kept false.
        bool isTrue = value.Sign > 0 || (value.IsZero && doubt.Need == Need.Nonnegative);
        bool isOpen = doubt.Need == Need.Nonzero || isTrue == (doubt.Need == Need.Positive);
        ModelSymbols symbols = model.Symbols(hasSqrt: false);
        foreach (Factor factor in Factoring.Split(doubt.Subject.Numerator))
        {
            int index = LastCoordinate(factor.Base);
            if (index < 0 || model.From(1).IsNonzero(factor.Base) || (!isOpen && factor.Power % 2 == 0))
            {
                continue;
            }
            (Symbol symbol, Coordinate own) = model.Free[index];
            Formula? zero =
                factor.Base.Coefficients(symbol) is [Polynomial rest, Polynomial slope] ? -(Formula)rest / slope : null;
            if (zero?.At(point) is not Rational at || symbols.InParameters(own.Parameter(zero)) is not Formula end)
            {
                foreach (List<ParameterRange> reordered in WithFirst(own.Name, ranges, widest))
                {
                    yield return reordered;
                }
                continue;
            }
            bool isTrueAbove =
                doubt.Subject.At(new Dictionary<Symbol, Rational>(point) { [symbol] = at + Nudge })?.Sign > 0;
            bool isLow = point[symbol] == at ? doubt.Need != Need.Nonzero && isTrueAbove == isTrue : point[symbol] > at;
            if (Bounded(ranges[index], end, isLow, isOpen, mayNarrow) is not ParameterRange narrower)
            {
                continue;
            }
            // 0 < μ ≤ L is a bounded range, which serves the search better than L ≥ μ.
            bool isAboveAnother = isLow && end.Constant is null;
            foreach (List<ParameterRange> reordered in isAboveAnother ? WithFirst(own.Name, ranges, widest) : [])
            {
                yield return reordered;
            }
            yield return With(ranges, index, narrower);
        }
    }

    /// <summary>A new beginning in which this parameter comes first. Each parameter gets one.</summary>
    private List<List<ParameterRange>> WithFirst(
        string name, List<ParameterRange> ranges, List<ParameterRange> widest) =>
        moved.Contains(name) || ranges[0].Name == name
            ? []
            : [[.. ranges.OrderBy(range => range.Name != name)
                .Select(range => widest.First(wide => wide.Name == range.Name))]];
}
