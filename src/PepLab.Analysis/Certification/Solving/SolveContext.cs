using PepLab.Modeling;
using PepLab.Proofs;
using PepLab.Sdp;

namespace PepLab.Analysis.Solving;

/// <summary>Exact multipliers, and the bound that they give on a Gram problem's least measure.</summary>
internal sealed record Proof(Rational Bound, IReadOnlyList<Rational> MeasureWeights, Combination Combination);

/// <summary>
/// How one Gram problem is worked on: with which solver, in which numbers, and who decides whether a proof holds.
/// </summary>
/// <param name="Runner">The solver.</param>
/// <param name="Accepts">Asks the exact checker.</param>
internal sealed record SolveContext(SolverRunner Runner, Func<Proof, bool> Accepts)
{
    /// <summary>
    /// A value that some instance reaches in floating point. It ends the work early, and proves nothing.
    /// </summary>
    public double? Attained { get; init; }

    /// <summary>Whether every row of a program must be in each solve, as the user may ask.</summary>
    public bool KeepsEveryRow { get; init; }

    public SdpPrecision Precision { get; private init; }

    public StepLog Log => Runner.Log;

    /// <summary>
    /// The smallest tolerance worth asking for. The data are doubles, so more digits in the solver only keep it from
    /// stalling.
    /// </summary>
    public double SharpestTolerance => Precision == SdpPrecision.DoubleDouble ? 1e-14 : 1e-12;

    /// <summary>
    /// The one policy for more digits. Work that has failed in double is repeated once in double-double, if the
    /// interior-point method does it, there is time, and the program is within a limit. Null otherwise.
    /// </summary>
    public SolveContext? WithMoreDigits(int rows, int mostRows) =>
        Precision == SdpPrecision.Double && Runner.Used == SolverChoice.Ipm && rows <= mostRows && Runner.HasTime()
            ? this with { Precision = SdpPrecision.DoubleDouble }
            : null;

    /// <inheritdoc cref="SolverRunner.Solve"/>
    public SdpSolution Solve(SdpProblem problem, SdpOptions settings, string stage, bool mayUseReserve = false) =>
        Runner.Solve(problem, settings with { Precision = Precision }, stage, mayUseReserve);
}
