using PepLab.Analysis.Rates;
using PepLab.Analysis.Search;
using PepLab.Analysis.Search.Factors;
using PepLab.Modeling;

namespace PepLab.Analysis;

/// <summary>Tunes coefficients that are the same in every step for the least factor of a linear rate.</summary>
public static class FactorSearch
{
    /// <summary>Minimizes the factor that <see cref="RateProver"/> proves, and proves it for every N.</summary>
    /// <param name="problem">As a .pep model with the parameter N built it.</param>
    /// <param name="options">Its starts, seed, time limit and progress are used. A round's bound is a factor.</param>
    /// <param name="cancellation">Ends the search. The best coefficients so far are still proved and returned.</param>
    /// <exception cref="InputException">
    /// There is nothing to tune, a coefficient depends on the step, or the model is not of a form that is covered.
    /// </exception>
    public static FactorResult Run(
        PepProblem problem, SearchOptions? options = null, CancellationToken cancellation = default) =>
        Run(problem, "model", options ?? new(), cancellation);

    /// <summary>The name stands for the model's file in error messages.</summary>
    internal static FactorResult Run(
        PepProblem problem, string name, SearchOptions options, CancellationToken cancellation)
    {
        using var deadline = new Deadline(options.TimeLimit, cancellation);
        return new FactorSession(TunableModel.Of(problem, name), TunableModel.HorizonOf(problem), options, deadline)
            .Run();
    }
}

/// <summary>
/// The best linear rate that a search found. It is at most a local optimum, and never worse than the start.
/// </summary>
public sealed record FactorResult
{
    /// <summary>The rate with the model's own coefficients.</summary>
    public required RateResult Start { get; init; }

    /// <summary>
    /// The rate of <see cref="Model"/> with the least factor, proved from scratch. Its constant may be very large.
    /// Its factor is null if no linear rate was found.
    /// </summary>
    public required RateResult Tuned { get; init; }

    /// <summary>
    /// The rate of <see cref="Model"/> with the factor backed off until the constant is modest, as
    /// <see cref="RateProver"/> gives it. It is null if no linear rate was found.
    /// </summary>
    public RateResult? Usable { get; init; }

    /// <summary>The model with the parameters as searched and the coefficients as found.</summary>
    public required PepModel Model { get; init; }

    /// <summary>In the order in which the model declares them.</summary>
    public required IReadOnlyList<TunedCoefficient> Coefficients { get; init; }

    /// <summary>The search's best, with its factor as the estimate, if that was not proved; otherwise null.</summary>
    public UncertifiedFind? Uncertified { get; init; }

    /// <summary>How many descents were begun.</summary>
    public int Starts { get; init; }

    /// <summary>Why the search ended.</summary>
    public SearchStop Stop { get; init; }

    /// <summary>The time that the work took.</summary>
    public TimeSpan Elapsed { get; init; }
}
