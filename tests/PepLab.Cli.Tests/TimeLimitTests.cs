using System.Text.Json.Nodes;
using PepLab.Analysis;
using PepLab.Modeling;

namespace PepLab.Cli.Tests;

/// <summary>A time limit counts building the model, and a refusal for size comes before the work.</summary>
public sealed class TimeLimitTests
{
    // At N = 4000 the model runs for many seconds and then meets a limit of the language, which is exit code 2.
    [Theory]
    [InlineData("search general-ppm --formula", "while the model was being built")]
    [InlineData("sweep general-ppm", "The time limit came before any bound")]
    public void The_limit_ends_the_building_of_a_model(string command, string reason)
    {
        (int exit, JsonNode json) = Workspace.Json([.. command.Split(' '), "-N", "4000", "--time-limit", "0.001"]);
        Assert.Equal(3, exit);
        Assert.Contains(reason, json.ToJsonString());
    }

    [Fact]
    public void A_search_refuses_a_large_model_before_it_runs_the_model_again()
    {
        // Any other value of h breaks the requirement, so a search that had begun would be refused for that.
        PepProblem problem = PepModel.Parse("""
            param N = 300
            tune h = 1
            require h == 1
            function f : smooth_convex(1)
            x = point()
            for k in 1..N { x = x - h * grad(f, x) }
            maximize f(x)
            """).Build();
        Assert.Contains("search's limit", Assert.ThrowsAny<InputException>(() => CoefficientSearch.Run(problem)).Message);
        Assert.Contains("search's limit", Assert.ThrowsAny<InputException>(() => FormulaSearch.Run(problem)).Message);
    }
}
