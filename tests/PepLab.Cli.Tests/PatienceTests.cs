namespace PepLab.Cli.Tests;

public sealed class PatienceTests
{
    [SkippableFact]
    public void A_program_that_does_not_end_fails_its_test()
    {
        Workspace.Require("sleep");
        Assert.Throws<TimeoutException>(() => Patience.Run(new("sleep", ["600"]), TimeSpan.FromMilliseconds(50)));
    }

    [Fact]
    public void No_test_waits_without_a_limit() => Assert.All(
        Directory.GetDirectories(Path.Combine(TestPaths.Repository, "tests"), "*.Tests")
            .SelectMany(project => Directory.GetFiles(project, "*.cs", SearchOption.AllDirectories)),
        file => Assert.DoesNotMatch(@"\.(WaitForExit|Wait|WaitOne|Join|Standard\w+\.ReadToEnd)\(\)", File.ReadAllText(file)));
}
