using PepLab.Analysis.Formulation;
using PepLab.Modeling;
using PepLab.Proofs;
using PepLab.Proofs.Instances;

namespace PepLab.Analysis.Reduction;

/// <summary>The expected length of each basis vector.</summary>
/// <param name="Own">In the Gram problem that is solved.</param>
/// <param name="Source">In the Gram problem as it stands, for a run on simple members; null where none is made.</param>
internal sealed record PresolvedSizes(double[] Own, double[]? Source)
{
    /// <summary>With its operator in place, a model of two spaces is scaled and solved without a run.</summary>
    public static PresolvedSizes Same(GramProblem source, double[] sizes) =>
        new(sizes, source.Oracles.Any(calls => calls.AdjointSamples.Count > 0) ? null : sizes);
}

/// <summary>
/// A Gram problem that is easier to solve than its source, and whose every proof gives one of the source. The checker
/// sees only what is lifted back.
/// </summary>
internal interface IPresolve
{
    StepName Name { get; }

    GramProblem GramProblem { get; }

    /// <summary>Whether an instance of this Gram problem says enough to make one of the source.</summary>
    bool HasInstances => true;

    /// <summary>Whether this Gram problem is the source in all that floating point shows, its basis included.</summary>
    bool StandsIn => false;

    /// <summary>The expected lengths of both Gram problems' basis vectors.</summary>
    /// <param name="source">The Gram problem as it stands.</param>
    /// <param name="guess">Guesses them for either Gram problem by itself.</param>
    PresolvedSizes Sizes(GramProblem source, Func<GramProblem, double[]> guess) =>
        PresolvedSizes.Same(source, guess(GramProblem));

    /// <summary>
    /// The same proof, in the conditions of the source. By default they keep their names and multipliers.
    /// </summary>
    Combination Lift(IReadOnlyList<Rational> measureWeights, Combination combination) => combination;

    /// <summary>The same instance, with a place for each vector of the problem's basis.</summary>
    Instance Lift(Instance instance) => instance;
}
