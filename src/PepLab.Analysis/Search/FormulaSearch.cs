using PepLab.Analysis.Search;
using PepLab.Analysis.Search.Formulas;
using PepLab.Modeling;

namespace PepLab.Analysis;

/// <summary>
/// Searches a model's coefficients, finds formulas that give them for every N, and proves the method's rate.
/// </summary>
public static class FormulaSearch
{
    /// <summary>Searches at the problem's N and at others nearby.</summary>
    /// <param name="problem">As a .pep model with the parameter N built it.</param>
    /// <param name="options">How to search at each N. The time limit is for all of them together.</param>
    /// <param name="cancellation">Ends the search. What was found so far is still returned.</param>
    /// <exception cref="InputException">There is nothing to tune, or the model has no parameter N.</exception>
    public static FormulaResult Run(
        PepProblem problem, SearchOptions? options = null, CancellationToken cancellation = default) =>
        Run(problem, "model", options ?? new(), cancellation);

    /// <summary>The name stands for the model's file in error messages.</summary>
    internal static FormulaResult Run(
        PepProblem problem, string name, SearchOptions options, CancellationToken cancellation)
    {
        using var deadline = new Deadline(options.TimeLimit, cancellation);
        SnapshotReader.CheckSize(problem);
        return new FormulaSession(TunableModel.Of(problem, name), TunableModel.HorizonOf(problem), options, deadline)
            .Run();
    }
}
