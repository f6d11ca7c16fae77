using PepLab.Numerics;
using PepLab.Sdp.InteriorPoint;
using PepLab.Sdp.Pooling;

namespace PepLab.Sdp;

/// <summary>
/// The primal-dual interior-point method. It follows the problem's own central path, whose dual iterates soon become
/// strictly feasible, so that each is a bound. With many rows it starts on the homogeneous embedding, which finds the
/// solution's scale in fewer steps. Where that fails it stays on the embedding, which also finds rays.
/// </summary>
internal static class InteriorPointSolver
{
    /// <summary>One array holds the Schur matrix.</summary>
    public const long MaxRows = 46_000;

    public static long EstimateBytes(
        long rows, long freeScalars, (long Order, long Vectors)[] blocks, SdpPrecision precision = SdpPrecision.Double)
    {
        double numbers = (double)(rows + freeScalars) * (rows + freeScalars + 500);
        foreach ((long order, long vectors) in blocks)
        {
            numbers += vectors * (10.0 * order + 400 * Environment.ProcessorCount) + 26.0 * order * order;
        }
        double bytes =
            numbers * precision switch { SdpPrecision.Double => 8, SdpPrecision.DoubleDouble => 16, _ => 8 + 16 };
        double least = rows + freeScalars > MaxRows ? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes : 0;
        return (long)Math.Min(9e18, Math.Max(bytes, least));
    }

    /// <summary>Solves a problem that is given in double, in the options' precision.</summary>
    /// <remarks>
    /// In double-double the data are taken as exact, tolerances down to 1e-20 are in reach, and an optimum is mistaken
    /// for a ray only beyond about 1e22 times the data, against 1e6 to 1e9 in double. The status, the residuals and the
    /// objective's error are those of the iterate before it is rounded to double. So the last points of the feasible
    /// path can be closer to the boundary than their rounding; earlier ones, or a margin, keep clear of it.
    /// A degenerate problem whose data were rounded to double is ill-conditioned at that rounding, and can stall near
    /// 1e-17; the generic entry, with data in double-double, avoids that rounding.
    /// <see cref="SdpPrecision.Automatic"/> is the cheaper way to a tolerance that double just misses.
    /// </remarks>
    public static SdpSolution Solve(SdpProblem problem, SdpOptions options, CancellationToken cancellation)
    {
        using var kernels = new KernelCancellation(cancellation);
        try
        {
            return options.Precision switch
            {
                SdpPrecision.Double when options.Pool is IRowPool pool => PooledRun.Solve(problem, options, pool),
                SdpPrecision.Double => Solve(SdpProblem<double>.From(problem), options, cancellation).Rounded(),
                SdpPrecision.DoubleDouble =>
                    Solve(SdpProblem<DoubleDouble>.From(problem), options, cancellation).Rounded(),
                _ => AutomaticPrecision.Solve(problem, options).Solution.Rounded(),
            };
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return StoppedInSetUp(SdpProblem<double>.From(problem)).Rounded();
        }
    }

    /// <summary>
    /// Solves a problem in the type of its data, whatever the options' precision, and answers in that type.
    /// </summary>
    /// <remarks>
    /// For <see cref="DoubleDouble"/>, build the data with <see cref="DoubleDouble.FromParts"/> or by division.
    /// Tolerances of 1e-28 are in reach on well-scaled problems. A solve that stalls earlier is
    /// <see cref="SdpStatus.Inaccurate"/> and says what it reached; a large <see cref="SdpOptions.TolerableStall"/>
    /// then saves the second run. <see cref="Cholesky"/>, <see cref="SymmetricEigen{T}"/>, <see cref="Product"/> and
    /// <see cref="Dense"/> work on a <see cref="DenseMatrix{T}"/> of that type, and
    /// <see cref="StandardForm{T}.Adjoint"/> less <see cref="StandardForm{T}.Cost"/> is the dual's slack.
    /// </remarks>
    public static SdpSolution<T> Solve<T>(SdpProblem<T> problem, SdpOptions options, CancellationToken cancellation)
    {
        using var kernels = new KernelCancellation(cancellation);
        try
        {
            return new Runs<T>(problem, options).Solve().Solution;
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return StoppedInSetUp(problem);
        }
    }

    private static SdpSolution<T> StoppedInSetUp<T>(SdpProblem<T> problem) =>
        SdpSolution<T>.AtZero(SdpStatus.Stopped, problem) with
        {
            HasCentralPath = true,
            ObjectiveError = double.PositiveInfinity,
        };
}
