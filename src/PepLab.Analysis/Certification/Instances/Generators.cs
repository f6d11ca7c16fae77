using PepLab.Analysis.Algebra;
using PepLab.Analysis.Formulation;
using PepLab.Analysis.Reduction;
using PepLab.Modeling;
using PepLab.Numerics;
using PepLab.Proofs;

namespace PepLab.Analysis.Instances;

/// <summary>
/// A basis in which each kernel vector v of a face moves one generator alone, the one at its pivot. Adding vvᵀ to the
/// Gram matrix is then adding 1 to that generator's squared length.
/// </summary>
internal sealed class Generators
{
    private readonly RationalMatrix change;
    private readonly SparseVector[] definitions;
    private readonly RationalVector[] nullDirections;

    public Generators(Face face, double[] basisSizes)
    {
        (GramProblem, Pivots) = (face.Program.GramProblem, face.Pivots[0]);
        RationalVector[] images =
        [
            .. Enumerable
                .Range(0, Count)
                .Select(i => Pivots.Contains(i) ? RationalVector.Zero : RationalVector.Unit(i)),
        ];
        RationalVector[] inverse = [.. Enumerable.Range(0, Count).Select(RationalVector.Unit)];
        foreach ((RationalVector vector, int pivot) in face.Kernels[0].Zip(Pivots))
        {
            // Later kernel vectors are 0 at this pivot, so its generator is final here.
            foreach ((int index, Rational entry) in vector.Entries())
            {
                images[index] = images[index].AddScaled(entry, RationalVector.Unit(pivot));
                inverse[index] = index == pivot ? inverse[index] : inverse[index].AddScaled(-entry, inverse[pivot]);
            }
        }
        nullDirections =
            Pivots.Length == 0
                ? []
                :
                [
                    .. NullDirections
                        .Of(face.Program)
                        .Select(direction =>
                            RationalVector.From(Pivots.Select(pivot => (pivot, inverse[pivot].Dot(direction))))),
                ];
        (change, definitions, Sizes) = (new(images), [.. inverse.Select(SparseVector.From)], basisSizes);
    }

    public GramProblem GramProblem { get; }

    public int Count => GramProblem.Order;

    /// <summary>The generator of each kernel vector.</summary>
    public int[] Pivots { get; }

    /// <summary>The expected length of each generator.</summary>
    public double[] Sizes { get; }

    /// <summary>Each vector of the problem's basis, in the generators.</summary>
    public RationalVector[] Coordinates => field ??= [.. GramProblem.Placement.Select(Locate)];

    /// <summary>A point of the working basis, in the generators.</summary>
    public RationalVector Locate(RationalVector point) => change.Combine(point);

    public Matrix MetricOf(GramInstance instance) => instance.InnerProducts(definitions);

    /// <summary>
    /// The lower triangle of Σ vvᵀ over the directions that no row sees and that move one of these generators, each of
    /// about the expected size.
    /// </summary>
    public Rational[][] NullMetric(IReadOnlyCollection<int> moved)
    {
        Rational[][] metric = [.. Enumerable.Range(1, Count).Select(length => new Rational[length])];
        foreach (RationalVector direction in DirectionsThrough(moved))
        {
            double length = direction.Entries().Max(entry => Math.Abs(entry.Value.ToDouble()) / Sizes[entry.Index]);
            Rational weight = Rational.Pow(2, -2 * Math.ILogB(length));
            foreach ((int i, Rational first) in direction.Entries())
            {
                foreach ((int j, Rational second) in direction.Entries().Where(entry => entry.Index <= i))
                {
                    metric[i][j] += weight * first * second;
                }
            }
        }
        return metric;
    }

    /// <summary>
    /// Those that move these generators, and then those that move any other that these do, to span them all.
    /// </summary>
    private List<RationalVector> DirectionsThrough(IReadOnlyCollection<int> moved)
    {
        List<RationalVector> directions =
        [
            .. nullDirections.Where(direction => moved.Any(pivot => !direction[pivot].IsZero)),
        ];
        HashSet<int> reached = [.. moved, .. directions.SelectMany(direction => direction.Indices.ToArray())];
        return reached.Count == moved.Count ? directions : DirectionsThrough(reached);
    }
}
