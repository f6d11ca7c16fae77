using System.Globalization;
using System.Text.RegularExpressions;

namespace PepLab.Applications.Data;

/// <summary>A trimmed, non-blank line of a data file, which knows its place for error messages.</summary>
internal readonly partial record struct DataLine(string Path, int Number, string Text)
{
    public const long MaxFileBytes = 1_000_000_000;
    public const int MaxDimension = 50_000_000;

    /// <summary>The line with the white space around it, where a tab may bound an empty cell.</summary>
    public string Untrimmed { get; init; } = Text;

    public static IEnumerable<DataLine> Read(string path)
    {
        string content = Invisible().Replace(DataFile.ReadText(path, MaxFileBytes), "");
        using var reader = new StringReader(NumPyScalar().Replace(content, "$1"));
        for (int number = 1; reader.ReadLine() is string text; number++)
        {
            if (!string.IsNullOrWhiteSpace(text))
            {
                yield return new DataLine(path, number, text.Trim()) { Untrimmed = text };
            }
        }
    }

    public static bool TryNumber(string text, out double value) =>
        double.TryParse(text.Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    public static string Quote(string text) =>
        $"'{string.Concat(text.Take(40).Select(letter => char.IsControl(letter) ? '?' : letter))}{(text.Length > 40 ? "…" : "")}'";

    public string[] Words() => Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    public string[] Words(int count)
    {
        string[] words = Words();
        return words.Length == count ? words : throw Error($"expected {count} numbers, not {words.Length}");
    }

    public InputException Error(string cause) => new($"{Path}:{Number}: {cause}.");

    public double Finite(string text, string what) =>
        TryNumber(text, out double value) && double.IsFinite(value)
            ? value
            : throw Error($"{what} must be a finite number, not {Quote(text)}");

    public int Whole(string text, string what, int least, int most) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int value) && value >= least && value <= most
            ? value
            : throw Error($"{what} must be a whole number from {least} to the limit of {most}, not {Quote(text)}");

    // Colour codes from a terminal, zero-width spaces, and the byte-order marks of joined files.
    [GeneratedRegex(@"\x1B\[[0-9;]*[mK]|[\u200B\uFEFF]")]
    private static partial Regex Invisible();

    // Since version 2, NumPy prints 1.5 as np.float64(1.5) wherever Python asks for its repr.
    [GeneratedRegex(@"\bnp\.(?:float|u?int)[0-9]{1,2}\(([^()\s,]{1,40})\)")]
    private static partial Regex NumPyScalar();
}
