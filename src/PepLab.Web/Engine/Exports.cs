using System.Runtime.InteropServices.JavaScript;
using System.Runtime.Versioning;
using System.Text.Json.Nodes;
using PepLab.Analysis;
using PepLab.Files;

[assembly: SupportedOSPlatform("browser")]

namespace PepLab.Web;

/// <summary>What the page's worker can call. Each answer is JSON, of the types in page/protocol.ts.</summary>
internal static partial class Exports
{
    /// <summary>The last model that was proved or certified, whose proofs and plots are asked for one by one.</summary>
    private static Session? session;

    private static Session Current => session ?? throw new InvalidOperationException("Nothing has been run.");

    [JSExport]
    public static string ReadVersion() => Answer(() => typeof(Exports).Assembly.GetName().Version!.ToString(3));

    [JSExport]
    public static string ReadCatalog() => Answer(Catalog.ToJson);

    [JSExport]
    public static string ReadParameters(string name, string text) => Answer(() => ParameterFields.Of(name, text));

    [JSExport]
    public static string Prove(string job) => Answer(() => Start(job).Prove());

    [JSExport]
    public static string Certify(string job) => Answer(() => Start(job).Certify());

    [JSExport]
    public static string WriteProof(string fileName) => Answer(() => Current.WriteProof(fileName));

    [JSExport]
    public static string DrawWorstCase() => Answer(() => Current.DrawWorstCase());

    [JSExport]
    public static string ExtendRatePlot() => Answer(() => Current.RatePlot.Extend());

    [JSExport]
    public static string Verify(string fileName, byte[] content) => Answer(() => DroppedFile.Verify(fileName, content));

    /// <summary>The runtime wants an entry point, though the worker never runs it.</summary>
    private static void Main()
    {
    }

    [JSImport("showProgress", "page")]
    private static partial void ShowProgress(string stage, double fraction);

    private static Session Start(string job) => session = new(Job.FromJson(job, new PageProgress()));

    private static string Answer(Func<JsonNode> work)
    {
        JsonObject answer;
        try
        {
            answer = new() { ["value"] = work() };
        }
        catch (Exception error)
        {
            var failure = new JsonObject
            {
                ["message"] = PrintableText.Of(ErrorReport.Of(error).Message),
                // A limit of the language comes with a place in the model, and holds on the command line too.
                ["isTooLarge"] = error is OutOfMemoryException or LimitException,
            };
            answer = new() { ["failure"] = failure };
        }
        return answer.ToJsonString();
    }

    private sealed class PageProgress : IProgress<CertifyProgress>
    {
        public void Report(CertifyProgress value) => ShowProgress(value.Stage, value.Fraction);
    }
}
