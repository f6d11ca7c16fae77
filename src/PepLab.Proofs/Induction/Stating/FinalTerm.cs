using PepLab.Modeling;

namespace PepLab.Proofs.Induction;

/// <summary>
/// The t of a bound, in terms of a variable as it is at the end of the model. A proof's t is the term of the pass before
/// the last, which a name that is assigned again no longer holds by then.
/// </summary>
/// <param name="Cell">The variable.</param>
/// <param name="Value">t, or t², as a polynomial in which the symbol t stands for that variable.</param>
/// <param name="IsSquare">Whether it is t².</param>
internal sealed record FinalTerm(Cell Cell, Formula Value, bool IsSquare)
{
    /// <summary>Values of u at which a relation is guessed, before it is checked for all.</summary>
    private static readonly int[] Nodes = [5, 6, 7];

    private static readonly bool[] PlainFirst = [false, true];

    /// <summary>Null if no variable ends with t, or with a number of which t or t² is a quadratic.</summary>
    public static FinalTerm? Of(RateTheorem theorem)
    {
        if (theorem.Proof.Final is Cell final)
        {
            return new(final, Formula.T, IsSquare: false);
        }
        string[] parameters = ["N", .. theorem.Certificate.Coordinates.Names];
        string? own = theorem.Proof.Invariant.SequenceCell?.Name;
        IEnumerable<FinalTerm> terms =
            from fact in theorem.Finish.Run.Memory.Facts
            where fact.Value is Formula number && Polynomial.Symbols.All(symbol => number.Has(symbol) == (symbol == Symbol.U))
            where fact.Cell.Indices.Count > 0 || !(parameters.Contains(fact.Cell.Name) || fact.Cell.Name.Contains('@'))
            from isSquare in PlainFirst
            let value = Quadratic((Formula)fact.Value, Region.Sequence.Pow(isSquare ? 2 : 1))
            where value is not null
            orderby isSquare || !value.Is(Formula.T), fact.Cell.Name != own
            select new FinalTerm(fact.Cell, value, isSquare);
        return terms.FirstOrDefault();
    }

    /// <summary>The formula in the variable, or null if that needs the root of <see cref="Value"/>.</summary>
    public Formula? Restate(Formula formula) =>
        IsSquare ? formula.SubstituteSquare(Symbol.T, Value) : formula.Substitute(Symbol.T, Value);

    /// <summary>The quadratic q with q(known) = wanted, by Lagrange's interpolation, or null if there is none.</summary>
    private static Formula? Quadratic(Formula known, Formula wanted)
    {
        Formula[] xs = [.. Nodes.Select(u => known.Substitute(Symbol.U, u))];
        if (xs.DistinctBy(x => x.Constant).Count() < xs.Length)
        {
            return null;
        }
        Formula fit = Nodes.Index().Aggregate(Formula.Zero, (sum, node) => sum + xs.Where((_, k) => k != node.Index)
            .Aggregate(wanted.Substitute(Symbol.U, node.Item), (term, x) => term * (Formula.T - x) / (xs[node.Index] - x)));
        return fit.Substitute(Symbol.T, known).Is(wanted) ? fit : null;
    }
}
