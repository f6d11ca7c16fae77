using PepLab.Analysis.Algebra;
using PepLab.Analysis.Reduction;
using PepLab.Analysis.Scaling;
using PepLab.Modeling;
using PepLab.Numerics;
using PepLab.Proofs;

namespace PepLab.Analysis.Rounding;

/// <summary>
/// Turns a numerical primal point or ray into the exact face on which its complementary multipliers lie. A wrong guess
/// costs a proof, never its truth.
/// </summary>
internal static class FaceFinder
{
    /// <summary>A factor of length 1 counts as vanishing on the range if its projection is shorter than this.</summary>
    private const double Leak = 1e-3;

    /// <summary>
    /// An entry of a range vector, against its largest, is replaced by the shortest fraction within this.
    /// </summary>
    private const double Slip = 1e-4;

    /// <summary>
    /// The face that the ranges and idle rows cut out; null if they cut out nothing, or no exact basis was recognized.
    /// </summary>
    public static Face? Complementary(ScaledProgram scaled, Partition partition)
    {
        List<List<RationalVector>?> kernels =
        [
            .. partition.Ranges.Select((range, block) => ExactBasis(scaled, block, range.Vectors)),
        ];
        bool cutsOutNothing = partition.IdleRows.Length == 0 && kernels.TrueForAll(kernel => kernel is []);
        return cutsOutNothing || kernels.Contains(null)
            ? null
            : scaled.Face.Narrow(partition.IdleRows, [.. kernels.OfType<List<RationalVector>>()]);
    }

    /// <summary>
    /// First the exact kernel of the factors that vanish on the range; where that is too large, short fractions within
    /// it.
    /// </summary>
    private static List<RationalVector>? ExactBasis(ScaledProgram scaled, int block, Matrix range)
    {
        if (range.Rows == 0)
        {
            return [];
        }
        BlockFrame frame = scaled.Blocks[block];
        var space = new NullSpace(frame.Coordinates);
        double[] leaks =
        [
            .. scaled
                .Vectors[block]
                .Select(vector => Dense.Norm(Dense.TimesTransposed(range, new(1, vector.Length, vector)).Data)),
        ];
        foreach (int v in Enumerable
                .Range(0, leaks.Length)
                .OrderBy(v => leaks[v])
                .TakeWhile(v => leaks[v] < Leak && space.Dimension > range.Rows))
        {
            space.Exclude(scaled.Face.Program.Blocks[block].Exact[v]);
        }
        List<RationalVector> basis = space.Basis;
        if (basis.Count == range.Rows)
        {
            return basis;
        }
        // Each basis vector is 1 at a coordinate where the others are 0, so those coordinates are the weights of a
        // combination.
        int[] own =
        [
            .. basis.Select(vector =>
                vector.Indices.ToArray().First(i => vector[i] == 1 && basis.Count(other => !other[i].IsZero) == 1)),
        ];
        double[] sizes = [.. own.Select(i => frame.Sizes[Array.IndexOf(frame.Coordinates, i)])];
        Matrix lifted = frame.LiftRows(range);
        double[][] rows =
        [
            .. Enumerable.Range(0, range.Rows).Select(r => own.Select((i, k) => lifted[r, i] / sizes[k]).ToArray()),
        ];
        var combinations = new RationalMatrix(basis);
        return ShortBasis(rows, sizes)?.ConvertAll(weights => combinations.Combine(LimitedVector.From(weights)));
    }

    /// <summary>
    /// The reduced echelon form of these rows, whose entry k is in units of sizes[k], in short fractions. Null if they
    /// are dependent. The rows are overwritten.
    /// </summary>
    public static List<Rational[]>? ShortBasis(double[][] rows, double[] sizes)
    {
        var pivots = new int[rows.Length];
        for (int r = 0; r < rows.Length; r++)
        {
            double[] row = rows[r];
            int pivot = pivots[r] = Enumerable.Range(0, sizes.Length).MaxBy(k => Math.Abs(row[k]));
            Dense.SetScaled(1 / row[pivot], row, row);
            foreach (double[] other in rows.Where(other => other != row))
            {
                Dense.AddScaled(-other[pivot], row, other);
            }
        }
        return rows.All(row => row.All(double.IsFinite)) ? [.. rows.Zip(pivots, Shorten)] : null;

        Rational[] Shorten(double[] row, int pivot) =>
            [
                .. row.Select(
                    (entry, k) => Fractions.Simplest(entry * sizes[k] / sizes[pivot], Slip * sizes[k] / sizes[pivot])),
            ];
    }
}
