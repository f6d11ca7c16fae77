using System.Text.Json.Nodes;
using PepLab.Analysis;
using PepLab.Analysis.Rates;
using PepLab.Analysis.Writing;
using PepLab.Modeling;
using PepLab.Proofs;

namespace PepLab.Web;

/// <summary>One press of Prove or Certify. The verdict comes first, and proofs and plots are made from it later.</summary>
internal sealed class Session(Job job, IProgress<CertifyProgress> progress)
{
    /// <summary>The search for a certificate that reads better takes a solve for each multiplier.</summary>
    private static readonly TimeSpan ShorteningTime = TimeSpan.FromSeconds(4);

    private Func<string, string>? writeProof;

    public SessionPlots Plots { get; } = new(job, progress);

    public JsonObject Prove()
    {
        var options = new RateOptions
        {
            Parameters = job.Parameters.Where(setting => setting.Key != "N").ToDictionary(),
            Free = job.Free is string range ? ParameterText.Interval(range) : null,
            TimeLimit = job.TimeLeft,
        };
        RateResult result = RateProver.Prove(job.Model, options);
        if (result.Theorem is { } theorem)
        {
            writeProof = file => ProofFile.ForAllN(file, job.Model, options.Parameters, options.Free)(theorem);
        }
        return new Outcome(RateText.Lines(result))
        {
            Certificate = result.Certificate?.ToJson(),
            HasProof = writeProof is not null,
            TimedOut = result.TimedOut,
        }.ToJson();
    }

    public JsonObject Certify()
    {
        List<string> printed = [];
        PepProblem problem = job.Build(printed.Add);
        CertifyResult result = Plots.CertifyWithWorstCase(problem);
        if (result.Certificate is Certificate certificate)
        {
            var shortened = new Lazy<Certificate>(() =>
                ShortProof.Find(problem, certificate, new() { TimeLimit = ShorteningTime }, CancellationToken.None));
            writeProof = file =>
                ProofFile.ForOneNAsGiven(file, problem, job.Name, CancellationToken.None)(shortened.Value);
        }
        IEnumerable<string> warnings = problem.Warnings.Concat(ResultFields.Warnings(result));
        return new Outcome(CertifyText.Lines(problem, result))
        {
            Messages = printed.Concat(warnings.Select(warning => $"warning: {warning}")),
            Certificate = result.Evidence?.ToJson(),
            HasProof = writeProof is not null,
            TimedOut = result.TimedOut,
        }.ToJson();
    }

    /// <summary>What --proof would write to a file of this name.</summary>
    /// <exception cref="InputException">The format cannot state the model.</exception>
    public string WriteProof(string fileName) =>
        writeProof?.Invoke(fileName) ?? throw new InvalidOperationException("There is no proof.");
}
