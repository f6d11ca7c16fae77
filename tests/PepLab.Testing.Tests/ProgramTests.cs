using System.Text.Json.Nodes;
using PepLab.Cli.Crosschecks;
using PepLab.Cli.Tests;

namespace PepLab.Testing.Tests;

/// <summary>crosscheck --exec, on programs in Python.</summary>
public sealed class ProgramTests : IDisposable
{
    private static readonly string Methods =
        Path.Combine(TestPaths.Repository, "tests", "PepLab.Testing.Tests", "Programs", "methods.py");

    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [SkippableTheory]
    [InlineData("gradient-descent", "gradient_descent")]
    [InlineData("appm", "appm")]
    [InlineData("fista", "fista")]
    [InlineData("pdfp", "pdfp")]
    public void A_correct_program_passes_and_reaches_its_bound(string model, string method)
    {
        (int exit, JsonNode json) = Check(model, method);
        Assert.Equal((0, true, true), (exit, (bool)json["passed"], (bool)json["same_as_model"]));
        JsonNode worst = json["rows"].AsArray().Single(row => (string)row["instance"] == "worst case");
        Assert.InRange((double)worst["observed"] / (double)worst["certified"], 0.999, 1 + 1e-9);
        Assert.Equal((double)worst["certified"], TracedBound(), 1e-6);
    }

    [SkippableTheory]
    [InlineData("gradient-descent", "gradient_descent short", 1)]
    [InlineData("appm", "appm short", 0)] // The bound 1/N² holds for every step.
    [InlineData("appm", "appm correction", 1)]
    [InlineData("fista", "fista index", 1)]
    [InlineData("pdfp", "pdfp correction", 1)]
    public void A_wrong_program_fails_exactly_when_its_traced_worst_case_is_above_the_bound(
        string model, string method, int expected)
    {
        (int exit, JsonNode json) = Check(model, method);
        Assert.Equal((expected, false), (exit, (bool)json["same_as_model"]));
        JsonNode traced = json["rows"].AsArray().Single(row => (string)row["instance"] == "traced worst case");
        Assert.Equal(expected == 1, TracedBound() > (1 + 1e-5) * (double)traced["certified"]);
        Assert.InRange((double)traced["observed"] / TracedBound(), 0.999, 1 + 1e-7);
        if (expected == 1)
        {
            Assert.Equal(1, Workspace.Text([.. CommandWords.Split((string)json["replay"]).Skip(1)]).Exit);
        }
    }

    [SkippableFact]
    public void A_line_search_is_run_but_not_traced()
    {
        (int exit, JsonNode json) = Check("gradient-descent", "line_search");
        Assert.Equal(0, exit);
        Assert.True(json.AsObject().TryGetPropertyValue("same_as_model", out JsonNode same) && same is null);
        Assert.False(File.Exists(space["traced.pep"]));
    }

    [SkippableTheory]
    [InlineData("crash", "exited with code 7")]
    [InlineData("hang", "time limit")]
    [InlineData("text", "'iteration 1'")]
    [InlineData("long", "limit of 1048576 bytes")]
    [InlineData("nan", "NaN is not a finite number")]
    [InlineData("length", "has length")]
    [InlineData("missing", "The output 'x' is missing")]
    [InlineData("oracle", "Unknown oracle 'g'")]
    [InlineData("call", "'call' must be")]
    public void A_broken_program_is_an_error_and_leaves_no_process(string fault, string cause)
    {
        Workspace.Require("setsid", "sleep");
        (int exit, JsonNode json) =
            Check(
                "gradient-descent",
                $"broken {fault} {CommandWords.Quote(space["ids"])}",
                "--time-limit",
                fault == "hang" ? "4" : "60");
        Assert.Equal(2, exit);
        Assert.Contains(cause, (string)json["error"]);
        Assert.All(
            File.ReadAllText(space["ids"]).Split(' '), id => Assert.True(SpinWait.SpinUntil(() => IsGone(id), 5000), id));
    }

    [Fact]
    public void Endless_calls_meet_the_limit() => Assert.Contains(
        "limit of 20000 calls", Assert.ThrowsAny<InputException>(() =>
        Crosscheck.Run(Model("gradient-descent", "N=1"), Steps((instance, x) =>
        {
            while (true)
            {
                instance.Gradient("f", x);
            }
        }))).Message);

    [Theory]
    [InlineData("--model|fista|--exec|no-such-program", "Cannot start no-such-program")]
    [InlineData("--model|fista|--exec|python3 'open", "is not closed")]
    [InlineData("--model|fista|--exec| ", "needs a command")]
    [InlineData("--model|fista", "needs --exec")]
    [InlineData("--exec|solver", "needs --model")]
    [InlineData("appm|--exec|solver", "--model")]
    [InlineData("--replay|saved.json|--exec|solver|-N|3", "does not go with --replay")]
    public void Bad_arguments_are_refused(string arguments, string cause)
    {
        (int exit, _, string errors) = Workspace.Text(["crosscheck", .. arguments.Split('|')]);
        Assert.Equal(2, exit);
        Assert.Contains(cause, errors);
    }

    [SkippableTheory]
    [InlineData("a  'b c'\t\"d 'e'\"", "a|b c|d 'e'")]
    [InlineData(@"a\ b ""c\""d\e"" '' 'f\'", @"a b|c""d\e||f\")]
    [InlineData("a $HOME;b *", "a|$HOME;b|*")]
    public void A_command_is_split_as_a_shell_would_and_nothing_is_expanded(string command, string words)
    {
        Skip.If(OperatingSystem.IsWindows(), "A backslash is part of a path there.");
        Assert.Equal(words.Split('|'), CommandWords.Split(command));
        Assert.Equal(words.Split('|'), CommandWords.Split(string.Join(' ', words.Split('|').Select(CommandWords.Quote))));
    }

    [SkippableFact]
    public void The_Python_example_passes()
    {
        Workspace.Require("python3");
        Assert.Equal((0, "passed\n"), space.RunProgram(
            "python3", Path.Combine(TestPaths.Repository, "examples", "python", "test_solver.py")));
    }

    [Theory]
    [InlineData("python/solver.py")]
    [InlineData("python/check_fista.py")]
    [InlineData("python/test_solver.py")]
    [InlineData("python/check_library.py")]
    public void The_manual_shows_the_example_that_is_run(string file) => Assert.Contains(
        File.ReadAllText(Path.Combine(TestPaths.Repository, "examples", file)).ReplaceLineEndings(),
        File.ReadAllText(Path.Combine(TestPaths.Repository, "docs", "crosscheck.md")).ReplaceLineEndings());

    /// <summary>A killed process stays as a zombie until some process collects it.</summary>
    private static bool IsGone(string id)
    {
        try
        {
            return File.ReadAllText($"/proc/{id}/stat").Contains(") Z ", StringComparison.Ordinal);
        }
        catch (IOException)
        {
            return true;
        }
    }

    private double TracedBound()
    {
        (int exit, JsonNode json) = Workspace.Json("certify", space["traced.pep"]);
        Assert.Equal(0, exit);
        return Rational.Parse((string)json["certified_bound"]).ToDouble();
    }

    private (int Exit, JsonNode Json) Check(string model, string arguments, params string[] more)
    {
        Workspace.Require("python3");
        return Workspace.Json(
        [
            "crosscheck", "--model", model, "-N", "3", "--exec", $"python3 {CommandWords.Quote(Methods)} {arguments}",
            "--trace", space["traced.pep"], "--save", space["failure.json"], .. more,
        ]);
    }
}
