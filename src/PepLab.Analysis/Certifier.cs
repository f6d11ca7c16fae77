using PepLab.Modeling;

namespace PepLab.Analysis;

/// <summary>Finds the worst case of a problem, and proves a bound on it.</summary>
public static class Certifier
{
    /// <summary>Solves the problem, rounds the solution to an exact certificate, and has the checker verify it.</summary>
    public static CertifyResult Certify(PepProblem problem, CertifyOptions? options = null, CancellationToken cancellation = default) =>
        throw new NotImplementedException();
}

/// <summary>Writes a problem for other solvers.</summary>
public static class SdpaExport
{
    /// <summary>The SDPA sparse file of the problem with all its constraints. Its optimum is the worst case, up to sign.</summary>
    public static string ToText(PepProblem problem) => throw new NotImplementedException();
}
