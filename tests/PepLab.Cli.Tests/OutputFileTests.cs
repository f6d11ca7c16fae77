using System.Text.Json.Nodes;
using static PepLab.Cli.Tests.Workspace;

namespace PepLab.Cli.Tests;

/// <summary>What every command does with its outputs, its numeric options and signals.</summary>
public sealed class OutputFileTests : IDisposable
{
    private const string Model = "x = point()\nassume sqnorm(x) <= 1\nmaximize sqnorm(x)\n";

    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [SkippableTheory]
    [InlineData("certify data/m --out link/m")]
    [InlineData("certify link/m --proof data/m")]
    [InlineData("certify data/m --out inner/../m")]
    [InlineData("certify data/m --out inner/up")]
    [InlineData("certify data/m --out hard")]
    [InlineData("certify data/m --out data/new --proof link/new")]
    [InlineData("search data/m --plot link/m")]
    [InlineData("export data/m --sdpa link/m")]
    [InlineData("sweep data/m --csv link/m")]
    [InlineData("run logistic --data data/m --trace link/m")]
    public void An_output_is_never_an_input_or_another_output(string line)
    {
        Require("ln");
        Directory.CreateDirectory(space["data/inner"]);
        space.Write("data/m", Model);
        File.CreateSymbolicLink(space["link"], "data");
        File.CreateSymbolicLink(space["inner"], "data/inner");
        File.CreateSymbolicLink(space["data/inner/up"], "../m");
        space.RunProgram("ln", "data/m", "hard");
        var (exit, _, errors) = Text(
            [.. line.Split(' ').Select(word => word.Contains('/') || word == "hard" ? space[word] : word)]);
        Assert.Contains("the same file as", errors);
        Assert.Equal((2, Model), (exit, File.ReadAllText(space["data/m"])));
        Assert.Equal([space["data/m"]], Directory.GetFiles(space["data"]));
    }

    [Fact]
    public void Names_that_differ_in_case_are_one_file_just_where_the_file_system_says_so()
    {
        space.Write("probe", "");
        bool ignoresCase = File.Exists(space["PROBE"]);
        Assert.Equal(
            ignoresCase ? 2 : 0, Text("certify", "ppm", "-N", "1", "--out", space["a"], "--proof", space["A"]).Exit);
    }

    [Fact]
    public void An_output_that_cannot_be_written_is_found_before_the_work()
    {
        var kept = new FileInfo(space.Write("kept.json", "kept")) { IsReadOnly = true };
        // The model is wrong too, but is never reached.
        string model = space.Write("m.pep", "maximize");
        Assert.Contains("write-protected", Text("certify", model, "--out", kept.FullName).Errors);
        Assert.Contains("folder that exists", Text("certify", model, "--out", space["no/c.json"]).Errors);
        Assert.Contains("cannot write", Text("certify", model, "--out", space[new string('n', 300)]).Errors);
        Assert.Equal("kept", File.ReadAllText(kept.FullName));
        kept.IsReadOnly = false;
    }

    [SkippableTheory]
    [InlineData("certify ppm -N 1 --out", "certified_bound")]
    [InlineData("sweep ppm -N 1 --csv", "rows")]
    [InlineData("run least-squares --iterations 5 --out", "objective")]
    public void A_full_disk_does_not_cost_the_result(string line, string field)
    {
        Skip.IfNot(File.Exists("/dev/full"));
        var (exit, json) = Json([.. line.Split(' '), "/dev/full"]);
        Assert.Equal(2, exit);
        Assert.NotNull(json[field]);
        Assert.Contains("No space", (string)json["error"]!);
    }

    [SkippableFact]
    public void A_full_standard_output_gives_a_message_and_no_stack_trace()
    {
        Require("sh");
        Skip.IfNot(File.Exists("/dev/full"));
        var (exit, errors) = space.RunProgram("sh", "-c", "peplab show ppm --json 2>&1 >/dev/full");
        Assert.Equal((2, "error: Cannot write to standard output: No space left on device\n"), (exit, errors));
    }

    [SkippableFact]
    public void Standard_output_and_a_named_pipe_are_written_to()
    {
        Require("sh", "mkfifo");
        const string Script =
            "mkfifo p; cat p >proof & peplab certify ppm -N 1 --out /dev/stdout --proof p >all; wait; test -p p";
        Assert.Equal(0, space.RunProgram("sh", "-c", Script).Exit);
        Assert.NotEmpty(File.ReadAllText(space["proof"]));
        string all = File.ReadAllText(space["all"]);
        Assert.NotNull(JsonNode.Parse(all[..all.LastIndexOf("certified ", StringComparison.Ordinal)])!["bound"]);
    }

    [Theory]
    [InlineData("certify ppm --out --exact", "needs a value")]
    [InlineData("search general-ppm --plot --seed", "needs a value")]
    [InlineData("certify ppm --time-limit 1,5", "comma")]
    [InlineData("run least-squares --mu 0,5", "comma")]
    [InlineData("run least-squares --tol 0,5", "comma")]
    [InlineData("run least-squares --iterations 1,000", "comma")]
    public void A_value_that_would_be_misread_is_a_usage_error(string line, string cause)
    {
        var (exit, _, errors) = Text(line.Split(' '));
        Assert.Equal(2, exit);
        Assert.Contains(cause, errors);
    }

    [Fact]
    public void PDLP_prints_nothing_into_the_JSON()
    {
        space.Write("A", "1,1e-25\n0,1\n");
        space.Write("b", "1e-25\n1\n");
        string output = space.RunPepLab(
            "run", "least-squares", "--matrix", "A", "--rhs", "b", "--mu", "0.5", "--check", "--json").Output;
        // The second unknown is 1 − μ, and the first 0.
        Assert.Equal(0.375, (double)JsonNode.Parse(output)!["reference"]!, 1e-9);
    }

    [SkippableFact]
    public void A_search_keeps_its_best_on_SIGTERM()
    {
        Require("sh", "mkfifo");
        // The first line of progress shows that the search has begun.
        const string Script = """
            mkfifo p; peplab search gradient-steps -N 10 --starts 10000 --out t.pep --json 2>p &
            exec 3<p; read -r line <&3; kill -TERM $!; cat <&3 >/dev/null; wait $!
            """;
        var (exit, output) = space.RunProgram("sh", "-c", Script.ReplaceLineEndings("\n"));
        Assert.Equal((0, "interrupted"), (exit, (string?)JsonNode.Parse(output)!["stop"]));
        Assert.True(File.Exists(space["t.pep"]));
    }

    [SkippableTheory]
    [InlineData("TERM")]
    [InlineData("HUP")]
    public void A_signal_ends_even_blocked_work_as_Ctrl_C_does_and_leaves_no_file(string signal)
    {
        Require("sh", "mkfifo");
        bool isIgnored = space.RunProgram("sh", "-c", $"kill -{signal} $$").Exit == 0;
        Skip.If(isIgnored, $"The tests were started with SIG{signal} ignored, as by nohup, and their children inherit that.");
        // Opening the pipe returns once peplab has opened it too, and peplab then waits for text that never comes.
        string script =
            $"mkfifo p; mkdir t; TMPDIR=$PWD/t peplab verify p --json 2>&- & exec 3>p; kill -{signal} $!; wait $!";
        Assert.Equal((130, "{\"error\":\"Interrupted.\"}\n"), space.RunProgram("sh", "-c", script));
        Assert.Empty(Directory.GetFileSystemEntries(space["t"]));
    }

    [SkippableFact]
    public void Under_nohup_a_hangup_is_ignored()
    {
        Require("sh", "mkfifo", "nohup");
        const string Script = "mkfifo p; nohup peplab show p </dev/null & exec 3>p; kill -HUP $!; echo '# whole' >&3; exec 3>&-; wait $!";
        (int exit, string output) = space.RunProgram("sh", "-c", Script);
        Assert.Equal((0, "# whole"), (exit, output.Trim()));
    }
}
