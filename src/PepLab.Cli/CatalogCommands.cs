using System.CommandLine;
using System.Text.Json.Nodes;
using PepLab.Modeling;
using PepLab.Modeling.Language;

namespace PepLab.Cli;

internal static class CatalogCommands
{
    public static Command List(Shell shell) => shell.Bind(new("list", "List the built-in models and the classes.\nExample: peplab list --json"), _ =>
    {
        (string Kind, string Name, string Summary)[] rows =
        [
            .. BuiltInModels.Names.Select(name => ("model", name, ModelArguments.Open(name).Text.Split('\n')[0].TrimStart('#', ' '))),
            .. ClassCatalog.All.Select(entry => (entry.Keyword, entry.Name, $"{entry.Name}({string.Join(", ", entry.Parameters)})")),
        ];
        return new(0, rows.Select(row => $"{row.Kind,-9}{row.Name,-24}{row.Summary}"), () => new()
        {
            ["rows"] = new JsonArray([.. rows.Select(row => new JsonObject { ["kind"] = row.Kind, ["name"] = row.Name, ["summary"] = row.Summary })]),
        });
    });

    public static Command Show(Shell shell)
    {
        var model = new Argument<string>("MODEL");
        return shell.Bind(new("show", "Print a model's text.\nExample: peplab show appm") { model }, parsed =>
        {
            string text = ModelArguments.Open(parsed.GetRequiredValue(model)).Text;
            return new(0, [text.TrimEnd('\n')], () => new() { ["model"] = text });
        });
    }
}
