using PepLab.Modeling;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Rates;

/// <summary>
/// The bounds on a free parameter. In their formulas, the symbol of a coordinate stands for the parameter in that place.
/// </summary>
internal sealed record ParameterRange(string Name, Formula Low, bool IsLowOpen)
{
    public Formula? High { get; init; }

    public bool IsHighOpen { get; init; }

    /// <summary>Whether the user has chosen the ends.</summary>
    public bool IsGiven { get; init; }

    /// <summary>Whether the model takes a root of it.</summary>
    public bool IsSquared { get; init; }

    /// <summary>Coordinates for these ranges, or null if they have none.</summary>
    public static Coordinates? CoordinatesOf(IEnumerable<ParameterRange> ranges)
    {
        var parameters = new Dictionary<Symbol, Formula>();
        var all = new List<Coordinate>();
        foreach ((Symbol symbol, ParameterRange range) in Coordinates.AllSymbols.Zip(ranges))
        {
            if (range.ToCoordinate(range.Low.Substitute(parameters), range.High?.Substitute(parameters))
                is not Coordinate own)
            {
                return null;
            }
            all.Add(own);
            parameters[symbol] = own.Parameter(Formula.Of(symbol));
        }
        try
        {
            var free = new Coordinates(all);
            free.Check();
            return free;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private Coordinate? ToCoordinate(Formula low, Formula? high)
    {
        Interval Between(Rational least, Rational? most) => new(least, most, IsLowOpen, IsHighOpen);

        if (IsSquared)
        {
            // The parameter is high·p², which makes √(μ/L) rational for μ ≤ L; or else p².
            Formula unit =
                high is { IsZero: false } && (high.Constant is not Rational end || Factoring.SquareRoot(end) is null) ? high : 1;
            Rational? Root(Formula bound) =>
                (bound / unit).Constant is { Sign: >= 0 } share ? Factoring.SquareRoot(share) : null;

            return Root(low) is Rational first
                ? new(Name, Between(first, high is null ? null : Root(high))) { Unit = unit, IsSquared = true }
                : null;
        }
        if (low.Constant is Rational fixedLow && (high is null || high.Constant is not null))
        {
            return new(Name, Between(fixedLow, high?.Constant));
        }
        return high is null
            ? new(Name, Between(1, null)) { Unit = low }
            : new(Name, Between(0, 1)) { Offset = low, Unit = high - low };
    }
}
