using PepLab.Analysis;
using PepLab.Modeling;
using PepLab.Testing.Instances;
using PepLab.Testing.Models;

namespace PepLab.Testing.Tracing;

/// <summary>
/// What can be proved of a traced model, and its worst case as an instance of the model that it was traced for.
/// </summary>
internal sealed class TracedMethod
{
    /// <summary>
    /// A wrong method can be all but unbounded, which is the solver's hardest case. So each of its solves gets this
    /// long, and this multiple of the time that the model itself took.
    /// </summary>
    private const double LeastSeconds = 30, TimesTheModel = 20;

    private readonly TestedModel model;
    private readonly TimeSpan timeLimit;
    private readonly CancellationToken cancellation;
    private readonly WorstCaseSearch search;
    private string? refusal;

    public TracedMethod(TestedModel model, string text, TimeSpan modelTime, CancellationToken cancellation)
    {
        (this.model, Text, this.cancellation) = (model, text, cancellation);
        timeLimit = TimeSpan.FromSeconds(LeastSeconds) + TimesTheModel * modelTime;
        search = Search("");
    }

    public string Text { get; }

    public CertifyResult Result => search.Result;

    /// <summary>
    /// A sentence on its bound. The certifier's advice is for the author of a model, so it is left out.
    /// </summary>
    public string Finding => Result switch
    {
        { CertifiedBound: Rational bound } =>
            $"What it does has the certified bound {RationalText.ToDecimal(bound, Observation.Digits, up: true)}.",
        { Status: CertifyStatus.Unbounded } => "No bound was proved for what it does, as its worst case is infinite.",
        { TimedOut: true } => "No bound was proved for what it does in the time allowed.",
        _ => $"No bound was proved for what it does. {refusal}".TrimEnd(),
    };

    /// <summary>
    /// An unbounded measure has no worst case, so its minimum with a number well above the model's bound is taken.
    /// </summary>
    public Scene? FindWorstCase(Rational above)
    {
        bool isCapped = Result is { CertifiedBound: null, WorstCase: null };
        Rational cap = above + (above.IsZero ? 1 : Rational.Abs(above));
        return (isCapped ? Search($"maximize {cap}\n") : search).Scene is Scene scene
            ? new(model, TracedText.Translate(scene.Specimen, scene.Model, model))
            : null;
    }

    public ClaimVerdict? Judge(Rational claim) =>
        WithinLimits(() => new(
            Certifier.Certify(Build($"claim {claim}\n"), new() { TimeLimit = timeLimit }, cancellation),
            null))
            .Result.Claim;

    private PepProblem Build(string addition) => PepModel.Parse(Text + addition, "the traced model").Build();

    private WorstCaseSearch Search(string addition) =>
        WithinLimits(() => WorstCaseSearch.Run(new(Build(addition)), cancellation, timeLimit));

    private WorstCaseSearch WithinLimits(Func<WorstCaseSearch> certify)
    {
        try
        {
            return certify();
        }
        catch (InputException error)
        {
            // The traced model is over a limit. That must not hide what the runs have shown.
            refusal = error.Message;
            return new(new() { Status = CertifyStatus.Failed, Solver = SolverChoice.Ipm }, null);
        }
    }
}
