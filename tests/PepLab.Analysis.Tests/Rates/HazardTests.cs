using PepLab.Analysis.Rates;
using PepLab.Modeling;
using PepLab.Proofs.Induction;
using static PepLab.Analysis.Tests.Rates.RateModels;

namespace PepLab.Analysis.Tests.Rates;

/// <summary>Models that agree with a true theorem for small N, or in the generic pass, and not everywhere.</summary>
public class HazardTests
{
    private const string Step = "x = prox(f, 1, x)";

    public static TheoryData<string, int> Uncovered => new()
    {
        { Proximal(pass: $"if k < 10000 {{ {Step} }}"), 8 },
        { Proximal(pass: $"{Step}; if k == 10000 {{ x = point() }}"), 8 },
        { Proximal(pass: $"{Step}; if mod(k, 10000) == 0 {{ x = point() }}"), 8 },
        { Proximal(pass: $"{Step}; if N > 10000 {{ x = point() }}"), 8 },
        { Proximal(pass: "x = prox(f, (k - 10000) / (k - 10000), x)"), 8 },
        { Proximal(pass: $"{Step}; unused = 1 / (k - 10000)"), 8 },
        { Proximal(pass: "x = prox(f, 1 - k / 10000, x)"), 8 },
        { Proximal(pass: "x = prox(f, min(1, 10000 / k), x)"), 8 },
        { Proximal(pass: "x = prox(f, 1, x + floor(k / 10000) * xs)"), 8 },
        { Proximal(pass: "x = prox(f, 2^(1 - k), x)"), 8 },
        { Proximal(pass: $"for i in 1..k {{ {Step} }}"), 8 },
        { Proximal(loop: "1..min(N, 10000)"), 7 },
        { Proximal(loop: "1..2*N"), 7 },
        { Proximal(loop: "1..N by N"), 7 },
        { Proximal(before: "N = min(N, 10000)"), 6 },
        { Proximal(before: "param h = min(1, 10000 / N)", pass: "x = prox(f, h, x)"), 6 },
        { Proximal(before: "if N > 10000 { x = point() }"), 6 },
        { Proximal(before: "s[10000] = 1", pass: "s[k] = 1 / k^2; x = prox(f, s[10000], x)"), 8 },
        { Proximal(pass: $"{Step}; prox = f"), 8 },
        { Proximal(pass: $"function f : convex(); {Step}"), 8 },
        { Proximal(pass: $"{Step}; xs = minimizer(f)"), 8 },
        { Proximal(before: "operator M : monotone(); S = N * M"), 6 },
        { Proximal(before: "a = 1; for i in 1..30000 { a = [a] }; function g : smooth(a)"), 6 },
    };

    /// <summary>Each is covered, and its claim is false, or holds for other reasons than the proof's.</summary>
    public static TheoryData<string> Different =>
    [
        Proximal(loop: "2..N"),
        Proximal(loop: "N..2*N-2"),
        Proximal(loop: "2*N..3 by -2"),
        Proximal(before: "param h = 1 / N", pass: "x = prox(f, h, x)"),
        Proximal(before: "N = N - 1"),
        Proximal(pass: "x = prox(f, 1 / k, x)"),
        Proximal(pass: $"if k > 1 {{ {Step} }}"),
        Proximal(pass: $"if k < N {{ {Step} }}"),
        Proximal(before: "h = 2", pass: "h = h / 2; x = prox(f, h, x)"),
        Proximal(pass: $"{Step}; assume sqnorm(x - xs) <= 1; x = point()"),
        Proximal().Replace("<= 1", "<= 1.0001"),
        Proximal().Replace("maximize f(x)", "x = point()\nmaximize f(x)"),
    ];

    [Theory]
    [MemberData(nameof(Uncovered))]
    public void What_may_differ_in_a_far_pass_is_refused_by_line(string model, int line)
    {
        Assert.StartsWith(
            $"model:{line}:", Assert.ThrowsAny<InputException>(() => RateProver.Prove(PepModel.Parse(model))).Message);
        Assert.False(RateChecker.Verify(Prove(Proximal()).Certificate with { Model = model }).IsValid);
    }

    [Theory]
    [MemberData(nameof(Different))]
    public void A_proof_does_not_carry_over_to_a_different_model(string model) =>
        Assert.False(RateChecker.Verify(Prove(Proximal()).Certificate with { Model = model }).IsValid);

    [Theory]
    [InlineData("1 / (4 * N) + (10000 - N) / N^3")]
    [InlineData("(10000 + N) / (8 * N^2)")]
    [InlineData("min(1 / (4 * N), 2500 / N^2)")]
    [InlineData("1 / (4 * N) + 1 / (N - 10000)^2 - 1 / N^2")]
    [InlineData("(99999/100000)^N")]
    public void A_claim_that_fails_only_far_out_is_not_proved(string claim)
    {
        RateVerification verdict =
            RateChecker.Verify(Prove(Proximal()).Certificate with { Model = Proximal(after: $"claim {claim}") });
        Assert.Equal((true, false), (verdict.IsValid, verdict.ProvesClaim));
    }

    [Fact]
    public void Such_a_claim_stays_undecided_and_the_best_bound_is_given()
    {
        RateResult result = Prove(Proximal(after: "claim (10000 + N) / (8 * N^2)"));
        Assert.Equal((ClaimVerdict.Undecided, "1/(4*N)"), (result.Claim, result.Bound));
    }

    [Fact]
    public void A_claim_that_fails_early_is_refuted_there()
    {
        RateResult result = Prove(Proximal(after: "claim 1 / (N + 1)^2 + 1 / (100 * N)"));
        Assert.Equal((ClaimVerdict.Refuted, 2, "1/(4*N)"), (result.Claim, result.Counterexample["N"], result.Bound));
    }

    [Fact]
    public void An_assumption_in_the_loop_holds_only_for_its_own_pass()
    {
        // The last point is free, though every point before it is assumed to be a minimizer.
        RateResult result = Prove(Proximal(pass: "assume f(x) <= f(xs); x = point()", after: ""));
        Assert.Equal(RateStatus.None, result.Status);
    }

    [Fact]
    public void A_branch_for_the_first_pass_moves_the_start()
    {
        RateResult result = Prove(Proximal(pass: $"if k <= 2 {{ x = prox(f, 2, x) }} else {{ {Step} }}"));
        Assert.Equal(ClaimVerdict.Proved, result.Claim);
        AssertUnrolls(result, 1, 2, 3, 6);
    }

    [Theory]
    [InlineData("w[run] = prox(f, 1, w[1])")]
    [InlineData("w[run] = prox(f, 1, carried); carried = w[run]")]
    public void Runs_that_see_each_other_are_refused(string pass) =>
        Assert.Contains("one run may see", Assert.ThrowsAny<InputException>(() => Prove($$"""
            param N = 3
            function f : convex()
            w = [point(), point()]
            carried = w[1]
            for run in 1..2 { for k in 1..N { {{pass}} } }
            maximize sqnorm(w[1] - w[2])
            """)).Message);

    [Fact]
    public void A_counter_that_the_runs_leave_behind_is_not_known()
    {
        // The second run sets j last, to 100, though its first pass comes before the first run's last when taken in turn.
        const string Model = """
            param N = 3
            require N >= 2
            function f : convex()
            xs = minimizer(f)
            w[1] = point()
            assume sqnorm(w[1] - xs) <= 1
            for run in 1..2 { for k in 1..N {
              if run == 1 { for j in 1..1 { w[run] = prox(f, 1, w[run]) } }
              if run == 2 and k == 1 { for j in 100..100 { w[run] = xs } }
            } }
            maximize j * (f(w[1]) - f(xs))
            """;
        Assert.StartsWith("model:11:", Assert.ThrowsAny<InputException>(() => Prove(Model)).Message);
    }

    [Theory]
    [InlineData("a = sqnorm(sum(point() for i in 1..2000))")]
    [InlineData("a = 3^60000 / 7^30000; for i in 1..500000 { b = a + a }")]
    public void A_short_model_that_takes_long_meets_a_stated_limit(string before)
    {
        RateCertificate proof = Prove(Proximal()).Certificate with { Model = Proximal(before) };
        InputException error = Assert.ThrowsAny<InputException>(() => RateChecker.Verify(proof));
        Assert.Contains("symbolic work is over the limit", error.Message);
    }

    [Theory]
    [InlineData("y = point(); assume sqnorm(start - y) <= 1", "g = grad(f, y)", true)]
    [InlineData("y = point(); assume sqnorm(x - y) <= 1", "g = grad(f, y)", false)]
    [InlineData("y = point(); assume sqnorm(start - y) <= 1", "g = grad(f, y) + 0 * x", false)]
    [InlineData("y = point(); assume sqnorm(start - y) <= 1", "g = grad(f, y) + 0 * g", false)]
    public void Two_loops_are_taken_in_turn_only_if_they_share_nothing(string between, string pass, bool isCovered)
    {
        string model = $$"""
            param N = 3
            function f : smooth_strongly_convex(1/4, 1)
            start = point()
            x = start
            for k in 1..N { g = grad(f, x); x = x - g }
            {{between}}
            for k in 1..N { {{pass}}; y = y - g }
            maximize sqnorm(x - y)
            """;
        if (isCovered)
        {
            Assert.Equal(new Rational(9, 16), Prove(model).Factor);
            AssertUnrolls(Prove(model), 1, 4);
        }
        else
        {
            Assert.StartsWith("model:7:", Assert.ThrowsAny<InputException>(() => Prove(model)).Message);
        }
    }

    [Theory]
    [InlineData("x[k] = prox(f, 1, x[k-1]); x[k-1] = x[0]", "")]
    [InlineData("x[k] = prox(f, 1, x[k-1])", "x[1] = point()")]
    public void Iterates_that_are_overwritten_are_not_summed_early(string pass, string after) =>
        Assert.Contains("may change", Assert.ThrowsAny<InputException>(() => Prove($$"""
            param N = 3
            function f : convex()
            xs = minimizer(f)
            x[0] = point()
            assume sqnorm(x[0] - xs) <= 1
            for k in 1..N { {{pass}} }
            {{after}}
            maximize mean(f(x[k]) for k in 1..N) - f(xs)
            """)).Message);

    [Theory]
    [InlineData("function f", "theta[10000] = 1\nfunction f")]
    [InlineData("theta[N] = (1", "theta[N-1] = (1")]
    [InlineData("1..N-1 { theta", "1..N-2 { theta")]
    [InlineData("8 * theta[N-1]^2", "9 * theta[N-1]^2")]
    [InlineData("theta[0] = 1", "theta[0] = 2")]
    [InlineData("  before = y", "  before = y; theta[k+1] = 1")]
    public void A_table_of_coefficients_means_what_the_model_computes(string original, string changed)
    {
        RateCertificate proof = Prove("ogm").Certificate;
        Assert.Contains(original, proof.Model);
        Assert.False(RateChecker.Verify(proof with { Model = proof.Model.Replace(original, changed) }).IsValid);
    }

    [Fact]
    public void A_proof_may_not_call_an_indicator_where_the_model_does_not()
    {
        RateCertificate proof = Prove("nolips-value").Certificate;
        Witnesses start =
            proof.Proof.AtStart with { Probes = [new("C", false, 2 * Form.Of("xs")), .. proof.Proof.AtStart.Probes] };
        Assert.Contains(
            "may have no answer", RateChecker.Verify(proof with { Proof = proof.Proof with { AtStart = start } }).Reason);
    }
}
