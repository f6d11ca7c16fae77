using System.Buffers;

namespace PepLab.Numerics;

/// <summary>Short-lived matrices from the shared pool. They are not cleared, and their arrays may be longer.</summary>
internal static class Rented
{
    public static DenseMatrix<T> Matrix<T>(int rows, int columns) =>
        new(rows, columns, ArrayPool<T>.Shared.Rent(rows * columns));

    public static void Return<T>(params ReadOnlySpan<DenseMatrix<T>> matrices)
    {
        foreach (DenseMatrix<T> matrix in matrices)
        {
            ArrayPool<T>.Shared.Return(matrix.Data);
        }
    }
}
