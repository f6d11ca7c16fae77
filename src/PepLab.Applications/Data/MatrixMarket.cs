using CSparse.Double;

namespace PepLab.Applications.Data;

/// <summary>
/// Real, integer and pattern matrices in NIST's Matrix Market format, as coordinates or as an array by columns.
/// </summary>
internal static class MatrixMarket
{
    public static SparseMatrix Parse(DataLine[] lines)
    {
        if ((lines[0] with { Text = lines[0].Text.ToLowerInvariant() }).Words() is not
            ["%%matrixmarket" or "%matrixmarket", "matrix", var layout and ("coordinate" or "array"),
            var field and ("real" or "double" or "integer" or "unsigned-integer" or "pattern"),
            var symmetry and ("general" or "symmetric" or "skew-symmetric")] || (layout, field) is ("array", "pattern"))
        {
            throw lines[0]
                .Error(
                    "expected '%%MatrixMarket matrix coordinate|array real|integer|pattern general|symmetric|skew-symmetric'");
        }
        DataLine[] body = [.. lines.Where(line => line.Text[0] != '%')];
        bool dense = layout == "array";
        int mirror = symmetry switch { "general" => 0, "symmetric" => 1, _ => -1 };
        DataLine header = body.Length > 0 ? body[0] : throw lines[^1].Error("the line of sizes is missing");
        string[] sizes = header.Words(dense ? 2 : 3);
        int rows = header.Whole(sizes[0], "the number of rows", 1, DataLine.MaxDimension);
        int columns = header.Whole(sizes[1], "the number of columns", 1, DataLine.MaxDimension);
        if (mirror != 0 && rows != columns)
        {
            throw header.Error($"a {symmetry} matrix must be square");
        }
        long count = !dense ? header.Whole(sizes[2], "the number of entries", 0, int.MaxValue)
            : mirror == 0 ? (long)rows * columns : (long)rows * (rows + mirror) / 2;
        if (count != body.Length - 1)
        {
            throw header.Error($"the sizes call for {count} entries, but {body.Length - 1} follow");
        }

        List<(int, int, double)> entries = [];
        HashSet<(int, int)> mirrored = [];
        int FirstRow(int column) => mirror switch { 0 => 0, 1 => column, _ => column + 1 };
        (int i, int j) = (FirstRow(0) - 1, 0);
        foreach (DataLine line in body.AsSpan(1))
        {
            string[] words = line.Words(dense ? 1 : field == "pattern" ? 2 : 3);
            (i, j) =
                !dense
                    ? (line.Whole(words[0], "the row", 1, rows) - 1, line.Whole(words[1], "the column", 1, columns) - 1)
                : i + 1 < rows ? (i + 1, j)
                : (FirstRow(j + 1), j + 1);
            double value =
                field == "pattern" ? 1 : line.Finite(words[^1].Replace('D', 'e').Replace('d', 'e'), "an entry");
            entries.Add((i, j, value));
            if (mirror < 0 && i == j && value != 0)
            {
                throw line.Error("a skew-symmetric matrix has zeros on its diagonal");
            }
            if (mirror != 0 && i != j)
            {
                if (mirrored.Contains((i, j)))
                {
                    throw line.Error(
                        $"a {symmetry} matrix lists only one of the entries ({i + 1}, {j + 1}) and ({j + 1}, {i + 1})");
                }
                mirrored.Add((j, i));
                entries.Add((j, i, mirror * value));
            }
        }
        return MatrixFile.Assemble(header.Path, rows, columns, entries);
    }
}
