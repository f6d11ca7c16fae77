using System.Formats.Tar;
using PepLab.Files;
using SharpCompress.Compressors.BZip2;
using SharpCompress.Compressors.Xz;

namespace PepLab.Applications.Data;

/// <summary>
/// The content of a data file, unpacked if it is gzip, bzip2 or xz, or a tar archive in one of those.
/// </summary>
internal static class DataFile
{
    private const int TarMagicOffset = 257;

    /// <summary>
    /// No packed stream ends in this many zeros. An empty gzip member, which bgzip adds, ends in nine.
    /// </summary>
    private const int ShortestPadding = 10;

    public static string ReadText(string path, long maxBytes) => TextFile.Decode(ReadBytes(path, maxBytes), path);

    /// <summary>The limit holds for the file and for what it unpacks to. The kind is told by the first bytes.</summary>
    public static ArraySegment<byte> ReadBytes(string path, long maxBytes)
    {
        ArraySegment<byte> file = TextFile.ReadBytes(path, maxBytes);
        try
        {
            ArraySegment<byte> content = Unpack(file, path, maxBytes);
            bool isTar = content.Count > TarMagicOffset && IsTarMagic(content.AsSpan(TarMagicOffset));
            return isTar ? Member(content, path) : content;
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // The decoders throw many types.
            string cause = file.AsSpan().EndsWith(new byte[ShortestPadding])
                ? "cut short and padded with zeros, as an unfinished download is"
                : $"corrupt or cut short: {error.Message.TrimEnd('.')}";
            throw new InputException($"{path}: the compressed file is {cause}.", error);
        }
    }

    /// <summary>The extension of what the file holds: .mtx for A.mtx.gz.</summary>
    public static string Extension(string path)
    {
        string last = Path.GetExtension(path).ToLowerInvariant();
        return last is ".gz" or ".bz2" or ".xz" ? Extension(Path.GetFileNameWithoutExtension(path)) : last;
    }

    private static ArraySegment<byte> Unpack(ArraySegment<byte> file, string path, long maxBytes)
    {
        ArraySegment<byte> Decode(IEnumerable<Stream> decoders, int overhead = 0)
        {
            using var content = new MemoryStream();
            return decoders.All(decoder => TextFile.TryCopy(decoder, content, maxBytes + overhead))
                ? new(content.GetBuffer(), 0, (int)content.Length)
                : throw new LimitException($"{path}: unpacked, the file is over the limit of {maxBytes} bytes.");
        }

        return file.AsSpan() switch
        {
            [0x1F, 0x8B, ..] =>
                WithoutPadding(file, packed => Gzip.Unpack(packed, decoder => Decode([decoder], Gzip.Overhead))),
            [0x42, 0x5A, 0x68, _, 0x31, 0x41, 0x59, ..] => WithoutPadding(file, packed => Decode([BZip2Stream.Create(
                Open(packed), SharpCompress.Compressors.CompressionMode.Decompress, decompressConcatenated: true)])),
            [0xFD, 0x37, 0x7A, 0x58, 0x5A, ..] => Decode(XzStreams(file)),
            _ => file,
        };
    }

    /// <summary>
    /// Zeros may follow a whole file, as on a tape, and its own last bytes may be zeros too. Its checksum tells where
    /// it ends.
    /// </summary>
    private static ArraySegment<byte> WithoutPadding(
        ArraySegment<byte> file, Func<ArraySegment<byte>, ArraySegment<byte>> unpack)
    {
        int shortest = file.AsSpan().LastIndexOfAnyExcept((byte)0) + 1;
        for (int end = Math.Min(file.Count, shortest + ShortestPadding - 1); end > shortest; end--)
        {
            try
            {
                return unpack(file[..end]);
            }
            catch (Exception error) when (error is not (InputException or OutOfMemoryException))
            {
                // The last of these zeros is padding, or else the final attempt fails too and gives the cause.
            }
        }
        return unpack(file[..shortest]);
    }

    /// <summary>Joined files hold several streams, with zeros between them, and the decoder reads only one.</summary>
    private static IEnumerable<Stream> XzStreams(ArraySegment<byte> rest)
    {
        while (rest.AsSpan().IndexOfAnyExcept((byte)0) is int start and >= 0)
        {
            using MemoryStream one = Open(rest[start..]);
            yield return new XZStream(one);
            rest = rest[(start + (int)one.Position)..];
        }
    }

    /// <summary>An archive's only file, or the matrix of a SuiteSparse archive, which is NAME/NAME.mtx.</summary>
    private static ArraySegment<byte> Member(ArraySegment<byte> archive, string path)
    {
        using var reader = new TarReader(Open(archive));
        List<TarEntry> files = [];
        while (reader.GetNextEntry() is TarEntry entry)
        {
            if (entry.DataStream is not null && !IsFolderMetadata(entry))
            {
                files.Add(entry);
            }
        }
        static bool IsMainMatrix(TarEntry entry) =>
            entry.Name.Split('/') is [.., string folder, string name] && name == $"{folder}.mtx";
        if ((files.Count == 1 ? files : files.FindAll(IsMainMatrix)) is not [TarEntry chosen])
        {
            throw new InputException(
                $"{path}: the archive holds {files.Count} files. Unpack it, and name the one to read.");
        }
        byte[] content = new byte[chosen.Length];
        chosen.DataStream!.ReadExactly(content);
        return content;
    }

    /// <summary>
    /// macOS adds a file ._NAME with the attributes of each NAME, and it and Windows leave files in folders.
    /// </summary>
    private static bool IsFolderMetadata(TarEntry entry) =>
        entry.Name.Split('/')[^1] is ['.', '_', ..] or ".DS_Store" or "Thumbs.db" or "desktop.ini";

    private static bool IsTarMagic(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith("ustar\0"u8) || bytes.StartsWith("ustar  \0"u8);

    private static MemoryStream Open(ArraySegment<byte> bytes) =>
        new(bytes.Array!, bytes.Offset, bytes.Count, writable: false);
}
