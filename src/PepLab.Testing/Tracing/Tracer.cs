using PepLab.Testing.Instances;
using PepLab.Testing.Members;
using PepLab.Testing.Models;

namespace PepLab.Testing.Tracing;

/// <summary>What tracing has found.</summary>
internal abstract record TraceResult;

/// <summary>Code without fixed coefficients, with a clause that says how that showed.</summary>
internal sealed record Untraced(string Cause) : TraceResult;

/// <summary>The method that the code follows on unit vectors.</summary>
/// <param name="Script">Its coefficients.</param>
/// <param name="Precision">How closely they can be known.</param>
/// <param name="Difference">A sentence on how it differs from the model's method; null if it does not.</param>
internal sealed record Traced(Script Script, CodePrecision Precision, string? Difference) : TraceResult
{
    /// <summary>Whether a stopping test has ended some run early. It is known once the trace is confirmed.</summary>
    public bool HasStoppingTest { get; init; }
}

/// <summary>Recovers the coefficients of code with fixed steps.</summary>
/// <remarks>
/// Each input and each answer is a new unit vector, so the entries of what the code sends are its weights. That holds
/// only for code that combines its vectors in a fixed way, so the weights must then predict every other run.
/// </remarks>
internal sealed class Tracer(TestedModel model, TestedCode code)
{
    public const string CallsVary = "its calls depend on the answers";

    private const int MaxTracedCalls = 1000;

    /// <summary>
    /// Answers for the unit vectors' run, of which the next is tried while a stopping test cuts that run short. A long
    /// answer keeps a small step from looking like convergence, and a power of 2 adds no rounding.
    /// </summary>
    private static readonly (double Size, ValueTrend Values)[] UnitAnswers =
        [(1, ValueTrend.Falling), (1L << 20, ValueTrend.Falling), (1L << 40, ValueTrend.FallingToZero)];

    /// <summary>
    /// Runs on answers that come from no member, to take the branches that real problems seldom take: a restart, a
    /// clipped gradient, a rejected step.
    /// </summary>
    private static readonly (int Dimension, double Size, ValueTrend Values)[] Probes =
    [
        (2, 1, ValueTrend.Rising), (3, 1, ValueTrend.Falling),
        (2, 1e3, ValueTrend.Rising), (3, 0.1, ValueTrend.Falling),
    ];

    private enum ValueTrend
    {
        Rising,
        Falling,
        FallingToZero,
    }

    /// <summary>
    /// The method that the code follows on unit vectors, which <see cref="Confirm"/> has yet to test.
    /// </summary>
    /// <param name="runs">The code's runs on real instances.</param>
    /// <param name="precision">What the numbers of those runs show.</param>
    public TraceResult Trace(IReadOnlyList<Recording> runs, CodePrecision precision)
    {
        int expected = runs.Select(run => run.Calls.Count).Append(model.MethodCalls).Max();
        if (expected > MaxTracedCalls)
        {
            return new Untraced($"it is over the limit of {MaxTracedCalls} traced calls");
        }
        Script? script = null;
        if (Obstacle(() => script = LongestScript(expected)) is Untraced untraced)
        {
            return untraced;
        }
        try
        {
            Traced traced = Compare(script!, precision.WithErrorsOf(script!, runs));
            return traced.Difference is null
                ? traced
                : Compare(script!, traced.Precision.WithConstantsOf(script!, runs));
        }
        catch (LimitException limit)
        {
            return new Untraced(limit.Message);
        }
    }

    /// <summary>Keeps a trace only if it predicts the real runs, and some more on invented answers.</summary>
    /// <remarks>This comes last, since a program that fails on invented answers cannot be run again.</remarks>
    public TraceResult Confirm(Traced traced, IReadOnlyList<Recording> runs, int seed)
    {
        Conformity Follow(Recording run) => traced.Script.Follow(run, traced.Precision);
        Conformity[] real = [.. runs.Select(Follow)], invented = [];
        if (real.FirstOrDefault(run => run.Departure is not null) is { Departure: string early })
        {
            return new Untraced(early);
        }
        var random = new Random(seed);
        int capacity = Capacity(traced.Script.Calls.Length);
        IEnumerable<Recording> probes =
            Probes.Select(probe => Probe(capacity, new(random, probe.Dimension), probe.Size, probe.Values));
        if (Obstacle(() => invented = [.. probes.Select(Follow)]) is Untraced untraced)
        {
            return untraced;
        }

        Conformity[] all = [.. real, .. invented];
        bool hasStoppingTest = all.Any(run => run.StopsEarly);
        // On a real problem, a stopping test can also come between the last call and the last update.
        string? output = (hasStoppingTest ? invented : all)
            .Select(run => run.OtherOutput).OfType<string>().FirstOrDefault();
        string? cause = all.Select(run => run.Departure).OfType<string>().FirstOrDefault()
            ?? (output is not null ? $"the output {output} follows no fixed rule" : null)
            ?? (all.All(run => run.StopsEarly)
                ? "its stopping test ends every run that could confirm the trace"
                : null);
        return cause is null ? traced with { HasStoppingTest = hasStoppingTest } : new Untraced(cause);
    }

    /// <summary>Room for more calls than were seen, since a stopping test may have ended all runs so far.</summary>
    private static int Capacity(int calls) => 2 * calls + 10;

    /// <summary>Does runs on invented answers, and tells what ended them; null if nothing did.</summary>
    private static Untraced? Obstacle(Action runs)
    {
        try
        {
            runs();
            return null;
        }
        catch (TooManyCallsException)
        {
            return new(CallsVary);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // The code has run on real members, and it owes nothing to answers that come from none.
            return new($"it fails on answers that come from no real member ({error.Message.TrimEnd('.')})");
        }
    }

    /// <summary>
    /// Oracles that give the next vector, or a value that moves steeply one way. They end a search that would never
    /// stop.
    /// </summary>
    private static Func<Request, double[]> Invented(int capacity, Func<double[]> next, double size, ValueTrend trend)
    {
        const int ValuesPerCall = 10;
        const double Steepness = 1e3;
        int vectors = 0, values = 0, mostValues = ValuesPerCall * capacity;
        return request =>
        {
            bool isValue = request.Kind == CallKind.Value;
            vectors += isValue ? 0 : 1;
            values += isValue ? 1 : 0;
            if (vectors > capacity || values > mostValues)
            {
                throw new TooManyCallsException();
            }
            double level = trend switch
            {
                ValueTrend.Rising => values,
                ValueTrend.Falling => -values,
                _ => 1.0 / values,
            };
            return isValue ? [Steepness * size * size * level] : next();
        };
    }

    private Traced Compare(Script script, CodePrecision precision)
    {
        Script cleaned = script.Cleaned(precision);
        return new(cleaned, precision, ScriptComparison.FindDifference(model, cleaned, precision));
    }

    private Script LongestScript(int expected)
    {
        var scripts = new List<Script>();
        foreach ((double size, ValueTrend values) in UnitAnswers)
        {
            scripts.Add(OnUnitVectors(Capacity(expected), size, values));
            if (scripts[^1].Calls.Length >= expected)
            {
                break;
            }
        }
        return scripts.MaxBy(script => script.Calls.Length)!;
    }

    private Script OnUnitVectors(int capacity, double answerSize, ValueTrend values)
    {
        int inputs = model.InputNames.Length, dimension = inputs + capacity;
        var sizes = new List<double>();
        double[] Next(double size)
        {
            var unit = new double[dimension];
            unit[sizes.Count] = size;
            sizes.Add(size);
            return unit;
        }

        Recording run = code.Run(
            dimension,
            [.. model.InputNames.Select(_ => Next(1))],
            Invented(capacity, () => Next(answerSize), answerSize, values));
        double[] Weights(double[] sent, int known) => [.. sizes.Select((size, k) => k < known ? sent[k] / size : 0)];
        return new(
            inputs,
            [.. run.Calls.Select((call, k) => call.Request with { At = Weights(call.Request.At, inputs + k) })],
            run.Outputs.ToDictionary(output => output.Key, output => Weights(output.Value, sizes.Count)));
    }

    private Recording Probe(int capacity, Dice dice, double size, ValueTrend values)
    {
        double[] Next() => dice.UnitVector().Times(size * dice.Scale());
        return code.Run(dice.Size, [.. model.InputNames.Select(_ => Next())], Invented(capacity, Next, size, values));
    }

    private sealed class TooManyCallsException : Exception;
}
