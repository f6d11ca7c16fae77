using System.CommandLine;
using PepLab.Analysis;
using PepLab.Analysis.Sweeps;
using PepLab.Cli.Crosschecks;
using PepLab.Modeling;
using PepLab.Reports;
using PepLab.Testing;

namespace PepLab.Cli;

/// <summary>peplab crosscheck: the shipped methods, someone's program, or a saved failure of one.</summary>
internal sealed class CrosscheckCommand
{
    private const int LargestN = 200;
    private const string DefaultHorizon = "3";
    private const double DefaultSeconds = 20, MaxSeconds = 1e6;

    private readonly Argument<string?> method = new("METHOD")
    {
        Description = "A shipped method; all if left out.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string> horizon = new("-N")
    {
        HelpName = "n",
        Description =
            "As in 5, 1..10 or 2,4,8. The default is 3 for the shipped methods, and the model's own with --model.",
    };

    private readonly Option<int> seed = new("--seed")
    {
        Description = "The seed of the random problems.",
        DefaultValueFactory = _ => 1,
    };

    private readonly OutputOption plot = new("--plot")
    {
        HelpName = "file.svg",
        Description = "Plot the rows against N; -N n then means 1..n.",
    };

    private readonly OutputOption csv = new("--csv")
    {
        HelpName = "file.csv",
        Description = "Write the rows to this file.",
    };

    private readonly Option<string> exec = new("--exec")
    {
        HelpName = "command",
        Description = "Test this program, which is run without a shell.",
    };

    private readonly Option<string> model = new("--model")
    {
        HelpName = "model",
        Description = "Its model: a .pep file, or a name from peplab list.",
    };

    private readonly Option<string[]> settings = new("--set")
    {
        HelpName = "name=value",
        Description = "A parameter of the model. Repeatable.",
    };

    private readonly OutputOption trace = new("--trace")
    {
        HelpName = "file.pep",
        Description = "Write the model of what the program really does.",
    };

    private readonly OutputOption save = new("--save")
    {
        HelpName = "file.json",
        Description = "Where a failing instance is saved.",
    };

    private readonly Option<string> replay = new("--replay")
    {
        HelpName = "file.json",
        Description = "Run the program on a saved instance alone.",
    };

    private readonly Option<double?> seconds = new("--time-limit")
    {
        Description = $"Seconds that the program may take for one run; {DefaultSeconds} by default.",
    };

    private readonly Shell shell;

    private CrosscheckCommand(Shell shell) => this.shell = shell;

    public static Command Create(Shell shell) => new CrosscheckCommand(shell).Create();

    private static void Refuse(ParseResult parsed, string reason, params Option[] options)
    {
        if (options.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is Option given)
        {
            throw new InputException($"{given.Name} {reason}.");
        }
    }

    private static void CheckHorizons(Rational[] values, string option)
    {
        if (values.Any(n => !n.IsInteger || n < 1 || n > LargestN))
        {
            throw new InputException($"{option}: N must be a whole number from 1 to {LargestN}.");
        }
    }

    private Command Create()
    {
        method.CompletionSources.Add(_ => Subject.All.Select(subject => subject.Name));
        var command = new Command("crosscheck", """
            Run your program, or the shipped methods, against a certified bound.
            Example: peplab crosscheck --model fista --exec "python3 solver.py"
            """)
        {
            method, exec, model, horizon, settings, seed, trace, save, replay, seconds, plot, csv,
        };
        return shell.Bind(command, parsed =>
            parsed.GetValue(exec) is string program ? CheckProgram(parsed, program) : CheckShipped(parsed));
    }

    private Reply CheckShipped(ParseResult parsed)
    {
        Refuse(parsed, "is for testing a program, so it needs --exec", model, settings, trace, save, replay, seconds);
        IReadOnlyList<Subject> subjects = parsed.GetValue(method) is string name ? [Subject.Find(name)] : Subject.All;
        int[] horizons = Horizons(parsed, parsed.GetValue(horizon) ?? DefaultHorizon);
        var checker = new Crosschecker(parsed.GetValue(seed), shell.Warn, shell.Cancellation);
        var rows = new List<Comparison>();
        foreach ((Subject subject, int n) in subjects.SelectMany(subject => horizons.Select(n => (subject, n))))
        {
            shell.ShowProgress($"{subject.Name}, N = {n}");
            rows.AddRange(checker.Compare(subject, n));
        }
        SaveRows(parsed, rows, subjects.Count == 1 ? subjects[0].Name : "Observed and certified");
        return ComparisonReply.Answer(rows);
    }

    private Reply CheckProgram(ParseResult parsed, string program)
    {
        if (parsed.GetValue(method) is string shipped)
        {
            throw new InputException(
                $"'{shipped}' would be a shipped method, and --exec tests a program. "
                + "Name its model with --model, and quote its whole command.");
        }
        double limit = parsed.GetValue(seconds) ?? DefaultSeconds;
        TimeSpan timeLimit = limit > 0
            ? TimeSpan.FromSeconds(Math.Min(limit, MaxSeconds))
            : throw new InputException("--time-limit must be positive.");
        string name = parsed.GetValue(replay) ?? parsed.GetValue(model)
            ?? throw new InputException("--exec needs --model, the model that the program is tested against.");
        var check = new ProgramCheck(shell, program, name, timeLimit);
        if (parsed.GetValue(replay) is string saved)
        {
            const string Reason = "does not go with --replay, whose file has the model and the instance";
            Refuse(parsed, Reason, model, horizon, settings, seed, trace, save, plot);
            check.Replay(saved);
        }
        else
        {
            Array.ForEach(Problems(parsed, name), problem => check.Run(problem, parsed.GetValue(seed)));
            check.SaveTrace(parsed.GetValue(trace));
            check.SaveFailure(parsed.GetValue(save));
        }
        SaveRows(parsed, check.Rows, name);
        return check.Answer();
    }

    private PepProblem[] Problems(ParseResult parsed, string name)
    {
        string[] given = parsed.GetValue(settings) ?? [];
        if (parsed.GetValue(horizon) is not string text)
        {
            if (ParameterText.Values(given).TryGetValue("N", out Rational set))
            {
                CheckHorizons([set], $"--set N={set}");
            }
            return [ModelArguments.Build(name, given)];
        }
        int[] horizons = Horizons(parsed, text);
        if (horizons.Length > 1)
        {
            Refuse(parsed, "writes the model for one N", trace);
        }
        return [.. horizons.Select(n => ModelArguments.Build(name, [.. given, $"N={n}"]))];
    }

    private int[] Horizons(ParseResult parsed, string text)
    {
        Rational[] values = Grid.Parse([$"N={text}"]).Axes[0].Values;
        CheckHorizons(values, $"-N {text}");
        int[] horizons = [.. values.Select(n => (int)n.Numerator)];
        return parsed.GetValue(plot) is not null && horizons is [int last] ? [.. Enumerable.Range(1, last)] : horizons;
    }

    private void SaveRows(ParseResult parsed, List<Comparison> rows, string title)
    {
        shell.Save(parsed.GetValue(plot), () => ComparisonOutput.Plot(rows, title));
        shell.Save(parsed.GetValue(csv), () => ComparisonOutput.Tabulate(rows).ToCsv());
    }
}
