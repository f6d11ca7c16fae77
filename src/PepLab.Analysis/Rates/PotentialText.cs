using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Rates;

/// <summary>A proof's potential as an expression of the model language.</summary>
internal static class PotentialText
{
    public static string Write(RateTheorem theorem)
    {
        var statement = new RateStatement(theorem);
        return Sum(theorem.Proof.Potential.Select(term => (term.Coefficient, Feature(term))));

        string Sum(IEnumerable<(Formula Coefficient, string Name)> terms) =>
            FormulaText.Join(terms.Select(term => FormulaText.Multiple(statement.WriteInPass(term.Coefficient), term.Name)));

        string Linear(Form form) => Sum(form.Terms.Select(term => (term.Value, term.Key.Left)));

        string Feature(PotentialTerm term)
        {
            string left = Linear(term.Left);
            if (term.Right is not null)
            {
                return term.Left.Is(term.Right) ? $"sqnorm({left})" : $"dot({left}, {Linear(term.Right)})";
            }
            return term.Left.Terms.Count > 1 ? $"({left})" : term.Left.Terms.ContainsKey(Term.One) ? "" : left;
        }
    }
}
