using System.Formats.Tar;
using System.IO.Compression;
using System.Text;
using PepLab.Applications.Data;

namespace PepLab.Applications.Tests;

public sealed class CompressedFileTests : Scratch
{
    private const string Rows = "1.5,2\n3,4\n";

    /// <summary>The rows above, as gzip, bzip2 and xz pack them.</summary>
    public static TheoryData<string> Packed =>
    [
        "H4sIAAAAAAAAAzPUM9Ux4jLWMeECAJWajGAKAAAA",
        "QlpoOTFBWSZTWWvCGHgAAALYAAAQAAU+ACAAMQwIIaGakYDiR4u5IpwoSDXhDDwA",
        "/Td6WFoAAATm1rRGAgAhARYAAAB0L+WjAQAJMS41LDIKMyw0CgAAAOH94tpqrVH3AAEiChUa4WcftvN9AQAAAAAEWVo=",
    ];

    [Theory]
    [MemberData(nameof(Packed))]
    public void PackedAndJoinedFilesAreReadWhole(string packed)
    {
        byte[] bytes = Convert.FromBase64String(packed);
        Assert.Equal([1.5, 3, 2, 4], MatrixFile.Read(SaveBytes(bytes)).ToColumnMajorArray());
        Assert.Equal(Rows + Rows, DataFile.ReadText(SaveBytes([.. bytes, .. bytes]), 1000));
    }

    [Theory]
    [MemberData(nameof(Packed))]
    public void ATruncatedOrDamagedFileIsNeverMisread(string packed)
    {
        byte[] bytes = Convert.FromBase64String(packed);
        for (int at = 0; at < bytes.Length; at++)
        {
            Assert.ThrowsAny<InputException>(() => MatrixFile.Read(SaveBytes(bytes[..at])));
            byte[] damaged = [.. bytes];
            damaged[at] ^= 1;
            // Some bytes, such as a time stamp, do not matter.
            Exception error = Record.Exception(
                () => Assert.Equal([1.5, 3, 2, 4], MatrixFile.Read(SaveBytes(damaged)).ToColumnMajorArray()));
            Assert.True(error is null or InputException, $"{at}: {error}");
        }
    }

    [Theory]
    [MemberData(nameof(Packed))]
    public void AFileThatIsCutAndPaddedWithZerosIsNeverMisread(string packed) =>
        AssertNoCutIsMisread(Convert.FromBase64String(packed), Rows);

    [Theory]
    [InlineData(CompressionLevel.NoCompression)]
    [InlineData(CompressionLevel.Fastest)]
    [InlineData(CompressionLevel.SmallestSize)]
    public void NorIsALongerGzipFile(CompressionLevel level)
    {
        var random = new Random(1);
        string text = string.Concat(Enumerable.Range(0, 60).Select(_ => $"{random.Next(100)},{random.Next(9)}\n"));
        AssertNoCutIsMisread(File.ReadAllBytes(Gzip(stream => stream.Write(Encoding.ASCII.GetBytes(text)), level)), text);
    }

    [Fact]
    public void NorIsAnXzFileOfSeveralBlocks()
    {
        const string Blocks = "/Td6WFoAAATm1rRGAgAhARYAAAB0L+WjAQATMCwwCjEsMQoyLDQKMyw5CjQsMTYALSW+N8cwaGECACEBFgAAAHQv5aMBABMKNSwyNQo2LDM2CjcsNDkKOCw2NABOvZ0Cg7HUkAIAIQEWAAAAdC/lowEAEwo5LDgxCjEwLDEwMAoxMSwxMjEKAC4I1SMfAHjeAAMsFCwULBQCleRjscRn+wIAAAAABFla";
        string text = string.Concat(Enumerable.Range(0, 12).Select(i => $"{i},{i * i}\n"));
        Assert.Equal(text, DataFile.ReadText(SaveBytes(Convert.FromBase64String(Blocks)), 1000));
        AssertNoCutIsMisread(Convert.FromBase64String(Blocks), text);
    }

    [Fact]
    public void NorIsATarArchiveOrAPlainFile()
    {
        using var archive = new MemoryStream();
        Tar(archive, ("A.csv", Rows));
        AssertNoCutIsMisread(archive.ToArray()[..600], Rows, from: 512);
        AssertNoCutIsMisread(Encoding.ASCII.GetBytes(Rows), Rows, from: 3);
    }

    [Theory]
    [MemberData(nameof(Packed))]
    public void ZerosAfterAWholeFileDoNoHarm(string packed) => Assert.All(
        [4, 8, 12, 512],
        zeros => Assert.Equal(Rows, DataFile.ReadText(SaveBytes([.. Convert.FromBase64String(packed), .. new byte[zeros]]), 1000)));

    [Fact]
    public void AnEmptyLastMemberIsPartOfAWholeFile()
    {
        // The end-of-file marker of bgzip, from the SAM format's specification.
        byte[] marker = Convert.FromHexString("1f8b08040000000000ff0600424302001b0003000000000000000000");
        byte[] rows = File.ReadAllBytes(Gzip(stream => stream.Write(Encoding.ASCII.GetBytes(Rows))));
        Assert.Equal(Rows, DataFile.ReadText(SaveBytes([.. rows, .. marker]), Rows.Length + 100));
    }

    [Fact]
    public void AnUnfinishedDownloadIsCalledThat()
    {
        string Case(string name) => Path.Combine(TestPaths.Repository, "tests", "PepLab.Applications.Tests", "Files", name);
        Assert.Contains("samples=2000", Peplab("run logistic --graph identity --iterations 1 --data", Case("full.svm.gz")).Output);
        (int exit, _, string errors) = Peplab("run logistic --graph identity --data", Case("cut.svm.gz"));
        Assert.Equal(2, exit);
        Assert.Contains("cut short and padded with zeros", errors);
    }

    [Fact]
    public void WhatMacOsAddsToAnArchiveIsSkipped() => Assert.Equal(
        Rows,
        DataFile.ReadText(Gzip(stream => Tar(stream, ("d/._A.csv", "\0\u0005"), ("d/.DS_Store", "\0"), ("d/A.csv", Rows))), 10_000));

    [Theory]
    [InlineData("5d00000400ffffffffffffffff00188b830f", "compressed with lzma")]
    [InlineData("28b52ffd240a510000", "compressed with zstd")]
    [InlineData("934e554d5059010076007b", ".npy")]
    public void AFormThatIsNotReadIsNamed(string start, string form) =>
        Assert.Contains(form, Assert.Throws<InputException>(() => MatrixFile.Read(SaveBytes(Convert.FromHexString(start)))).Message);

    [Fact]
    public void TheUnpackedSizeIsLimited()
    {
        string path = Gzip(stream => stream.Write(new byte[1 << 20]));
        Assert.Contains("unpacked", Assert.Throws<LimitException>(() => DataFile.ReadText(path, 1 << 16)).Message);
    }

    [Fact]
    public void ASuiteSparseArchiveGivesItsMainMatrix()
    {
        string Archive(params (string Name, int Entry)[] files) => Gzip(stream =>
            Tar(stream, [.. files.Select(file => (file.Name, $"%%MatrixMarket matrix array real general\n1 1\n{file.Entry}\n"))]));

        Assert.Equal([7], MatrixFile.ReadVector(Archive(("west/west_b.mtx", 3), ("west/west.mtx", 7))));
        Assert.Contains("2 files",
            Assert.Throws<InputException>(() => MatrixFile.Read(Archive(("a.mtx", 3), ("b.mtx", 7)))).Message);
    }

    private static void Tar(Stream archive, params (string Name, string Text)[] files)
    {
        using var tar = new TarWriter(archive, leaveOpen: true);
        foreach ((string name, string text) in files)
        {
            tar.WriteEntry(new GnuTarEntry(TarEntryType.RegularFile, name) { DataStream = new MemoryStream(Encoding.ASCII.GetBytes(text)) });
        }
    }

    /// <summary>A cut that loses none of the content may be read.</summary>
    private void AssertNoCutIsMisread(byte[] whole, string text, int from = 6)
    {
        foreach (int more in new[] { 0, 1000 })
        {
            for (int at = from; at < whole.Length; at++)
            {
                string read = text, path = SaveBytes([.. whole[..at], .. new byte[whole.Length - at + more]]);
                Exception error = Record.Exception(() => read = DataFile.ReadText(path, 1 << 20));
                Assert.True(error is null or InputException && read == text, $"Cut at {at} of {whole.Length}: {error}");
            }
        }
    }

    private string Gzip(Action<Stream> write, CompressionLevel level = CompressionLevel.Optimal)
    {
        using var packer = new GZipStream(File.Create(PathOf("data.gz")), level);
        write(packer);
        return PathOf("data.gz");
    }

    private string SaveBytes(byte[] bytes)
    {
        File.WriteAllBytes(PathOf("data"), bytes);
        return PathOf("data");
    }
}
