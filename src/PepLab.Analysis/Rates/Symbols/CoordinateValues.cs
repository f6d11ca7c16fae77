using PepLab.Modeling;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Rates;

/// <summary>Points and parts of the range of the free parameters.</summary>
internal static class CoordinateValues
{
    private const int RootBits = 128;

    /// <summary>The coordinates whose range is more than one point.</summary>
    public static List<(Symbol Symbol, Interval Range)> Varying(this Coordinates free) =>
        [.. free.Where(own => !own.Coordinate.Range.IsPoint).Select(own => (own.Symbol, own.Coordinate.Range))];

    /// <summary>The same parameters, with these coordinates held at these values.</summary>
    public static Coordinates Pinned(this Coordinates free, IReadOnlyDictionary<Symbol, Rational> values) =>
        new([.. free.Select(own =>
            values.TryGetValue(own.Symbol, out Rational value)
                ? own.Coordinate with { Range = new(value, value) }
                : own.Coordinate)]);

    /// <summary>The same with the ends of all ranges included.</summary>
    public static Coordinates Closed(this Coordinates free) =>
        new([.. free.All.Select(own => own with { Range = new(own.Range.Low, own.Range.High) })]);

    /// <summary>The coordinates of these parameters, with an irrational one rounded; null if there are none.</summary>
    public static Dictionary<Symbol, Rational>? Locate(
        this Coordinates free, IReadOnlyDictionary<string, Rational> parameters)
    {
        var point = new Dictionary<Symbol, Rational>();
        foreach ((Symbol symbol, Coordinate own) in free)
        {
            if (own.Offset.At(point) is not Rational offset || own.Unit.At(point) is not { Sign: > 0 } unit)
            {
                return null;
            }
            Rational power = (parameters[own.Name] - offset) / unit;
            if (own.IsSquared && power.Sign < 0)
            {
                return null;
            }
            point[symbol] = own.IsSquared ? Factoring.SquareRoot(power) ?? Roots.Enclose(power, RootBits).Low : power;
        }
        return point;
    }

    /// <summary>The value at a point, or null if it has a pole there or other symbols.</summary>
    public static Rational? At(this Formula formula, IReadOnlyDictionary<Symbol, Rational> point)
    {
        Dictionary<Symbol, Formula> values = point.ToDictionary(entry => entry.Key, entry => (Formula)entry.Value);
        bool hasPole = ((Formula)formula.Denominator).Substitute(values).IsZero;
        return hasPole ? null : formula.Substitute(values).Constant;
    }

    public static bool Holds(this Interval range, Rational value) =>
        (value > range.Low || (range.HasLow && value == range.Low))
        && (range.High is not Rational high || value < high || (range.HasHigh && value == high));
}
