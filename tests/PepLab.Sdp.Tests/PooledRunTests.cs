using PepLab.Numerics;
using PepLab.Sdp.Pooling;

namespace PepLab.Sdp.Tests;

public class PooledRunTests
{
    private const int Order = 8, PoolSize = 400;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void A_run_on_a_pool_finds_the_optimum_of_all_rows_from_a_few(int seed)
    {
        var pool = new Slabs(new Random(seed));
        SdpProblem own = pool.Problem;
        SdpProblem whole = own with { Rows = [.. own.Rows, .. Enumerable.Range(0, PoolSize).Select(k => pool.Fetch(k).Row)] };
        double optimum = InteriorPointSolver.Solve(whole, new SdpOptions(), default).DualObjective;
        Assert.True(optimum < 0.9 * InteriorPointSolver.Solve(own, new SdpOptions(), default).DualObjective);

        SdpSolution pooled = InteriorPointSolver.Solve(own, new SdpOptions { Pool = pool, GapTolerance = 1e-6 }, default);
        Assert.Equal(SdpStatus.Optimal, pooled.Status);
        Assert.InRange(pooled.DualObjective / optimum, 1 - 1e-7, 1 + 2e-6);
        Assert.InRange(pooled.PoolRows.Count, 1, PoolSize / 2);
        Assert.All(pool.Evaluate(pooled.InnerPoint.Blocks, []), side => Assert.True(side < 1));
    }

    /// <summary>Maximizes a sum of squares vᵀXv under trace X ≤ 10, with a pool of pᵀXp ≤ 1 for random p.</summary>
    private sealed class Slabs(Random random) : IRowPool
    {
        private const int Gains = 3, Own = Order + Gains;

        private readonly double[][] vectors =
        [
            .. Enumerable.Range(0, Own + PoolSize).Select(k => Enumerable.Range(0, Order)
                .Select(i => k < Order ? Convert.ToDouble(i == k) : 2 * random.NextDouble() - 1).ToArray()),
        ];

        public SdpProblem Problem => new([new(Order, vectors)], 0, 0, Squares(Order, Gains), [new(Squares(0, Order), false, 10)]);

        public double[] Bounds { get; } = [.. Enumerable.Repeat(1.0, PoolSize)];

        public int SecondSpace => 0;

        public int GroupCount => Order;

        public (int First, int Second) GroupsOf(int inequality) => (inequality % Order, inequality % Order);

        public double[] Evaluate(IReadOnlyList<Matrix> blocks, double[] scalars) =>
            [.. vectors[Own..].Select(p => Enumerable.Range(0, Order).Sum(i => p[i] * Dense.Dot(blocks[0].Row(i), p)))];

        public PoolRow Fetch(int inequality) => new(inequality, new(Squares(Own + inequality, 1), false, 1), 1);

        public double[] Vector(int block, int index) => vectors[index];

        private static SdpForm Squares(int first, int count) =>
            new([.. Enumerable.Range(first, count).Select(k => new SdpTerm(0, k, k, 1))], []);
    }
}
