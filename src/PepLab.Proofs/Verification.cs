using PepLab.Modeling;
using PepLab.Proofs.TrueNumbers;

namespace PepLab.Proofs;

/// <summary>The checker's answer.</summary>
public sealed record Verification
{
    /// <summary>Whether the certificate proves all that it states.</summary>
    public bool IsValid => Reason is null && Problem is not null;

    /// <summary>Why it does not, or null.</summary>
    public string? Reason { get; init; }

    /// <summary>
    /// The bound that was proved, if any. Like the other verdicts, it is left out where it rests on rounding.
    /// </summary>
    public Rational? Bound => Standings?.Bound == Standing.None ? null : Accepted?.Certificate?.Bound;

    /// <summary>
    /// The least measure on the instance that was checked. Null without one, and where the conditions are only
    /// necessary.
    /// </summary>
    public Rational? Attained =>
        Problem is { Relaxations.Count: 0 } && Standings?.Instance != Standing.None
            ? Accepted?.Attainment?.Value
            : null;

    /// <summary>Whether the conditions were shown to contradict each other.</summary>
    public bool IsInfeasible => Accepted?.Contradiction is not null && Standings?.Contradiction != Standing.None;

    /// <summary>
    /// Whether the measure was shown to be unbounded. <see cref="Statement"/> says when that is only about a
    /// relaxation.
    /// </summary>
    public bool IsUnbounded => Accepted?.Curve is not null && Standings?.Curve != Standing.None;

    /// <summary>Whether a number in the model's conditions, measures or claim is rounded.</summary>
    public bool IsRounded => Problem is { HasRoundingError: true };

    /// <summary>
    /// What was proved, in words, and the model that it is about. Null unless the certificate is valid.
    /// </summary>
    public string? Statement =>
        Accepted is null ? null : string.Join('\n', EvidenceStatement.Lines(Problem!, Accepted, Standings!));

    /// <summary>The problem that the certificate's model builds; null when it builds none.</summary>
    internal PepProblem? Problem { get; init; }

    /// <summary>What valid evidence says about the true numbers.</summary>
    internal Standings? Standings { get; init; }

    internal Evidence? Evidence { get; init; }

    private Evidence? Accepted => IsValid ? Evidence : null;
}
