using PepLab.Analysis.Writing.Coq;
using PepLab.Analysis.Writing.Mathematics;
using PepLab.Modeling;
using PepLab.Proofs;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Writing;

/// <summary>
/// What --proof writes, by the file's ending: Coq for .v, LaTeX for .tex, and otherwise Markdown. A writer is made
/// before the work, so that a model which Coq's statement cannot hold is refused at once.
/// </summary>
internal static class ProofFile
{
    /// <exception cref="InputException">The format cannot state the model.</exception>
    public static Func<Certificate, string> ForOneN(
        string path, PepProblem problem, string modelName, CertifyOptions options, CancellationToken cancellation)
    {
        Func<Certificate, string> write = ForOneNAsGiven(path, problem, modelName, cancellation);
        return certificate => write(ShortProof.Find(problem, certificate, options, cancellation));
    }

    /// <summary>The same without the search for a shorter certificate, which several files can share.</summary>
    /// <exception cref="InputException">The format cannot state the model.</exception>
    public static Func<Certificate, string> ForOneNAsGiven(
        string path, PepProblem problem, string modelName, CancellationToken cancellation) =>
        IsCoq(path)
            ? new CoqProof(problem, modelName).Write
            : certificate => ProofDocument.Write(problem, certificate, IsLatex(path), cancellation);

    /// <exception cref="InputException">The format cannot state the model.</exception>
    public static Func<RateTheorem, string> ForAllN(
        string path, PepModel model, IReadOnlyDictionary<string, Rational> settings, FreeParameter? free) =>
        IsCoq(path)
            ? new CoqRateProof(model.Source, settings, free).Write
            : theorem => RateProofDocument.Write(theorem, IsLatex(path));

    private static bool IsCoq(string path) => path.EndsWith(".v", StringComparison.OrdinalIgnoreCase);

    private static bool IsLatex(string path) => path.EndsWith(".tex", StringComparison.OrdinalIgnoreCase);
}
