using Reference = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace PepLab.Numerics.Tests;

public class KernelTests
{
    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(7, 3, 25)]
    [InlineData(203, 400, 211)]
    public void Product_matches_MathNet(int rows, int depth, int columns)
    {
        Reference a = Reference.Build.Random(rows, depth, 1), b = Reference.Build.Random(depth, columns, 2);
        AssertClose(a * b, Dense.Times(Ours(a), Ours(b)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(17)]
    [InlineData(415)]
    public void Cholesky_matches_MathNet_and_refuses_indefinite_matrices(int order)
    {
        var root = Reference.Build.Random(order, order, 3);
        var definite = root.TransposeAndMultiply(root) + Reference.Build.DenseIdentity(order);
        var factor = Ours(definite);
        Assert.True(Cholesky.TryFactor(factor));
        AssertClose(definite.Cholesky().Factor, factor);
        AssertClose(definite.Cholesky().Factor.Inverse().Transpose(), Cholesky.InverseTransposed(factor));
        definite[order - 1, order - 1] = -1;
        Assert.False(Cholesky.TryFactor(Ours(definite)));
    }

    [Theory]
    [InlineData(5, 3)]
    [InlineData(70, 450)]
    public void Packed_rows_that_end_in_zeros_give_the_product(int rows, int depth)
    {
        Reference a = Reference.Build.Random(rows, depth, 4).MapIndexed((i, j, entry) => j <= 7 * i ? entry : 0);
        Reference b = Reference.Build.Random(100, depth, 5).MapIndexed((i, j, entry) => j <= 5 * i ? entry : 0);
        var product = new Matrix(rows, 100);
        using var packed = new PackedRows<double>(Ours(b));
        packed.AddProduct(Ours(a), 100, product);
        AssertClose(a.TransposeAndMultiply(b), product);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(30)]
    [InlineData(301)]
    public void The_square_of_a_triangle_matches_MathNet(int order)
    {
        Reference upper = Reference.Build.Random(order, order, 6).UpperTriangle();
        var square = new Matrix(order, order);
        Product.SetSquare(Ours(upper), square);
        AssertClose(upper.TransposeAndMultiply(upper), square);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(90)]
    public void A_symmetric_product_is_the_same_through_a_band_and_a_full_matrix(int band)
    {
        const int Order = 90;
        (Reference a, Reference c) = (Symmetric(7), Symmetric(8));
        Reference b = Symmetric(9).MapIndexed((i, j, entry) => Math.Abs(i - j) <= band ? entry : 0);
        var result = new Matrix(Order, Order);
        Dense.SymmetricProduct(Ours(a), Ours(b), Ours(c), new Matrix(Order, Order), result);
        AssertClose((a * b * c + c * b * a) / 2, result);

        static Reference Symmetric(int seed) => Reference.Build.Random(Order, Order, seed) + Reference.Build.Random(Order, Order, seed).Transpose();
    }

    private static Matrix Ours(Reference matrix) => new(matrix.RowCount, matrix.ColumnCount, matrix.ToRowMajorArray());

    private static void AssertClose(Reference expected, Matrix actual) =>
        Assert.InRange(expected.ToRowMajorArray().Zip(actual.Data, (x, y) => Math.Abs(x - y)).Max(), 0, 1e-10);
}
