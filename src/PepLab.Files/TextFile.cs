using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace PepLab.Files;

/// <summary>The one place where users' text files are decoded.</summary>
internal static class TextFile
{
    /// <summary>
    /// The text of a file or pipe in UTF-8, UTF-16, UTF-32 or Windows-1252, with every line end as "\n".
    /// </summary>
    /// <exception cref="InputException">
    /// The file is missing, is not text, or is larger than <paramref name="maxBytes"/>.
    /// </exception>
    public static string Read(string path, long maxBytes) => Decode(ReadBytes(path, maxBytes), path);

    /// <summary>The bytes of a file or pipe.</summary>
    public static ArraySegment<byte> ReadBytes(string path, long maxBytes)
    {
        if (!File.Exists(path))
        {
            throw new InputException(
                Directory.Exists(path) ? $"{path}: this is a folder, not a file." : $"{path}: no such file.");
        }
        maxBytes = Math.Min(maxBytes, Array.MaxLength);
        using var file = new FileStream(
            path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        // A pipe or a device tells no length beforehand, so the limit is also checked while reading.
        long length = file.CanSeek ? file.Length : 0;
        using var content = new MemoryStream(length <= maxBytes ? (int)length : 0);
        return length <= maxBytes && TryCopy(file, content, maxBytes)
            ? new(content.GetBuffer(), 0, (int)content.Length)
            : throw new LimitException($"{path}: the file is over the limit of {maxBytes} bytes.");
    }

    /// <summary>Appends the rest of a stream, unless the content would grow beyond the limit.</summary>
    public static bool TryCopy(Stream source, MemoryStream content, long maxBytes)
    {
        var chunk = new byte[1 << 16];
        for (int count; (count = source.Read(chunk, 0, chunk.Length)) > 0;)
        {
            if (content.Length + count > maxBytes)
            {
                return false;
            }
            content.Write(chunk, 0, count);
        }
        return true;
    }

    /// <summary>The text in these bytes, which errors attribute to <paramref name="path"/>.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes, string path)
    {
        if (BinaryForm.Describe(bytes) is string form)
        {
            throw new InputException($"{path}: {form}");
        }
        // Joined files and some editors repeat the byte-order mark, DOS ends a file with Ctrl-Z, and C a text with a
        // zero.
        string whole = Detect(bytes).GetString(bytes).TrimStart('\uFEFF'), text = whole.TrimEnd('\u001A', '\0');
        if (whole is [.., not ('\n' or '\r'), '\0'] && !text.Contains('\0'))
        {
            throw new InputException(
                $"{path}: the file is cut short and padded with zeros, as an unfinished download is.");
        }
        return text.Contains('\0')
            ? throw new InputException($"{path}: the file is not text. Save it as plain text in UTF-8.")
            : text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    private static Encoding Detect(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Utf8.IsValid(bytes) || IsMostlyUtf8(bytes)
                ? Encoding.UTF8
                : CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };

    /// <summary>One stray byte, pasted into a comment, must not garble every Greek name in the file.</summary>
    private static bool IsMostlyUtf8(ReadOnlySpan<byte> bytes)
    {
        int lead = 0;
        for (int at; (at = bytes.IndexOfAnyInRange((byte)0x80, (byte)0xFF)) >= 0;)
        {
            lead += Rune.DecodeFromUtf8(bytes[at..], out _, out int length) == OperationStatus.Done ? 1 : -1;
            bytes = bytes[(at + length)..];
        }
        return lead > 0;
    }
}
