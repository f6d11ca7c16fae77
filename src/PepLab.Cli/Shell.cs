using System.CommandLine;
using System.Text.Json.Nodes;
using PepLab.Files;
using PepLab.Modeling.Language;

namespace PepLab.Cli;

/// <summary>What a command answers: an exit code, and the same result as text and as JSON.</summary>
internal sealed record Reply(int ExitCode, IEnumerable<string> Lines, Func<JsonObject> Json);

/// <summary>Parses the arguments, runs a command, and turns every failure into a message and an exit code.</summary>
internal sealed class Shell : IDisposable
{
    private readonly Option<bool> json = new("--json")
    {
        Description = "Print one JSON object and nothing else.",
        Recursive = true,
    };
    private readonly List<ErrorReport> lateFailures = [];
    private readonly Terminal output, errors;
    private readonly Interruption interruption;
    private bool asJson;
    private int answers;

    private Shell(Terminal output, Terminal errors)
    {
        (this.output, this.errors) = (output, errors);
        interruption = new(() => Environment.Exit(Fail(ErrorReport.Of(new OperationCanceledException()))));
    }

    /// <summary>An argument that starts with @ is a file's name like any other.</summary>
    public static ParserConfiguration Syntax => new() { ResponseFileTokenReplacer = null };

    public TextWriter Errors => errors.Writer;

    public CancellationToken Cancellation => interruption.Token;

    public static int RunOnConsole(string[] arguments) => Run(
        arguments,
        TerminalOn(new DeferredWriter(() => Console.Out), !Console.IsOutputRedirected),
        TerminalOn(new DeferredWriter(() => Console.Error), !Console.IsErrorRedirected));

    public static int Run(string[] arguments, TextWriter output, TextWriter errors) =>
        Run(arguments, TerminalOn(output, isInteractive: false), TerminalOn(errors, isInteractive: false));

    private static Terminal TerminalOn(TextWriter writer, bool isInteractive) =>
        new(writer, isInteractive, Environment.GetEnvironmentVariable);

    private static int Run(string[] arguments, Terminal output, Terminal errors)
    {
        using var shell = new Shell(output, errors) { asJson = arguments.Contains("--json") };
        var root = new RootCommand(
            "Proves how badly a first-order method can do.\n\nExample:\n  peplab certify appm -N 10")
        {
            shell.json,
        };
        // Making every command takes a tenth of a short run, so those that scripts call most are made alone.
        Command[] commands = arguments switch
        {
            ["certify", _, ..] => [CertifyCommand.Create(shell)],
            ["verify", _, ..] => [VerifyCommand.Create(shell)],
            ["sdp", _, ..] => [SdpaCommands.Sdp(shell)],
            _ => AllCommands(shell),
        };
        Array.ForEach(commands, root.Add);
        ParseResult parsed = root.Parse(arguments, Syntax);
        return parsed.Errors.Count > 0 && parsed.Action is System.CommandLine.Invocation.ParseErrorAction
            ? shell.Fail(new(2, Explain(parsed)))
            : parsed.Invoke(new() { Output = output.Writer, Error = errors.Writer });
    }

    /// <summary>
    /// Gives a command its work, the rules on options, the check of its outputs, and the handling of errors.
    /// </summary>
    public Command Bind(Command command, Func<ParseResult, Reply> run)
    {
        foreach (Argument argument in command.Arguments)
        {
            // Otherwise help would spell out all that the argument completes to.
            argument.HelpName ??= argument.Name;
        }
        foreach (Option option in command.Options)
        {
            OptionRules.Apply(option);
        }
        command.SetAction(parsed =>
        {
            asJson = parsed.GetValue(json);
            try
            {
                OutputOption.CheckAll(parsed);
                return Answer(run(parsed));
            }
            catch (Exception error)
            {
                return Fail(ErrorReport.Of(error));
            }
        });
        return command;
    }

    /// <summary>
    /// Writes an output, if it has a path. A failure is reported after the result, which it must not cost.
    /// </summary>
    public void Save(string? path, Func<string> text) => Save(path, file => AtomicFile.WriteText(file, text()));

    /// <inheritdoc cref="Save(string, Func{string})"/>
    public void Save(string? path, Action<string> write)
    {
        if (path is not null)
        {
            Attempt(() => write(path));
        }
    }

    /// <summary>Does a step that follows the main work. If it fails, the result is printed before the error.</summary>
    public void Attempt(Action step)
    {
        try
        {
            step();
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            FailLater(ErrorReport.Of(error));
        }
    }

    /// <summary>Reports a failure after the result, and takes its exit code.</summary>
    public void FailLater(ErrorReport failure) => lateFailures.Add(failure);

    /// <summary>
    /// For work that answers with its best so far: after a first signal, it may take as long as it needs.
    /// </summary>
    public void FinishWhenInterrupted() => interruption.WaitForWork();

    /// <summary>Whether every output so far has been written.</summary>
    public bool HasSavedAll => lateFailures.Count == 0;

    public void Dispose() => interruption.Dispose();

    /// <summary>Writes a line to standard error.</summary>
    public void Log(string line) => errors.WriteLine(line);

    public void Warn(string warning) => errors.WriteLine($"warning: {warning}");

    /// <summary>Writes a line that is no part of the reply.</summary>
    public void Tell(string line) => errors.WriteLine(line);

    /// <summary>Shows on a terminal only, until the next warning or the reply. Any thread may call it.</summary>
    public void ShowProgress(string text) => errors.ShowProgress(text);

    private static string Explain(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        string[] choices = [.. command.Subcommands.Select(choice => choice.Name)];
        string suggestion = parsed.UnmatchedTokens is [string word, ..]
            ? Spelling.Suggest(word, choices.Concat(command.Options.Select(option => option.Name)))
            : "";
        string fault = choices.Length > 0 && command.Action is null
            ? $"Expected one of {string.Join(", ", choices)}."
            : string.Join(" ", parsed.Errors.Select(error => error.Message));
        return $"{fault}{suggestion} See peplab --help.";
    }

    private static Command[] AllCommands(Shell shell) =>
    [
        ProveCommand.Create(shell),
        CertifyCommand.Create(shell),
        SearchCommand.Create(shell),
        VerifyCommand.Create(shell),
        Sweeps.SweepCommand.Create(shell),
        CrosscheckCommand.Create(shell),
        Runs.RunCommand.Create(shell),
        ReportCommand.Create(shell),
        SdpaCommands.Export(shell),
        SdpaCommands.Sdp(shell),
        CatalogCommands.List(shell),
        CatalogCommands.Show(shell),
        CompletionCommand.Create(shell),
    ];

    private int Answer(Reply reply)
    {
        errors.ClearProgress();
        if (asJson)
        {
            JsonObject fields = reply.Json();
            if (!HasSavedAll)
            {
                fields["error"] = string.Join(" ", lateFailures.Select(failure => failure.Message));
            }
            WriteJson(fields);
        }
        else
        {
            reply.Lines.ToList().ForEach(output.WriteLine);
        }
        if (output.Fault is string fault)
        {
            lateFailures.Add(new(2, $"Cannot write to standard output: {fault}"));
        }
        lateFailures.ForEach(failure => errors.WriteLine($"error: {failure.Message}"));
        return HasSavedAll ? reply.ExitCode : lateFailures[0].ExitCode;
    }

    private int Fail(ErrorReport failure)
    {
        errors.WriteLine($"error: {failure.Message}");
        if (asJson)
        {
            WriteJson(new() { ["error"] = failure.Message });
        }
        return failure.ExitCode;
    }

    /// <summary>A signal may end the work just as it answers, and a script must still get one object.</summary>
    private void WriteJson(JsonObject fields)
    {
        bool isFirst = Interlocked.Increment(ref answers) == 1;
        if (isFirst)
        {
            output.Write(fields.ToJsonString() + output.Writer.NewLine);
        }
    }
}
