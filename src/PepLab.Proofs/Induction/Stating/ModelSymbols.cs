using PepLab.Modeling;

namespace PepLab.Proofs.Induction;

/// <summary>Writes the formulas of a proof in the model's names: parameters in the place of their coordinates.</summary>
/// <param name="free">The free parameters.</param>
/// <param name="roots">The roots that the symbols stand for.</param>
/// <param name="hasSqrt">Whether a root is written sqrt(a), as a person would, rather than (a)^(1/2).</param>
/// <param name="spell">How N and a parameter are written.</param>
internal sealed class ModelSymbols(Coordinates free, Roots roots, bool hasSqrt, Func<string, string> spell)
{
    /// <summary>The range of each free parameter, such as 0 &lt; mu &lt; L.</summary>
    public IEnumerable<string> Conditions => free.All.Select(own =>
    {
        (Interval range, string name) = (own.Range, spell(own.Name));
        string low = Write(own.Parameter(range.Low));
        return range.High is Rational high
            ? $"{low} {(range.HasLow ? "<=" : "<")} {name} {(range.HasHigh ? "<=" : "<")} {Write(own.Parameter(high))}"
            : $"{name} {(range.HasLow ? ">=" : ">")} {low}";
    });

    public string Root(string square) => hasSqrt ? $"sqrt({square})" : $"(({square})^(1/2))";

    public string Write(Formula formula, string term = "t", bool isFactor = false)
    {
        (Formula restated, string[] names) = Restate(formula);
        names[(int)Symbol.T] = term;
        // Programs read the text without sqrt, which for format 2 stays as it was released.
        bool isOfFormat3 = free.Count > 0 && free.Single is null;
        return FormulaText.Write(restated, names, isFactor, prefersPlus: hasSqrt || isOfFormat3);
    }

    /// <summary>The formula in which each symbol stands for its parameter, or null if it needs a root of one.</summary>
    public Formula? InParameters(Formula formula)
    {
        (Formula restated, string[] names) = Restate(formula);
        return Enumerable.All(free, own => names[(int)own.Symbol] == spell(own.Coordinate.Name)) ? restated : null;
    }

    /// <summary>
    /// The formula in which each symbol stands for its parameter, with the names of the symbols. A coordinate that is a
    /// root stays, under the name of that root, unless only its square occurs.
    /// </summary>
    public (Formula Formula, string[] Names) Restate(Formula formula)
    {
        string[] names = [.. FormulaText.StandardNames];
        names[(int)Symbol.N] = spell("N");
        foreach (Symbol root in roots.Symbols)
        {
            names[(int)root] = Root($"{roots.Squares[root - Symbol.Root1]}");
        }
        if (roots.Horizon is Polynomial horizon)
        {
            names[(int)Symbol.S] = Root(FormulaText.Write(horizon, names));
        }
        // Offset and Unit are in earlier coordinates, which are replaced after this one.
        foreach ((Symbol symbol, Coordinate own) in free.Reverse())
        {
            names[(int)symbol] = spell(own.Name);
            if (own.IsPlain)
            {
                continue;
            }
            Formula power = (Formula.Of(symbol) - own.Offset) / own.Unit;
            Formula? replaced = own.IsSquared ? formula.SubstituteSquare(symbol, power) : formula.Substitute(symbol, power);
            if (replaced is null)
            {
                Coordinate[] upToOwn = [.. free.All.TakeWhile(other => other != own), new(own.Name, own.Range)];
                names[(int)symbol] = Root(new ModelSymbols(new(upToOwn), roots, hasSqrt, spell).Write(power));
            }
            formula = replaced ?? formula;
        }
        return (formula, names);
    }
}
