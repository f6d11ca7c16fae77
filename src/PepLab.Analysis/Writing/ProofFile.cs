using PepLab.Analysis.Rates;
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
    public static Func<RateResult, string> ForAllN(string path, PepModel model, RateOptions options)
    {
        if (!IsCoq(path))
        {
            return result => RateProofDocument.Write(result.Shown!, IsLatex(path));
        }
        var fixedModel =
            new SymbolicModel(model.Source, options.Parameters, Coordinates.None, new([]), CancellationToken.None);
        Coordinates free = new FreeChoice(model, fixedModel, options).Find();
        if (free.Count > 0 && free.Single is null)
        {
            throw CoqScript.Refusal("free parameters other than one over a closed interval.");
        }
        var writer = new CoqRateProof(model.Source, options.Parameters, free.Single);
        return result => writer.Write(result.Theorem!);
    }

    private static bool IsCoq(string path) => path.EndsWith(".v", StringComparison.OrdinalIgnoreCase);

    private static bool IsLatex(string path) => path.EndsWith(".tex", StringComparison.OrdinalIgnoreCase);
}
