using System.IO.Compression;

namespace PepLab.Applications.Data;

/// <summary>Unpacks gzip files, and tells a whole one from one that was cut short.</summary>
/// <remarks>
/// .NET checks each member's CRC when it comes to it, but takes the end of its input for the end of the data. So a
/// known member is put after the file. The decoder reaches that only by way of the file's own last checksum.
/// </remarks>
internal static class Gzip
{
    /// <summary>It repeats itself, so that a stored block which copies its packed form does not give it.</summary>
    private static readonly byte[] Marker = "the end, the end, the end, the end, the end"u8.ToArray();

    /// <summary>How much more than the file holds a decoder yields.</summary>
    public static int Overhead => Marker.Length;

    /// <param name="members">The packed bytes, with nothing after them.</param>
    /// <param name="decode">Gives all that a decoder yields.</param>
    /// <exception cref="InvalidDataException">The file is damaged or cut short.</exception>
    public static ArraySegment<byte> Unpack(ArraySegment<byte> members, Func<Stream, ArraySegment<byte>> decode)
    {
        using var joined = new MemoryStream(members.Count + 2 * Marker.Length);
        joined.Write(members);
        using (var packer = new GZipStream(joined, CompressionLevel.Optimal, leaveOpen: true))
        {
            packer.Write(Marker);
        }
        joined.Position = 0;
        using var decoder = new GZipStream(joined, CompressionMode.Decompress);
        try
        {
            if (decode(decoder) is var content && content.AsSpan().EndsWith(Marker))
            {
                return content[..^Marker.Length];
            }
        }
        catch (InvalidDataException)
        {
            // The decoder's own message blames an unsupported method for any damage.
        }
        throw new InvalidDataException("its checksum is wrong or missing");
    }
}
