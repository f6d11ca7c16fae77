using PepLab.Analysis.Writing;
using PepLab.Modeling;
using PepLab.Proofs;

namespace PepLab.Analysis.Tests;

/// <summary>Evidence that holds only because irrational numbers are rounded gives no verdict.</summary>
public class TrueNumberTests
{
    /// <summary>A rotation by 2π/5 is an instance, on which the measure is 2 − 2cos(2π/5) = 1.38.</summary>
    private const string Rotation = """
        param K = 5
        param N = 7
        operator T : lipschitz(L = 11/10)
        u = point(); v = point()
        assume sqnorm(u) == 1; assume sqnorm(v) == 1; assume dot(u, v) == 0
        for k in 0..N { x[k] = cos(2 * pi * k / K) * u + sin(2 * pi * k / K) * v }
        for k in 1..N { assume x[k] in T(x[k-1]) }
        maximize sqnorm(x[N] - x[N-1])
        claim 1/10
        """;

    /// <summary>Both calls are at one point, so u = d and v = −d give 2.</summary>
    private const string SpeltTwice = """
        operator M : monotone()
        x = point(); d = point()
        u = M(x - d / sqrt(2))
        v = M(x - sqrt(2) / 2 * d)
        assume sqnorm(d) <= 1
        assume sqnorm(u) <= 1
        assume sqnorm(v) <= 1
        maximize dot(u - v, d)
        claim 1
        """;

    private const string ZeroDifference = """
        function f : convex()
        x = point(); d = point()
        assume sqnorm(d) <= 1
        maximize f(x - d / sqrt(2)) - f(x - sqrt(2) / 2 * d)
        claim 1
        """;

    /// <summary>A = √2·I and a unit vector give 1.</summary>
    private const string Eigenvector = """
        operator A : symmetric_linear(mu = 0, L = sqrt(2))
        x = point()
        assume 2 / sqrt(2) * x in A(x)
        assume sqnorm(x) <= 1
        maximize sqnorm(x)
        claim 1/2
        """;

    /// <summary>
    /// Models in two numbers a and b, with a claim, and whether it is true when a = b &gt; 1. Each has a bound and an
    /// instance then.
    /// </summary>
    private static readonly (string Text, bool Holds)[] Templates =
    [
        ("operator M : monotone(); u = M(a * x); v = M(b * x); assume sqnorm(u) <= 1; assume sqnorm(v) <= 1; maximize dot(u - v, x); claim 1", false),
        ("function f : convex(); maximize f(a * x) - f(b * x); claim 1", true),
        ("function f : convex(); assume f(a * x) - f(b * x) <= 2; maximize f(a * x) - f(b * x); claim 1", true),
        ("operator A : symmetric_linear(0, a); assume b * x in A(x); maximize sqnorm(x); claim 1/2", false),
        ("operator T : lipschitz(1); maximize 10^50 * sqnorm(T(a * x) - T(b * x)); claim 1/1000", true),
        ("function f : smooth_convex(1); assume sqnorm(grad(f, a * x)) <= 1; maximize 10^26 * (f(a * x) - f(b * x)); claim 1/1000", true),
        ("operator T : lipschitz(a); assume 0 in T(0); assume b * x in T(x); assume sqnorm(x) >= 1; maximize sqnorm(x); claim 1/2", false),
        ("P = partition(2); assume sqnorm(block(P, 1, a * x) - block(P, 1, b * x)) <= 0; maximize sqnorm(block(P, 1, x)); claim 1/2", false),
        ("operator M : monotone(); y = resolvent(a * M, 1, x); z = resolvent(M, b, x); assume sqnorm(y - z) <= 0; assume sqnorm(y) <= 1; maximize sqnorm(x - y); claim 1", false),
        ("class operator own(c) { for (p, g) { assume sqnorm(g - c * p) <= 0 } }; operator M : own(a); assume b * x in M(x); maximize sqnorm(x); claim 1/2", false),
        ("assume psd([[sqnorm(a * x) - sqnorm(b * x)], [0, sqnorm(b * x) - sqnorm(a * x)]]); maximize sqnorm(x); claim 1/2", false),
        ("function f : smooth_convex(a); s = minimizer(f); maximize f(s + x - grad(f, s + x) / b) - f(s); claim a / 5", true),
        ("function f : smooth_convex(a); s = minimizer(f); maximize f(s + x - grad(f, s + x) / b) - f(s); claim a / 7", false),
    ];

    [Theory]
    [InlineData(Rotation)]
    [InlineData(SpeltTwice)]
    [InlineData(ZeroDifference)]
    [InlineData(Eigenvector)]
    public void Evidence_that_rests_on_the_rounding_gives_no_verdict(string text)
    {
        CertifyResult result = Certify(text);
        Assert.Equal((CertifyStatus.Failed, ClaimVerdict.Undecided), (result.Status, result.Claim));
        Assert.Null(result.CertifiedBound);
        Assert.False(result.IsTight);
        Assert.Contains("rounding", result.Reason);
        Assert.True((bool)ResultFields.Json(result)["rounded"]);
    }

    [Theory]
    [InlineData(Rotation)]
    [InlineData(SpeltTwice)]
    [InlineData(ZeroDifference)]
    [InlineData(Eigenvector)]
    public void Verify_gives_no_verdict_on_such_evidence_either(string text)
    {
        PepProblem problem = PepModel.Parse(text).Build();
        // With its error hidden, the problem of the stand-ins gives the evidence that holds for them.
        problem.RoundingError = 0;
        problem.NeedsFormat2 = true;
        CertifyResult misled = Certifier.Certify(problem);
        Assert.NotEqual(CertifyStatus.Failed, misled.Status);

        Verification verdict = CertificateChecker.Verify(Evidence.FromJson(misled.Evidence.ToJson()));
        Assert.True(verdict.IsValid && verdict.IsRounded);
        Assert.Equal((null, false, false), (verdict.Bound, verdict.IsInfeasible, verdict.IsUnbounded));
        Assert.Contains("gives no verdict", verdict.Statement);
    }

    [Theory]
    [InlineData(SpeltTwice)]
    [InlineData(ZeroDifference)]
    public void A_text_that_only_declares_its_rounding_is_not_taken_for_exact(string text)
    {
        CertifyResult result = Certifier.Certify(PepModel.From(PepModel.Parse(text).Build()).Build());
        Assert.Equal((CertifyStatus.Failed, ClaimVerdict.Undecided), (result.Status, result.Claim));
    }

    /// <summary>With √2 = 2/√2, each measure is 0 on every instance.</summary>
    [Theory]
    [InlineData("two-equalities.pep")]
    [InlineData("two-equalities-scaled.pep")]
    [InlineData("two-equalities-in-values.pep")]
    public void A_rounding_error_beside_large_terms_is_no_growth(string file)
    {
        CertifyResult result = Certify(Case(file));
        Assert.NotEqual(CertifyStatus.Unbounded, result.Status);
        Assert.NotEqual(ClaimVerdict.Refuted, result.Claim);
    }

    /// <summary>Each part holds for the stand-ins, and is far from true for the true numbers.</summary>
    [Theory]
    [InlineData("growth.json", "growth", "arbitrarily large")]
    [InlineData("large-instance.json", "instance", "On one such instance")]
    [InlineData("large-instance-with-bound.json", "instance", "On one such instance")]
    [InlineData("contradiction-far-out.json", "contradiction", "no such instance")]
    [InlineData("contradiction-in-values.json", "contradiction", "no such instance")]
    [InlineData("contradiction-in-chained-values.json", "contradiction", "no such instance")]
    [InlineData("eigenvector.json", "contradiction", "no such instance")]
    [InlineData("bound-in-values.json", "bound", "  then ")]
    [InlineData("lemma.json", "bound", "  then ")]
    [InlineData("zero-bound.json", "bound", "  then ")]
    public void A_part_that_rests_on_the_rounding_is_not_asserted(string file, string part, string assertion)
    {
        Verification verdict = CertificateChecker.Verify(Evidence.FromJson(Case(file)));
        Assert.True(verdict.IsValid, verdict.Reason);
        Assert.Contains($"The {part} gives no verdict", verdict.Statement);
        Assert.DoesNotContain(assertion, verdict.Statement);
    }

    /// <summary>The bound is the stand-in of √2, and the true worst case √2 lies above it.</summary>
    [Fact]
    public void Multipliers_that_cancel_do_not_make_a_bound_true()
    {
        Verification verdict = CertificateChecker.Verify(Evidence.FromJson(Case("cancelling-multipliers.json")));
        Assert.True(verdict.Bound * verdict.Bound < 2);
        Assert.Contains("The bound is shown only for the rounded numbers.", verdict.Statement);
    }

    /// <summary>The true model is unbounded, by a difference of 10⁻²⁷.</summary>
    [Fact]
    public void The_JSON_names_a_bound_that_is_only_about_the_rounded_model()
    {
        CertifyResult result = Certify(Case("difference-below-the-rounding.pep"));
        Assert.Contains("bound", ResultFields.Json(result)["rounded_only"].AsArray().GetValues<string>());
    }

    /// <summary>The true model is unbounded, by a difference of 10⁻⁶⁰ that no ball shows.</summary>
    [Fact]
    public void A_verdict_on_the_true_numbers_states_what_it_assumes()
    {
        CertifyResult result = Certify(Case("difference-below-the-radius.pep"));
        Assert.Contains(
            "The bound also holds for the true numbers, if what cancels to 36 digits cancels exactly.",
            result.TrueNumberNotes);
    }

    [Fact]
    public void One_point_that_is_spelt_alike_refutes_the_claim() =>
        Assert.Equal(ClaimVerdict.Refuted, Certify(SpeltTwice.Replace("sqrt(2) / 2 * d", "d / sqrt(2)")).Claim);

    [Fact]
    public void A_bound_with_slack_holds_for_the_true_numbers()
    {
        CertifyResult result = Certifier.Certify(Models.Shipped("ogm", 4));
        Assert.True(result.IsTight);
        Assert.Contains("The bound also holds for the true numbers, if", CertificateChecker.Verify(result.Evidence).Statement);
        Assert.DoesNotContain("bound", result.RoundedOnly);
    }

    [Theory]
    [InlineData("assume sqnorm(sqrt(2) * x) <= 1; assume sqnorm(x) >= 1; maximize sqnorm(x)", CertifyStatus.Infeasible)]
    [InlineData("function f : smooth_convex(sqrt(2)); maximize f(x - grad(f, x) / sqrt(3)) - f(minimizer(f))", CertifyStatus.Unbounded)]
    public void A_real_contradiction_or_growth_is_still_shown(string text, CertifyStatus status) =>
        Assert.Equal(status, Certify($"x = point(); {text}").Status);

    /// <summary>ITEM's claim, which is 8e-37 here, is its worst case.</summary>
    [Fact]
    public void A_bound_far_below_the_rounding_error_stands()
    {
        PepModel model = PepModel.Parse(Models.Shipped("item", 2).Origin.Text);
        PepProblem problem = model.Build(new Dictionary<string, Rational> { ["N"] = 14, ["mu"] = new(9, 10) });
        Assert.Equal(ClaimVerdict.WithinTolerance, Certifier.Certify(problem).Claim);
    }

    [Fact]
    public void An_exact_model_is_not_rounded() => Assert.False(Certifier.Certify(Models.Shipped("appm", 2)).IsRounded);

    [Fact]
    public void Another_spelling_of_a_number_never_turns_a_verdict_into_its_opposite()
    {
        var random = new Random(24);
        int decided = 0;
        foreach ((string template, bool holds) in Templates.Concat(Templates))
        {
            int n = new[] { 2, 3, 5, 7 }[random.Next(4)];
            string[] spellings =
            [
                $"sqrt({n})", $"{n} / sqrt({n})", $"sqrt({11 * n}) / sqrt(11)", $"exp(log({n}) / 2)",
                $"({n}^(1/4))^2", $"{n - 1} / (sqrt({n}) - 1) - 1",
            ];
            random.Shuffle(spellings);
            string text = $"a = {spellings[0]}; b = {spellings[1]}; x = point(); assume sqnorm(x) <= 1; {template}";
            CertifyResult result = Certify(text);
            bool isOpposite = holds
                ? result.Claim == ClaimVerdict.Refuted || result.Status == CertifyStatus.Unbounded
                : result.Claim is ClaimVerdict.Proved or ClaimVerdict.WithinTolerance;
            Assert.False(isOpposite || result.Status == CertifyStatus.Infeasible, $"{result.Status}, {result.Claim}: {text}");
            decided += result.Claim == ClaimVerdict.Undecided ? 0 : 1;
        }
        // The two templates of a gradient step do not depend on a = b, so each of their runs has a verdict.
        Assert.True(decided >= 4);
    }

    private static string Case(string file) =>
        File.ReadAllText(Path.Combine(TestPaths.Repository, "tests", "cases", "rounded", file));

    private static CertifyResult Certify(string text) => Certifier.Certify(PepModel.Parse(text).Build());
}
