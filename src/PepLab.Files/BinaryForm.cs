namespace PepLab.Files;

/// <summary>Names the files that are given in place of text, by their first bytes.</summary>
internal static class BinaryForm
{
    /// <summary>What the file is and what to do about it; null if it is of no known form.</summary>
    public static string? Describe(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0x1F, 0x8B, ..] => Packed("gzip"),
        [0x42, 0x5A, 0x68, _, 0x31, 0x41, 0x59, ..] => Packed("bzip2"),
        [0xFD, 0x37, 0x7A, 0x58, 0x5A, ..] => Packed("xz"),
        // It has no signature, but every usual setting starts so. The zeros are part of the dictionary's size.
        [0x5D, 0, 0, _, _, _, _, _, _, _, _, _, _, 0, ..] => Packed("lzma"),
        [0x4C, 0x5A, 0x49, 0x50, 1, ..] => Packed("lzip"),
        [0x28, 0xB5, 0x2F, 0xFD, ..] => Packed("zstd"),
        [0x04, 0x22, 0x4D, 0x18, ..] => Packed("lz4"),
        [0x1F, 0x9D, ..] => Packed("compress"),
        [0x37, 0x7A, 0xBC, 0xAF, 0x27, 0x1C, ..] => Packed("7-Zip"),
        [0x52, 0x61, 0x72, 0x21, 0x1A, 0x07, ..] => Packed("RAR"),
        [0x50, 0x4B, 3, 4, ..] =>
            "the file is compressed with zip, or is an office document or NumPy's .npz. Unpack it, or save it as plain text.",
        [0x93, 0x4E, 0x55, 0x4D, 0x50, 0x59, ..] => Binary("NumPy's .npy"),
        [0x89, 0x48, 0x44, 0x46, ..] => Binary("HDF5"),
        [0x50, 0x41, 0x52, 0x31, 0x15, ..] => Binary("Parquet"),
        [0xD0, 0xCF, 0x11, 0xE0, ..] => Binary("an office document's"),
        _ when bytes.StartsWith("MATLAB "u8) && bytes.IndexOf(" MAT-file"u8) is > 0 and < 16 => Binary("MATLAB's .mat"),
        _ => null,
    };

    private static string Packed(string program) => $"the file is compressed with {program}. Unpack it first.";

    private static string Binary(string format) =>
        $"the file is not text: it has {format} format. Save it as plain text.";
}
