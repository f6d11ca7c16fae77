using PepLab.Applications.Data;

namespace PepLab.Applications.Tests;

/// <summary>Text that other programs write, which looks like a plain table and is not one.</summary>
public sealed class ForeignFormTests : Scratch
{
    private const string Octave = "# Created by Octave 8.4.0\n# name: A\n# type: ";

    [Theory]
    [InlineData("sparse matrix\n# nnz: 2\n# rows: 2\n# columns: 3\n2 1 5\n1 2 7\n", new[] { 0.0, 5, 7, 0, 0, 0 })]
    [InlineData("diagonal matrix\n# rows: 2\n# columns: 2\n2\n3\n", new[] { 2.0, 0, 0, 3 })]
    [InlineData("matrix\n# rows: 2\n# columns: 2\n 1 2\n 3 4.5\n", new[] { 1, 3, 2, 4.5 })]
    [InlineData("scalar\n4\n", new[] { 4.0 })]
    public void AMatrixOfOctaveIsReadByItsType(string rest, double[] byColumns) =>
        Assert.Equal(byColumns, MatrixFile.Read(Save("A.txt", Octave + rest)).ToColumnMajorArray());

    [Theory]
    [InlineData("double_range\n# base, limit, increment\n1 4 1\n", "'double_range' is not read")]
    [InlineData("permutation matrix\n# size: 2\n# orient: c\n2\n1\n", "'permutation matrix' is not read")]
    [InlineData("int32 matrix\n# ndims: 2\n 1 1\n  7\n", "'int32 matrix' is not read")]
    [InlineData("scalar\n4\n\n# name: b\n# type: scalar\n5\n", "several variables")]
    [InlineData("sparse matrix\n# nnz: 2\n# rows: 2\n# columns: 2\n1 1 5\n", "calls for 2 lines")]
    [InlineData("sparse matrix\n# nnz: 1\n# rows: 2\n# columns: 2\n3 1 5\n", "the row must be")]
    public void AnyOtherFileOfOctaveIsRefused(string rest, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => MatrixFile.Read(Save("A.txt", Octave + rest))).Message);

    [Fact]
    public void NumPysScalarsAreNumbers() => Assert.Equal(
        [1.5, -3, 2, 1e-3],
        MatrixFile.Read(Save("A.csv", "np.float64(1.5),np.int64(2)\nnp.float32(-3.0),np.float64(1e-03)\n")).ToColumnMajorArray());

    [Fact]
    public void ADenseSdpaFileIsCalledThat()
    {
        Save("dense.dat", "2 = mDIM\n1 = nBLOCK\n2 = bLOCKsTRUCT\n{1, 1}\n{ {0, 1}, {1, 0} }\n{ {1, 0}, {0, 0} }\n{ {0, 0}, {0, 1} }\n");
        (int exit, _, string errors) = Peplab("sdp @dense.dat");
        Assert.Equal(2, exit);
        Assert.Contains("dense format", errors);
    }
}
