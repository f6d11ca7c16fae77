using System.Text;
using System.Text.Json.Nodes;
using PepLab.Modeling;

namespace PepLab.Analysis.Writing;

/// <summary>How values are spelled in every JSON output.</summary>
internal static class JsonText
{
    /// <summary>An enum member in snake case, such as within_tolerance.</summary>
    public static string Spell(Enum value) => Spell(value.ToString());

    /// <summary>The same for a member's name.</summary>
    public static string Spell(string name)
    {
        var spelled = new StringBuilder();
        foreach (char letter in name)
        {
            spelled.Append(spelled.Length > 0 && char.IsUpper(letter) ? "_" : "").Append(char.ToLowerInvariant(letter));
        }
        return spelled.ToString();
    }

    /// <summary>The same for people, such as "within tolerance"; null for no value.</summary>
    public static string? Words(Enum? value) => value is null ? null : Spell(value).Replace('_', ' ');

    /// <summary>JSON has no infinity and no NaN, so they become null.</summary>
    public static JsonNode? Number(double? value) => value is double finite && double.IsFinite(finite) ? finite : null;

    public static JsonObject Parameters(IEnumerable<KeyValuePair<string, Rational>> point) =>
        new(point.Select(setting => KeyValuePair.Create<string, JsonNode?>(setting.Key, setting.Value.ToString())));
}
