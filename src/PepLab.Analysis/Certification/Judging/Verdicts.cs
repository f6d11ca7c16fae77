using PepLab.Analysis.Solving;
using PepLab.Modeling;
using PepLab.Proofs;
using PepLab.Proofs.TrueNumbers;
using PepLab.Sdp;

namespace PepLab.Analysis.Judging;

/// <summary>
/// Says what the checked findings amount to. Floating point gives the estimate and the wording of a reason, and never a
/// verdict.
/// </summary>
internal sealed class Verdicts(EvidenceChecker checker, Findings found, CertifyOptions options, SolverRunner runner)
{
    private const string OutOfTime = "The time limit came first. Try a longer --time-limit.";

    private const string OutOfTimeForBound = "The time limit came before any bound. Try a longer --time-limit.";

    private const string RestsOnRounding =
        "The evidence that was found holds for the rounded model, but the rounding of its irrational numbers may be the cause. "
        + "Is one number or point written in two ways? Write it once, or use rationals that meet the identities which the model relies on.";

    private const string InstanceRestsOnRounding =
        "An instance was set aside, since the rounding of the model's irrational numbers may be its cause.";

    private readonly PepProblem problem = checker.Problem;
    private readonly Rational tolerance = Rational.FromDouble(options.Tolerance);

    private Findings Findings { get; set; } = found;

    private Rational? Bound => Findings.Proof?.Bound;

    private Rational? Attained => Findings.Attainment?.Value;

    private bool IsTight => Bound is Rational bound && bound - Attained <= tolerance * Rational.Abs(bound);

    private CertifyStatus Status => Findings switch
    {
        { Contradiction: not null } => CertifyStatus.Infeasible,
        { Curve: not null } => CertifyStatus.Unbounded,
        { Proof: not null } => CertifyStatus.Certified,
        { Optimum: not null } => CertifyStatus.Numerical,
        _ => CertifyStatus.Failed,
    };

    /// <summary>The result where the time was over before there was a Gram problem to solve.</summary>
    public static CertifyResult OutOfTimeInSetUp(SolverChoice solver, TimeSpan elapsed) => new()
    {
        Status = CertifyStatus.Failed,
        Reason = OutOfTimeForBound,
        Solver = solver == SolverChoice.Admm ? solver : SolverChoice.Ipm,
        TimedOut = true,
        Elapsed = elapsed,
    };

    /// <summary>
    /// The time limit does not cut this short, since no verdict stands before the true numbers are tried.
    /// </summary>
    public CertifyResult Result(CancellationToken cancellation)
    {
        Evidence? evidence = checker.Collect(Findings);
        Standings standings =
            evidence is null ? new(null, null, null, null) : checker.Rounding.Of(evidence, cancellation);
        if (standings.HasPartWithoutVerdict)
        {
            Findings = Findings.Without(standings);
            evidence = checker.Collect(Findings);
        }
        ClaimVerdict? claim =
            problem.ClaimedBound is Rational claimed && Status != CertifyStatus.Infeasible ? Judge(claimed) : null;
        return new()
        {
            Status = Status,
            Evidence = evidence,
            Certificate = evidence?.Certificate,
            Upper = Findings.Optimum?.Upper,
            Attained = Attained,
            Lower = Attained?.ToDouble(),
            IsTight = IsTight,
            IsRounded = problem.HasRoundingError,
            RoundedOnly = standings.RoundedOnly,
            TrueNumberNotes = [.. EvidenceStatement.OnTrueNumbers(problem, standings)],
            WorstCase =
                options.FindWorstCase && Findings is { Attainment: not null, Curve: null }
                    ? new(problem, Findings.Attainment)
                    : null,
            ClaimedBound = problem.ClaimedBound,
            Claim = claim,
            WitnessValue = claim == ClaimVerdict.Refuted ? Attained : null,
            Reason = ReasonForStatus() ?? ReasonForClaim(claim),
            Warnings =
            [
                .. Status == CertifyStatus.Infeasible ? [] : problem.Relaxations,
                .. standings.Instance == Standing.None ? (string[])[InstanceRestsOnRounding] : [],
                .. LoosenessWarnings(),
            ],
            Solver = runner.Used,
            TimedOut = runner.TimedOut,
            Elapsed = runner.Elapsed,
        };
    }

    private ClaimVerdict Judge(Rational claim)
    {
        Rational allowance = tolerance * (claim.IsZero ? 1 : Rational.Abs(claim));
        return Bound <= claim - Margin(Bound) ? ClaimVerdict.Proved
            : Attained > claim + Margin(Attained) ? ClaimVerdict.Refuted
            : Bound <= claim + allowance ? ClaimVerdict.WithinTolerance
            : ClaimVerdict.Undecided;

        Rational Margin(Rational? value) => RoundingCheck.Margin(problem, value ?? 0);
    }

    private string? ReasonForStatus() =>
        Status switch
        {
            CertifyStatus.Certified => null,
            CertifyStatus.Infeasible => "The assumptions contradict each other or the classes.",
            CertifyStatus.Unbounded when Findings.Curve!.KeptPairs is not null =>
                "The chain relaxation is unbounded; the full problem may not be.",
            CertifyStatus.Unbounded when problem.Relaxations.Count > 0 =>
                "The conditions, which are only necessary, give no bound; the real worst case may have one.",
            CertifyStatus.Unbounded => "The measure can be arbitrarily large. Is an initial condition missing?",
            _ when runner.TimedOut => OutOfTimeForBound,
            _ when Findings.IsBlurredByRounding => RestsOnRounding,
            _ => WhatWasSeen()
                + (
                    problem.RoundingError > 0
                        ? " The rounding of the model's irrational numbers can break an identity that a proof needs."
                        : ""),
        };

    private string WhatWasSeen() =>
        Findings.Attempt?.Relaxation.Solved switch
        {
            _ when Status == CertifyStatus.Numerical =>
                "The solver found an optimum, but no rounding of its multipliers passed the exact checker. Try a smaller N or a larger --tol.",
            null or { Status: SdpStatus.Unbounded } =>
                "The measure looks unbounded, but no exact family of instances was found to show it. Is an initial condition missing?",
            { Status: SdpStatus.Infeasible } =>
                "The solver found no instance, but no exact contradiction either. Are the assumptions on very different scales?",
            _ => "The solver stalled far from a solution. Try a smaller N, or --constraints all.",
        };

    private string? ReasonForClaim(ClaimVerdict? claim) =>
        claim switch
        {
            ClaimVerdict.WithinTolerance when !options.Exact => null,
            ClaimVerdict.Undecided when Findings.IsBlurredByRounding => RestsOnRounding,
            ClaimVerdict.WithinTolerance or ClaimVerdict.Undecided when runner.TimedOut => OutOfTime,
            ClaimVerdict.WithinTolerance or ClaimVerdict.Undecided when IsHiddenByRounding() =>
                "The worst case is so near the claim that the rounding of the model's irrational numbers could decide.",
            ClaimVerdict.WithinTolerance =>
                "No rational proof of exactly the claim was found. The worst case may be irrational, or slightly above it; hints can supply a known proof.",
            ClaimVerdict.Undecided when problem.Relaxations.Count > 0 =>
                "The bound is above the claim, but the conditions are only necessary, so no instance of them can refute it.",
            ClaimVerdict.Undecided when options.Constraints == ConstraintChoice.Chain =>
                "The chain relaxation's bound is above the claim, and no instance above it was found. Try --constraints auto.",
            ClaimVerdict.Undecided =>
                "The bound is above the claim, and no exact instance above it was found. Try a smaller --tol, or --constraints all.",
            _ => null,
        };

    private bool IsHiddenByRounding()
    {
        Rational claim = problem.ClaimedBound!.Value;
        return problem.IsRounded
            && (Bound <= claim + tolerance * (claim.IsZero ? 1 : Rational.Abs(claim)) || Attained > claim);
    }

    private IEnumerable<string> LoosenessWarnings()
    {
        if (IsTight || Findings is not { Proof: not null, Attempt: { } attempt })
        {
            yield break;
        }
        if (!attempt.IsNearEstimate)
        {
            yield return "The bound is proved, but it may lie more than the tolerance above the worst case.";
        }
        else if (options.Constraints != ConstraintChoice.Chain && !attempt.Relaxation.HoldsForAllPairs)
        {
            yield return "The working set stopped improving before an instance was found that attains its value; --constraints all would settle it.";
        }
    }
}
