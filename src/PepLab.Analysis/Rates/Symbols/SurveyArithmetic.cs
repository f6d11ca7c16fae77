using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Rates;

/// <summary>What a run needs to know of a formula.</summary>
internal enum Need
{
    Positive,
    Nonnegative,
    Nonzero,
    SquareRoot,
}

/// <summary>Something that the ranges of the free parameters leave open, and the statement that asks.</summary>
internal sealed record Doubt(Need Need, Formula Subject, Place Place);

/// <summary>The arithmetic of a run in symbols, which also notes all that it cannot decide.</summary>
internal sealed class SurveyArithmetic(Region region, CancellationToken cancellation)
    : SymbolicArithmetic(region, cancellation)
{
    public List<Doubt> Doubts { get; } = [];

    /// <summary>The place of the statement that is running.</summary>
    public Func<Place> Where { get; set; } = () => default;

    public override object Apply(string symbol, object left, object right)
    {
        object result = base.Apply(symbol, left, right);
        if (symbol == "^" && result is Unknown && SymbolicValues.Lift(left) is Formula square)
        {
            Doubts.Add(new(Need.SquareRoot, square, Where()));
        }
        return result;
    }

    public override object Holds(string symbol, object left, object right)
    {
        object verdict = base.Holds(symbol, left, right);
        if (verdict is Unknown && SymbolicValues.Lift(left) is Formula a && SymbolicValues.Lift(right) is Formula b)
        {
            Need need = symbol switch
            {
                "<" or ">" => Need.Positive,
                "<=" or ">=" => Need.Nonnegative,
                _ => Need.Nonzero,
            };
            Doubts.Add(new(need, symbol is "<" or "<=" ? b - a : a - b, Where()));
        }
        return verdict;
    }

    protected override bool IsNonzero(Formula divisor)
    {
        bool isNonzero = base.IsNonzero(divisor);
        if (!isNonzero)
        {
            Doubts.Add(new(Need.Nonzero, divisor, Where()));
        }
        return isNonzero;
    }
}
