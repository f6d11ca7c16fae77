using PepLab.Modeling.Language;
using PepLab.Modeling.Numbers;

namespace PepLab.Modeling;

/// <summary>A model in the .pep language.</summary>
public sealed class PepModel
{
    private readonly Source source;
    private readonly List<Statement> statements;
    private readonly bool needsFormat2;

    private PepModel(Source source)
    {
        var parser = new Parser(source);
        (this.source, statements) = (source, parser.ParseModel());
        needsFormat2 = parser.NeedsFormat2;
    }

    private PepModel(PepModel model, List<Statement> statements) =>
        (source, this.statements, needsFormat2) = (model.source, statements, model.needsFormat2);

    /// <summary>The source text.</summary>
    public string Text => source.Text;

    /// <summary>The text, with the name that stands for it in error messages.</summary>
    internal Source Source => source;

    /// <summary>Parses a model. The name stands for the file in error messages.</summary>
    /// <exception cref="InputException">The text is not a model.</exception>
    public static PepModel Parse(string text, string name = "model") => new(new Source(text, name));

    /// <summary>The .pep model that builds the same problem as the C# code did.</summary>
    public static PepModel From(PepProblem problem) => Parse(RoundingMark(problem) + problem.Transcript.Text);

    /// <summary>Runs the model, with these values in place of its parameters' defaults.</summary>
    /// <exception cref="InputException">A parameter is unknown, or a statement makes no sense.</exception>
    public PepProblem Build(IReadOnlyDictionary<string, Rational>? parameters = null) =>
        Build(parameters ?? new Dictionary<string, Rational>(), Semantics.Format2);

    /// <summary>The model with only some of its statements, to see whether those run.</summary>
    internal PepModel With(List<Statement> kept) => new(this, kept);

    /// <summary>Runs the model as a certificate of some format means it.</summary>
    internal PepProblem Build(
        IReadOnlyDictionary<string, Rational> parameters, Semantics semantics, CancellationToken cancellation = default)
    {
        if (semantics == Semantics.Format1)
        {
            PepProblem released = needsFormat2
                ? throw new InputException(
                    $"{source.Name}: the text has forms that are not part of the language of certificate format 1.")
                : RunFormat1(parameters, cancellation);
            MeasureErrors(released, parameters, cancellation);
            return released;
        }
        BallArithmetic run = RunFormat2(parameters, coefficients: null, printout: null, first: null, cancellation);
        PepProblem problem = run.Problem;
        problem.NeedsFormat2 |= needsFormat2;
        problem.Precision = run.Precision;
        if (run.HasRounded || problem.IsRounded)
        {
            IReadOnlyDictionary<string, Rational> listed = problem.Origin!.Parameters;
            problem.Format1Fit = new(() =>
                IsSame(problem, problem.RoundingError.IsZero ? Try(() => RunFormat1(listed)) : null));
        }
        return problem;
    }

    /// <summary>
    /// The same problem with the bits of its stand-ins doubled this many times. Null if its text does not hold the true
    /// numbers, or if that run is over a limit.
    /// </summary>
    internal static PepProblem? Finer(PepProblem problem, int doublings, CancellationToken cancellation)
    {
        if (problem is not { Origin: ModelOrigin origin, Precision: Precision precision, WasRoundedBefore: false })
        {
            return null;
        }
        Precision first = Enumerable.Range(0, doublings).Aggregate(precision, (last, _) => last.Doubled);
        PepProblem? finer = Try(() =>
            Parse(origin.Text)
                .RunFormat2(origin.Parameters, coefficients: null, printout: null, first, cancellation)
                .Problem);
        finer?.CorrectBits = Math.Min(finer.CorrectBits, first.StandInBits);
        return finer;
    }

    /// <summary>
    /// Shows the lines of the print statements, also those before an error. They have a run of their own, so that they
    /// cannot change the problem.
    /// </summary>
    internal void Print(
        IReadOnlyDictionary<string, Rational> parameters, Action<string> show, CancellationToken cancellation)
    {
        if (!needsFormat2 || !source.Text.Contains("print", StringComparison.Ordinal))
        {
            return;
        }
        var printout = new Printout();
        try
        {
            RunFormat2(parameters, coefficients: null, printout, first: null, cancellation);
        }
        finally
        {
            printout.Lines.ForEach(show);
        }
    }

    /// <summary>
    /// Runs the model under a watcher, which may change what it builds. It sees one run, at the model's precision.
    /// </summary>
    internal PepProblem Watch(IReadOnlyDictionary<string, Rational> parameters, ITraceWatcher watcher)
    {
        var arithmetic = new BallArithmetic(new(), RunFormat2(parameters, coefficients: null).Precision);
        arithmetic.Problem.Recorder.Trace.Watcher = watcher;
        return Interpreter.Build(source, statements, parameters, arithmetic);
    }

    /// <summary>The model whose defaults are these parameters and coefficients, without its claim and hints.</summary>
    internal PepModel Tuned(
        IReadOnlyDictionary<string, Rational> parameters,
        IReadOnlyDictionary<string, Rational> coefficients)
    {
        PepProblem probe = Probe(parameters, coefficients);
        // An inexact default stays as it is written, so that it keeps its error.
        var exact = parameters.Where(parameter => !probe.InexactDefaults.Contains(parameter.Key)).ToDictionary();
        return Parse(TunedText.Write(source, statements, exact, probe.Coefficients), source.Name);
    }

    /// <summary>
    /// Runs the model with other coefficients. The result has no origin, since the text does not say what was built.
    /// </summary>
    internal PepProblem Probe(
        IReadOnlyDictionary<string, Rational> parameters,
        IReadOnlyDictionary<string, Rational> coefficients)
    {
        PepProblem problem = RunFormat2(parameters, coefficients).Problem;
        problem.Origin = null;
        return problem;
    }

    private static string RoundingMark(PepProblem problem) =>
        problem.IsRounded
            ? $"unused = rounding(relative = {problem.RoundingError}, claim = {problem.ClaimError})  # Some numbers below are rounded.\n"
            : "";

    private static bool IsSame(PepProblem problem, PepProblem? other) =>
        other is not null && problem.Transcript.BuildsSameAs(other.Transcript);

    private static PepProblem? Try(Func<PepProblem> run)
    {
        try
        {
            return run();
        }
        catch (InputException)
        {
            return null;
        }
    }

    private PepProblem RunFormat1(
        IReadOnlyDictionary<string, Rational> parameters, CancellationToken cancellation = default) =>
        Interpreter.Build(source, statements, parameters, new(new()) { Budget = { Cancellation = cancellation } });

    /// <summary>Runs at the first precision that is enough.</summary>
    private BallArithmetic RunFormat2(
        IReadOnlyDictionary<string, Rational> parameters, IReadOnlyDictionary<string, Rational>? coefficients,
        Printout? printout = null, Precision? first = null, CancellationToken cancellation = default)
    {
        Precision precision = first ?? Precision.First;
        while (true)
        {
            var arithmetic = new BallArithmetic(new() { Coefficients = new(coefficients) }, precision);
            arithmetic.Budget.Cancellation = cancellation;
            try
            {
                printout?.Lines.Clear();
                Interpreter.Build(source, statements, parameters, arithmetic, printout);
                return arithmetic;
            }
            catch (InputException error) when (precision.After(error) is Precision next)
            {
                precision = next;
            }
        }
    }

    /// <summary>Format 1 does not follow errors, so they are known only by comparison with a run that does.</summary>
    private void MeasureErrors(
        PepProblem released, IReadOnlyDictionary<string, Rational> parameters, CancellationToken cancellation)
    {
        if (!released.IsRounded)
        {
            return;
        }
        PepProblem? followed = Try(() =>
            RunFormat2(parameters, coefficients: null, printout: null, first: null, cancellation).Problem);
        bool isExact = followed is { RoundingError.IsZero: true } && IsSame(released, followed);
        released.RoundingError = isExact ? 0 : PepProblem.UnknownError;
        if (released.ClaimedBound is Rational claim && followed?.ClaimedBound is Rational near)
        {
            released.ClaimError = Rational.Abs(claim - near) + followed.ClaimError;
        }
        else if (released.ClaimedBound is not null)
        {
            released.RoundingError = PepProblem.UnknownError;
        }
    }
}
