using PepLab.Analysis.Algebra;
using PepLab.Analysis.Reduction;
using PepLab.Analysis.Scaling;
using PepLab.Analysis.Solving;
using PepLab.Modeling;
using PepLab.Numerics;
using PepLab.Proofs;

namespace PepLab.Analysis.Rounding;

/// <summary>
/// Numerical facial reduction: turns the support of one side of a solution into the exact face on which the other side
/// lies. A wrong guess costs a proof or an instance, never its truth.
/// </summary>
internal static class FacialReduction
{
    /// <summary>A factor of length 1 counts as vanishing on the range if its projection is shorter than this.</summary>
    private const double Leak = 1e-3;

    /// <summary>
    /// An entry of a range vector, against its largest, is replaced by the shortest fraction within this.
    /// </summary>
    private const double Slip = 1e-4;

    /// <summary>
    /// Rows count as dependent where a pivot of their Gram matrix is below this share of its largest.
    /// </summary>
    private const double LeastPivot = 1e-24;

    /// <summary>The face that a ray leaves to a proof; null if that was not recognized.</summary>
    public static Face? Complement(DeepestPoint ray) =>
        ray.IsInterior ? ray.Scaled.Face.Least() : Complement(ray.Scaled, SolutionSupport.OfPrimal(ray));

    /// <summary>
    /// The face that the ranges and idle rows cut out; null if they cut out nothing, or no exact basis was recognized.
    /// </summary>
    public static Face? Complement(ScaledProgram scaled, SolutionSupport support)
    {
        List<List<RationalVector>?> kernels =
        [
            .. support.Ranges.Select((range, block) => ExactBasis(scaled, block, range.Vectors)),
        ];
        bool cutsOutNothing = support.Rows.Length == 0 && kernels.TrueForAll(kernel => kernel is []);
        return cutsOutNothing || kernels.Contains(null)
            ? null
            : scaled.Face.Narrow(support.Rows, [.. kernels.OfType<List<RationalVector>>()]);
    }

    /// <summary>The points that are 0 on every instance: the range of the dual side, in the working basis.</summary>
    public static IEnumerable<RationalVector> ZeroPoints(ScaledProgram scaled, SolutionSupport dual)
    {
        (BlockScaling block, Face face, Matrix range) = (scaled.Blocks[0], scaled.Face, dual.Ranges[0].Vectors);
        double[][] rows = [.. Enumerable.Range(0, range.Rows).Select(r => range.Row(r).ToArray())];
        foreach (Rational[] entries in ShortBasis(rows, [.. block.Sizes.Select(size => 1 / size)]) ?? [])
        {
            // The coordinates that the face leaves out are those that make the point vanish on its kernel.
            RationalVector point = RationalVector.From(block.Coordinates.Zip(entries));
            foreach ((RationalVector direction, int pivot) in face.Kernels[0].Zip(face.Pivots[0]).Reverse())
            {
                point = point.AddScaled(-point.Dot(direction), RationalVector.Unit(pivot));
            }
            yield return point;
        }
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
        BlockScaling scaling = scaled.Blocks[block];
        var space = new NullSpace(scaling.Coordinates);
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
        double[] sizes = [.. own.Select(i => scaling.Sizes[Array.IndexOf(scaling.Coordinates, i)])];
        Matrix lifted = scaling.LiftRows(range);
        double[][] rows =
        [
            .. Enumerable.Range(0, range.Rows).Select(r => own.Select((i, k) => lifted[r, i] / sizes[k]).ToArray()),
        ];
        var combinations = new RationalMatrix(basis);
        return ShortBasis(rows, sizes)?.ConvertAll(weights => combinations.Combine(LimitedVector.From(weights)));
    }

    /// <summary>
    /// The reduced echelon form of these rows, whose entry k is in units of sizes[k], in short fractions. Null if they
    /// are dependent.
    /// </summary>
    private static List<Rational[]>? ShortBasis(double[][] rows, double[] sizes)
    {
        DoubleDouble[][] gram = [.. sizes.Select((_, i) => sizes.Select((_, j) => Product(i, j)).ToArray())];
        double largest = gram.Select((row, i) => row[i].High).DefaultIfEmpty().Max();
        List<(int Pivot, DoubleDouble[] Row)> echelon =
            NumericalRange.Echelon(gram, LeastPivot * largest + double.Epsilon);
        bool isBasis = echelon.Count == rows.Length && double.IsFinite(largest);
        return isBasis ? echelon.ConvertAll(member => Shorten(member.Row, sizes[member.Pivot])) : null;

        DoubleDouble Product(int i, int j) =>
            rows.Aggregate((DoubleDouble)0, (sum, row) => sum + (DoubleDouble)row[i] * row[j]);

        Rational[] Shorten(DoubleDouble[] row, double unit) =>
            [.. row.Zip(sizes, (entry, size) => Fractions.Convergent(entry.High * size / unit, Slip * size / unit))];
    }
}
