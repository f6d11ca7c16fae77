using static PepLab.Cli.Tests.Workspace;

namespace PepLab.Cli.Tests;

/// <summary>The benchmark of the Coq export relies on these outcomes being told apart.</summary>
public sealed class CoqFileTests
{
    [SkippableTheory]
    [InlineData("Goal 1 = 1. reflexivity. Qed.", "Compiled")]
    [InlineData("Goal 1 = 2. reflexivity. Qed.", "Rejected")]
    public void Coq_decides_the_outcome(string text, string outcome)
    {
        Require("coqc");
        using var space = new Workspace();
        Assert.Equal(outcome, CoqFile.Compile(space.Write("Trial.v", text), Patience.Limit).Outcome.ToString());
    }

    [SkippableFact]
    public void A_file_that_takes_too_long_is_not_called_rejected()
    {
        Require("coqc");
        using var space = new Workspace();
        string endless = space.Write("Trial.v", "Goal True. do 100000 (do 100000 (do 100000 idtac)). exact I. Qed.");
        Assert.Equal(CoqOutcome.OutOfTime, CoqFile.Compile(endless, TimeSpan.FromSeconds(0.5)).Outcome);
    }
}
