using PepLab.Modeling;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Rates;

/// <summary>How to look for a rate.</summary>
public sealed record RateOptions
{
    /// <summary>Values in place of the parameters' defaults. N takes none.</summary>
    public IReadOnlyDictionary<string, Rational> Parameters { get; init; } = new Dictionary<string, Rational>();

    /// <summary>A parameter to leave free over an interval, or null.</summary>
    public FreeParameter? Free { get; init; }

    /// <summary>Further parameters to leave free, each over its interval.</summary>
    public IReadOnlyList<FreeParameter> FreeRanges { get; init; } = [];

    /// <summary>Parameters to leave free over all that the require lines, the classes and the steps allow.</summary>
    public IReadOnlyList<string> FreeNames { get; init; } = [];

    /// <summary>Whether to leave free every number that is not set, apart from those that count something.</summary>
    public bool FreesAll { get; init; }

    /// <summary>After this long, the best bound so far is returned.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Whether to look for the best bound even where the claim is proved.</summary>
    public bool Best { get; init; }

    /// <summary>Whether a linear rate gets the least factor, however large its constant is.</summary>
    internal bool KeepsLeastFactor { get; init; }
}

/// <summary>Whether a bound for every N was found.</summary>
public enum RateStatus
{
    /// <summary>The exact checker accepted a bound for every N that the model allows.</summary>
    Proved,

    /// <summary>No proof was found.</summary>
    None,
}

/// <summary>A rate for every N, and the evidence for it.</summary>
public sealed record RateResult
{
    /// <summary>Whether there is a bound.</summary>
    public RateStatus Status => Theorem is null ? RateStatus.None : RateStatus.Proved;

    /// <summary>The proof that the checker accepted, or null.</summary>
    public RateCertificate? Certificate => Theorem?.Certificate;

    /// <summary>The bound as text in N and the free parameters, or null.</summary>
    public string? Bound => Theorem is null ? null : new RateStatement(Theorem).Bound;

    /// <summary>
    /// Where no parameter was left free, the bound with a symbol for each one that is only a scale and is not set. It is
    /// checked too. Null if there is no bound, or a parameter was left free.
    /// </summary>
    public string? GeneralBound =>
        Theorem is { Certificate.Coordinates.Count: 0 } ? new RateStatement(Shown!).Bound : null;

    /// <summary>The range of each parameter that is a symbol in the bound or the general bound.</summary>
    public IReadOnlyList<string> Conditions => Shown is null ? [] : [.. new RateStatement(Shown).Conditions];

    /// <summary>For a linear rate, the factor of each step, rounded up if it is irrational; otherwise null.</summary>
    public Rational? Factor => Theorem is null ? null : LinearFactor.Of(Theorem);

    /// <summary>The potential after k passes, as text in the model's names, or null.</summary>
    public string? Potential => Theorem is null ? null : PotentialText.Write(Theorem);

    /// <summary>Proved, refuted or undecided; null if the model makes no claim.</summary>
    public ClaimVerdict? Claim { get; init; }

    /// <summary>The parameters, N among them, at which an exact instance beats the claim; or null.</summary>
    public IReadOnlyDictionary<string, Rational>? Counterexample { get; init; }

    /// <summary>Why there is no bound, or why the claim is not proved; otherwise null.</summary>
    public string? Reason { get; init; }

    /// <summary>
    /// Where the claim is missed or there is no bound, the rate that the worst cases at a few N suggest; otherwise
    /// null. It is a fit, and its text says so.
    /// </summary>
    public string? Observed { get; init; }

    /// <summary>Whether the time limit cut the work short.</summary>
    public bool TimedOut { get; init; }

    /// <summary>The time that the work took.</summary>
    public TimeSpan Elapsed { get; init; }

    /// <summary>The checked proof, with its runs and the conditions that it uses.</summary>
    internal RateTheorem? Theorem { get; init; }

    /// <summary>The same with symbols for the scales, if that is another theorem.</summary>
    internal RateTheorem? General { get; init; }

    /// <summary>The theorem that people get to read.</summary>
    internal RateTheorem? Shown => General ?? Theorem;
}
