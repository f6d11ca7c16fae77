using PepLab.Analysis.Scaling;
using PepLab.Analysis.Solving;
using PepLab.Numerics;

namespace PepLab.Analysis.Rounding;

/// <summary>The range of a block: orthonormal eigenvectors as rows, and their eigenvalues.</summary>
internal sealed record BlockRange(Matrix Vectors, double[] Values);

/// <summary>
/// Where one side of a numerical solution is positive, so that the other side must vanish there by complementarity.
/// </summary>
/// <param name="Rows">
/// The program's inequalities with a positive slack, or on the dual side a positive multiplier.
/// </param>
/// <param name="Ranges">The range of each block.</param>
internal sealed record SolutionSupport(int[] Rows, BlockRange[] Ranges)
{
    /// <summary>
    /// A number counts as positive only above a power of the complementarity μ, since without strict complementarity a
    /// number that is 0 shows as √μ. In facial reduction, one that is missed is found on the smaller face; at an
    /// optimum there is no second chance.
    /// </summary>
    private const double ReductionPower = 0.25, OptimumPower = 0.36;

    /// <summary>It must also be this many times its number on the other side.</summary>
    private const double Dominance = 100;

    /// <summary>The data are doubles, so a smaller complementarity shows nothing more.</summary>
    private const double LeastComplementarity = 1e-16;

    public static SolutionSupport OfOptimum(ScaledSolution optimum) => Of(
        optimum.Scaled,
        Side.Primal(optimum.Scaled, optimum.Solution.Blocks, optimum.Scaled.RowSlacks(optimum.Solution)),
        Side.Dual(optimum.Scaled, optimum.Solution.Multipliers),
        OptimumPower);

    public static SolutionSupport OfPrimal(DeepestPoint deepest) => Of(
        deepest.Scaled,
        Side.Primal(deepest.Scaled, deepest.Solution.Blocks, deepest.Slacks),
        Side.Dual(deepest.Scaled, deepest.Multipliers),
        ReductionPower);

    /// <summary>
    /// The multipliers and eigenvalues of this side sum to 1, so they are first brought to a mean of 1.
    /// </summary>
    public static SolutionSupport OfDual(DeepestPoint deepest)
    {
        int count = deepest.Slacks.Length + deepest.Scaled.Blocks.Sum(block => block.Dimension);
        return Of(
            deepest.Scaled,
            Side.Dual(deepest.Scaled, [.. deepest.Multipliers.Select(y => y * count)]),
            Side.Primal(deepest.Scaled, deepest.Solution.Blocks, deepest.Slacks),
            ReductionPower);
    }

    private static SolutionSupport Of(ScaledProgram scaled, Side own, Side other, double power)
    {
        double products = own.Blocks.Zip(other.Blocks, (a, b) => Math.Abs(Dense.Dot(a.Data, b.Data))).Sum()
            + own.Rows.Zip(other.Rows, (a, b) => Math.Abs(a * b)).Sum();
        double complementarity = products / (own.Blocks.Sum(block => block.Rows) + own.Rows.Length);
        double floor = Math.Pow(Math.Max(complementarity, LeastComplementarity), power);
        IEnumerable<int> positive = scaled.Face.Rows.Where(
            (_, k) => !scaled.Problem.Rows[k].IsEquality && Outweighs(own.Rows[k], other.Rows[k], floor));
        return new([.. positive], [.. own.Blocks.Zip(other.Blocks, (a, b) => RangeOf(a, b, floor))]);
    }

    private static bool Outweighs(double own, double other, double floor) =>
        own > floor && own > Dominance * Math.Abs(other);

    private static BlockRange RangeOf(Matrix own, Matrix other, double floor)
    {
        int order = own.Rows;
        var eigen = new SymmetricEigen(order);
        own.Data.CopyTo(eigen.Matrix.Data, 0);
        bool isDecomposed = eigen.TryDecompose();
        Matrix images = Dense.TimesTransposed(eigen.Vectors, other);
        int[] kept = [.. Enumerable.Range(0, isDecomposed ? order : 0).Where(IsInRange).OrderBy(k => eigen.Values[k])];
        return new(
            new(kept.Length, order, [.. kept.SelectMany(k => eigen.Vectors.Row(k).ToArray())]),
            [.. kept.Select(k => eigen.Values[k])]);

        bool IsInRange(int k) => Outweighs(eigen.Values[k], Dense.Dot(eigen.Vectors.Row(k), images.Row(k)), floor);
    }

    /// <summary>A matrix for each block, and a number for each row.</summary>
    private sealed record Side(Matrix[] Blocks, double[] Rows)
    {
        public static Side Primal(ScaledProgram scaled, double[][] blocks, double[] slacks) => new(
            [.. scaled.Blocks.Zip(blocks, (block, data) => new Matrix(block.Dimension, block.Dimension, data))],
            slacks);

        public static Side Dual(ScaledProgram scaled, double[] multipliers) =>
            new(scaled.Slacks(multipliers), multipliers);
    }
}
