using System.Text.Json.Nodes;
using PepLab.Analysis;
using PepLab.Analysis.Rates;
using PepLab.Analysis.Writing;
using PepLab.Modeling;
using PepLab.Proofs;
using PepLab.Reports.Plotting;

namespace PepLab.Web;

/// <summary>One press of Prove or Certify. The verdict comes first, and proofs and plots are made from it later.</summary>
internal sealed class Session(Job job)
{
    /// <summary>The search for a certificate that reads better takes a solve for each multiplier.</summary>
    private static readonly TimeSpan ShorteningTime = TimeSpan.FromSeconds(4);

    private Func<string, string>? writeProof;

    public RatePlot RatePlot { get; } = new(job);

    public JsonObject Prove()
    {
        var options = new RateOptions
        {
            Parameters = job.Parameters.Where(setting => setting.Key != "N").ToDictionary(),
            TimeLimit = job.TimeLeft,
        };
        options = ParameterText.WithFree(options, job.Free is string free ? [free] : []);
        RateResult result = RateProver.Prove(job.Model, options);
        if (result.Theorem is not null)
        {
            writeProof = file => ProofFile.ForAllN(file, job.Model, options)(result);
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
        CertifyResult result = Certifier.Certify(problem, job.CertifyOptions);
        RatePlot.KnownResult = result;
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

    /// <summary>What certify --plot draws. The search for a low dimension can take far longer than the verdict.</summary>
    /// <exception cref="InputException">There is none that can be drawn.</exception>
    public string DrawWorstCase()
    {
        PepProblem problem = job.Build();
        CertifyResult result = Certifier.Certify(problem, job.CertifyOptions with { FindWorstCase = true });
        return result.WorstCase switch
        {
            { Dimension: <= WorstCasePlot.MaxDimension } flat => WorstCasePlot.Draw(problem, flat),
            _ when result.TimedOut => throw new InputException("The time limit was reached."),
            { Dimension: int dimension } => throw new InputException(
                $"The one that was found has dimension {dimension}, and only 1 or 2 can be drawn."),
            null => throw new InputException("No instance was found that attains it."),
        };
    }
}
