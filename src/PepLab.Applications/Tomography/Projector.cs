namespace PepLab.Applications.Tomography;

/// <summary>
/// Line integrals of a square image, stored row by row from the top. The weights are the exact lengths of each ray within each pixel,
/// recomputed on every use, and both directions take them from one routine, so the adjoint is exact. One call at a time.
/// </summary>
internal sealed class Projector(int size, Ray[] rays)
{
    // Fixed, so that the order of the adjoint's sums, and with it the rounding, does not depend on the machine.
    private const int Parts = 8;

    private readonly double[][] partialImages = [.. Enumerable.Range(0, Parts).Select(_ => new double[size * size])];

    private interface IVisitor
    {
        void Visit(int pixel, double length);
    }

    public int Rows => rays.Length;

    public int Columns => size * size;

    public unsafe void Apply(ReadOnlySpan<double> image, Span<double> sinogram)
    {
        CheckSizes(image, sinogram);
        fixed (double* pinnedImage = image, pinnedSinogram = sinogram)
        {
            double* input = pinnedImage, output = pinnedSinogram;
            Parallel.For(0, Parts, part =>
            {
                for (int i = Start(part); i < Start(part + 1); i++)
                {
                    output[i] = Trace(rays[i], new Gather(input)).Sum;
                }
            });
        }
    }

    public unsafe void ApplyAdjoint(ReadOnlySpan<double> sinogram, Span<double> image)
    {
        CheckSizes(image, sinogram);
        fixed (double* pinned = sinogram)
        {
            double* input = pinned;
            Parallel.For(0, Parts, part =>
            {
                Array.Clear(partialImages[part]);
                for (int i = Start(part); i < Start(part + 1); i++)
                {
                    Trace(rays[i], new Scatter(partialImages[part], input[i]));
                }
            });
        }
        image.Clear();
        foreach (double[] partial in partialImages)
        {
            for (int i = 0; i < partial.Length; i++)
            {
                image[i] += partial[i];
            }
        }
    }

    private int Start(int part) => (int)((long)rays.Length * part / Parts);

    private void CheckSizes(ReadOnlySpan<double> image, ReadOnlySpan<double> sinogram)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(image.Length, Columns);
        ArgumentOutOfRangeException.ThrowIfNotEqual(sinogram.Length, Rows);
    }

    // Walks the strips of pixels across the ray's main direction. The slope is at most 1, so the ray meets at most two pixels of a strip.
    private T Trace<T>(Ray ray, T visitor)
        where T : struct, IVisitor
    {
        (double column, double row) = (ray.X + (size / 2.0), (size / 2.0) - ray.Y);
        (double along, double across, double slope, int stripStride, int cellStride) = Math.Abs(ray.Dx) >= Math.Abs(ray.Dy)
            ? (column, row, -ray.Dy / ray.Dx, 1, size)
            : (row, column, -ray.Dx / ray.Dy, size, 1);
        double length = Math.Sqrt(1 + (slope * slope));
        double lengthPerCell = length / Math.Abs(slope);
        double lowest = across - (along * slope) + Math.Min(slope, 0);
        for (int strip = 0; strip < size; strip++)
        {
            double low = lowest + (strip * slope);
            double floor = Math.Floor(low);
            int cell = double.ConvertToIntegerNative<int>(floor);
            double first = double.MinNative((floor + 1 - low) * lengthPerCell, length);
            int pixel = (strip * stripStride) + (cell * cellStride);
            if ((uint)cell < (uint)size)
            {
                visitor.Visit(pixel, first);
            }
            if ((uint)(cell + 1) < (uint)size)
            {
                visitor.Visit(pixel + cellStride, length - first);
            }
        }
        return visitor;
    }

    private unsafe struct Gather(double* image) : IVisitor
    {
        public double Sum { get; private set; }

        public void Visit(int pixel, double length) => Sum += image[pixel] * length;
    }

    private readonly struct Scatter(double[] image, double value) : IVisitor
    {
        public void Visit(int pixel, double length) => image[pixel] += value * length;
    }
}
