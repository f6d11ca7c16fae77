namespace PepLab.Numerics;

/// <summary>A dense matrix, row by row.</summary>
internal sealed class Matrix(int rows, int columns, double[] data)
{
    public Matrix(int rows, int columns)
        : this(rows, columns, new double[checked(rows * columns)])
    {
    }

    public int Rows => rows;

    public int Columns => columns;

    public double[] Data => data;

    public ref double this[int i, int j] => ref data[i * columns + j];

    public Span<double> Row(int i) => data.AsSpan(i * columns, columns);

    public Matrix Clone() => new(rows, columns, [.. data]);
}
