using System.CommandLine;
using PepLab.Analysis;
using PepLab.Files;
using PepLab.Modeling;
using PepLab.Modeling.Language;

namespace PepLab.Cli;

/// <summary>MODEL, -N and --set.</summary>
internal sealed class ModelArguments
{
    private const long MaxModelBytes = 16 << 20;

    private readonly Argument<string> model = new("MODEL") { Description = "A .pep file, or a name from peplab list." };
    private readonly Option<string> horizon = new("-N")
    {
        HelpName = "n",
        Description = "The number of iterations: short for --set N=…",
    };
    private readonly Option<string[]> settings = new("--set")
    {
        HelpName = "name=value",
        Description = "A parameter's value. Repeatable.",
    };

    public ModelArguments(Command command, bool takesLists = false, bool takesHorizon = true)
    {
        if (takesLists)
        {
            horizon.Description = "The numbers of iterations, as in 1..50 or 5,10,20.";
            settings.Description = "A parameter's values, as name=a,b,c or name=a..b:step. Repeatable.";
        }
        model.CompletionSources.Add(_ => BuiltInModels.Names);
        command.Add(model);
        horizon.Hidden = !takesHorizon;
        command.Add(horizon);
        command.Add(settings);
    }

    public static PepModel Open(string name) =>
        (File.Exists(name) ? PepModel.Parse(TextFile.Read(name, MaxModelBytes), name) : BuiltInModels.Find(name))
        ?? throw new InputException(
            $"{name}: no such file or built-in model." + Spelling.Suggest(name, BuiltInModels.Names));

    public string Name(ParseResult parsed) => parsed.GetRequiredValue(model);

    /// <summary>Each --set as it was typed, and then -N in the same form.</summary>
    public IEnumerable<string> Settings(ParseResult parsed) =>
        (parsed.GetValue(settings) ?? []).Concat(parsed.GetValue(horizon) is string n ? [$"N={n}"] : []);

    /// <summary>Builds the model, and shows what it prints and what looks like a slip in it.</summary>
    public PepProblem Build(ParseResult parsed, Shell shell) => Build(parsed, shell, shell.Cancellation);

    /// <summary>The same, within a command's time limit.</summary>
    public TimedBuild BuildWithin(TimeSpan? limit, ParseResult parsed, Shell shell) =>
        TimedBuild.Run(deadline => Build(parsed, shell, deadline), limit, shell.Cancellation);

    private PepProblem Build(ParseResult parsed, Shell shell, CancellationToken cancellation)
    {
        Dictionary<string, Rational> parameters = ParameterText.Values(Settings(parsed));
        PepModel text = Open(Name(parsed));
        text.Print(parameters, shell.Tell, cancellation);
        PepProblem problem = text.Build(parameters, Semantics.Format2, cancellation);
        problem.Warnings.ToList().ForEach(shell.Warn);
        return problem;
    }

    public static PepProblem Build(string name, IEnumerable<string> settings)
    {
        Dictionary<string, Rational> parameters = ParameterText.Values(settings);
        return Open(name).Build(parameters);
    }
}
