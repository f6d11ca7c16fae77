using System.Text.RegularExpressions;
using PepLab.Modeling;

namespace PepLab.Analysis.Tests;

/// <summary>Every step and remedy of certify has an input that reaches it, and that ends with a checked verdict.</summary>
public class StepTests
{
    private const string Descent = "function f : smooth_convex(1); xs = minimizer(f); x = point(); ";

    private static readonly CertifyOptions Admm = new() { Solver = SolverChoice.Admm, Tolerance = 1e-4, UseHints = false };

    /// <summary>By the steps that each is there for, in their order. The presolves are in <see cref="PresolveTests"/>.</summary>
    private static readonly Dictionary<string, Case> Cases = new()
    {
        ["formulate simple-members scale hints solve round"] = new(() => Models.Shipped("appm", 4)),
        ["constraint-generation"] = new(() => Models.Shipped("fista", 4)),
        ["pair-pool instance"] = new(() => Models.Shipped("fista", 18)),
        ["zero-multipliers"] = new(() => BuiltInModels.Find("gradient-potential").Build()),
        ["mix-basis"] = new(() => BuiltInModels.Find("spapc-contraction").Build()),
        ["pair-pool without-pool"] = new(() => Models.Shipped("gradient-descent-lojasiewicz", 30)),
        ["row-pool"] = new(() => Models.Shipped("cyclic-coordinate-descent", 20)),
        ["facial-reduction margin sharpen mix-basis double-double"] =
            new(() => Models.Shipped("item", 5, ("mu", Rational.Parse("1e-8")))),
        ["rescale"] = new(() => Models.Shipped("ladmm", 8)),
        ["margin"] = new(() => Models.Shipped("appm", 4), Admm),
        ["sparse-margin"] = new(() => Models.Shipped("ppm", 20), Admm with { Constraints = ConstraintChoice.All }),
        ["facial-reduction instance sharpen-instance low-rank short-points"] =
            new(() => Models.Shipped("gradient-descent-linear-map", 1), new() { FindWorstCase = true }),
        ["exact-proof newton-refinement"] = new(() => Models.Shipped("ppm", 12), new() { Exact = true, UseHints = false }),
        ["double-double hidden-equalities"] = new(() => Parse(
            "x = point(); y = point(); z = point(); assume sqnorm(x) <= 1; assume sqnorm(y) <= 1; assume dot(x, y) >= 1; "
            + "assume sqnorm(z) <= 3; maximize dot(x + y, z) - sqnorm(z) / 2")),
        ["stretch"] = new(() => Parse(
            "x = point(); y = point(); assume sqnorm(x - y) + sqnorm(x + y) / 1e40 <= 1; maximize sqnorm(x + y)")),
        ["simple-ray"] = new(() => Parse(Descent + "maximize f(x) - f(xs)"), Status: CertifyStatus.Unbounded),
        ["curve"] = new(
            () => Parse("x = point(); g = point(); assume sqnorm(g) <= 1; maximize dot(g, x)"), Status: CertifyStatus.Unbounded),
        ["contradiction"] = new(
            () => Parse(Descent + "assume sqnorm(x - xs) <= 1; assume f(x) - f(xs) >= 1; maximize f(x) - f(xs)"),
            Status: CertifyStatus.Infeasible),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    private static IEnumerable<string> AllSteps => Enum.GetValues<StepName>().Select(name => new StepRecord(name, 0).Label);

    [Theory]
    [MemberData(nameof(Names))]
    public void The_steps_run_in_this_order(string steps)
    {
        (Func<PepProblem> build, CertifyOptions? options, CertifyStatus status) = Cases[steps];
        CertifyResult result = Certifier.Certify(build(), options);
        Assert.Matches($" {steps.Replace(" ", " (.* )?")} ", $" {string.Join(' ', result.Steps)} ");
        Assert.Equal(status, result.Status);
    }

    [Fact]
    public void The_usual_path_has_no_remedy() => Assert.Equal(
        ["formulate", "simple-members", "scale", "solve", "round"],
        Certifier.Certify(Models.Shipped("gradient-descent", 30), new() { UseHints = false }).Steps);

    [Fact]
    public void Every_step_has_a_case() =>
        Assert.Empty(AllSteps.Except(Cases.Keys.SelectMany(steps => steps.Split(' '))).Except(PresolveTests.Steps));

    [Fact]
    public void The_manual_lists_exactly_these_steps()
    {
        IEnumerable<string> table = File.ReadLines(Path.Combine(TestPaths.Repository, "docs", "method.md"))
            .SkipWhile(line => !line.StartsWith("| Step |", StringComparison.Ordinal)).TakeWhile(line => line.StartsWith('|'));
        IEnumerable<string> listed = table.SelectMany(row => Regex.Matches(row.Split('|')[1], "`(.*?)`")).Select(name => name.Groups[1].Value);
        Assert.Equal(AllSteps.Order(), listed.Order());
    }

    [Fact]
    public void A_step_counts_the_solves_of_those_inside_it()
    {
        IReadOnlyList<StepRecord> steps = Certifier.Certify(Models.Shipped("fista", 4)).StepRecords;
        StepRecord solve = steps.Single(step => step.Name == StepName.Solve);
        StepRecord round = steps.First(step => step.Name == StepName.ConstraintGeneration);
        Assert.Equal((0, 1), (solve.Depth, round.Depth));
        Assert.InRange(round.Solves, 1, solve.Solves - 1);
        Assert.InRange(round.Constraints, 1, solve.Constraints);
    }

    private static PepProblem Parse(string model) => PepModel.Parse(model).Build();

    private sealed record Case(Func<PepProblem> Build, CertifyOptions? Options = null, CertifyStatus Status = CertifyStatus.Certified);
}
