namespace PepLab.Modeling;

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
