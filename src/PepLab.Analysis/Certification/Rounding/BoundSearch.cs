using PepLab.Analysis.Formulation;
using PepLab.Analysis.Scaling;
using PepLab.Analysis.Solving;
using PepLab.Sdp;

namespace PepLab.Analysis.Rounding;

/// <summary>One try at a bound: the solve, and its rounding unless it gave a ray or nothing.</summary>
internal sealed record Attempt(Study Study, Relaxation Relaxation, Rounded? Rounded)
{
    public Proof? Proof => Rounded?.Proof;

    public bool IsNearEstimate => Rounded is { IsNearEstimate: true };
}

/// <summary>
/// Solves and rounds, in doubles first. Where they give nothing that checks, or only a loose bound, it tries again with
/// twice the digits.
/// </summary>
/// <param name="study">How to solve, and who checks.</param>
/// <param name="mayGrow">False keeps the program's pairs as they are.</param>
internal sealed class BoundSearch(Study study, bool mayGrow)
{
    /// <summary>A frame is stretched along an apparent ray at most this often, by six digits each time.</summary>
    private const int MaxStretches = 10;

    /// <summary>
    /// Double-double is tried up to this many rows to lower a bound, and up to more where there is none.
    /// </summary>
    private const int RowsToImprove = 1200, RowsToRescue = 2500;

    /// <param name="program">The first working set.</param>
    /// <param name="frame">The first frame.</param>
    /// <param name="known">A proof to beat, such as the model's own.</param>
    public Attempt First(ExactProgram program, Frame frame, Proof? known = null) => Try(study, program, frame, known);

    /// <summary>
    /// The best that further tries give. A ray that the caller could not make exact is taken for an optimum far away.
    /// </summary>
    public Attempt Improve(Attempt attempt)
    {
        for (int stretch = 0;
            stretch < MaxStretches
                && attempt.Relaxation.Solved is { Status: SdpStatus.Unbounded } ray
                && study.Runner.HasTime();
            stretch++)
        {
            attempt = Try(
                study,
                ray.Program,
                SolutionFrame.Stretched(ray.Scaled, ray.Solution, study.Runner.Cancellation),
                known: null);
        }
        return attempt.IsNearEstimate ? attempt : WithMoreDigits(attempt);
    }

    /// <summary>
    /// The outcome in double-double where that is affordable and better, and otherwise the same attempt.
    /// </summary>
    private Attempt WithMoreDigits(Attempt attempt)
    {
        if (!CanAffordMoreDigits(attempt))
        {
            return attempt;
        }
        (ExactProgram program, Frame frame, _, _) = attempt.Relaxation;
        Attempt precise = Try(
            study with
            {
                Precision = SdpPrecision.DoubleDouble,
            },
            program,
            frame with
            {
                Learned = null,
            },
            attempt.Proof);
        bool isBetter =
            precise.Proof is not null || (attempt.Proof is null && precise.Rounded is { Solved.IsNearOptimum: true });
        return isBetter ? precise : attempt;
    }

    private bool CanAffordMoreDigits(Attempt attempt) =>
        attempt.Study.Precision != SdpPrecision.DoubleDouble
        && attempt.Relaxation.Solved is { Solution.HasCentralPath: true }
        && attempt.Relaxation.Program.Rows.Count <= (attempt.Proof is null ? RowsToRescue : RowsToImprove)
        && study.Runner.HasTime();

    private Attempt Try(Study way, ExactProgram program, Frame frame, Proof? known)
    {
        Relaxation relaxation = WorkingSetSolver.Solve(way, program, frame, mayGrow);
        return new(
            way,
            relaxation,
            relaxation.Solved is { IsRay: false } solved ? Prover.Prove(way, solved, known) : null);
    }
}
