namespace PepLab.Applications.Tomography;

/// <summary>The whole line through (X, Y) along the unit vector (Dx, Dy), in pixel widths from the image's centre, with y upward.</summary>
internal readonly record struct Ray(double X, double Y, double Dx, double Dy);

/// <summary>The rays of a scan, view by view. Detectors span the circle inscribed in the image.</summary>
internal static class ScanGeometry
{
    private const int MaxSize = 4096;

    /// <summary>Views evenly spread over 180°.</summary>
    public static Ray[] ParallelBeam(int size, int views, int detectors) => Scan(size, views, detectors, (turn, place) =>
    {
        (double sin, double cos) = double.SinCosPi(turn);
        return new Ray(place * size / 2 * cos, place * size / 2 * sin, -sin, cos);
    });

    /// <summary>Views evenly spread over 360°, with a flat detector and the source two image widths from the centre.</summary>
    public static Ray[] FanBeam(int size, int views, int detectors) => Scan(size, views, detectors, (turn, place) =>
    {
        (double sin, double cos) = double.SinCosPi(2 * turn);
        double slope = place * Math.Tan(Math.Asin(0.25));
        double length = double.Hypot(1, slope);
        return new Ray(2 * size * sin, -2 * size * cos, ((slope * cos) - sin) / length, ((slope * sin) + cos) / length);
    });

    private static Ray[] Scan(int size, int views, int detectors, Func<double, double, Ray> ray)
    {
        if (new[] { size, views, detectors }.Any(count => count is < 1 or > MaxSize))
        {
            throw new InputException($"The image size and the numbers of views and detectors must each be from 1 to the limit of {MaxSize}.");
        }
        return [.. Enumerable.Range(0, views * detectors).Select(i => ray((double)(i / detectors) / views, (((2.0 * (i % detectors)) + 1) / detectors) - 1))];
    }
}
