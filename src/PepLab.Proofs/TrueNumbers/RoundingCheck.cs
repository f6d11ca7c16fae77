using PepLab.Modeling;
using PepLab.Proofs.Instances;

namespace PepLab.Proofs.TrueNumbers;

/// <summary>
/// What a part of the evidence, which holds for the stand-ins, says about the true numbers. Weakest first.
/// </summary>
internal enum Standing
{
    /// <summary>The difference is not negligible beside what the part proves, so it gives no verdict.</summary>
    None,

    /// <summary>The difference is negligible, but the slack does not cover it.</summary>
    RoundedModel,

    /// <summary>The part holds for the true numbers too.</summary>
    TrueModel,
}

/// <summary>The standing of each part of some evidence; null for a part that it does not have.</summary>
internal sealed record Standings(Standing? Bound, Standing? Instance, Standing? Contradiction, Standing? Curve)
{
    public bool HasPartWithoutVerdict => Parts.Any(part => part.Standing == Standing.None);

    /// <summary>The parts, as the output names them.</summary>
    public IEnumerable<(string Name, Standing? Standing)> Parts =>
        [("bound", Bound), ("instance", Instance), ("contradiction", Contradiction), ("growth", Curve)];

    /// <summary>The names of the parts whose verdict is only about the rounded model.</summary>
    public IReadOnlyList<string> RoundedOnly =>
        [.. Parts.Where(part => part.Standing == Standing.RoundedModel).Select(part => part.Name)];
}

/// <summary>
/// Evaluates evidence on a model's true numbers. The evidence must have passed the exact checker on the stand-ins.
/// </summary>
internal sealed class RoundingCheck(PepProblem problem, ConditionSet conditions)
{
    /// <summary>
    /// A ball that holds 0 counts as 0 only if it is narrower than what is proved by this many decimal digits.
    /// </summary>
    public const int CancelledDigits = 36;

    /// <summary>A difference is negligible if it is at most 2 to minus this power of what is proved.</summary>
    private const int NegligibleBits = 24;

    /// <summary>
    /// The balls come from stand-ins with twice the bits. A bound of 10⁻⁴⁰ needs narrower ones, so before a bound is
    /// given up, it is tried with eight times the bits.
    /// </summary>
    private const int Doublings = 1, DoublingsForSmallBounds = 3;

    private TrueModel? truth;

    public static Magnitude Negligible => new(-NegligibleBits);

    public static Magnitude Cancelled => new(-CancelledDigits * Math.Log2(10));

    /// <summary>
    /// The standing of any evidence where nothing is rounded, and where format 1 did not follow the errors.
    /// </summary>
    private Standing? Foregone =>
        problem.RoundingError.IsZero ? Standing.TrueModel
        : problem.RoundingError >= PepProblem.UnknownError ? Standing.RoundedModel
        : null;

    /// <summary>
    /// How far a bound or an attained value must be from the claim to decide it: the claim's own error, and what counts
    /// as negligible beside the two.
    /// </summary>
    public static Rational Margin(PepProblem problem, Rational value)
    {
        Rational size = Rational.Max(Rational.Abs(value), SizeOfClaim(problem));
        return problem.ClaimError + (problem.RoundingError.IsZero ? 0 : size * Negligible.Ceiling);
    }

    /// <summary>A claim that is 0 or missing counts as 1.</summary>
    public static Rational SizeOfClaim(PepProblem problem) =>
        problem.ClaimedBound is { IsZero: false } claim ? Rational.Abs(claim) : 1;

    public Standings Of(Evidence evidence, CancellationToken cancellation)
    {
        (Certificate? proof, Attainment? worst) = (evidence.Certificate, evidence.Attainment);
        Standing? bound = proof is null ? null : Foregone ?? OfBound(proof, worst?.Instance, cancellation);
        Combination? sensitivities = bound == Standing.None ? null : proof?.Combination;
        return new(
            bound,
            worst is null ? null : Foregone ?? Instances(cancellation).Of(worst, sensitivities),
            evidence.Contradiction is null ? null : Of(evidence.Contradiction, evidence.Lemmas, cancellation),
            evidence.Curve is null ? null : Of(evidence.Curve, cancellation));
    }

    public Standing Of(Combination contradiction, IReadOnlyList<Lemma> lemmas, CancellationToken cancellation) =>
        Foregone ?? Combinations(lemmas, cancellation).OfContradiction(contradiction);

    public Standing Of(Curve curve, CancellationToken cancellation) => Foregone ?? Instances(cancellation).Of(curve);

    private Standing OfBound(Certificate proof, Instance? worst, CancellationToken cancellation)
    {
        Standing standing = Combinations(proof.Lemmas, cancellation).OfBound(proof, worst);
        if (standing != Standing.None || !Truth(cancellation).IsSharp)
        {
            return standing;
        }
        var narrower = new TrueModel(problem, conditions, DoublingsForSmallBounds, cancellation);
        return new TrueCombinations(problem, conditions, narrower, proof.Lemmas, cancellation).OfBound(proof, worst);
    }

    private TrueCombinations Combinations(IReadOnlyList<Lemma> lemmas, CancellationToken cancellation) =>
        new(problem, conditions, Truth(cancellation), lemmas, cancellation);

    private TrueInstances Instances(CancellationToken cancellation) =>
        new(problem, conditions, Truth(cancellation), cancellation);

    private TrueModel Truth(CancellationToken cancellation) =>
        truth ??= new(problem, conditions, Doublings, cancellation);
}
