using PepLab.Analysis.Rates;
using PepLab.Modeling;
using PepLab.Proofs.Induction;
using static PepLab.Cli.Tests.Workspace;

namespace PepLab.Cli.Tests;

/// <summary>Theorems for all N that were false, or said more than was checked. The certificates are of release 0.3.0.</summary>
public class AllNVerdictTests
{
    [Theory]
    [InlineData]
    [InlineData("-N", "1")]
    public void The_counter_of_several_runs_is_set_even_where_they_have_no_pass(params string[] options)
    {
        var (exit, output, _) = Text(["verify", Case("empty-run.json"), .. options]);
        Assert.Equal(1, exit);
        Assert.StartsWith("invalid", output);
    }

    /// <summary>Each theorem fails at N = 5, or for a long y, by a fault that the first horizons do not show.</summary>
    [Theory]
    [InlineData("hidden-list.json")]
    [InlineData("lost-entry.json")]
    [InlineData("runs-share-an-entry.json")]
    [InlineData("skipped-zero.json")]
    [InlineData("formal-names.json")]
    [InlineData("empty-class.json")]
    public void A_false_theorem_is_invalid(string certificate)
    {
        var (exit, output, _) = Text("verify", Case(certificate));
        Assert.Equal(1, exit);
        Assert.StartsWith("invalid", output);
    }

    [Theory]
    [InlineData("claim-fails-at-one.json")]
    [InlineData("hint-fails-at-one.json")]
    public void A_claim_or_hint_that_fails_at_some_N_leaves_the_theorem(string certificate) =>
        Assert.Equal(0, Text("verify", Case(certificate)).Exit);

    [Fact]
    public void An_entry_that_a_late_pass_assigns_again_is_marked() =>
        Assert.Contains("sqnorm(x[0,5]@line3) <= 1", Text("verify", Case("entry-assigned-late.json")).Output);

    [Fact]
    public void A_class_that_is_another_for_a_small_N_is_stated() =>
        Assert.Contains(
            "for N = 1 the classes are instead f : smooth_convex(L = 1)", Text("verify", Case("class-varies.json")).Output);

    [Fact]
    public void A_bound_in_the_term_before_the_last_is_restated_in_the_last()
    {
        // Nesterov's rule says that the square of the term before is t² − t.
        const string Restated = "1/(2*t*(t - 1))";
        var (exit, json) = Json("prove", Case("stale-sequence.pep"));
        Assert.Equal((1, Restated, "refuted"), (exit, (string)json["bound"], (string)json["claim"]));
        Assert.Equal(Restated, (string)Json("verify", Case("stale-sequence.json")).Json["bound"]);
    }

    [Fact]
    public void A_term_that_no_name_ends_with_is_marked()
    {
        var released = RateCertificate.FromJson(File.ReadAllText(Case("stale-sequence.json")));
        RateVerification verdict = RateChecker.Verify(released with { Model = released.Model + "t = 1; tn = 1" });
        Assert.Equal("1/(2*t@before^2)", verdict.Bound);
    }

    [Fact]
    public void Two_measures_of_one_name_are_told_apart() =>
        Assert.StartsWith(
            "proved     the least of sqnorm(x@line4), sqnorm(x) <= 1/N", Text("prove", Case("measured-twice.pep")).Output);

    [Fact]
    public void An_N_that_is_assigned_again_is_refused_by_prove_and_marked_by_verify()
    {
        var (exit, _, errors) = Text("prove", Case("shifted-horizon.pep"));
        Assert.Equal(2, exit);
        Assert.Contains(":4:1: at 'N = N + 2'", errors);
        string statement = Text("verify", Case("shifted-horizon.json")).Output;
        Assert.Contains("then sqnorm(x[N]) <= 1/16*(1/4)^N@1.", statement);
        Assert.Contains("N@1 stands for the value of N on its param line.", statement);
    }

    [Fact]
    public void A_model_that_does_not_build_has_no_theorem()
    {
        Assert.Equal(Text("certify", Case("typo.pep")), Text("prove", Case("typo.pep")));
        var (exit, output, _) = Text("verify", Case("typo.json"));
        Assert.Equal(1, exit);
        Assert.Contains("Unknown name 'typo'", output);
    }

    /// <summary>No certificate is known that the checker wrongly accepts, so a true theorem gets a false bound.</summary>
    [Fact]
    public void An_instance_that_beats_a_theorem_is_an_internal_failure()
    {
        RateTheorem theorem = RateProver.Prove(BuiltInModels.Find("ppm-convex-value")).Theorem;
        InductionProof halved = theorem.Proof with { Bound = theorem.Proof.Bound / 2 };
        RateTheorem wrong = theorem with { Certificate = theorem.Certificate with { Proof = halved } };
        Assert.Throws<InvalidOperationException>(() => SecondOpinion.Confirm(wrong, default));
        Assert.Throws<InvalidOperationException>(() => RateProver.ForOneN(wrong, 2, free: null, default));
    }

    [SkippableFact]
    public void Coq_accepts_a_measure_at_the_point_of_the_last_call()
    {
        Require("coqc");
        using var space = new Workspace();
        Assert.Equal(0, Text("prove", Case("coq-last-call.pep"), "--proof", space["Rate.v"]).Exit);
        Assert.Equal(0, space.RunProgram("coqc", "Rate.v").Exit);
    }

    private static string Case(string name) => Path.Combine(TestPaths.Repository, "tests", "cases", "all-n", name);
}
