namespace PepLab.Cli.Tests;

/// <summary>A rehearsal that failed early would load nothing ahead.</summary>
public class RehearsalTests
{
    [Fact]
    public void One_proximal_step_moves_at_most_the_distance_to_the_zero() =>
        Assert.InRange(Rehearsal.Certify().CertifiedBound.Value.ToDouble(), 1, 1 + 1e-6);

    [Fact]
    public void The_largest_eigenvalue_of_four_ones_is_two() => Assert.Equal(2, Rehearsal.Solve().Objective.Value, 1e-6);

    [Fact]
    public void The_rehearsed_certificate_holds() => Assert.True(Rehearsal.Verify().IsValid);
}
