using PepLab.Analysis;

namespace PepLab.Testing.Tests;

public class TracingTests
{
    private static readonly PepProblem Descent = Model("gradient-descent", "N=4");

    private static Func<Instance, IReadOnlyDictionary<string, double[]>> Step(double h) =>
        Steps((i, x) => x.Plus(-h, i.Gradient("f", x)));

    [Theory]
    [InlineData(0.999)]
    [InlineData(0.5)]
    public void A_short_step_fails_with_the_bound_of_Drori_and_Teboulle_and_can_be_replayed(double h)
    {
        CrosscheckResult result = Crosscheck.Run(Descent, Step(h));
        Assert.False(result.SameAsModel);
        Assert.Equal(1 / (16 * h + 2), result.Row("traced worst case").Observed, 1e-6);
        Assert.Equal(
            1 / (16 * h + 2), Certifier.Certify(Model(result.TracedModel)).CertifiedBound.Value.ToDouble(), 1e-6);
        string message = Assert.Throws<CrosscheckException>(result.ThrowIfFailed).Message;
        Assert.Matches(
            @"observed 0\.\d+, above the certified bound 0\.055555555\d, on the instance '.*worst case' \(dimension",
            message);
        Assert.Contains(
            $"Call 2, grad of f, is the first that differs: in its argument, the weight of the answer of call 1 is {-h}",
            message);

        Assert.Equal(
            result.Observations.Max(row => row.Observed),
            Crosscheck.Replay(result.FailedInstance, Step(h)).Observations[0].Observed);
        Assert.False(Crosscheck.Replay(result.FailedInstance, Step(h)).Passed);
        Assert.True(Crosscheck.Replay(result.FailedInstance, Step(1)).Passed);
    }

    [Fact]
    public void A_better_method_is_not_the_models_and_passes() =>
        Assert.True(Crosscheck.Run(Descent, Step(1.2)) is { Passed: true, SameAsModel: false, FailedInstance: null });

    [Fact]
    public void A_wrong_step_shows_in_any_unit()
    {
        PepProblem steep = Model("gradient-descent", "N=2 L=1e8");
        Assert.True(Crosscheck.Run(steep, Step(1e-8)).SameAsModel);
        Assert.True(Crosscheck.Run(steep, Step(0.999e-8)) is { Passed: false, SameAsModel: false });
    }

    [Fact]
    public void Code_that_knows_where_the_solution_is_has_no_bound()
    {
        CrosscheckResult result =
            Crosscheck.Run(Descent, Steps((i, x) => x.Plus(-1, i.Gradient("f", x)).Times(1 - 1e-6)));
        Assert.True(result is { Passed: false, SameAsModel: false }, result.ToString());
        Assert.Contains("No bound was proved for what it does", result.ToString());
    }

    [Fact]
    public void An_output_outside_the_set_is_infinitely_bad()
    {
        PepProblem projected = Model("""
            param N = 2
            function f : smooth_convex(1)
            function C : indicator()
            F = f + C
            xs = minimizer(F)
            x = point()
            assume sqnorm(x - xs) <= 1
            for k in 1..N { x = prox(C, 1, x - grad(f, x)) }
            maximize F(x) - F(xs)
            """);
        Assert.True(Crosscheck.Run(projected, Steps((i, x) => i.Prox("C", 1, x.Minus(i.Gradient("f", x))))).Passed);
        Assert.Equal(double.PositiveInfinity, Crosscheck.Run(projected, Step(1)).Row("random").Observed);
    }

    [Fact]
    public void Logging_repeated_calls_and_a_stop_at_the_solution_leave_the_method_the_same() => Assert.True(
        Crosscheck.Run(Descent, instance =>
        {
            double[] x = instance.Points["x"];
            for (int k = 0; k < 4 && instance.Gradient("f", x).Norm() > 1e-12; k++)
            {
                instance.Value("f", x);
                x = x.Minus(instance.Gradient("f", x));
            }
            return Reported("x", x);
        }).SameAsModel);

    [Fact]
    public void Splitting_a_product_by_a_linear_operator_leaves_the_method_the_same() => Assert.True(
        Crosscheck.Run(Model("pdfp", "N=2"), instance =>
        {
            (double[] x, double[] y) = (instance.Points["x"], instance.Points["y"]);
            for (int k = 0; k < 2; k++)
            {
                double[] pull = instance.Apply("B", instance.Adjoint("B", y));
                double[] descent = x.Plus(-1.2, instance.Gradient("f", x));
                y = instance.Prox("h", 0.75, y.Plus(-0.9, pull).Plus(0.75, instance.Apply("B", descent)));
                x = descent.Plus(-1.2, instance.Adjoint("B", y));
            }
            return new Dictionary<string, double[]> { ["x"] = x, ["y"] = y };
        }).SameAsModel);

    [Theory]
    [InlineData("clipping")]
    [InlineData("a test of descent that real members always pass")]
    [InlineData("a restart")]
    public void Code_whose_steps_depend_on_the_answers_is_not_traced(string kind)
    {
        CrosscheckResult result = Crosscheck.Run(Descent, Steps((instance, x) =>
        {
            double[] g = instance.Gradient("f", x), next = x.Minus(g);
            return kind switch
            {
                "clipping" => x.Plus(-Math.Min(1, 100 / g.Norm()), g),
                "a restart" => instance.Gradient("f", next).Dot(g) < -1e-9 ? x : next,
                _ => instance.Value("f", x) + 1e-9 < instance.Value("f", next) ? x : next,
            };
        }));
        Assert.True(result is { Passed: true, SameAsModel: null, TracedModel: null }, result.ToString());
        Assert.Contains("cannot be traced", result.ToString());
        Assert.StartsWith("Runs only:", result.ToString());
        Assert.DoesNotContain("Passed", result.ToString());
    }

    [Theory]
    [InlineData("\"format\":1", "\"format\":2", "format is 2")]
    [InlineData("\"dimension\":", "\"dimension\":1", "finite entries")]
    [InlineData("\"oracles\":", "\"others\":", "field is missing")]
    [InlineData(@"\u003C= 1", "<= 1/2", "does not meet the assumptions")]
    public void A_damaged_instance_is_refused(string part, string damaged, string cause)
    {
        string saved = Crosscheck.Run(Descent, Step(0.5)).FailedInstance.Replace(part, damaged, StringComparison.Ordinal);
        Assert.Contains(cause, Assert.Throws<InputException>(() => Crosscheck.Replay(saved, Step(1))).Message);
    }
}
