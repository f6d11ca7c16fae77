using System.Text.Json.Nodes;
using PepLab.Modeling.Language;

namespace PepLab.Web;

/// <summary>A model's parameters, with their defaults as they are written. The model is parsed, but not run.</summary>
internal static class ParameterFields
{
    /// <exception cref="InputException">The text is not a model.</exception>
    public static JsonArray Of(string name, string text)
    {
        var source = new Source(text, name);
        IEnumerable<JsonObject> fields =
            from line in new Parser(source).ParseModel().OfType<Assignment>()
            where line.Keyword == "param"
            from entry in Entries(line.Target.Name, line.Value)
            select new JsonObject { ["name"] = entry.Name, ["fallback"] = source.At(entry.Default.Place) };
        return new([.. fields]);
    }

    /// <summary>Each entry of a list is a parameter of its own. Those of a comprehension show only in a run.</summary>
    private static IEnumerable<(string Name, Expression Default)> Entries(string name, Expression value) => value switch
    {
        ListOf { Clauses: [] } list => list.Items.Select((item, k) => ($"{name}[{k + 1}]", item)),
        ListOf => [],
        _ => [(name, value)],
    };
}
