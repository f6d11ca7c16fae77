namespace PepLab.Modeling;

/// <summary>A performance estimation problem: maximize the least of the measures under the conditions.</summary>
public sealed class PepProblem
{
    private readonly List<string> basisNames = [];
    private readonly List<string> valueNames = [];
    private readonly List<Scalar> measures = [];
    private readonly List<IOracleRecord> oracles = [];
    private readonly Dictionary<string, Rational> hints = [];

    /// <summary>A readable, unique name for each vector of the Gram basis, in the order of creation.</summary>
    internal IReadOnlyList<string> BasisNames => basisNames;

    /// <summary>A readable, unique name for each value variable.</summary>
    internal IReadOnlyList<string> ValueNames => valueNames;

    internal IReadOnlyList<Scalar> Measures => measures;

    /// <summary>The declared functions and operators; a sum has no record of its own.</summary>
    internal IReadOnlyList<IOracleRecord> Oracles => oracles;

    /// <summary>Closed-form multipliers that the model offers, by the name of their condition.</summary>
    internal IReadOnlyDictionary<string, Rational> Hints => hints;

    internal Rational? ClaimedBound { get; private set; }

    /// <summary>Whether an irrational number was replaced by a rational one.</summary>
    internal bool IsRounded { get; private set; }

    /// <summary>Why the conditions are only necessary, a sentence each. Empty when every point that meets them is a real instance.</summary>
    internal IReadOnlyList<string> Relaxations { get; } = [];

    /// <summary>The text and parameters that this problem was built from; null for a problem built in C#.</summary>
    internal ModelOrigin? Origin { get; private set; }

    internal ConditionSet BuildConditions() => throw new NotImplementedException();
}

/// <summary>A model's text, and the value of every one of its parameters.</summary>
internal sealed record ModelOrigin(string Text, IReadOnlyDictionary<string, Rational> Parameters);

/// <summary>What the analysis needs to know of one declared function or operator.</summary>
internal interface IOracleRecord
{
    string Name { get; }

    bool IsFunction { get; }

    bool IsSetValued { get; }

    /// <summary>Whether the class is monotone() or strongly_monotone().</summary>
    bool IsMonotoneOperator { get; }

    /// <summary>
    /// The slopes κ for which x ↦ κx is likely to be a member's gradient or operator; a null Max is infinite. Only a guide for finding bad instances.
    /// </summary>
    (Rational Min, Rational? Max) Slopes { get; }

    IReadOnlyList<Sample> Samples { get; }

    /// <summary>The calls of a linear operator's adjoint.</summary>
    IReadOnlyList<Sample> AdjointSamples { get; }
}
