using PepLab.Analysis.Algebra;
using PepLab.Analysis.Formulation;
using PepLab.Modeling;
using PepLab.Numerics;
using PepLab.Sdp;

namespace PepLab.Analysis.Scaling;

/// <summary>
/// Takes a frame from a solver's point, which should be central: there the scale shows, but the matrices are far from
/// singular.
/// </summary>
internal static class SolutionFrame
{
    /// <summary>A ray is followed until it is this much larger than the present frame.</summary>
    private const double Stretch = 1e6;

    /// <summary>Below this share of its terms, a squared length is rounding.</summary>
    private const double Noise = 1e-14;

    /// <summary>
    /// New sizes and an exact change of basis. Repeating it reaches any scale, since nothing is lost to rounding.
    /// </summary>
    public static Frame Rebased(ScaledProgram scaled, SdpSolution point, CancellationToken cancellation) =>
        Rebased(scaled, point.Blocks[0], floor: 0, cancellation);

    /// <summary>
    /// An optimum far beyond the frame looks like a ray. A true ray stays one when the frame is stretched along it.
    /// </summary>
    public static Frame Stretched(ScaledProgram scaled, SdpSolution ray, CancellationToken cancellation)
    {
        double factor = Stretch / Math.Max(Dense.Trace(ray.Blocks[0]), double.Epsilon);
        return Rebased(scaled, [.. ray.Blocks[0].Select(entry => entry * factor)], floor: 1, cancellation);
    }

    /// <summary>
    /// The same exact basis, mixed in floating point so that the point, plus this floor, becomes the identity.
    /// </summary>
    public static Frame Mixed(ScaledProgram scaled, SdpSolution point, double floor) =>
        scaled.Frame with
        {
            Learned = [.. scaled.Blocks.Select((block, b) => block.CentredOn(point.Blocks[b], floor))],
        };

    private static Frame Rebased(ScaledProgram scaled, double[] block, double floor, CancellationToken cancellation)
    {
        (BlockFrame frame, Question question) = (scaled.Blocks[0], scaled.Frame.Question);
        var floored = new Matrix(frame.Dimension, frame.Dimension, [.. block]);
        Dense.AddToDiagonal(floored, floor);
        var instance = new GramInstance(frame.Lift(floored.Data), []);
        double[] lengths =
        [
            .. Enumerable.Range(0, question.Order).Select(k => Math.Sqrt(Math.Max(0, instance.Metric[k, k]))),
        ];
        if (!Array.TrueForAll(lengths, double.IsFinite))
        {
            return scaled.Frame;
        }
        RationalVector[] points =
        [
            .. question
                .Oracles.SelectMany(BasisExchange.Offsets)
                .SelectMany(call => new[] { call.Argument.Coordinates, call.Answer.Coordinates }),
            .. BasisExchange.Factors(question),
        ];
        // A new basis vector must lie in one space.
        points = [.. points.Select(question.Split).SelectMany(parts => new[] { parts.First, parts.Second })];
        SparseVector[] vectors = [.. points.Select(SparseVector.From)];
        Matrix images = instance.Images(vectors);
        var sized = new Frame(
            question,
            [.. lengths.Select((length, k) => length > 0 ? length : scaled.Frame.BasisSizes[k])])
        {
            Anchors = scaled.Face.Pivots[0],
        };
        return BasisExchange.Fit(sized, points.Select((point, k) => new Landmark(point, LengthOf(k))), cancellation);

        double LengthOf(int k) =>
            Math.Sqrt(Math.Max(vectors[k].Dot(images.Row(k)), Noise * Math.Pow(vectors[k].Length(lengths), 2)));
    }
}
