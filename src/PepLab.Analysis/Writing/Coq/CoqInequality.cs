using System.Numerics;
using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Writing.Coq;

/// <summary>
/// Proves an inequality by taking weighted facts and squares off its slack, until an identity is left.
/// </summary>
internal sealed class CoqInequality(CoqLedger ledger, Region region, Form slack)
{
    private readonly List<string> lines = [];

    /// <summary>What is still to be taken off.</summary>
    public Form Rest { get; set; } = slack;

    /// <summary>Takes off weight·root²·fact.</summary>
    public void Take(CoqFact fact, Formula weight, Formula root)
    {
        CoqNumbers numbers = ledger.Numbers;
        Formula whole = weight * root * root;
        if (fact.IsEquality)
        {
            lines.Add($"apply (take_zero' {numbers.Real(whole).Argument} {fact.Proof}).");
        }
        else if (!whole.IsZero)
        {
            string factor = root.Constant is null
                ? $"({numbers.Weight(weight, region)} * {numbers.Real(root).Argument} ^ 2)"
                : numbers.Weight(whole, region);
            lines.Add($"apply (take' {factor} {fact.Proof}); [nonnegative'|].");
        }
        Rest -= whole * fact.Slack;
    }

    /// <summary>Takes off a condition, whose multiplier is a square of a combination of its rows 1, 2, ….</summary>
    public void Take(string condition, Square multiplier)
    {
        CoqFact? ofMatrix = ledger.FindMatrix(condition, multiplier.Point);
        Take(ofMatrix ?? ledger.Find(condition), multiplier.Weight, ofMatrix is null ? multiplier.Point[Term.Of("1")] : 1);
    }

    /// <summary>Coq never cancels fractions while it adds, so the point is scaled to whole coefficients.</summary>
    public void Take(Square square)
    {
        Rational scale = square.Point.Terms.Values.Select(value => value.Numerator.Content().Denominator)
            .Aggregate(BigInteger.One, RationalVector.LeastCommonMultiple);
        Form point = scale * square.Point;
        Take(new($"(dot_positive {ledger.Numbers.Point(point).Argument})", point.Dot(point)),
            square.Weight / (scale * scale), 1);
    }

    /// <summary>
    /// Takes off the multiple of n − r² that leaves the rest linear in the root r. Coq's lra is then enough, and is
    /// fast.
    /// </summary>
    public void ReduceRoot()
    {
        Form reduced = Rest.Map(region.Roots.Reduce);
        if (Rest.Is(reduced))
        {
            return;
        }
        Formula root = Formula.Of(Symbol.Root1);
        Form multiple = 1 / (region.Roots.Squares[0] - root * root) * (Rest - reduced);
        IEnumerable<CoqTerm> terms = multiple.Terms.Select(entry =>
            Text(entry.Key).Times(ledger.Numbers.Real(entry.Value)));
        lines.Add($"apply (take_zero' {CoqTerm.Sum(terms, CoqTerm.Of(0)).Argument} (slack_zero' root_square')).");
        Rest = reduced;

        static CoqTerm Text(Term term) =>
            term.IsProduct ? CoqTerm.Atom(ValueKind.Point, term.Left).Dot(CoqTerm.Atom(ValueKind.Point, term.Right))
            : term == Term.One ? CoqTerm.Of(1)
            : CoqTerm.Atom(ValueKind.Scalar, term.Left);
    }

    /// <summary>The proof's lines.</summary>
    /// <exception cref="InputException">The certificate's identity does not carry over to the recurrence.</exception>
    public List<string> Close() => region.IsZero(Rest)
        ? [.. lines, "apply Req_le; identity'."]
        : throw CoqScript.Refusal("the certificate's identity does not hold for the recurrence as Coq states it.");
}
