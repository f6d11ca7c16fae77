using System.Text.Json.Nodes;
using PepLab.Cli.Crosschecks;
using PepLab.Cli.Tests;

namespace PepLab.Testing.Tests;

/// <summary>Programs as people write them, on our Python helper.</summary>
public sealed class RealCodeTests : IDisposable
{
    private static readonly string Programs = Path.Combine(TestPaths.Repository, "tests", "PepLab.Testing.Tests", "Programs");
    private static readonly string Examples = Path.Combine(TestPaths.Repository, "examples", "python");

    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [SkippableTheory]
    [InlineData("tol.py bug none 0")]
    [InlineData("tol.py bug res 1e-12")]
    [InlineData("tol.py bug move 1e-6")]
    [InlineData("tol.py bug obj 1e-9")]
    [InlineData("tol.py bug res 1e-12 7")]
    public void A_stopping_test_hides_no_fault(string program)
    {
        (int exit, JsonNode json) = Check("fista", program);
        Assert.Equal((1, false), (exit, (bool?)json["same_as_model"]));
        Assert.Contains("the weight of x[0] is -0.4, where the model has -0.25", (string)json["trace"]);
    }

    [SkippableTheory]
    [InlineData("fista", "tol.py ok res 1e-6", "-N 10")]
    [InlineData("fista", "tol.py ok none 0", "-N 30")]
    [InlineData("fista", "../../../examples/python/check_library.py", "")]
    [InlineData("gradient-descent", "redirect.py", "")]
    [InlineData("greek.pep", "greek.py", "")]
    public void Correct_code_has_the_models_coefficients(string model, string program, string options) =>
        AssertSame(Check(model, program, options), isSingle: false);

    [SkippableTheory]
    [InlineData("fista", "inplace.py", "", false)]
    [InlineData("fista", "single.py", "", true)]
    [InlineData("pgd", "step32.py", "--set gamma=1/2", false)]
    public void So_has_code_on_NumPy(string model, string program, string options, bool isSingle)
    {
        Workspace.Require("python3");
        string python = Array.Find(
            ["python3", "/usr/bin/python3"], name => space.RunProgram("sh", "-c", $"{name} -c 'import numpy' 2>/dev/null").Exit == 0);
        Skip.If(python is null, "Needs NumPy.");
        AssertSame(Check(model, program, options, python), isSingle);
    }

    [SkippableFact]
    public void All_that_a_library_prints_goes_to_standard_error()
    {
        AssertSame(Check("gradient-descent", "noisy.py"), isSingle: false);
        Assert.Matches("^a banner .*\nfrom compiled code\nfrom a child\n", File.ReadAllText(space["log"]));
    }

    [SkippableFact]
    public void The_extrapolated_point_is_called_another_point()
    {
        (int exit, JsonNode json) = Check("fista", "extrapolated.py");
        Assert.Equal(1, exit);
        Assert.Contains("its output x[6] is another point than the model's, such as the extrapolated one", (string)json["trace"]);
        Assert.DoesNotContain("initial condition", json.ToJsonString());
    }

    [Fact]
    public void Entries_are_sent_as_reals_and_names_in_ASCII()
    {
        Assert.Equal("""{"answer":[1.0,-0.0,0.5,1E+20]}""", ProtocolText.Answer([1, -0.0, 0.5, 1e20]));
        Assert.Equal("""{"answer":3.0}""", ProtocolText.Answer(3));
        Instance instance = Instance.Random(Model("param γ = 2\nx = point()\nmaximize 0")).First();
        Assert.StartsWith("""{"params":{"\u03B3":2},""", ProtocolText.Opening(instance));
    }

    [Theory]
    [InlineData("-N", "201")]
    [InlineData("--set", "N=201")]
    public void N_has_one_limit_however_it_is_set(string option, string value) =>
        Assert.Contains("from 1 to 200", Workspace.Text("crosscheck", "--model", "fista", option, value, "--exec", "solver").Errors);

    [Fact]
    public void Code_that_cannot_run_is_found_before_the_model_is_solved()
    {
        // The first run is on a random instance, which needs no solver. The worst case would have dozens of dimensions.
        int dimension = 0;
        Assert.Throws<FileNotFoundException>(() => Crosscheck.Run(
            Model("fista", "N=40"),
            IReadOnlyDictionary<string, double[]> (instance) =>
            {
                dimension = instance.Dimension;
                throw new FileNotFoundException();
            }));
        Assert.InRange(dimension, 1, 6);
    }

    [SkippableTheory]
    [InlineData("KILL")]
    [InlineData("QUIT")]
    public void A_busy_program_does_not_outlive_a_signal_to_the_group(string signal)
    {
        Workspace.Require("sh", "setsid", "mkfifo", "sleep");
        Skip.IfNot(OperatingSystem.IsLinux());
        // The program and its child hold the pipe, so reading it ends when both have. It first shows that they run.
        space.Write("busy", "read -r run; exec >alive; sleep 600 & echo busy; wait\n");
        space.Write("leader", "ulimit -c 0; (exec 3<alive; read -r line <&3; echo $line; exec setsid sh -c \"kill -$1 -$$; cat <&3; echo gone\") &\n"
            + "exec peplab crosscheck --model fista --time-limit 600 --exec 'sh busy'\n");
        bool isIgnored = space.RunProgram("sh", "-c", $"ulimit -c 0; kill -{signal} $$").Exit == 0;
        Skip.If(isIgnored, $"The tests were started with SIG{signal} ignored, and their children inherit that.");
        Assert.Equal("busy\ngone\n", space.RunProgram("sh", "-c", $"mkfifo alive; exec 2>log; setsid sh leader {signal}").Output);
    }

    private static void AssertSame((int Exit, JsonNode Json) result, bool isSingle)
    {
        Assert.True(result.Exit == 0 && (bool?)result.Json["same_as_model"] == true, result.Json.ToJsonString());
        Assert.Equal(isSingle, ((string)result.Json["trace"]).Contains("single precision"));
        JsonNode worst = result.Json["rows"][0];
        Assert.Equal("worst case", (string)worst["instance"]);
        Assert.InRange((double)worst["observed"] / (double)worst["certified"], 0.999, 1.001);
    }

    private (int Exit, JsonNode Json) Check(string model, string program, string options = "", string python = "python3")
    {
        Workspace.Require("python3", "env");
        string[] words = program.Split(' ');
        string[] command =
        [
            "sh", "-c", "exec \"$@\" 2>\"$0\"", space["log"], "env", $"PYTHONPATH={Examples}", "PYTHONIOENCODING=cp1252", python, "-B", Path.Combine(Programs, words[0]), .. words[1..],
        ];
        return Workspace.Json(
        [
            "crosscheck", "--model", model.EndsWith(".pep", StringComparison.Ordinal) ? Path.Combine(Programs, model) : model,
            "--exec", string.Join(' ', command.Select(CommandWords.Quote)), "--save", space["failure.json"], "--time-limit", "200",
            .. $"{options} {(options.Contains("-N") ? "" : "-N 5")}".Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ]);
    }
}
