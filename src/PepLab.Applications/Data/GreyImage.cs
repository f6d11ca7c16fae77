using PepLab.Files;
using StbImageSharp;

namespace PepLab.Applications.Data;

/// <summary>Grey levels from 0 (black) to 1 (white), row by row from the top.</summary>
internal sealed record GreyImage(int Width, int Height, double[] Pixels)
{
    private const int MaxPixels = 1 << 26;

    /// <summary>Reads a PNG or JPEG file; colour becomes luminance.</summary>
    public static GreyImage Read(string path)
    {
        try
        {
            using FileStream stream = File.OpenRead(path);
            ImageInfo size = ImageInfo.FromStream(stream) ?? throw new InputException($"{path}: not a PNG or JPEG image, or its header is corrupt.");
            if ((long)size.Width * size.Height > MaxPixels)
            {
                throw new InputException($"{path}: {size.Width} × {size.Height} is over the limit of {MaxPixels} pixels.");
            }
            stream.Position = 0;
            ImageResult image = ImageResult.FromStream(stream, ColorComponents.Grey);
            return new GreyImage(image.Width, image.Height, [.. image.Data.Select(level => level / 255.0)]);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: cannot read the file: {error.Message}", error);
        }
        catch (Exception error) when (error is not InputException)
        {
            // The decoder has no exception type of its own.
            throw new InputException($"{path}: the image is corrupt: {error.Message}", error);
        }
    }

    /// <summary>Writes an 8-bit PNG, clipping levels to [0, 1].</summary>
    public void WritePng(string path)
    {
        byte[] levels = [.. Pixels.Select(level => (byte)Math.Round(255 * Math.Clamp(level, 0, 1)))];
        AtomicFile.Write(
            path, stream => new StbImageWriteSharp.ImageWriter().WritePng(levels, Width, Height, StbImageWriteSharp.ColorComponents.Grey, stream));
    }
}
