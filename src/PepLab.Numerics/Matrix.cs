namespace PepLab.Numerics;

/// <summary>A dense matrix of doubles or double-doubles, row by row.</summary>
internal class DenseMatrix<T>(int rows, int columns, T[] data)
{
    public DenseMatrix(int rows, int columns)
        : this(rows, columns, LargeArray.Zeros<T>(checked(rows * columns)))
    {
    }

    public int Rows => rows;

    public int Columns => columns;

    public T[] Data => data;

    public ref T this[int i, int j] => ref data[i * columns + j];

    public Span<T> Row(int i) => data.AsSpan(i * columns, columns);

    /// <summary>Sets every entry to 0. The array may be longer.</summary>
    public void Clear() => Array.Clear(data, 0, rows * columns);
}

/// <summary>A dense matrix of doubles.</summary>
internal sealed class Matrix(int rows, int columns, double[] data) : DenseMatrix<double>(rows, columns, data)
{
    public Matrix(int rows, int columns)
        : this(rows, columns, LargeArray.Zeros<double>(checked(rows * columns)))
    {
    }

    public Matrix Clone() => new(Rows, Columns, [.. Data]);
}
