using System.CommandLine;
using PepLab.Analysis;
using PepLab.Modeling;
using PepLab.Reports;

namespace PepLab.Cli;

/// <summary>The options of search, and its three modes.</summary>
internal sealed class SearchCommand
{
    private readonly Option<string> method = new("--method")
    {
        Description = "Kim's alternating minimization, the trust region, or one and then the other.",
    };

    private readonly Option<ConstraintChoice> constraints = new("--constraints")
    {
        Description = "A changing working set, all pairs, or Kim's chain relaxation.",
    };

    private readonly Option<bool> formula = new("--formula")
    {
        Description = "Find formulas that give the coefficients for every N, and prove the method's rate.",
    };

    private readonly Option<bool> rate = new("--rate")
    {
        Description = "Tune constant coefficients for the least factor of a linear rate, and prove it for every N.",
    };

    private readonly Option<int?> starts = new("--starts")
    {
        HelpName = "n",
        Description = "How many descents to run. By default, as many as seem to pay.",
    };

    private readonly Option<int> seed = new("--seed") { HelpName = "n", Description = "Chooses the further starts." };

    private readonly Option<double?> seconds = new("--time-limit")
    {
        HelpName = "seconds",
        Description = "Seconds after which the best coefficients so far are certified.",
    };

    private readonly OutputOption plot = new("--plot")
    {
        HelpName = "file.svg",
        Description = "Write the bound against the round to this SVG file.",
    };

    private readonly OutputOption tuned = new("--out")
    {
        HelpName = "tuned.pep",
        Description = "Write the tuned model to this .pep file.",
    };

    private readonly Shell shell;
    private readonly Command command;
    private readonly ModelArguments model;

    private SearchCommand(Shell shell)
    {
        this.shell = shell;
        method.AcceptOnlyFromAmong("auto", "alternating", "trust-region");
        command = new(
            "search",
            "Tune a model's coefficients, and certify the method that results.\n"
            + "Example: peplab search general-ppm -N 5 --out tuned.pep")
        {
            formula, rate, method, constraints, starts, seed, seconds, plot, tuned,
        };
        model = new(command);
    }

    public static Command Create(Shell shell)
    {
        var search = new SearchCommand(shell);
        return shell.Bind(search.command, search.Run);
    }

    private Reply Run(ParseResult parsed)
    {
        Option[] notForRates = [formula, method, constraints, plot];
        if (parsed.GetValue(rate)
            && Array.Find(notForRates, option => parsed.GetResult(option) is { Implicit: false }) is Option other)
        {
            throw new InputException($"--rate cannot be used with {other.Name}.");
        }
        (string name, SearchOptions options) = (model.Name(parsed), Options(parsed));
        (PepProblem? problem, TimeSpan building, TimeSpan? timeLeft) =
            model.BuildWithin(options.TimeLimit, parsed, shell);
        if (problem is null)
        {
            return SearchReply.OutOfTime(building);
        }
        options = options with { TimeLimit = timeLeft };
        var output = new SearchOutput(shell, parsed.GetValue(tuned));
        shell.FinishWhenInterrupted();
        if (parsed.GetValue(rate))
        {
            return FactorReply.Of(FactorSearch.Run(problem, name, options, shell.Cancellation), output);
        }
        if (parsed.GetValue(formula))
        {
            FormulaResult found = FormulaSearch.Run(problem, name, options, shell.Cancellation);
            SavePlot(found.Numbers);
            return FormulaReply.Of(problem, found, output);
        }
        SearchResult result = CoefficientSearch.Run(problem, name, options, shell.Cancellation);
        SavePlot(result);
        return SearchReply.Of(problem, result, output);

        void SavePlot(SearchResult search) =>
            shell.Save(parsed.GetValue(plot), () => SearchPlot.Draw("Search for coefficients", search));
    }

    private SearchOptions Options(ParseResult parsed) => new()
    {
        Method = Enum.Parse<SearchMethod>((parsed.GetValue(method) ?? "auto").Replace("-", ""), ignoreCase: true),
        Constraints = parsed.GetValue(constraints),
        Starts = parsed.GetValue(starts),
        Seed = parsed.GetValue(seed),
        TimeLimit = parsed.GetValue(seconds) switch
        {
            null => null,
            > 0 and double limit => TimeSpan.FromSeconds(Math.Clamp(limit, 1e-3, 1e9)),
            _ => throw new InputException("--time-limit must be positive."),
        },
        Progress = new RoundReporter(shell),
    };
}
