using System.Text.Json.Nodes;
using PepLab.Applications.Problems;

namespace PepLab.Applications.Tests;

/// <summary>Runs and their checks on data of any size, and checks that fail.</summary>
public sealed class UnitsAndChecksTests : Scratch
{
    // Au = b has the solutions (1 − 2t, t, (2 − t)/3), whose 1-norm is least, 1, at t = 1/2.
    [Theory]
    [InlineData(1e-6, 1e-6, "kim-pmm")]
    [InlineData(1e9, 1e9, "kim-pmm")]
    [InlineData(1, 1e-9, "kim-pmm")]
    [InlineData(1e-5, 1e7, "ppm")]
    [InlineData(1e-6, 1e-6, "kim-pdhg")]
    [InlineData(1e-6, 1e-6, "kim-admm")]
    public void BasisPursuitDoesNotDependOnTheUnits(double a, double b, string method)
    {
        Save("A", $"{a:e17},{2 * a:e17},0\n0,{a:e17},{3 * a:e17}\n");
        Save("b", $"{b:e17}\n{2 * b:e17}\n");
        JsonNode result = Run($"basis-pursuit --matrix @A --rhs @b --check --method {method}");
        Assert.Equal("converged", (string)result["stop"]);
        Assert.Equal(1, (double)result["objective"] * a / b, 1e-7);
        Assert.Equal(1, (double)result["reference"] * a / b, 1e-9);
    }

    // For A = aI, each unknown is soft-thresholded: its term is μ|b|/a − μ²/2a² if a|b| > μ, and else b²/2.
    [Theory]
    [InlineData(1e-9, 1e-9, 1e-18, 2.625e-18)]
    [InlineData(1e-9, 1e-9, 1, 4.625e-18)]
    [InlineData(1e12, 1, 1e12, 2.625)]
    public void PdlpDoesNotDependOnTheUnits(double a, double b, double mu, double optimum)
    {
        Save("A", $"{a:e17},0\n0,{a:e17}\n");
        Save("b", $"{3 * b:e17}\n{b / 2:e17}\n");
        Assert.Equal(1, (double)Run($"least-squares --matrix @A --rhs @b --mu {mu} --check")["reference"] / optimum, 1e-8);
    }

    [Theory]
    [InlineData("1,1\n", "1\n", "1\n2\n", "unbounded")]
    [InlineData("1,1\n1,1\n", "1\n2\n", "1\n1\n", "no solution")]
    public void AFailedCheckNamesItsCauseAfterTheSummary(string matrix, string rightSide, string cost, string cause)
    {
        string[] files = ["--matrix", Save("A", matrix), "--rhs", Save("b", rightSide), "--cost", Save("c", cost)];
        (int exit, string output, _) = Peplab("run bilinear-game --iterations 10 --check --json", files);
        JsonNode result = JsonNode.Parse(output);
        Assert.Equal((2, 10), (exit, (int)result["iterations"]));
        Assert.Contains(cause, (string)result["error"]);
    }

    [Fact]
    public void CancellingReturnsFromPdlp()
    {
        Application problem = LinearProblems.LeastSquares(LinearData.FusedLasso(40, 300, 1), PenaltyMatrix.Chain, 1);
        using var cancellation = new CancellationTokenSource();
        // A timer would wait for a thread of the pool, which other tests keep busy.
        Thread waiter = Thread.CurrentThread;
        var canceller = new Thread(() =>
        {
            SpinWait.SpinUntil(() => waiter.ThreadState.HasFlag(ThreadState.WaitSleepJoin), Patience.Limit);
            cancellation.Cancel();
        });
        canceller.Start();
        Assert.ThrowsAny<OperationCanceledException>(() => problem.Reference.Solve(cancellation.Token));
        Assert.True(canceller.Join(Patience.Limit));
    }

    [Fact]
    public void ARunShowsWhatItRead() =>
        Assert.StartsWith("data             rows=4 columns=3 penalty_rows=2 mu=0.5",
            Peplab("run fused-lasso --rows 4 --columns 3 --mu 0.5").Output);
}
