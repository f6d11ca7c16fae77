using CSparse.Double;
using CSparse.Storage;

namespace PepLab.Applications.Data;

/// <summary>
/// Reads matrices and vectors from Matrix Market, Octave or CSV files, told apart by their first lines.
/// </summary>
internal static class MatrixFile
{
    public static SparseMatrix Read(string path)
    {
        DataLine[] lines = [.. DataLine.Read(path)];
        if (lines.Length == 0)
        {
            throw new InputException($"{path}: the file is empty.");
        }
        // Without a sound banner, a list of coordinates must not pass for a table of three columns.
        bool market = DataFile.Extension(path) == ".mtx"
            || lines.TakeWhile(line => !char.IsAsciiDigit(line.Text[0])).Any(
                line => line.Text.Contains("%MatrixMarket", StringComparison.OrdinalIgnoreCase));
        return market ? MatrixMarket.Parse(lines)
            : OctaveText.IsOne(lines) ? OctaveText.Parse(lines)
            : CsvMatrix.Parse(lines);
    }

    public static double[] ReadVector(string path)
    {
        SparseMatrix matrix = Read(path);
        if (matrix.ColumnCount != 1 && matrix.RowCount != 1)
        {
            throw new InputException(
                $"{path}: expected one row or one column, not a {matrix.RowCount} × {matrix.ColumnCount} matrix.");
        }
        return matrix.ColumnCount == 1 ? matrix.Column(0) : matrix.Row(0);
    }

    /// <summary>CSparse leaves the arrays of a matrix without entries null, so this one stores a zero.</summary>
    public static SparseMatrix Zero(int rows, int columns) =>
        new(rows, columns, [0], [0], [0, .. Enumerable.Repeat(1, columns)]);

    /// <summary>Entries at the same place are added.</summary>
    public static SparseMatrix Assemble(
        string path,
        int rows,
        int columns,
        List<(int Row, int Column, double Value)> entries)
    {
        var storage = new CoordinateStorage<double>(rows, columns, Math.Max(entries.Count, 1));
        foreach ((int row, int column, double value) in entries)
        {
            storage.At(row, column, value);
        }
        SparseMatrix matrix =
            storage.NonZerosCount > 0 ? (SparseMatrix)SparseMatrix.OfIndexed(storage) : Zero(rows, columns);
        return matrix.Values.All(double.IsFinite)
            ? matrix
            : throw new InputException($"{path}: entries at the same place add up to infinity.");
    }
}
