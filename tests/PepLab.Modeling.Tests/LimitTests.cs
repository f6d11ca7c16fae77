using PepLab.Modeling.Language;

namespace PepLab.Modeling.Tests;

public class LimitTests
{
    private const string LongList = "s = sum(point() for i in 1..1000)\na = [s for i in 1..20000]\n";

    [Theory]
    [InlineData("a = 2^2^2^2^2^2", "bits")]
    [InlineData("a = 1e100001", "digits")]
    [InlineData("a[2^70] = 1", "2^59")]
    [InlineData("for i in 1..1000000000 { }", "loop passes")]
    [InlineData("a = sum(i for i in 1..1000000000)", "loop passes")]
    [InlineData("a = [1 for i in 1..600000 if 0]\nfor i in [1] { for j in 1..600000 { } }", "loop passes")]
    [InlineData("a = [1]\nfor i in 1..100 { a = concat(a, a, a, a, a, a, a, a, a, a, a) }", "entries in a list")]
    [InlineData("r = [1 for i in 1..2000]\nassume psd([r for i in 1..2000])", "entries in a list")]
    [InlineData("y = point()\nw = y + point()\nk = 3^100000\nfor i in 1..9 { w = k * w - (k - 1) * y }", "bits")]
    [InlineData("a = 3^140000\nfor i in 1..999999 { if a < a { } }", "word products")]
    [InlineData("x = sum(point() for i in 1..2000)\na = [x for i in 1..900000]", "held in lists")]
    [InlineData("x = sum(point() for i in 1..2000)\nfor i in 1..200000 { a[i] = i * x }", "held in variables")]
    [InlineData(LongList + "assume psd([[s], concat(a, a)])", "operations")]
    [InlineData(LongList + "function f : convex()\ny = line_search(f, 0, a, a)", "operations")]
    [InlineData("P = partition(1e30)", "blocks")]
    [InlineData("y = block(partition(4000), 1, point())", "conditions")]
    [InlineData("operator F : lipschitz_strongly_monotone(0, 1, [1/2])\nfor i in 1..4000 { y = F(point()) }", "conditions")]
    [InlineData("function f : smooth(1)\nfor i in 1..4000 { y = minimizer(f) }", "conditions")]
    [InlineData("operator B : linear(1)\ny = point()\nfor i in 1..999999 { assume y in adjoint(B, i * y) }", "conditions")]
    [InlineData("function f : convex()\ny = point()\nfor i in 1..999999 { assume i * y in grad(f, y) }", "calls")]
    public void Too_much_work_is_refused_by_name(string text, string limit) => AssertRefused(text, limit);

    [Theory]
    [InlineData("a = ", "(", "nesting")]
    [InlineData("a = ", "[", "nesting")]
    [InlineData("a = ", "sum(", "nesting")]
    [InlineData("a = [1 ", "for i in 1..1 ", "nesting")]
    [InlineData("", "if 1 { ", "nesting")]
    [InlineData("", "if 0 { } else ", "nesting")]
    [InlineData("a = ", "b", "letters")]
    public void Endless_text_is_refused_by_name(string start, string repeated, string limit) =>
        AssertRefused(start + string.Concat(Enumerable.Repeat(repeated, 20_000)), limit);

    [Fact]
    public void A_value_that_is_shared_or_replaced_is_held_once()
    {
        var problem = new PepProblem();
        Point x = Enumerable.Range(0, 100).Select(_ => problem.NewPoint()).Aggregate((sum, point) => sum + point);
        // Each multiple of x takes 200 words.
        var holdings = new Holdings(maxWords: 500);
        for (int i = 1; i <= 10; i++)
        {
            holdings.Store(new("shared", [i]), x);
            holdings.Store(new("shared", [i]), x);
            holdings.Store(new("replaced", []), (i + 1) * x);
        }
        Assert.Throws<LimitException>(() => holdings.Store(new("third", []), -x));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Cancelling_ends_a_run(bool isFormat1) =>
        Assert.ThrowsAny<OperationCanceledException>(() => PepModel.Parse("for i in 1..999999 { a = i }").Build(
            new Dictionary<string, Rational>(), isFormat1 ? Semantics.Format1 : Semantics.Format2, new(canceled: true)));

    [Fact]
    public void Statements_without_arithmetic_are_counted()
    {
        var problem = new PepProblem();
        var evaluator = new Evaluator(new("a", "model"), new RationalArithmetic(problem), problem.Recorder, new()) { RunFunction = null };
        evaluator.Budget.Spend(30_000_000);
        Assert.True(LimitException.IsCauseOf(Record.Exception(() => evaluator.Evaluate(new Literal(new(0, 1), 1)))));
    }

    [Fact]
    public void A_list_that_is_used_up_is_not_held() =>
        Assert.Equal(20_000, PepModel.Parse(LongList + "maximize 0; n = len(s for i in 1..4000) + len(s for i in 1..4000); claim 5 * n / 2")
            .Build().ClaimedBound);

    [Fact]
    public void A_mistake_is_not_a_limit() => Assert.False(LimitException.IsCauseOf(Record.Exception(() => PepModel.Parse("a[1/2] = 1").Build())));

    [Theory]
    [InlineData("ppm", 1000)]
    [InlineData("ogm", 150)]
    [InlineData("conjugate-gradient", 200)]
    public void Large_real_models_are_within_the_limits(string name, int steps) =>
        Assert.True(BuiltInModels.Find(name).Build(new Dictionary<string, Rational> { ["N"] = steps }).BasisNames.Count > steps);

    private static void AssertRefused(string text, string limit)
    {
        InputException error = Assert.ThrowsAny<InputException>(() => PepModel.Parse(text).Build());
        Assert.True(LimitException.IsCauseOf(error), error.Message);
        Assert.Matches(@"^model:\d+:\d+: .*limit", error.Message);
        Assert.Contains(limit, error.Message);
    }
}
