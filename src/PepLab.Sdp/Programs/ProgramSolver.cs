namespace PepLab.Sdp;

/// <summary>Solves a problem that comes in a user's own units, with a solver that fits in memory.</summary>
internal static class ProgramSolver
{
    public static (SdpSolution Solution, SdpMethod Method) Solve(
        SdpProblem problem, SdpSettings settings, CancellationToken cancellation)
    {
        settings.Validate();
        SdpMethod wanted = settings.Precision == SdpPrecision.DoubleDouble ? SdpMethod.Ipm : settings.Method;
        SdpMethod method = SolverMemory.Choose(problem, wanted, settings.Precision, SolverMemory.Budget);
        var units = new DataUnits(problem);
        var options = new SdpOptions
        {
            GapTolerance = settings.Tolerance,
            FeasibilityTolerance = settings.Tolerance,
            ObjectiveFloor = Math.Min(1, 1 / units.ObjectiveUnit),
            SharpensSmallOptimum = true,
            Precision = settings.Precision,
            MaxIterations = settings.MaxIterations,
        };
        SdpSolution solution = method == SdpMethod.Admm
            ? AdmmSolver.Solve(units.Scaled, options, cancellation)
            : SolveOnFace(units.Scaled, options, cancellation)
                ?? InteriorPointSolver.Solve(units.Scaled, options, cancellation);
        return (units.Restore(solution), method);
    }

    /// <summary>
    /// The solution by way of a smaller problem with an interior, if there is one. A ray or a stall there says too
    /// little about the problem as given.
    /// </summary>
    private static SdpSolution? SolveOnFace(SdpProblem problem, SdpOptions options, CancellationToken cancellation)
    {
        // The smaller problem's data are rounded to double.
        VanishingSquare? square = options.Precision == SdpPrecision.DoubleDouble ? null : VanishingSquare.Find(problem);
        if (square is null)
        {
            return null;
        }
        SdpSolution solution = InteriorPointSolver.Solve(square.Reduced, options, cancellation);
        if (solution.Status is not (SdpStatus.Optimal or SdpStatus.Stopped))
        {
            return null;
        }
        SdpSolution restored = square.Restore(solution, options.FeasibilityTolerance);
        return solution.Status == SdpStatus.Stopped || double.IsFinite(restored.DualResidual) ? restored : null;
    }
}
