using PepLab.Analysis.Formulation;
using PepLab.Modeling;
using PepLab.Proofs;
using PepLab.Proofs.Instances;

namespace PepLab.Analysis.Reduction;

/// <summary>
/// A question that is easier to solve than its source, and whose every proof gives one of the source. The checker sees
/// only what is lifted back.
/// </summary>
internal interface IPresolve
{
    Question Question { get; }

    /// <summary>The same proof, in the conditions of the source.</summary>
    Combination Lift(IReadOnlyList<Rational> measureWeights, Combination combination);

    /// <summary>The same instance, with a place for each vector of the problem's basis.</summary>
    Instance Lift(Instance instance) => instance;
}
