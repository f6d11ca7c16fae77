using PepLab.Modeling;

namespace PepLab.Proofs.Induction;

/// <summary>A certificate does not prove what it says.</summary>
internal sealed class FlawException(string flaw) : InputException(flaw)
{
    public static void Unless(bool holds, string flaw)
    {
        if (!holds)
        {
            throw new FlawException(flaw);
        }
    }
}

/// <summary>The invariant at one place in a run: the values of k and t there, and of its points and scalars.</summary>
internal sealed class Moment(
    SymbolicRun run, Invariant invariant, Formula done, Formula sequence, IReadOnlyDictionary<string, Form> state)
{
    private readonly Dictionary<Symbol, Formula> symbols = new() { [Symbol.K] = done, [Symbol.T] = sequence };

    /// <summary>
    /// The value here of a formula in k, N and t. None of its denominators may vanish, even if it would cancel.
    /// </summary>
    public Formula Of(Formula formula)
    {
        if (formula.Constant is not null)
        {
            return formula;
        }
        FlawException.Unless(!formula.IsLocal && (invariant.HasSequence || !formula.Has(Symbol.T)),
            "A formula of the invariant or the potential has a symbol that means nothing there.");
        FlawException
            .Unless(formula.Factors.All(factor => run.Region.IsNonzero(((Formula)factor.Base).Substitute(symbols))),
            "A denominator of the invariant, the potential or the bound may be 0.");
        Formula value = formula.Substitute(symbols);
        FlawException.Unless(run.Region.Admits(value), "A formula has a symbol that means nothing in this proof.");
        return value;
    }

    /// <summary>
    /// The same moment, with t standing for this variable's value at the end of the run, if one is given.
    /// </summary>
    public Moment Naming(Cell? final)
    {
        if (final is null)
        {
            return this;
        }
        bool isIndexedByN = !final.Indices.Any(index => index.Has(Symbol.K));
        return isIndexedByN && run.Memory.Fact(Of(final)) is Formula value
            ? new(run, invariant, done, value, state)
            : throw new FlawException($"{final} is not a number that is known at the end.");
    }

    public Cell Of(Cell cell) =>
        cell.Indices.All(Cell.IsWhole)
            ? cell.Map(Of)
            : throw new FlawException($"An index of {cell} may not be a whole number.");

    public Form Point(Form form) => Of(form, invariant.Points, run.Ledger.Vectors, mayBeConstant: false);

    public Form Scalar(Form form) => Of(form, invariant.Scalars, run.Ledger.Values, mayBeConstant: true);

    public Form Of(PotentialTerm term) =>
        term.Right is null
            ? Of(term.Coefficient) * Scalar(term.Left)
            : (Of(term.Coefficient) * Point(term.Left)).Dot(Point(term.Right));

    public Form Of(IEnumerable<PotentialTerm> potential) => Form.Sum(potential.Select(Of));

    /// <summary>Only the invariant's own names, and the unknowns of the prologue, mean the same in every run.</summary>
    private Form Of(Form form, IReadOnlyList<string> own, Dictionary<string, int> unknowns, bool mayBeConstant)
    {
        foreach (Term term in form.Terms.Keys)
        {
            bool isShared = unknowns.TryGetValue(term.Left, out int phase) && phase == Ledger.Prologue;
            FlawException
                .Unless(!term.IsProduct && (term == Term.One ? mayBeConstant : isShared || own.Contains(term.Left)),
                $"The invariant or the potential uses '{term.Left}', which is no part of the state or is of another kind.");
        }
        return form.Map(Of).Replace(state);
    }
}
