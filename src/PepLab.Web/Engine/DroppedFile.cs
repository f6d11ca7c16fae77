using System.Text.Json.Nodes;
using PepLab.Analysis.Writing;
using PepLab.Files;
using PepLab.Proofs;
using PepLab.Proofs.Induction;

namespace PepLab.Web;

/// <summary>What peplab verify does, for a file that is given as bytes.</summary>
internal static class DroppedFile
{
    /// <exception cref="InputException">The file is not a certificate.</exception>
    public static JsonObject Verify(string name, byte[] content)
    {
        string text = TextFile.Decode(content, name);
        IEnumerable<string> lines = RateCertificateJson.Describes(text)
            ? VerifyText.Lines(RateChecker.Verify(RateCertificate.FromJson(text)))
            : VerifyText.Lines(VerifyText.Check(Evidence.FromJson(text), CancellationToken.None));
        return new Outcome(lines).ToJson();
    }
}
