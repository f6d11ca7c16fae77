using PepLab.Analysis.Formulation;
using PepLab.Analysis.Reduction;
using PepLab.Analysis.Solving;
using PepLab.Modeling;

namespace PepLab.Analysis.Judging;

/// <summary>
/// Chooses the form in which a question is solved: as it stands, or after a presolve. Where the first choice leaves
/// the matter open, the other is tried too.
/// </summary>
internal sealed class Routes(Referee referee, Question question, CertifyOptions options, SolverRunner runner)
{
    /// <summary>
    /// A bound that lies above every instance by this share of itself is more than the last digits' matter.
    /// </summary>
    private const double DoubtfulGap = 1e-2;

    /// <summary>Rounds of new triples that may pass without lowering the bound.</summary>
    private const int Patience = 4;

    private readonly Lazy<PolynomialBasis?> polynomials = new(() => PolynomialBasis.Find(question));

    /// <summary>
    /// A presolve lengthens the multipliers, and may lose instances. So hints, exact proofs and small problems, which
    /// get an exact proof unasked, have the question as it stands first.
    /// </summary>
    private bool WantsOwnConditions =>
        options is { Exact: true } or { FindWorstCase: true } || (options.UseHints && referee.Problem.Hints.Count > 0);

    private bool MayLeaveOutConditions => options.Constraints != ConstraintChoice.All && !WantsOwnConditions;

    public Findings Follow()
    {
        if (options.Constraints == ConstraintChoice.Chain)
        {
            return Inquire(presolve: null);
        }
        if (MayLeaveOutConditions && LazyTriples.Find(question) is LazyTriples triples)
        {
            return OrElse(WithTriples(triples), () => Inquire(presolve: null));
        }
        bool isSmall = question.Order <= Inquiry.SmallOrder;
        IPresolve? presolve = WantsOwnConditions || isSmall ? null : FindPresolve();
        presolve ??= referee.Problem.IsRounded && !WantsOwnConditions ? polynomials.Value : null;
        if (presolve is not null)
        {
            Findings presolved = Inquire(presolve);
            return !presolve.HasInstances && IsAboveClaim(presolved) && runner.HasTime()
                ? presolved.With(Inquire(presolve: null))
                : OrElse(presolved, () => Inquire(presolve: null));
        }
        Findings findings = Inquire(presolve: null);
        bool isInDoubt = runner.Used == SolverChoice.Ipm && (!findings.IsSettled || IsFarAboveInstances(findings));
        return isInDoubt && polynomials.Value is PolynomialBasis basis && runner.HasTime()
            ? findings.With(Inquire(basis))
            : findings;
    }

    /// <summary>
    /// In an ill-conditioned basis, a solver can stall at a wrong value with small residuals. No instance then comes
    /// near it.
    /// </summary>
    private static bool IsFarAboveInstances(Findings findings) =>
        findings is { Proof.Bound: var bound, Attainment.Value: var attained, Optimum.ZeroScale: null }
        && attained.ToDouble() < bound.ToDouble() - DoubtfulGap * Math.Abs(bound.ToDouble());

    /// <summary>Only an instance, or a lower bound, can then decide the claim.</summary>
    private bool IsAboveClaim(Findings findings) =>
        referee.Problem.ClaimedBound is Rational claim
        && findings.Proof?.Bound > claim + Rational.FromDouble(options.Tolerance) * Rational.Abs(claim);

    private IPresolve? FindPresolve() =>
        OperatorElimination.Find(question)
        ?? polynomials.Value
        ?? (MayLeaveOutConditions ? SummedCalls.Find(question) : null)
        ?? (IPresolve?)ShortNumbers.Find(question);

    private Findings OrElse(Findings first, Func<Findings> other) =>
        first.IsSettled || !runner.HasTime() ? first : first.With(other());

    private Findings WithTriples(LazyTriples triples)
    {
        Findings best = Inquire(triples), last = best;
        for (int idle = 0; idle < Patience && last.Optimum is Solved solved;)
        {
            double allowance = options.Tolerance * solved.Magnitude;
            if (triples.Widened(solved.Instance, solved.Program.Question, allowance) is not LazyTriples wider
                || !runner.HasTime())
            {
                break;
            }
            (triples, last) = (wider, Inquire(wider));
            idle = last.Optimum?.Upper < solved.Upper - allowance ? 0 : idle + 1;
            best = best.With(last);
        }
        return best;
    }

    private Findings Inquire(IPresolve? presolve) =>
        new Inquiry(referee, new(referee, question, presolve, options, runner), options, runner).Run();
}
