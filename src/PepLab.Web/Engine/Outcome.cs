using System.Text.Json.Nodes;
using PepLab.Files;

namespace PepLab.Web;

/// <summary>The answer to Prove, Certify or Verify.</summary>
/// <param name="Lines">What the command prints.</param>
internal sealed record Outcome(IEnumerable<string> Lines)
{
    /// <summary>What the command writes to standard error: warnings, and the model's print statements.</summary>
    public IEnumerable<string> Messages { get; init; } = [];

    /// <summary>The file that --out would write, if there is one.</summary>
    public string? Certificate { get; init; }

    public bool HasProof { get; init; }

    public bool TimedOut { get; init; }

    public JsonObject ToJson() => new()
    {
        ["lines"] = Printable(Lines),
        ["messages"] = Printable(Messages),
        ["certificate"] = Certificate,
        ["hasProof"] = HasProof,
        ["timedOut"] = TimedOut,
    };

    private static JsonArray Printable(IEnumerable<string> lines) =>
        new([.. lines.Select(line => JsonValue.Create(PrintableText.Of(line)))]);
}
