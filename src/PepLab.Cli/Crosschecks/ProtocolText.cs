using System.Globalization;
using System.Text.Json;
using PepLab.Testing;

namespace PepLab.Cli.Crosschecks;

/// <summary>The lines that a program is sent. They are ASCII, so that they read the same in every code page.</summary>
internal static class ProtocolText
{
    /// <summary>
    /// The message that starts a run. A whole parameter stays an integer, since loops count up to it.
    /// </summary>
    public static string Opening(Instance instance) =>
        $"{{\"params\":{Named(instance.Parameters, Shortest)},\"points\":{Named(instance.Points, Vector)},"
        + $"\"outputs\":[{string.Join(',', instance.Outputs.Select(Quoted))}]}}";

    public static string Answer(double[] vector) => $"{{\"answer\":{Vector(vector)}}}";

    public static string Answer(double value) => $"{{\"answer\":{Real(value)}}}";

    private static string Named<T>(IReadOnlyDictionary<string, T> entries, Func<T, string> write) =>
        $"{{{string.Join(',', entries.Select(entry => $"{Quoted(entry.Key)}:{write(entry.Value)}"))}}}";

    private static string Quoted(string name) => $"\"{JsonEncodedText.Encode(name)}\"";

    private static string Vector(double[] vector) => $"[{string.Join(',', vector.Select(Real))}]";

    /// <summary>With a point or an exponent, since a library makes an array of integers of [1, 0].</summary>
    private static string Real(double number) =>
        Shortest(number) is var text && text.AsSpan().ContainsAny(".eE") ? text : $"{text}.0";

    /// <summary>JSON has no word for infinity, but a number this large is read as one.</summary>
    private static string Shortest(double number) => double.IsInfinity(number)
        ? (number > 0 ? "1e999" : "-1e999")
        : number.ToString("R", CultureInfo.InvariantCulture);
}
