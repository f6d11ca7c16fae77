using PepLab.Analysis.Judging;
using PepLab.Modeling;
using PepLab.Proofs;

namespace PepLab.Analysis.Tests;

/// <summary>Work that outlasts the time limit is cut short, and what was checked by then is kept.</summary>
public class OverdueTests
{
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(0.1), PastTheGrace = TimeSpan.FromSeconds(3);

    [Fact]
    public void An_instance_that_was_checked_in_time_still_refutes()
    {
        PepProblem problem = PepModel.Parse("""
            function f : smooth_convex(1)
            xs = minimizer(f)
            x = point()
            assume sqnorm(x - xs) <= 1
            x = x - grad(f, x)
            maximize f(x) - f(xs)
            claim 1/7
            """).Build();
        var stall = new AtStage(stage => stage != "Checking the instance", () => Thread.Sleep(PastTheGrace));
        CertifyResult result = Certifier.Certify(problem, new() { TimeLimit = Limit, Progress = stall });
        Assert.Equal((true, ClaimVerdict.Refuted), (result.TimedOut, result.Claim));
        Assert.InRange(result.Lower.Value, 1.0 / 7, 1.0 / 6 + 1e-15);
        Assert.True(CertificateChecker.Verify(Evidence.FromJson(result.Evidence.ToJson())).IsValid);
    }

    [Fact]
    public void A_proof_whose_check_was_cut_short_gives_no_bound()
    {
        var stall = new AtStage(stage => stage == "Checking the proof", () => Thread.Sleep(PastTheGrace));
        CertifyResult result = Certifier.Certify(Models.Shipped("appm", 5), new() { TimeLimit = Limit, Progress = stall });
        Assert.True(result.TimedOut);
        Assert.Null(result.CertifiedBound);
    }

    /// <summary>Time runs out once the bound is in, and judging that must not be cut short.</summary>
    [Fact]
    public void A_rounded_model_keeps_its_proof_when_the_search_for_an_instance_is_overdue()
    {
        PepProblem problem = PepModel.Parse("""
            operator B : linear(1)
            x = point()
            assume sqnorm(x) <= 1
            x = x - sqrt(1/2) * adjoint(B, B(x))
            maximize sqnorm(B(x))
            """).Build();
        bool hasProof = false;
        var stall = new AtStage(IsInstanceAfterProof, () => Thread.Sleep(2 * PastTheGrace));
        var options = new CertifyOptions { TimeLimit = PastTheGrace, Progress = stall };
        CertifyResult result = Certifier.Certify(problem, options);
        Assert.True(result.TimedOut);
        Assert.NotNull(result.CertifiedBound);

        bool IsInstanceAfterProof(string stage)
        {
            hasProof |= stage == "Checking the proof";
            return hasProof && stage == "Checking the instance";
        }
    }

    [Fact]
    public void A_second_inquiry_that_finds_nothing_leaves_the_first_its_reason()
    {
        Findings blurred = new() { IsBlurredByRounding = true };
        Assert.True(blurred.With(new()).IsBlurredByRounding);
    }

    [Fact]
    public void The_callers_own_cancellation_is_not_taken_for_the_time_limit()
    {
        using var source = new CancellationTokenSource();
        var cancel = new AtStage(stage => stage == "Checking the proof", source.Cancel);
        var options = new CertifyOptions { TimeLimit = TimeSpan.FromHours(1), Progress = cancel };
        Assert.ThrowsAny<OperationCanceledException>(() => Certifier.Certify(Models.Shipped("appm", 5), options, source.Token));
    }

    /// <summary>Acts once, at the first stage that matches.</summary>
    private sealed class AtStage(Func<string, bool> matches, Action act) : IProgress<CertifyProgress>
    {
        private bool hasActed;

        public void Report(CertifyProgress value)
        {
            if (!hasActed && matches(value.Stage))
            {
                hasActed = true;
                act();
            }
        }
    }
}
