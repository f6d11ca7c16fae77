using PepLab.Modeling;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Rates;

/// <summary>
/// Turns a proof for one value of a scale into one for all its values. Every number gets the power of the scale that
/// gives its term the degree of the measure. The checker judges the result.
/// </summary>
internal sealed class Lifting
{
    private readonly Induction induction;
    private readonly Dictionary<long, SymbolicRun> small = [];
    private readonly Degrees degrees;
    private readonly Formula ratio;

    /// <param name="induction">The induction in which the scale is a symbol.</param>
    /// <param name="scale">That symbol.</param>
    /// <param name="value">The value that the proof is for.</param>
    public Lifting(Induction induction, Symbol scale, Rational value)
    {
        (this.induction, degrees, ratio) = (induction, new(scale), Formula.Of(scale) / value);
        for (long n = 1; n < induction.Stages.LeastN; n++)
        {
            if (SymbolicRun.Whole(induction.StartRun, induction.Model, n) is SymbolicRun whole)
            {
                small[n] = whole;
            }
        }
        degrees.Add(induction.StartRun, induction.AtStart, induction.Invariant);
        degrees.Add(induction.StepRun, induction.AfterStep, induction.Invariant);
        foreach (SymbolicRun run in small.Values.Concat([induction.StartRun, induction.StepRun, induction.FinishRun]))
        {
            degrees.Add(run);
        }
    }

    /// <summary>Whether the symbol is a scale of the model.</summary>
    public bool IsPossible => degrees.IsHomogeneous;

    public bool Occurs => degrees.Occurs;

    private Rational OfMeasure => degrees.Of(induction.FinishRun, Ledger.Least);

    /// <exception cref="FlawException">The proof would need a root of the scale.</exception>
    public InductionProof Lift(InductionProof proof) => proof with
    {
        Invariant = induction.Invariant,
        AtStart = induction.AtStart,
        AfterStep = induction.AfterStep,
        Potential = [.. proof.Potential.Select(Lift)],
        Bound = proof.Bound * Power(OfMeasure),
        Start = Lift(induction.StartRun, proof.Start),
        Step = Lift(induction.StepRun, proof.Step),
        Finish = Lift(induction.FinishRun, proof.Finish),
        Small = small.Where(whole => proof.Small.ContainsKey(whole.Key))
            .ToDictionary(whole => whole.Key, whole => Lift(whole.Value, proof.Small[whole.Key])),
    };

    private static Rational Leading(IEnumerable<Form> forms, Func<string, Rational> degree) =>
        forms.SelectMany(form => form.Terms.Keys).Select(term => degree(term.Left)).FirstOrDefault();

    private Formula Power(Rational exponent) =>
        exponent.IsInteger ? ratio.Pow((long)exponent.Numerator) : throw new FlawException("A degree is not whole.");

    /// <summary>The linear form in which every term has this degree.</summary>
    private Form Lift(Form form, Rational total, Func<string, Rational> degree) =>
        Form.From(form.Terms.Select(term => (term.Key, term.Value * Power(total - degree(term.Key.Left)))));

    private PotentialTerm Lift(PotentialTerm term)
    {
        Rational Degree(string name) => degrees.Of(induction.StepRun, name);

        Rational left = Leading([term.Left], Degree), right = term.Right is null ? 0 : Leading([term.Right], Degree);
        return new(
            term.Coefficient * Power(OfMeasure - left - right),
            Lift(term.Left, left, Degree),
            term.Right is null ? null : Lift(term.Right, right, Degree));
    }

    private List<Squares> Lift(IEnumerable<Squares> all, Func<string, Rational> degree) =>
    [
        .. from squares in all
           let leading = Leading(squares.Rows, degree)
           select squares with
           {
               Weight = squares.Weight * Power(OfMeasure - 2 * leading),
               Rows = [.. squares.Rows.Select(row => Lift(row, leading, degree))],
           },
    ];

    private Combination Lift(SymbolicRun run, Combination combination) => new(
        combination.Inequalities.ToDictionary(
            used => used.Key, IReadOnlyList<Squares> (used) => Lift(used.Value, row => degrees.OfRow(run, used.Key, row))),
        combination.Equalities.ToDictionary(
            used => used.Key, used => used.Value * Power(OfMeasure - 2 * degrees.OfRow(run, used.Key, "1"))),
        Lift(combination.Slack, name => degrees.Of(run, name)));
}
