using PepLab.Proofs;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Writing;

/// <summary>The verdict of verify, as the console and the web page show it.</summary>
internal static class VerifyText
{
    /// <summary>The checker's answer, in which a model that does not build makes the evidence invalid.</summary>
    /// <exception cref="InputException">The evidence is over a limit, which says nothing of its truth.</exception>
    public static Verification Check(Evidence evidence, CancellationToken cancellation)
    {
        try
        {
            return CertificateChecker.Verify(evidence, cancellation);
        }
        catch (InputException error) when (!LimitException.IsCauseOf(error))
        {
            return new() { Reason = error.Message };
        }
    }

    public static IEnumerable<string> Lines(Verification verdict) =>
        verdict.Statement is string statement ? ["valid", .. statement.Split('\n')] : [$"invalid: {verdict.Reason}"];

    public static IEnumerable<string> Lines(RateVerification verdict) =>
        verdict.Theorem is RateTheorem theorem
            ? ["valid", .. StatementLines(theorem)]
            : [$"invalid: {Letters.Reveal(verdict.Reason!).ReplaceLineEndings(" ")}"];

    /// <summary>What a proof for all N proves, and the model that it is about.</summary>
    public static IEnumerable<string> StatementLines(RateTheorem theorem)
    {
        var statement = new RateStatement(theorem);
        return [.. statement.Theorem(), "The model, without its comments:", .. statement.ModelLines()];
    }
}
