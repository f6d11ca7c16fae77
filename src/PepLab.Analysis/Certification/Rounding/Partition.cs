using PepLab.Analysis.Scaling;
using PepLab.Numerics;

namespace PepLab.Analysis.Rounding;

/// <summary>The range of a primal block: orthonormal eigenvectors as rows, and their eigenvalues.</summary>
internal sealed record BlockRange(Matrix Vectors, double[] Values);

/// <summary>
/// Where a numerical primal point or ray is positive, so that complementary multipliers and slack matrices must vanish.
/// </summary>
/// <param name="IdleRows">The program's inequalities that have slack.</param>
/// <param name="Ranges">The range of each block.</param>
internal sealed record Partition(int[] IdleRows, BlockRange[] Ranges)
{
    /// <summary>
    /// A primal number counts as positive only above a power of the complementarity μ, since without strict
    /// complementarity a number that is 0 shows as √μ. Along a ray, one that is missed is found on the smaller face; at
    /// an optimum there is no second chance.
    /// </summary>
    public const double RayPower = 0.25, OptimumPower = 0.36;

    /// <summary>It must also be this many times its dual number.</summary>
    private const double Dominance = 100;

    /// <summary>The data are doubles, so a smaller complementarity shows nothing more.</summary>
    private const double LeastComplementarity = 1e-16;

    public static Partition Of(
        ScaledProgram scaled,
        double[][] blocks,
        double[] slacks,
        double[] multipliers,
        double power)
    {
        Matrix[] duals = scaled.Slacks(multipliers);
        double products = blocks.Zip(duals, (block, dual) => Math.Abs(Dense.Dot(block, dual.Data))).Sum()
            + slacks.Zip(multipliers, (slack, y) => Math.Abs(slack * y)).Sum();
        double floor = Math.Pow(
            Math.Max(products / (duals.Sum(dual => dual.Rows) + slacks.Length), LeastComplementarity),
            power);
        int[] idle =
        [
            .. scaled.Face.Rows.Where(
                (_, k) => !scaled.Problem.Rows[k].IsEquality && Outweighs(slacks[k], multipliers[k], floor)),
        ];
        return new(idle, [.. blocks.Select((block, b) => RangeOf(block, duals[b], floor))]);
    }

    private static bool Outweighs(double primal, double dual, double floor) =>
        primal > floor && primal > Dominance * Math.Abs(dual);

    private static BlockRange RangeOf(double[] primal, Matrix dual, double floor)
    {
        int order = dual.Rows;
        var eigen = new SymmetricEigen(order);
        primal.CopyTo(eigen.Matrix.Data, 0);
        bool isDecomposed = eigen.TryDecompose();
        Matrix images = Dense.TimesTransposed(eigen.Vectors, dual);
        int[] kept = [.. Enumerable.Range(0, isDecomposed ? order : 0).Where(IsInRange).OrderBy(k => eigen.Values[k])];
        return new(
            new(kept.Length, order, [.. kept.SelectMany(k => eigen.Vectors.Row(k).ToArray())]),
            [.. kept.Select(k => eigen.Values[k])]);

        bool IsInRange(int k) => Outweighs(eigen.Values[k], Dense.Dot(eigen.Vectors.Row(k), images.Row(k)), floor);
    }
}
