using System.Text;
using System.Text.RegularExpressions;
using CSparse.Double;

namespace PepLab.Applications.Data;

/// <summary>A table of numbers as people and spreadsheets save it. What can be read in two ways is refused.</summary>
internal static partial class CsvMatrix
{
    private const int MaxHeadingLines = 3;

    public static SparseMatrix Parse(DataLine[] all)
    {
        DataLine[] lines = [.. all.Where(line => !Comment().IsMatch(line.Text) && line.Text.AsSpan().ContainsAnyExcept(",;\t \""))];
        int headings = lines.TakeWhile(IsHeading).Count();
        if (headings == lines.Length || headings > MaxHeadingLines)
        {
            throw all[0].Error($"expected rows of numbers after at most {MaxHeadingLines} title or header lines");
        }
        DataLine[] body = lines[headings..];
        char separator = ";\t,".FirstOrDefault(mark => body.Any(line => Split(line, mark).Count > 1), ' ');
        List<string>[] rows = [.. body.Select(line => Split(line, separator))];
        int columns = rows[0].Count;
        // "1,2" is two columns, unless a header of one name or a leading zero, as in "1,05", suggests a decimal comma.
        bool suspect = (headings > 0 && Split(lines[headings - 1], separator).Count == 1) || rows.Any(row => row is [_, ['0', _, ..]]);
        if (separator == ',' && suspect && body.All(line => DecimalComma().IsMatch(line.Text)))
        {
            throw body[0].Error("this is either one column with decimal commas or two of whole numbers; use decimal points, or name both columns");
        }
        CheckDecimalMark(body, rows, separator);

        List<(int, int, double)> entries = [];
        for (int i = 0; i < rows.Length; i++)
        {
            if (rows[i].Count != columns)
            {
                throw body[i].Error($"this row has {rows[i].Count} values, but line {body[0].Number} has {columns}");
            }
            for (int j = 0; j < columns; j++)
            {
                if (!DataLine.TryNumber(rows[i][j].Replace(',', '.'), out double value) || !double.IsFinite(value))
                {
                    throw body[i].Error($"column {j + 1} must be a finite number, not {DataLine.Quote(rows[i][j])}");
                }
                entries.Add((i, j, value));
            }
        }
        return MatrixFile.Assemble(rows.Length, columns, entries);
    }

    // A line that has a field starting like a number, or a marker of a missing one, is data, so that a faulty first row is never dropped.
    private static bool IsHeading(DataLine line) => !NumericField().IsMatch(line.Text);

    private static void CheckDecimalMark(DataLine[] body, List<string>[] rows, char separator)
    {
        IEnumerable<string> Cells(char mark) => rows.SelectMany(row => row).Where(cell => cell.Contains(mark));
        DataLine First(char mark) => body[Array.FindIndex(rows, row => row.Any(cell => cell.Contains(mark)))];
        if (Cells(',').Any() && Cells('.').Any())
        {
            throw First(',').Error("the numbers hold both commas and points; use one decimal mark and no thousands separators");
        }
        char doubtful = separator == ';' ? '.' : ',';
        if (Cells(doubtful).Any() && Cells(doubtful).All(Grouped().IsMatch))
        {
            throw First(doubtful).Error(
                $"the mark in {DataLine.Quote(Cells(doubtful).First())} may be decimal or separate thousands; use commas between columns and decimal points");
        }
    }

    private static List<string> Split(DataLine line, char separator)
    {
        List<string> cells = [];
        var cell = new StringBuilder();
        bool quoted = false;
        foreach (char letter in line.Text)
        {
            if (letter == '"')
            {
                quoted = !quoted;
            }
            else if (letter == separator && !quoted)
            {
                cells.Add(cell.ToString().Trim());
                cell.Clear();
            }
            else
            {
                cell.Append(letter);
            }
        }
        cells.Add(cell.ToString().Trim());
        cells.RemoveAll(text => separator == ' ' && text.Length == 0);
        while (cells is [_, .., ""])
        {
            cells.RemoveAt(cells.Count - 1);
        }
        return quoted ? throw line.Error("a quotation mark is not closed") : cells;
    }

    [GeneratedRegex("""(^|[,;\t])[ "]*[-+−]?(\.?[0-9]|∞|#(N/A|\w+/0|\w+[!?])|(nan|inf|infinity|na|n/a|null|none)[ "]*($|[,;\t]))""", RegexOptions.IgnoreCase)]
    private static partial Regex NumericField();

    // A spreadsheet's error values, such as #N/A and #DIV/0!, are faulty data and not comments.
    [GeneratedRegex(@"^#(?!N/A|\w+/0|\w+[!?]|\w*[,;]|#+$)")]
    private static partial Regex Comment();

    [GeneratedRegex("^[-+−]?[0-9]+,[0-9]+([eE][-+]?[0-9]+)?$")]
    private static partial Regex DecimalComma();

    [GeneratedRegex("^[-+−]?[1-9][0-9]{0,2}([.,][0-9]{3})+$")]
    private static partial Regex Grouped();
}
