namespace PepLab.Analysis.Solving;

/// <summary>
/// Constraint generation: solve with some of the constraints, add those that the solution shows to be missing, and
/// solve again. A pool does the same between the steps of one interior-point run.
/// </summary>
internal static class ConstraintGeneration
{
    /// <summary>The last solution, and whether it asked for no more constraints.</summary>
    /// <param name="solve">Solves with the present constraints. It is given the number of earlier solves.</param>
    /// <param name="addMissing">Adds constraints for a solution, and says whether to solve again.</param>
    /// <param name="log">Records every solve after the first.</param>
    /// <param name="maxRounds">The most solves.</param>
    public static (T Last, bool HasEnded) Run<T>(
        Func<int, T> solve, Func<T, bool> addMissing, StepLog? log, int maxRounds = int.MaxValue)
    {
        T last = solve(0);
        for (int round = 1; ; round++)
        {
            bool hasGrown = addMissing(last);
            if (!hasGrown || round >= maxRounds)
            {
                return (last, !hasGrown);
            }
            last = log is null ? solve(round) : log.Run(StepName.ConstraintGeneration, () => solve(round));
        }
    }
}
