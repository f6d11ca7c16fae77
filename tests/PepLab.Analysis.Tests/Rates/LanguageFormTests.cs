using PepLab.Analysis.Rates;
using PepLab.Modeling;
using PepLab.Proofs.Induction;
using static PepLab.Analysis.Tests.Rates.RateModels;

namespace PepLab.Analysis.Tests.Rates;

/// <summary>The forms that a plain recurrence does not need are run as they are meant, or refused.</summary>
public class LanguageFormTests
{
    [Theory]
    [InlineData("for i in 1..3 by 2 { x = x }")]
    [InlineData("a = sum(i for i in 1..3 by 2)")]
    [InlineData("assume norm(x - xs) <= 1")]
    [InlineData("g = conjugate(f)")]
    [InlineData("a = exp(1)")]
    [InlineData("function g : strongly_convex(-1/2)")]
    [InlineData("operator M : weak_minty(1)")]
    [InlineData("operator M : monotone() and lipschitz(1)")]
    public void A_line_that_the_method_does_not_use_leaves_its_proof_valid(string line) =>
        Assert.True(RateChecker.Verify(Prove(Proximal()).Certificate with { Model = Proximal(before: line) }).ProvesClaim);

    [Theory]
    [InlineData("class function convex() { for (x, g, v) { assume v >= 0 } }")]
    [InlineData("assume sqnorm(x) <= pi")]
    [InlineData("assume min(f(x), f(xs)) <= 0")]
    [InlineData("maximize -min(f(x), f(xs))")]
    [InlineData("maximize (2 - N) * min(f(x), f(xs))")]
    [InlineData("maximize min(f(x), 0) + min(f(xs), 0)")]
    public void What_is_not_covered_is_refused_by_line(string line)
    {
        string model = Proximal(before: line);
        Assert.StartsWith("model:6:", Assert.ThrowsAny<InputException>(() => Prove(model)).Message);
        Assert.False(RateChecker.Verify(Prove(Proximal()).Certificate with { Model = model }).IsValid);
    }

    /// <summary>In each, the real run differs from the proof's only at a far N, or in a part that moves.</summary>
    [Theory]
    [InlineData("def prox(f, h, x) { return x }", "x = prox(f, 1, x)")]
    [InlineData("def step(k) { if k == 90 { return x }; return prox(f, 1, x) }", "x = step(k)")]
    [InlineData("def stay(f, h, x) = x", "x = prox(f, 1, x); if k > 80 { prox = stay }")]
    [InlineData("w[90] = 1; def size(k) { w[k] = 9; return w[90] }", "x = prox(f, size(k), x)")]
    public void A_def_hides_nothing_from_the_checker(string before, string pass) =>
        Assert.False(RateChecker.Verify(Prove(Proximal()).Certificate with { Model = Proximal(before, pass: pass) }).IsValid);

    [Theory]
    [InlineData("def f2(z) = f(z) + c; c = 0; c = 1; maximize min(f2(x[k]) for k in 1..N) - f(xs)")]
    [InlineData("def dot(a, b) = 1; for k in 1..N { maximize f(x[k]) - f(xs) + dot(xs, 0) }")]
    public void An_item_that_is_taken_early_cannot_use_what_the_epilogue_defines(string end) =>
        Assert.StartsWith("model:7:", Assert.ThrowsAny<InputException>(() => Prove(WithHistory(end))).Message);

    [Fact]
    public void Print_does_nothing()
    {
        string model = Proximal(
            before: "print norm(x), 1 / 0", pass: "x = prox(f, 1, x); if k == 9 { print grad(f, 2 * x) }",
            after: "for k in 1..N { print k }; claim 1 / (4 * N)");
        Assert.True(RateChecker.Verify(Prove(Proximal()).Certificate with { Model = model }).ProvesClaim);
    }

    /// <summary>The values fall, so the least is the last, whose worst case is 1/(4N).</summary>
    [Theory]
    [InlineData("min(f(x[k]) - f(xs) for k in 1..N)", "1 / (4 * N)")]
    [InlineData("min(f(x[k]) for k in 1..N) - f(xs)", "1 / (4 * N)")]
    [InlineData("(min(f(x[j + 1]) for j in 0..N-1) - f(xs)) / 2", "1 / (8 * N)")]
    [InlineData("min(f(x[N]), f(x[N-1])) - f(xs)", "1 / (4 * N)")]
    public void A_minimum_of_measures_is_one_measure_for_each(string measure, string claim)
    {
        RateResult result = Prove(WithHistory($"maximize {measure}\nclaim {claim}"));
        Assert.Equal(ClaimVerdict.Proved, result.Claim);
        AssertUnrolls(result, 1, 2, 5);
    }

    [Theory]
    [InlineData("maximize f(xs) - min(f(x[k]) for k in 1..N)")]
    [InlineData("maximize min(f(x[k]) for k in 1..N) - f(x[k])")]
    [InlineData("x[1] = xs; maximize min(f(x[k]) for k in 1..N) - f(xs)")]
    [InlineData("maximize min(f(x[k]) for k in 1..N if k == 1) - f(xs)")]
    public void A_minimum_that_its_items_do_not_bound_is_refused(string end) =>
        Assert.StartsWith("model:7:", Assert.ThrowsAny<InputException>(() => Prove(WithHistory(end))).Message);

    /// <summary>An average of 1/2 is a resolvent, so the worst case is that of the proximal point method.</summary>
    [Fact]
    public void An_averaged_operator_is_covered()
    {
        RateResult result = Prove("""
            param N = 3
            operator T : averaged(1/2)
            xs = fixed_point(T)
            x = point()
            assume sqnorm(x - xs) <= 1
            for k in 1..N { before = x; x = T(x) }
            maximize sqnorm(x - before)
            claim (1 - 1/N)^(N-1) / N
            """);
        Assert.Equal(ClaimVerdict.Proved, result.Claim);
        AssertUnrolls(result, 1, 4);
    }

    private static string WithHistory(string end) => $$"""
        param N = 3
        function f : convex()
        xs = minimizer(f)
        x[0] = point()
        assume sqnorm(x[0] - xs) <= 1
        for k in 1..N { x[k] = prox(f, 1, x[k-1]) }
        {{end}}
        """;
}
