namespace PepLab.Files;

/// <summary>Users' text in a form that cannot steer a terminal, or reorder the words around it.</summary>
internal static class PrintableText
{
    public static string Of(string line) => line.Any(IsUnprintable) ? string.Concat(line.Select(Printable)) : line;

    /// <summary>Control characters other than tab and line feed, and the marks that reorder or break a line.</summary>
    private static bool IsUnprintable(char letter) =>
        (char.IsControl(letter) && letter is not ('\t' or '\n'))
        || letter is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    private static string Printable(char letter) => IsUnprintable(letter) ? $"\\u{(int)letter:X4}" : $"{letter}";
}
