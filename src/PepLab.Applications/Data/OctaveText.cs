using System.Text.RegularExpressions;
using CSparse.Double;

namespace PepLab.Applications.Data;

/// <summary>
/// A matrix as Octave's save writes it. Comments such as "# type: sparse matrix" say what the numbers below them mean.
/// </summary>
internal sealed partial class OctaveText
{
    private readonly ILookup<string, (DataLine Line, string Value)> fields;
    private readonly DataLine[] body;

    private OctaveText(DataLine[] lines)
    {
        fields = lines.Select(line => (Line: line, Match: Field().Match(line.Text)))
            .Where(entry => entry.Match.Success)
            .ToLookup(entry => entry.Match.Groups[1].Value, entry => (entry.Line, entry.Match.Groups[2].Value));
        body = [.. lines.Where(line => line.Text[0] is not ('#' or '%'))];
    }

    private DataLine TypeLine => fields["type"].First().Line;

    /// <summary>Whether the file opens as Octave's do: with a variable's name, and its type on the next line.</summary>
    public static bool IsOne(DataLine[] lines)
    {
        string[] keys = [.. lines.TakeWhile(line => line.Text[0] is '#' or '%')
            .Select(line => Field().Match(line.Text).Groups[1].Value)];
        bool isSignedOrSized = lines[0].Text.Contains("Octave") || keys.Contains("rows") || keys.Contains("ndims");
        return isSignedOrSized && keys.AsSpan().IndexOf(["name", "type"]) >= 0;
    }

    public static SparseMatrix Parse(DataLine[] lines) => new OctaveText(lines).Parse();

    [GeneratedRegex(@"^[#%] *(name|type|rows|columns|nnz|ndims): *(.*)$")]
    private static partial Regex Field();

    private SparseMatrix Parse()
    {
        if (fields["name"].Skip(1).ToArray() is [(DataLine second, _), ..])
        {
            throw second.Error("this file of Octave's holds several variables; save only the one to read");
        }
        string type = fields["type"].First().Value.Replace("global ", "").Replace("float ", "");
        return type switch
        {
            "scalar" => Table(1, 1),
            "matrix" when !fields.Contains("ndims") => Table(Size("rows"), Size("columns")),
            "sparse matrix" or "sparse bool matrix" => Triplets(Size("rows"), Size("columns")),
            "diagonal matrix" => Diagonal(Size("rows"), Size("columns")),
            _ => throw TypeLine.Error(
                $"Octave's type {DataLine.Quote(type)} is not read; save a real matrix of two dimensions, as full(double(A))"),
        };
    }

    private int Size(string name, int least = 1) => fields[name].ToArray() is [(DataLine line, string value)]
        ? line.Whole(value, $"'{name}'", least, name == "nnz" ? int.MaxValue : DataLine.MaxDimension)
        : throw TypeLine.Error($"Octave's header needs one line '# {name}:'");

    private IEnumerable<(DataLine Line, string[] Words)> Rows(int count, int width) => body.Length == count
        ? body.Select(line => (line, line.Words(width)))
        : throw TypeLine.Error($"Octave's header calls for {count} lines of numbers, but {body.Length} follow");

    private SparseMatrix Table(int rows, int columns) => MatrixFile.Assemble(TypeLine.Path, rows, columns,
        [.. Rows(rows, columns).SelectMany((row, i) =>
            row.Words.Select((word, j) => (i, j, row.Line.Finite(word, "an entry"))))]);

    private SparseMatrix Diagonal(int rows, int columns) => MatrixFile.Assemble(TypeLine.Path, rows, columns,
        [.. Rows(Math.Min(rows, columns), 1).Select((row, i) => (i, i, row.Line.Finite(row.Words[0], "an entry")))]);

    private SparseMatrix Triplets(int rows, int columns) => MatrixFile.Assemble(TypeLine.Path, rows, columns,
    [
        .. Rows(Size("nnz", least: 0), 3).Select(row => (
            row.Line.Whole(row.Words[0], "the row", 1, rows) - 1,
            row.Line.Whole(row.Words[1], "the column", 1, columns) - 1,
            row.Line.Finite(row.Words[2], "an entry"))),
    ]);
}
