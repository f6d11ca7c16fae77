using PepLab.Analysis.Search;
using PepLab.Modeling;

namespace PepLab.Analysis;

/// <summary>
/// Minimizes a method's worst case over its tuned coefficients, which is Kim's (HD), and certifies the method that it
/// finds.
/// </summary>
public static class CoefficientSearch
{
    /// <summary>
    /// Searches the tune coefficients of a problem that
    /// <see cref="PepModel.Build(IReadOnlyDictionary{string, Rational})"/> made.
    /// </summary>
    /// <param name="problem">The problem, as it was built.</param>
    /// <param name="options">How to search.</param>
    /// <param name="cancellation">
    /// Ends the search. The best coefficients so far are still certified and returned.
    /// </param>
    /// <exception cref="InputException">There is nothing to tune, or the model does not suit the options.</exception>
    public static SearchResult Run(
        PepProblem problem, SearchOptions? options = null, CancellationToken cancellation = default) =>
        Run(problem, "model", options ?? new(), cancellation);

    /// <summary>Searches the coefficients that C# code takes from <see cref="PepProblem.Tune"/>.</summary>
    /// <param name="describe">
    /// Describes the method in an empty problem. It is called many times, and from several threads at once.
    /// </param>
    /// <param name="options">How to search.</param>
    /// <param name="cancellation">
    /// Ends the search. The best coefficients so far are still certified and returned.
    /// </param>
    /// <exception cref="InputException">There is nothing to tune, or the model does not suit the options.</exception>
    public static SearchResult Run(
        Action<PepProblem> describe, SearchOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        using var deadline = new Deadline(options.TimeLimit, cancellation);
        return new SearchSession(Build, values => WithoutClaim(PepModel.From(Build(values))), options, deadline).Run();

        PepProblem Build(IReadOnlyDictionary<string, Rational> values)
        {
            var problem = new PepProblem { Coefficients = new(values) };
            describe(problem);
            return problem.Measures.Count > 0
                ? problem
                : throw new InputException("The problem has no measure; call Maximize.");
        }

        static PepModel WithoutClaim(PepModel model) =>
            model.Tuned(new Dictionary<string, Rational>(), new Dictionary<string, Rational>());
    }

    /// <summary>The name stands for the model's file in error messages.</summary>
    internal static SearchResult Run(
        PepProblem problem, string name, SearchOptions options, CancellationToken cancellation)
    {
        using var deadline = new Deadline(options.TimeLimit, cancellation);
        SnapshotReader.CheckSize(problem);
        return TunableModel.Of(problem, name).Search(options, deadline);
    }
}
