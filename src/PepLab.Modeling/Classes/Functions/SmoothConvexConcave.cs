namespace PepLab.Modeling;

/// <summary>
/// Functions K(u, v) that are convex in u and concave in v, with an L-Lipschitz gradient. u and v are the two blocks of
/// a point.
/// </summary>
/// <remarks>
/// Convexity at a bounds K(u_b, v_a) from below, and concavity at b bounds it from above. That and smoothness are
/// necessary, and are not known to be sufficient.
/// </remarks>
public sealed class SmoothConvexConcave : FunctionClass
{
    private readonly Constant smoothness;
    private readonly Smooth smooth;
    private readonly BlockPartition partition;

    /// <summary>The class with these blocks and this L.</summary>
    public SmoothConvexConcave(BlockPartition partition, Rational smoothness)
        : this(partition, (Constant)smoothness)
    {
    }

    internal SmoothConvexConcave(BlockPartition partition, Constant smoothness) =>
        (this.smoothness, smooth, this.partition) = (smoothness, new(smoothness), partition.Count == 2
            ? partition
            : throw new InputException("A convex-concave function needs a partition into 2 blocks."));


    /// <inheritdoc/>
    public override bool IsExact => false;

    internal override string Text => $"smooth_convex_concave(P = partition(2), L = {smoothness})";

    internal override bool IsMonotone => false;

    internal override string Code(Transcript transcript) =>
        $"smooth_convex_concave(P = {partition.Code}, L = {smoothness})";

    internal override void Prepare(Oracle oracle) => Ownership.Shared(oracle.Problem, partition.Problem);

    internal override void Observe(Oracle oracle, Sample call)
    {
        oracle.Reserve(2L * (oracle.Samples.Count - 1));
        partition.Split(call.G);
    }

    internal override Scalar PairExcess(Sample a, Sample b) => smooth.PairExcess(a, b);

    internal override void AddConditions(
        Oracle oracle, List<Condition> singles, List<PairFamily> families, List<MatrixCondition> matrices)
    {
        base.AddConditions(oracle, singles, families, matrices);
        Dictionary<string, Point[]> blocks =
            oracle.Samples.ToDictionary(call => call.Label, call => partition.Split(call.G));
        singles.AddRange(ForEachPair(oracle, oracle.Samples, "saddle", (a, b) =>
            a.F - b.F - (blocks[a.Label][0] + blocks[b.Label][1]).Dot(a.X - b.X)));
    }
}
