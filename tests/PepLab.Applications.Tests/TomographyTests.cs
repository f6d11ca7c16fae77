using PepLab.Applications.Tomography;

namespace PepLab.Applications.Tests;

public class TomographyTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AdjointSatisfiesTheDotProductIdentity(bool fan)
    {
        var random = new Random(1);
        var projector = new Projector(33, Rays(fan, 33, 20, 41));
        double[] Draw(int n) => [.. Enumerable.Range(0, n).Select(_ => random.NextDouble() - 0.5)];
        double[] x = Draw(projector.Columns), y = Draw(projector.Rows), ax = Draw(projector.Rows), aty = Draw(projector.Columns);
        projector.Apply(x, ax);
        projector.ApplyAdjoint(y, aty);
        Assert.Equal(ax.Zip(y, (a, b) => a * b).Sum(), aty.Zip(x, (a, b) => a * b).Sum(), 1e-11);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void WeightsAreTheLengthsOfRaysClippedToPixels(bool fan)
    {
        const int Size = 6;
        Ray[] rays = Rays(fan, Size, 12, 10);
        double[] sinogram = new double[rays.Length];
        for (int pixel = 0; pixel < Size * Size; pixel++)
        {
            double[] image = new double[Size * Size];
            image[pixel] = 1;
            new Projector(Size, rays).Apply(image, sinogram);
            (int left, int top) = ((pixel % Size) - (Size / 2), (Size / 2) - (pixel / Size));
            foreach ((Ray ray, double weight) in rays.Zip(sinogram))
            {
                double[] x = [(left - ray.X) / ray.Dx, (left + 1 - ray.X) / ray.Dx], y = [(top - ray.Y) / ray.Dy, (top - 1 - ray.Y) / ray.Dy];
                Assert.Equal(Math.Max(0, Math.Min(x.Max(), y.Max()) - Math.Max(x.Min(), y.Min())), weight, 1e-12);
            }
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void SinogramOfAnEllipseMatchesTheClosedForm(bool fan)
    {
        const int Size = 256;
        Ray[] rays = Rays(fan, Size, 30, 64);
        double[] sinogram = new double[rays.Length];
        new Projector(Size, rays).Apply(Phantom.Draw(Size, new Ellipse(1, 0.6, 0.3, 0.1, -0.2, 30)).Pixels, sinogram);
        double[] exact = [.. rays.Select(ray =>
        {
            double angle = Math.Atan2(-ray.Dx, ray.Dy) - (Math.PI / 6);
            double offset = (((2 * ray.X / Size) - 0.1) * ray.Dy) - (((2 * ray.Y / Size) + 0.2) * ray.Dx);
            double width = Math.Pow(0.6 * Math.Cos(angle), 2) + Math.Pow(0.3 * Math.Sin(angle), 2);
            return Size * 0.6 * 0.3 * Math.Sqrt(Math.Max(0, width - (offset * offset))) / width;
        })];
        Assert.InRange(Math.Sqrt(exact.Zip(sinogram, (a, b) => (a - b) * (a - b)).Sum() / exact.Sum(a => a * a)), 0, 0.01);
    }

    [Fact]
    public void SheppLoganHasItsKnownGreyLevels() =>
        Assert.Equal([0, 1, 2, 3, 4, 10], Phantom.SheppLogan(256).Pixels.Select(level => (int)Math.Round(10 * level)).Distinct().Order());

    private static Ray[] Rays(bool fan, int size, int views, int detectors) =>
        fan ? ScanGeometry.FanBeam(size, views, detectors) : ScanGeometry.ParallelBeam(size, views, detectors);
}
