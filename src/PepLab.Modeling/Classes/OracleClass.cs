namespace PepLab.Modeling;

/// <summary>A class of functions or operators, known by its necessary and sufficient interpolation conditions.</summary>
public abstract class OracleClass
{
    private protected OracleClass()
    {
    }

    /// <summary>The class as the language writes it.</summary>
    internal abstract string Text { get; }

    internal virtual bool IsSetValued => false;

    /// <summary>Convex or monotone, so that implicit steps exist.</summary>
    internal virtual bool IsMonotone => true;

    /// <summary>At most 0 for any two calls of a member.</summary>
    internal abstract Scalar PairExcess(Sample a, Sample b);

    internal virtual void AddConditions(Oracle oracle, List<Condition> singles, List<PairFamily> families, List<MatrixCondition> matrices) =>
        families.Add(new(oracle.Name, [.. oracle.Samples], IsSymmetric: !oracle.IsFunction, PairExcess));

    private protected static Rational Positive(Rational value, string name) =>
        value > 0 ? value : throw new InputException($"{name} must be positive, and it is {value}.");

    private protected static Rational Nonnegative(Rational value, string name) =>
        value >= 0 ? value : throw new InputException($"{name} must not be negative, and it is {value}.");
}

/// <summary>A class of functions.</summary>
public abstract class FunctionClass : OracleClass
{
    private protected FunctionClass()
    {
    }

    /// <summary>f_b + ⟨g_b, x_a − x_b⟩ − f_a.</summary>
    private protected static Scalar ConvexityExcess(Sample a, Sample b) => b.F - a.F + b.G.Dot(a.X - b.X);
}

/// <summary>A class of operators.</summary>
public abstract class OperatorClass : OracleClass
{
    private protected OperatorClass()
    {
    }
}
