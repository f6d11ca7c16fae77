using PepLab.Analysis.Rates;
using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;
using static PepLab.Analysis.Tests.Rates.RateModels;

namespace PepLab.Analysis.Tests.Rates;

/// <summary>A theorem's words must mean what the checker has shown.</summary>
public class RateStatementTests
{
    [Theory]
    [InlineData("if N == 1 { claim 1/5 }", ClaimVerdict.Refuted)]
    [InlineData("if N == 1 { claim 1/4 }", ClaimVerdict.Proved)]
    public void A_claim_for_a_small_N_alone_gets_a_verdict(string claim, ClaimVerdict verdict)
    {
        RateResult result = Prove(Proximal(after: claim));
        Assert.Equal((verdict, "1/(4*N)"), (result.Claim, result.Bound));
    }

    [Fact]
    public void A_branch_that_is_never_taken_is_left_out()
    {
        string model = Proximal(before: "if 0 { assume sqnorm(x) <= 7 }", pass: "x = prox(f, 1, x); if 0 { maximize 9 }");
        RateCertificate proof = Prove(Proximal()).Certificate with { Model = model };
        var statement = new RateStatement(RateChecker.Verify(proof).Theorem);
        Assert.Equal("f(x) - f(xs)", statement.Measure);
        Assert.Equal(["  if sqnorm(x@line5 - xs) <= 1,"], statement.Theorem().Where(line => line.StartsWith("  if")));
    }

    [Theory]
    [InlineData("h[1]", true)]
    [InlineData("h[2]", true)]
    [InlineData("h[3]", false)]
    [InlineData("h[01]", false)]
    [InlineData("h[1] = 1, and more", false)]
    public void A_setting_that_the_model_would_not_read_is_refused(string name, bool isRead)
    {
        RateCertificate changed = Prove(Proximal()).Certificate with
        {
            Model = Proximal(before: "param h = [1]"),
            Parameters = new Dictionary<string, Rational> { [name] = 7 },
        };
        Assert.Equal(isRead, RateChecker.Verify(changed).IsValid);
    }

    [Theory]
    [InlineData("nesterov", "1/(2*t[N]^2)")]
    [InlineData("ogm", "1/(2*theta[N]^2)")]
    public void A_term_of_the_sequence_that_stays_in_its_entry_needs_no_mark(string model, string bound) =>
        Assert.Equal(bound, Prove(model).Bound);

    [Fact]
    public void A_term_of_the_sequence_cannot_pass_for_N()
    {
        RateCertificate proof = Prove("nesterov").Certificate;
        RateCertificate Naming(string name) => proof with
        {
            Model = $"{proof.Model}\n{name} = t[N]",
            Proof = proof.Proof with { Final = new(name, []) },
        };

        Assert.Equal("1/(2*last^2)", RateChecker.Verify(Naming("last")).Bound);
        Assert.Contains("other than N", RateChecker.Verify(Naming("N")).Reason);
    }

    [Fact]
    public void An_invariant_cannot_speak_of_an_entry_between_two_others()
    {
        RateCertificate proof = Prove(Proximal()).Certificate with
        {
            Model = Proximal(before: "for i in 0..N+1 { s[i] = 1 }"),
        };
        RateVerification Knowing(Formula index) => RateChecker.Verify(proof with
        {
            Proof = proof.Proof with
            {
                Invariant = proof.Proof.Invariant with
                {
                    Variables =
                        [.. proof.Proof.Invariant.Variables, new(new("s", [index]), ValueKind.Number, Form.Constant(1))],
                },
            },
        });

        Assert.True(Knowing(Formula.K).IsValid);
        Assert.Contains("whole number", Knowing(Formula.K / 2).Reason);
    }
}
