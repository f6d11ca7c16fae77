namespace PepLab.Modeling;

/// <summary>A class of functions or operators, known by the conditions that any calls of a member meet.</summary>
public abstract class OracleClass
{
    private protected OracleClass()
    {
    }

    /// <summary>
    /// Whether the conditions are also sufficient. If they are only necessary, a certified bound still holds, but it
    /// may not be tight, and no claim is refuted.
    /// </summary>
    public virtual bool IsExact => true;

    /// <summary>The class as the language writes it.</summary>
    internal abstract string Text { get; }

    internal virtual bool IsFunction => this is FunctionClass;

    /// <summary>Whether a call has a value variable. The value of an operator or an indicator is 0.</summary>
    internal virtual bool HasValues => IsFunction;

    /// <summary>
    /// Whether format 1 has the class, with these parameters. The list is closed, so no new class is on it.
    /// </summary>
    internal bool IsInFormat1 => this
        is Convex or Smooth or SmoothConvex or LipschitzConvex or SmoothLipschitzConvex or Indicator or Support or Quadratic
        or DifferentiableConvex or QuadraticGrowth or RestrictedSecant or Lojasiewicz or BlockSmoothConvex
        or Monotone or Cocoercive or Lipschitz or NegativelyComonotone or Linear or SymmetricLinear or SkewLinear
        or CocoerciveStronglyMonotone or LipschitzStronglyMonotone
        or ((StronglyConvex or SmoothStronglyConvex or StronglyMonotone) and { IsMonotone: true });

    /// <summary>The user's own classes that this one is made of.</summary>
    internal virtual IEnumerable<UserClass> UserClasses => [];

    internal virtual bool IsSetValued => false;

    /// <summary>Whether each set of answers at a point is convex, which makes aM + bM the same as (a + b)M.</summary>
    internal virtual bool HasConvexValues => !IsSetValued || IsMonotone;

    /// <summary>Whether every member has an answer at every point.</summary>
    internal virtual bool HasFullDomain => !IsSetValued;

    /// <summary>Whether finitely many calls of any member are also calls of one that answers everywhere.</summary>
    internal virtual bool ExtendsToFullDomain => HasFullDomain;

    /// <summary>Whether the class may bound the norm of every answer.</summary>
    internal virtual bool HasBoundedAnswers => false;

    /// <summary>Convex or monotone, so that implicit steps exist.</summary>
    internal virtual bool IsMonotone => true;

    /// <summary>
    /// A ρ such that implicit steps below 1/ρ exist, since adding ρI makes the answers monotone; null if there is none.
    /// </summary>
    internal virtual Constant? Weakness => IsMonotone ? 0 : null;

    internal virtual bool IsLinear => false;

    /// <summary>For linear members that are their own adjoint up to a sign, that sign.</summary>
    internal virtual int? AdjointSign => null;

    /// <summary>
    /// Whether the class is defined through a minimizer or a zero, which therefore is its first call.
    /// </summary>
    internal virtual bool HasMinimizer => false;

    /// <summary>Whether that minimizer is the only one.</summary>
    internal virtual bool HasOneMinimizer => false;

    /// <summary>Whether the conditions are sufficient for the calls that were made.</summary>
    internal virtual bool IsExactOn(Oracle oracle) => IsExact;

    /// <summary>
    /// The text in a transcript, where the points and partitions that the class refers to have names.
    /// </summary>
    internal virtual string Code(Transcript transcript) => Text;

    /// <summary>Makes what the conditions need besides the calls.</summary>
    internal virtual void Prepare(Oracle oracle)
    {
    }

    /// <summary>
    /// Makes what the conditions need for one more call, since building them must not change the problem.
    /// </summary>
    internal virtual void Observe(Oracle oracle, Sample call)
    {
    }

    /// <summary>
    /// At most 0 for any two calls of a member, unless the class's <see cref="AddConditions"/> uses it otherwise.
    /// </summary>
    internal abstract Scalar PairExcess(Sample a, Sample b);

    internal virtual void AddConditions(
        Oracle oracle,
        List<Condition> singles,
        List<PairFamily> families,
        List<MatrixCondition> matrices
    ) => families.Add(new(oracle.Name, [.. oracle.Samples], IsSymmetric: !oracle.IsFunction, PairExcess));

    private protected static Constant Positive(Constant value, string name) =>
        value > 0 ? value : throw new InputException($"{name} must be positive, and it is {value}.");

    private protected static Constant Nonnegative(Constant value, string name) =>
        value >= 0 ? value : throw new InputException($"{name} must not be negative, and it is {value}.");

    private protected static Constant AtMost(Constant modulus, Constant bound, string name = "L") =>
        modulus <= bound ? modulus : throw new InputException($"mu = {modulus} must not exceed {name} = {bound}.");

    /// <summary>One condition a call, named oracle.name(a).</summary>
    private protected static IEnumerable<Condition> ForEachCall(
        Oracle oracle,
        string name,
        Func<Sample, Scalar> excess,
        bool isEquality = false
    ) => oracle.Samples.Select(call => new Condition($"{oracle.Name}.{name}({call.Label})", excess(call), isEquality));

    /// <summary>
    /// One inequality for each call a and each other call b that is the oracle's own solution, named oracle.name(a,b).
    /// </summary>
    private protected static IEnumerable<Condition> ForEachSolutionPair(
        Oracle oracle,
        string name,
        Func<Sample, Sample, Scalar> excess) => ForEachPair(oracle, oracle.OwnSolutions, name, excess);

    /// <summary>
    /// One condition for each call a and each other call b among the given ones, named oracle.name(a,b).
    /// </summary>
    private protected static IEnumerable<Condition> ForEachPair(
        Oracle oracle, IEnumerable<Sample> seconds, string name, Func<Sample, Sample, Scalar> excess, bool isEquality =
            false) =>
        from b in seconds
        from a in oracle.Samples
        where !ReferenceEquals(a, b)
        select new Condition($"{oracle.Name}.{name}({a.Label},{b.Label})", excess(a, b), isEquality);

    private protected static IEnumerable<Condition> BoundedAnswers(Oracle oracle, Constant bound) =>
        ForEachCall(oracle, "lipschitz", call => call.G.SquaredNorm - bound * bound);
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
