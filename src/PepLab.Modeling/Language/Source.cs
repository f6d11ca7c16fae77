namespace PepLab.Modeling.Language;

/// <summary>A stretch of the source text.</summary>
internal readonly record struct Place(int Start, int End);

/// <summary>An error that already says where it is.</summary>
internal sealed class ModelException(string message) : InputException(message);

internal sealed record Source(string Text, string Name)
{
    public string At(Place place) => Text[place.Start..place.End];

    public ModelException Error(Place place, string message)
    {
        ReadOnlySpan<char> before = Text.AsSpan(0, place.Start);
        string text = At(place).Split('\n')[0].Trim();
        string quoted = text.Length == 0 ? "the end of the line" : $"'{(text.Length > 60 ? text[..60] + "…" : text)}'";
        return new($"{Name}:{before.Count('\n') + 1}:{place.Start - before.LastIndexOf('\n')}: at {quoted}: {message}");
    }
}
