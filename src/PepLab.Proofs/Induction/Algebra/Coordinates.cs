using System.Collections;
using PepLab.Modeling;

namespace PepLab.Proofs.Induction;

/// <summary>A parameter that is left free over a closed interval.</summary>
/// <param name="Name">The name on its param line.</param>
/// <param name="Low">The least value.</param>
/// <param name="High">The largest value.</param>
public sealed record FreeParameter(string Name, Rational Low, Rational High);

/// <summary>
/// A free parameter as Offset + Unit·p, or Offset + Unit·p², for a symbol p in a fixed range. So 0 &lt; μ &lt; L is
/// μ = L·p with 0 &lt; p &lt; 1, and μ = L·p² makes √(μ/L) rational.
/// </summary>
internal sealed record Coordinate(string Name, Interval Range)
{
    /// <summary>A formula in the coordinates before this one.</summary>
    public Formula Offset { get; init; } = 0;

    /// <summary>Such a formula that is positive.</summary>
    public Formula Unit { get; init; } = 1;

    public bool IsSquared { get; init; }

    /// <summary>Whether the symbol is the parameter itself.</summary>
    public bool IsPlain => Offset.IsZero && Unit.Is(1) && !IsSquared;

    public Formula Parameter(Formula p) => Offset + Unit * p.Pow(IsSquared ? 2 : 1);
}

/// <summary>The free parameters of a proof, in order, each with its symbol.</summary>
/// <remarks>
/// Each parameter rises with its own coordinate, whatever the earlier ones are. So the coordinates reach every set of
/// values in which each parameter lies between its values at the two ends of its range, and the theorem is about those.
/// </remarks>
internal sealed class Coordinates(IReadOnlyList<Coordinate> all) : IReadOnlyList<(Symbol Symbol, Coordinate Coordinate)>
{
    public static IReadOnlyList<Symbol> AllSymbols { get; } =
        [Symbol.Free, .. Polynomial.Symbols.Where(symbol => symbol >= Symbol.Free2)];

    public static Coordinates None { get; } = new([]);

    public IReadOnlyList<Coordinate> All => all;

    public int Count => all.Count;

    public IEnumerable<string> Names => all.Select(coordinate => coordinate.Name);

    /// <summary>The one parameter, if format 2 can hold the whole.</summary>
    public FreeParameter? Single =>
        all is [{ IsPlain: true, Range: { HasLow: true, HasHigh: true } range } only]
            ? new(only.Name, range.Low, range.High!.Value)
            : null;

    public (Symbol Symbol, Coordinate Coordinate) this[int index] => (AllSymbols[index], all[index]);

    public static implicit operator Coordinates(FreeParameter? free) =>
        free is null ? None : new([new(free.Name, new(free.Low, free.High))]);

    /// <exception cref="InputException">They are not coordinates.</exception>
    public void Check()
    {
        if (Count > AllSymbols.Count)
        {
            throw new LimitException($"The proof is over the limit of {AllSymbols.Count} free parameters.");
        }
        foreach ((int index, Coordinate own) in all.Index())
        {
            var earlier = new Region(1, new([.. all.Take(index)]), new([]));
            bool IsInEarlier(Formula formula) => !formula.Has(Symbol.N) && !formula.Has(Symbol.U) && earlier.Admits(formula);

            if (own.Range.IsEmpty || earlier.Free.Names.Contains(own.Name))
            {
                throw new InputException($"The free parameter {own.Name} needs one range, with low <= high.");
            }
            bool rises = earlier.IsPositive(own.Unit) && (!own.IsSquared || own.Range.Low >= 0);
            FlawException.Unless(IsInEarlier(own.Offset) && IsInEarlier(own.Unit) && rises,
                $"{own.Name} may not rise with its coordinate.");
        }
    }

    /// <summary>The parameters in the symbols. A coordinate whose range is one point is that number.</summary>
    public Dictionary<string, Formula> Parameters() =>
        Parameters(range => range.IsPoint ? range.Low : null);

    /// <summary>The parameters near the low or the high end of all ranges, and at it where it is not left out.</summary>
    public Dictionary<string, Rational> Sample(bool isHigh) =>
        Parameters(range => isHigh
                ? range.HasHigh ? range.High : range.At(new(3, 4))
                : range.HasLow ? range.Low : range.At(new(1, 4)))
            .ToDictionary(parameter => parameter.Key, parameter => parameter.Value.Constant!.Value);

    /// <summary>The parameters, where the coordinates for which a value is chosen have that value.</summary>
    public Dictionary<string, Formula> Parameters(Func<Interval, Rational?> choose)
    {
        Dictionary<Symbol, Formula> values = this.ToDictionary(
            free => free.Symbol, free => choose(free.Coordinate.Range) is Rational value ? value : Formula.Of(free.Symbol));
        return this.ToDictionary(
            free => free.Coordinate.Name, free => free.Coordinate.Parameter(Formula.Of(free.Symbol)).Substitute(values));
    }

    public IEnumerator<(Symbol Symbol, Coordinate Coordinate)> GetEnumerator() => AllSymbols.Zip(all).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
