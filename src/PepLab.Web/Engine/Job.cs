using System.Diagnostics;
using System.Text.Json.Nodes;
using PepLab.Analysis;
using PepLab.Modeling;

namespace PepLab.Web;

/// <summary>A model with the page's settings, and the clock of its time limit.</summary>
/// <remarks>
/// No timer fires while the browser's one thread works. So the libraries keep a limit only where they read the clock,
/// and the page ends the worker if they are late.
/// </remarks>
internal sealed class Job(string name, PepModel model, Dictionary<string, Rational> parameters, TimeSpan limit)
{
    /// <summary>Enough for a hundred calls of one oracle. Beyond it, few models finish in a browser within minutes.</summary>
    private const int MaxBasisVectors = 110;

    private readonly Stopwatch clock = Stopwatch.StartNew();

    public string Name => name;

    public PepModel Model => model;

    /// <summary>The values that were typed in place of defaults.</summary>
    public IReadOnlyDictionary<string, Rational> Parameters => parameters;

    /// <summary>What prove leaves free, as its option --for takes it; null for nothing.</summary>
    public string? Free { get; private init; }

    private IProgress<CertifyProgress>? Progress { get; init; }

    public CertifyOptions CertifyOptions => new() { TimeLimit = TimeLeft, Progress = Progress };

    /// <summary>Always positive, as the libraries ask of a limit.</summary>
    public TimeSpan TimeLeft => TimeSpan.FromTicks(Math.Max(1, (limit - clock.Elapsed).Ticks));

    /// <exception cref="InputException">The text is not a model, or a value is not a number.</exception>
    public static Job FromJson(string json, IProgress<CertifyProgress> progress)
    {
        JsonNode fields = JsonNode.Parse(json)!;
        string name = (string)fields["name"]!;
        PepModel model = PepModel.Parse((string)fields["text"]!, $"{name}.pep");
        IEnumerable<string> settings = fields["settings"]!.AsArray().Select(setting => (string)setting!);
        return new(name, model, ParameterText.Values(settings), TimeSpan.FromSeconds((double)fields["seconds"]!))
        {
            Free = (string)fields["free"]! is { Length: > 0 } free ? free : null,
            Progress = progress,
        };
    }

    /// <exception cref="LimitException">It is too large for a browser.</exception>
    public PepProblem Build(Action<string>? print = null)
    {
        if (parameters.GetValueOrDefault("N") > MaxBasisVectors)
        {
            RefuseIfShorterRunIsTooLarge();
        }
        if (print is not null)
        {
            model.Print(parameters, print, CancellationToken.None);
        }
        return Checked(model.Build(parameters));
    }

    /// <exception cref="LimitException">It is too large for a browser.</exception>
    public PepProblem BuildAt(int horizon) => Checked(model.Build(WithHorizon(horizon)));

    private static PepProblem Checked(PepProblem problem) =>
        problem.BasisNames.Count <= MaxBasisVectors
            ? problem
            : throw new LimitException(
                $"The model is too large for a browser, which takes at most {MaxBasisVectors} basis vectors.");

    private Dictionary<string, Rational> WithHorizon(int horizon) => new(parameters) { ["N"] = horizon };

    /// <summary>Even building a long run takes minutes here, and its beginning is enough to tell.</summary>
    private void RefuseIfShorterRunIsTooLarge()
    {
        try
        {
            BuildAt(MaxBasisVectors);
        }
        catch (InputException error) when (error is not LimitException)
        {
            // The model may allow only other values of N. A real fault comes again with the N that was asked for.
        }
    }
}
