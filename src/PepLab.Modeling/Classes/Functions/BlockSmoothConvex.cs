namespace PepLab.Modeling;

/// <summary>Convex functions that are L_k-smooth along each block k of a partition.</summary>
/// <remarks>
/// A gradient step along block m from x_a, on f less its tangent at x_b, gives the slack s_m(a, b) ≥ 0. The refinement
/// (Rubbens, Hendrickx and Taylor, "A constructive approach to strengthen algebraic descriptions of function and
/// operator classes") subtracts a mix of the tangents at x_b and x_c instead, which block l keeps below f by λ(1 −
/// λ)|Δg_l|²/2L_l.
/// </remarks>
public sealed class BlockSmoothConvex : FunctionClass
{
    private readonly BlockPartition partition;
    private readonly Constant[] smoothness;
    private readonly bool refined;

    /// <summary>The class.</summary>
    /// <param name="partition">The blocks.</param>
    /// <param name="smoothness">One constant a block.</param>
    /// <param name="refined">Adds a 2 × 2 matrix condition for every three calls and two blocks.</param>
    public BlockSmoothConvex(BlockPartition partition, IEnumerable<Rational> smoothness, bool refined = false)
        : this(partition, smoothness.Select(constant => (Constant)constant), refined) { }

    internal BlockSmoothConvex(BlockPartition partition, IEnumerable<Constant> smoothness, bool refined)
    {
        (this.partition, this.smoothness, this.refined) = (
            partition,
            [.. smoothness.Select(constant => Positive(constant, "L"))],
            refined);
        if (this.smoothness.Length != partition.Count)
        {
            throw new InputException(
                $"L must list one constant for each of the {partition.Count} blocks, and it has {this.smoothness.Length}.");
        }
    }

    /// <inheritdoc/>
    public override bool IsExact => partition.Count == 1;

    internal override string Text => Write($"partition({partition.Count})");

    internal override string Code(Transcript transcript) => Write(partition.Code);

    internal override void Prepare(Oracle oracle) => Ownership.Shared(oracle.Problem, partition.Problem);

    internal override void Observe(Oracle oracle, Sample call)
    {
        long earlier = oracle.Samples.Count - 1, blocks = partition.Count;
        long means = refined ? 3 * earlier * (earlier - 1) / 2 * blocks * (blocks - 1) : 0;
        oracle.Reserve(conditions: 2 * earlier * blocks + 4 * means, unknowns: means);
        partition.Split(call.G);
    }

    internal override Scalar PairExcess(Sample a, Sample b) => ConvexityExcess(a, b);

    internal override void AddConditions(
        Oracle oracle,
        List<Condition> singles,
        List<PairFamily> families,
        List<MatrixCondition> matrices)
    {
        Sample[] calls = [.. oracle.Samples];
        Point[][] blocks = [.. calls.Select(call => partition.Split(call.G))];
        IEnumerable<int> numbers = Enumerable.Range(0, partition.Count);
        singles.AddRange(
            from pair in new PairFamily(oracle.Name, calls, IsSymmetric: false, PairExcess).Pairs()
            from m in numbers
            select new Condition(
                $"{oracle.Name}.block{m + 1}({calls[pair.First].Label},{calls[pair.Second].Label})",
                -Slack(m, pair.First, pair.Second),
                IsEquality: false));
        int unknown = 0;
        foreach ((int a, int b, int c) in refined && partition.Count > 1 ? oracle.Corners() : [])
        {
            foreach ((int m, int l) in numbers.SelectMany(m => numbers.Where(l => l != m).Select(l => (m, l))))
            {
                string name = $"{m + 1}_{l + 1}({calls[a].Label},{calls[b].Label},{calls[c].Label})";
                Scalar toB = Slack(m, a, b), toC = Slack(m, a, c), mean = oracle.Unknowns[unknown++];
                matrices.Add(MatrixCondition.TwoByTwo($"{oracle.Name}.mean{name}", toB, mean, toC));
                singles.Add(
                    new(
                        $"{oracle.Name}.triangle{name}",
                        Spread(l, b, c) - Spread(m, b, c) - toB - toC - 2 * mean,
                        IsEquality: false));
            }
        }

        Scalar Spread(int m, int a, int b) => (blocks[a][m] - blocks[b][m]).SquaredNorm / (2 * smoothness[m]);

        Scalar Slack(int m, int a, int b) => -PairExcess(calls[a], calls[b]) - Spread(m, a, b);
    }

    private string Write(string blocks) =>
        $"block_smooth_convex({blocks}, L = [{string.Join(", ", smoothness)}]{(refined ? ", refined = 1" : "")})";
}
