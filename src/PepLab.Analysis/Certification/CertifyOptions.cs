namespace PepLab.Analysis;

/// <summary>Which semidefinite solver does the numerical work.</summary>
public enum SolverChoice
{
    /// <summary>The interior-point method, or ADMM when that does not fit in memory.</summary>
    Auto,

    /// <summary>ADMM: little memory, modest accuracy.</summary>
    Admm,

    /// <summary>The interior-point method.</summary>
    Ipm,
}

/// <summary>Which interpolation conditions the solver sees.</summary>
public enum ConstraintChoice
{
    /// <summary>A working set that grows until it gives the value of all of them.</summary>
    Auto,

    /// <summary>All of them in one solve: Kim's (23).</summary>
    All,

    /// <summary>
    /// Consecutive oracle calls, and the last one with the solution: Kim's relaxation (24), whose dual is (D).
    /// </summary>
    Chain,
}

/// <summary>What is asked of a worst case. Each takes fewer solves than the one before.</summary>
internal enum WorstCaseShape
{
    LowDimension,
    ShortVectors,
    Any,
}

/// <summary>How to certify a model.</summary>
public sealed record CertifyOptions
{
    /// <summary>The solver.</summary>
    public SolverChoice Solver { get; init; }

    /// <summary>The interpolation conditions that the solver sees.</summary>
    public ConstraintChoice Constraints { get; init; }

    /// <summary>
    /// How far the certified bound may lie above the optimum: relative, or absolute when the optimum is 0.
    /// </summary>
    public double Tolerance { get; init; } = 1e-6;

    /// <summary>Only an exact proof of the claim counts, so more work goes into finding one.</summary>
    public bool Exact { get; init; }

    /// <summary>Whether to try the multipliers that the model offers.</summary>
    public bool UseHints { get; init; } = true;

    /// <summary>Whether to look for an instance of low dimension that attains the worst case.</summary>
    public bool FindWorstCase { get; init; }

    /// <summary>What <see cref="FindWorstCase"/> looks for, once some instance attains the worst case.</summary>
    internal WorstCaseShape WorstCaseShape { get; init; }

    /// <summary>
    /// Within about this long, the best bound so far is certified and returned. A check that takes 1.5 s more is
    /// given up.
    /// </summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Receives the state of the work.</summary>
    public IProgress<CertifyProgress>? Progress { get; init; }
}

/// <summary>The state of a running certification.</summary>
/// <param name="Stage">What is being done, in a few words.</param>
/// <param name="Fraction">How much of this stage is done, from 0 to 1.</param>
public readonly record struct CertifyProgress(string Stage, double Fraction);
