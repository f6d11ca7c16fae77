using Google.OrTools.ModelBuilder;
using Google.Protobuf;
using OperationsResearch;

namespace PepLab.Applications.Optima;

/// <summary>Runs one of OR-Tools' solvers. The native library loads only then.</summary>
internal static class OrToolsSolver
{
    private const double MaxSeconds = 600;

    /// <summary>
    /// The optimal value, or null if the solver ends as infeasible, which GLOP also says of an unbounded problem.
    /// </summary>
    /// <exception cref="InputException">The solver found no answer.</exception>
    public static double? Solve(MPModelProto model, string name, string parameters, CancellationToken cancellation)
    {
        // The binding passes an interrupt to GLOP but not to PDLP, so the solve has a thread that can be left behind.
        Task<double?> solve = Task.Factory.StartNew(
            () => SolveHere(model, name, parameters, cancellation), cancellation, TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        try
        {
            return solve.WaitAsync(cancellation).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is TypeInitializationException or DllNotFoundException)
        {
            throw new InputException(
                "--check needs OR-Tools, whose native library is missing or does not load on this platform. The Python "
                + "wheel leaves it out. PepLab's archives and its .NET tool have it; see docs/install.md.",
                error);
        }
    }

    private static double? SolveHere(MPModelProto model, string name, string parameters, CancellationToken cancellation)
    {
        using var builder = new ModelBuilderHelper();
        using var solver = new ModelSolverHelper(name);
        // A file is the only way by which the .NET binding takes a quadratic objective.
        using (var file = new Files.TemporaryFile(Path.GetTempFileName()))
        {
            File.WriteAllBytes(file.Path, model.ToByteArray());
            if (!builder.ReadModelFromProtoFile(file.Path))
            {
                throw new IOException($"OR-Tools could not read its temporary file {file.Path}.");
            }
        }
        solver.SetSolverSpecificParameters(parameters);
        solver.SetTimeLimitInSeconds(MaxSeconds);
        using (cancellation.Register(() => solver.InterruptSolve()))
        {
            solver.Solve(builder);
        }
        cancellation.ThrowIfCancellationRequested();
        return solver.Status() switch
        {
            SolveStatus.OPTIMAL => solver.ObjectiveValue(),
            SolveStatus.INFEASIBLE or SolveStatus.UNBOUNDED => null,
            SolveStatus status => throw new InputException(
                $"{name.ToUpperInvariant()} found no optimum: it ended as {status} (its limit is {MaxSeconds} s)."),
        };
    }
}
