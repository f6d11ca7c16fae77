using PepLab.Modeling;
using PepLab.Proofs;

namespace PepLab.Analysis;

/// <summary>What is known about the worst case.</summary>
public enum CertifyStatus
{
    /// <summary>The exact checker accepted a proof of the bound.</summary>
    Certified,

    /// <summary>Solved in floating point, but no proof was found.</summary>
    Numerical,

    /// <summary>The exact checker accepted instances on which the measure grows without bound.</summary>
    Unbounded,

    /// <summary>The exact checker accepted a proof that the assumptions contradict each other.</summary>
    Infeasible,

    /// <summary>The solver gave no answer.</summary>
    Failed,
}

/// <summary>What is known about the model's claim.</summary>
public enum ClaimVerdict
{
    /// <summary>The certified bound is at most the claim, exactly.</summary>
    Proved,

    /// <summary>An exact rational instance beats the claim.</summary>
    Refuted,

    /// <summary>The certified bound exceeds the claim by no more than the tolerance.</summary>
    WithinTolerance,

    /// <summary>Neither a proof nor a counterexample was found.</summary>
    Undecided,
}

/// <summary>The worst case of a model, and the evidence for it.</summary>
public sealed record CertifyResult
{
    /// <summary>What is known about the worst case.</summary>
    public required CertifyStatus Status { get; init; }

    /// <summary>The solver's dual value: an estimate, not a proof.</summary>
    public double? Upper { get; init; }

    /// <summary>
    /// The least measure on an exact instance that the checker accepted. Conditions that are only necessary give none.
    /// </summary>
    public Rational? Attained { get; init; }

    /// <summary><see cref="Attained"/> in floating point.</summary>
    public double? Lower { get; init; }

    /// <summary>Where it was asked for, the instance of <see cref="Attained"/>.</summary>
    public WorstCase? WorstCase { get; init; }

    /// <summary>The proof that the checker accepted, when the status is certified.</summary>
    public Certificate? Certificate { get; init; }

    /// <summary>All that the checker accepted, whatever the status; null if there is nothing.</summary>
    public Evidence? Evidence { get; init; }

    /// <summary>The bound that <see cref="Certificate"/> proves.</summary>
    public Rational? CertifiedBound => Certificate?.Bound;

    /// <summary>Whether bound − attained ≤ tolerance · |bound|, exactly.</summary>
    public bool IsTight { get; init; }

    /// <summary>Whether a number in the model's conditions, measures or claim is rounded.</summary>
    public bool IsRounded { get; init; }

    /// <summary>The parts of the evidence that are shown only for the rounded numbers.</summary>
    internal IReadOnlyList<string> RoundedOnly { get; init; } = [];

    /// <summary>
    /// For a rounded model, which parts of the evidence also hold for its true numbers, a sentence each.
    /// </summary>
    internal IReadOnlyList<string> TrueNumberNotes { get; init; } = [];

    /// <summary>The bound that the model claims.</summary>
    public Rational? ClaimedBound { get; init; }

    /// <summary>Null when there is no claim or the model is infeasible.</summary>
    public ClaimVerdict? Claim { get; init; }

    /// <summary>The measure on the exact instance that refutes the claim.</summary>
    public Rational? WitnessValue { get; init; }

    /// <summary>The solver that did the work: never <see cref="SolverChoice.Auto"/>.</summary>
    public required SolverChoice Solver { get; init; }

    /// <summary>Whether the time limit cut the work short.</summary>
    public bool TimedOut { get; init; }

    /// <summary>
    /// Why the status is not certified, or else why the claim is undecided or not proved exactly as asked.
    /// </summary>
    public string? Reason { get; init; }

    /// <summary>Sentences that qualify the result.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The names of the steps and remedies that ran, in the order in which they began.</summary>
    public IReadOnlyList<string> Steps => [.. StepRecords.Select(step => step.Label)];

    internal IReadOnlyList<StepRecord> StepRecords { get; init; } = [];

    /// <summary>The time that the work took.</summary>
    public TimeSpan Elapsed { get; init; }
}
