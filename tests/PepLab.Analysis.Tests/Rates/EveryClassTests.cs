using PepLab.Analysis.Rates;
using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;
using static PepLab.Analysis.Tests.Rates.RateModels;

namespace PepLab.Analysis.Tests.Rates;

/// <summary>A run for all N takes a class's conditions from the class, so it has those of a run for one N.</summary>
public class EveryClassTests
{
    private static readonly Dictionary<string, string> Arguments = new()
    {
        ["mu"] = "1/4",
        ["L"] = "1",
        ["M"] = "2",
        ["beta"] = "1/2",
        ["rho"] = "1/8",
        ["alpha"] = "1/5",
        ["kappa"] = "1/3",
        ["D"] = "3",
        ["R"] = "2",
        ["P"] = "P",
        ["refined"] = "1",
        ["mixes"] = "[1/2]",
    };

    public static TheoryData<string> Declarations =>
    [
        .. ClassCatalog.All.Select(Declaration),
        "function f : indicator(R = 1, center = 2 * c)", "function f : strongly_convex(-1/2)",
        "function f : smooth_convex(1) and quadratic_growth(2)", "operator f : monotone() and lipschitz(1)",
        "class function own(z) { for (x, g, v), (y, u, w) { assume v >= w + dot(u, x - y) }\n"
            + "for (x, g, v) { assume sqnorm(x - z) <= v + 1 } }\nfunction f : own(c)",
    ];

    [Theory]
    [MemberData(nameof(Declarations))]
    public void The_conditions_have_the_names_that_they_have_for_one_N(string declaration)
    {
        string answer = declaration.StartsWith("operator", StringComparison.Ordinal) ? "f(x)" : "grad(f, x)";
        var model = PepModel.Parse($$"""
            param N = 3
            P = partition(2)
            c = point()
            {{declaration}}
            x = point()
            for k in 1..N { x = x - {{answer}} }
            maximize sqnorm(x)
            """);
        var symbolic = new SymbolicModel(model.Source, new Dictionary<string, Rational>(), null, new([]), default);
        SymbolicRun run = SymbolicRun.Whole(SymbolicRun.Begin(symbolic, 3), symbolic, 3);
        ConditionSet conditions = model.Build().BuildConditions();

        IEnumerable<string> expected = conditions.Families
            .SelectMany(family => family.Pairs().Select(pair => family.At(pair.First, pair.Second)))
            .Concat(conditions.Singles).Select(condition => condition.Name)
            .Concat(conditions.Matrices.Select(matrix => matrix.Name)).Concat(["maximize(1)", "one"]);
        Assert.Equal(expected.Order(), run.Ledger.Conditions().Select(condition => condition.Name).Order());
    }

    /// <summary>A step on one block gains at least ‖g‖²/(2L), for that block of the gradient where it ends.</summary>
    [Fact]
    public void Steps_on_blocks_get_a_rate()
    {
        RateResult result = Prove("""
            param N = 3
            P = partition(2)
            function f : block_smooth_convex(P, [1, 1])
            xs = minimizer(f)
            x = point()
            assume f(x) - f(xs) <= 1
            for k in 1..N {
              x = x - block(P, 1, grad(f, x))
              maximize sqnorm(block(P, 1, grad(f, x)))
            }
            claim 2 / N
            """);
        Assert.Equal(ClaimVerdict.Proved, result.Claim);
    }

    /// <summary>The class is convex() written out, so the worst case is that of the proximal point method.</summary>
    [Theory]
    [InlineData("class function own() { for (x, g, v), (y, u, w) { assume v >= w + dot(u, x - y) } }\nfunction f : own()")]
    [InlineData("function f : convex() and strongly_convex(0)")]
    public void A_class_of_the_models_own_and_joined_classes_get_the_theorem(string declaration)
    {
        RateResult result = Prove(Proximal().Replace("function f : convex()", declaration));
        Assert.Equal((ClaimVerdict.Proved, "1/(4*N)"), (result.Claim, result.Bound));
        AssertUnrolls(result, 1, 4);
    }

    private static string Declaration(ClassEntry entry)
    {
        IEnumerable<string> given = Arguments.Where(argument => entry.Signature.Position(argument.Key) >= 0).Select(argument =>
            $"{argument.Key} = {(entry.Name == "block_smooth_convex" && argument.Key == "L" ? "[1, 2]" : argument.Value)}");
        return $"{entry.Keyword} f : {entry.Name}({string.Join(", ", given)})";
    }
}
