using System.Text.Json.Nodes;
using PepLab.Modeling;
using PepLab.Modeling.Language;

namespace PepLab.Web;

/// <summary>The gallery, and the words that the editor highlights and completes.</summary>
internal static class Catalog
{
    public static JsonObject ToJson() => new()
    {
        ["models"] = new JsonArray([.. BuiltInModels.Names.Select(Model)]),
        ["words"] = new JsonArray([.. Words()]),
    };

    private static JsonObject Model(string name) => new()
    {
        ["name"] = name,
        ["topic"] = BuiltInModels.Topic(name),
        ["text"] = BuiltInModels.Text(name).ReplaceLineEndings("\n"),
    };

    private static IEnumerable<JsonObject> Words() =>
    [
        .. Parser.Keywords.Select(keyword => new JsonObject { ["kind"] = "keyword", ["name"] = keyword }),
        .. ClassCatalog.All.Select(entry => Callable(entry.Keyword, entry.Signature, entry.Summary)),
        .. BuiltIns.All.Select(builtIn => Callable("builtIn", builtIn.Signature, builtIn.Summary)),
    ];

    private static JsonObject Callable(string kind, Signature signature, string? summary) => new()
    {
        ["kind"] = kind,
        ["name"] = signature.Name,
        ["signature"] = signature.ToString(),
        ["summary"] = summary,
    };
}
