using PepLab.Analysis.Algebra;
using PepLab.Analysis.Formulation;
using PepLab.Modeling;
using PepLab.Numerics;
using PepLab.Sdp;

namespace PepLab.Analysis.Scaling;

/// <summary>
/// Takes a scaling from a solver's point, which should be central: there the scale shows, but the matrices are far from
/// singular.
/// </summary>
internal static class SolutionScaling
{
    /// <summary>A ray is followed until it is this much larger than the present scaling.</summary>
    private const double Stretch = 1e6;

    /// <summary>Below this share of its terms, a squared length is rounding.</summary>
    private const double Noise = 1e-14;

    /// <summary>
    /// New sizes and an exact change of basis. Repeating it reaches any scale, since nothing is lost to rounding.
    /// </summary>
    public static ProgramScaling Rebased(ScaledProgram scaled, SdpSolution point, CancellationToken cancellation) =>
        Rebased(scaled, point.Blocks[0], floor: 0, cancellation);

    /// <summary>
    /// An optimum far beyond the scaling looks like a ray. A true ray stays one when the scaling is stretched along it.
    /// </summary>
    public static ProgramScaling Stretched(ScaledProgram scaled, SdpSolution ray, CancellationToken cancellation)
    {
        double factor = Stretch / Math.Max(Dense.Trace(ray.Blocks[0]), double.Epsilon);
        return Rebased(scaled, [.. ray.Blocks[0].Select(entry => entry * factor)], floor: 1, cancellation);
    }

    /// <summary>
    /// The same exact basis, mixed in floating point so that the point, plus this floor, becomes the identity.
    /// </summary>
    public static ProgramScaling Mixed(ScaledProgram scaled, SdpSolution point, double floor) =>
        scaled.Scaling with
        {
            Learned = [.. scaled.Blocks.Select((block, b) => block.CentredOn(point.Blocks[b], floor))],
        };

    private static ProgramScaling Rebased(
        ScaledProgram scaled, double[] block, double floor, CancellationToken cancellation)
    {
        (BlockScaling scaling, GramProblem gramProblem) = (scaled.Blocks[0], scaled.Scaling.GramProblem);
        var floored = new Matrix(scaling.Dimension, scaling.Dimension, [.. block]);
        Dense.AddToDiagonal(floored, floor);
        var instance = new GramInstance(scaling.Lift(floored.Data), []);
        double[] lengths =
        [
            .. Enumerable.Range(0, gramProblem.Order).Select(k => Math.Sqrt(Math.Max(0, instance.Metric[k, k]))),
        ];
        if (!Array.TrueForAll(lengths, double.IsFinite))
        {
            return scaled.Scaling;
        }
        RationalVector[] points =
        [
            .. gramProblem
                .Oracles.SelectMany(BasisExchange.Offsets)
                .SelectMany(call => new[] { call.Argument.Coordinates, call.Answer.Coordinates }),
            .. BasisExchange.Factors(gramProblem),
        ];
        // A new basis vector must lie in one space.
        points = [.. points.Select(gramProblem.Split).SelectMany(parts => new[] { parts.First, parts.Second })];
        SparseVector[] vectors = [.. points.Select(SparseVector.From)];
        Matrix images = instance.Images(vectors);
        var sized = new ProgramScaling(
            gramProblem,
            [.. lengths.Select((length, k) => length > 0 ? length : scaled.Scaling.BasisSizes[k])])
        {
            Anchors = scaled.Face.Pivots[0],
        };
        return BasisExchange.Fit(sized, points.Select((point, k) => new Landmark(point, LengthOf(k))), cancellation);

        double LengthOf(int k) =>
            Math.Sqrt(Math.Max(vectors[k].Dot(images.Row(k)), Noise * Math.Pow(vectors[k].Length(lengths), 2)));
    }
}
