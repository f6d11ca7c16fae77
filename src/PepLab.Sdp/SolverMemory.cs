namespace PepLab.Sdp;

/// <summary>Which solver fits in memory, and what is to blame when none does.</summary>
internal static class SolverMemory
{
    /// <summary>The rest is left to the collector and the caller's data.</summary>
    private const double UsableShare = 0.7;

    public static long Budget => (long)(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes * UsableShare);

    /// <summary>Whether the interior-point method fits.</summary>
    public static bool Fits(SdpProblem problem, SdpPrecision precision) =>
        InteriorPointBytes(problem, precision) <= Budget;

    /// <summary>The method that was asked for, or for <see cref="SdpMethod.Auto"/> the first that fits.</summary>
    /// <exception cref="InputException">It does not fit.</exception>
    public static SdpMethod Choose(SdpProblem problem, SdpMethod method, SdpPrecision precision, long budget)
    {
        // Automatic precision stays in double where double-double does not fit.
        long interiorPoint =
            InteriorPointBytes(problem, precision == SdpPrecision.Automatic ? SdpPrecision.Double : precision);
        if (method != SdpMethod.Admm && interiorPoint <= budget)
        {
            return SdpMethod.Ipm;
        }
        long needed = method == SdpMethod.Ipm ? interiorPoint : AdmmSolver.EstimateBytes(problem);
        if (needed <= budget)
        {
            return SdpMethod.Admm;
        }
        string advice =
            method == SdpMethod.Ipm && AdmmSolver.EstimateBytes(problem) <= budget ? " ADMM would fit." : "";
        throw OverLimit(Cause(problem, needed), needed, budget, advice);
    }

    public static LimitException OverLimit(string cause, long needed, long budget, string advice) =>
        new($"A solve with {cause} needs about {Size(needed)}, over the memory limit of {Size(budget)}.{advice}");

    private static string Size(long bytes) => FormattableString.Invariant($"{bytes / 1e9:0.##} GB");

    private static long InteriorPointBytes(SdpProblem problem, SdpPrecision precision)
    {
        var blocks = new (long Order, long Vectors)[problem.Blocks.Count];
        for (int b = 0; b < blocks.Length; b++)
        {
            blocks[b] = (problem.Blocks[b].Order, problem.Blocks[b].Vectors?.Count ?? 0);
        }
        return InteriorPointSolver.EstimateBytes(problem.Rows.Count, problem.FreeScalars, blocks, precision);
    }

    /// <summary>
    /// Either solver holds a square matrix of the order of the rows, and many of the order of each block.
    /// </summary>
    private static string Cause(SdpProblem problem, long needed)
    {
        double rows = problem.Rows.Count;
        bool rowsAreToBlame = problem.Blocks.Count == 0 || rows > InteriorPointSolver.MaxRows
            || sizeof(double) * rows * rows >= needed / 2.0;
        if (rowsAreToBlame)
        {
            return $"{problem.Rows.Count} constraints";
        }
        int order = problem.Blocks.Max(block => block.Order);
        return problem.Blocks.Count == 1
            ? $"a block of order {order}"
            : $"{problem.Blocks.Count} blocks of order up to {order}";
    }
}
