using System.Text.Json;
using System.Text.RegularExpressions;
using PepLab.Testing;

namespace PepLab.Cli.Crosschecks;

/// <summary>Someone's program as a method to test. docs/crosscheck.md has the protocol.</summary>
internal sealed partial class ExternalProgram : IDisposable
{
    private const int LongestQuote = 80;

    private static readonly TimeSpan ExitPatience = TimeSpan.FromSeconds(2);

    private readonly ChildProcess process;
    private readonly LineChannel channel;
    private int finishedRuns;
    private bool isMidRun;

    public ExternalProgram(string command, TimeSpan timeLimit, CancellationToken cancellation)
    {
        process = new(CommandWords.Split(command), cancellation);
        channel = new(process, timeLimit, cancellation);
    }

    /// <exception cref="InputException">The program has broken the protocol or a limit.</exception>
    public IReadOnlyDictionary<string, double[]> Run(Instance instance)
    {
        isMidRun = true;
        channel.StartRun();
        channel.Send(ProtocolText.Opening(instance));
        while (true)
        {
            string line = channel.Receive() ?? throw Ended();
            JsonElement message = Parse(line);
            if (message.TryGetProperty("outputs", out JsonElement outputs))
            {
                (isMidRun, finishedRuns) = (false, finishedRuns + 1);
                return outputs.ValueKind == JsonValueKind.Object
                    ? instance.Outputs.Where(name => outputs.TryGetProperty(name, out _))
                        .ToDictionary(name => name, name => Vector(outputs, name, line))
                    : throw Wrong(line, "'outputs' must be an object with a vector for each name");
            }
            channel.Send(Answer(instance, message, line));
        }
    }

    /// <summary>Closes the program's input. Returns a warning if it does not then end well.</summary>
    public string? Finish()
    {
        if (isMidRun)
        {
            // Tracing has given up on a run, and has said why.
            return null;
        }
        process.Input.Dispose();
        return process.WaitForExit(ExitPatience) switch
        {
            0 => null,
            int code => $"The program exited with code {code} when its input was closed.",
            null => "The program went on after its input was closed, so it was stopped.",
        };
    }

    public void Dispose() => process.Dispose();

    private static string Answer(Instance instance, JsonElement message, string line)
    {
        string call = Text(message, "call", line);
        string Oracle() => Text(message, "oracle", line);
        double[] At() => Vector(message, "at", line);
        double Step() => Field(message, "step", JsonValueKind.Number, "a number", line).GetDouble();
        if (call == "value")
        {
            return ProtocolText.Answer(instance.Value(Oracle(), At()));
        }
        return ProtocolText.Answer(call switch
        {
            "grad" => instance.Gradient(Oracle(), At()),
            "apply" => instance.Apply(Oracle(), At()),
            "adjoint" => instance.Adjoint(Oracle(), At()),
            "prox" => instance.Prox(Oracle(), Step(), At()),
            "resolvent" => instance.Resolvent(Oracle(), Step(), At()),
            _ => throw Wrong(line, "'call' must be grad, value, apply, adjoint, prox or resolvent"),
        });
    }

    private static JsonElement Parse(string line)
    {
        try
        {
            if (JsonElement.Parse(line) is { ValueKind: JsonValueKind.Object } message)
            {
                return message;
            }
        }
        catch (JsonException) when (line.StartsWith('{') && NotFinite().Match(line) is { Success: true } word)
        {
            throw Wrong(line, $"{word.Value} is not a finite number");
        }
        catch (JsonException)
        {
            // The message below says all that helps.
        }
        throw Wrong(line, "that is not a JSON object on one line. Other text belongs on standard error");
    }

    private static JsonElement Field(
        JsonElement message, string name, JsonValueKind kind, string description, string line) =>
        message.TryGetProperty(name, out JsonElement field) && field.ValueKind == kind
            ? field
            : throw Wrong(line, $"it needs '{name}', as {description}");

    private static string Text(JsonElement message, string name, string line)
    {
        try
        {
            return Field(message, name, JsonValueKind.String, "a string", line).GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw Wrong(line, $"'{name}' is not valid Unicode");
        }
    }

    private static double[] Vector(JsonElement message, string name, string line) =>
        [.. Field(message, name, JsonValueKind.Array, "a list of numbers", line).EnumerateArray().Select(entry =>
            entry.ValueKind == JsonValueKind.Number
                ? entry.GetDouble()
                : throw Wrong(
                    line, $"'{name}' has the entry {Shorten(entry.GetRawText())}, which is not a finite number"))];

    private static string Shorten(string text) => text.Length > LongestQuote ? text[..LongestQuote] + "…" : text;

    private static InputException Wrong(string line, string cause) =>
        new($"The program wrote '{Shorten(line)}': {cause}.");

    /// <summary>How languages write what JSON has no number for.</summary>
    [GeneratedRegex(@"(?<=[\[,:]\s*)[+-]?(nan|inf|infinity)\b", RegexOptions.IgnoreCase)]
    private static partial Regex NotFinite();

    private InputException Ended()
    {
        int? code = process.WaitForExit(ExitPatience);
        string end = code is null ? "closed its output" : $"exited with code {code}";
        string hint =
            code == 0 && finishedRuns == 1 ? " It must go on with the next run until its input is closed." : "";
        return new($"The program {end} before it had reported the outputs of run {finishedRuns + 1}.{hint}");
    }
}
