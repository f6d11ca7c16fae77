using System.Globalization;

namespace PepLab.Testing.Tests;

/// <summary>Verdicts on code that rounds, stops early, or ends at another point than the model.</summary>
public class VerdictTests
{
    private static readonly PepProblem Descent = Model("gradient-descent", "N=4");

    [Theory]
    [InlineData("fista", "N=12")]
    [InlineData("nag", "N=40")]
    [InlineData("appm", "N=8")]
    [InlineData("pdfp", "N=3")]
    [InlineData("alternating-projections", "N=3")]
    [InlineData("subgradient-method", "N=3")]
    public void A_models_own_method_passes_in_single_precision(string name, string settings)
    {
        PepProblem problem = Model(name, settings);
        CrosscheckResult result = Crosscheck.Run(problem, Follow(problem, round: Single));
        Assert.True(result is { Passed: true, SameAsModel: true }, result.ToString());
        Assert.Contains("The code has single precision", result.ToString());
    }

    [Theory]
    [InlineData("single", 1, true, "has single precision,")]
    [InlineData("single", 0.999, false, "has single precision,")]
    [InlineData("gradient", 1, true, "single precision in part")]
    [InlineData("gradient", 0.999, false, "single precision in part")]
    [InlineData("G7", 1, true, "only 7 significant digits")]
    [InlineData("G7", 0.999, false, "only 7 significant digits")]
    [InlineData("half", 1, false, "Undecided")]
    public void Code_is_judged_at_its_precision(string kind, double h, bool passes, string note)
    {
        double Round(double entry) => kind switch
        {
            "single" => Single(entry),
            "half" => (double)(Half)Math.Clamp(entry, -6e4, 6e4),
            "gradient" => entry,
            _ => double.Parse(entry.ToString(kind, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture),
        };
        CrosscheckResult result = Crosscheck.Run(Descent, Steps((i, x) =>
            [.. x.Zip(i.Gradient("f", x), (entry, slope) => Round(entry - h * Single(slope)))]));
        Assert.True(passes == result.Passed, result.ToString());
        Assert.Contains(note, result.ToString());
    }

    [Theory]
    [InlineData(0.999)]
    [InlineData(0.87654321)]
    public void A_step_that_is_rounded_in_only_one_of_its_uses_is_still_one_step(double h)
    {
        CrosscheckResult result = Crosscheck.Run(Model("pgd", "N=3 gamma=1"), i => Reported("x[3]", Enumerable.Range(0, 3).Aggregate(
            i.Points["x[0]"], (x, _) => i.Prox("g", h, [.. x.Plus(-(float)h, i.Gradient("f", x)).Select(Single)]))));
        // The worst case of the proximal gradient method with a step h ≤ 1/L is 1/(4Nh).
        Assert.False(result.Passed);
        Assert.Equal(1 / (12 * h), result.TracedBound.Value.ToDouble(), 1e-6);
    }

    [Fact]
    public void A_step_that_is_rounded_to_a_single_is_the_models()
    {
        CrosscheckResult result = Crosscheck.Run(
            Model("gradient-descent", "N=4 h=7/10"), Steps((i, x) => x.Plus(-0.7f, i.Gradient("f", x))));
        Assert.True(result is { Passed: true, SameAsModel: true }, result.ToString());
        Assert.Contains("single precision in its constants", result.ToString());
    }

    [Fact]
    public void A_small_fault_in_double_precision_is_not_taken_for_rounding()
    {
        CrosscheckResult result = Crosscheck.Run(Descent, Steps((i, x) => x.Plus(-(1 - 1e-7), i.Gradient("f", x))));
        Assert.False(result.SameAsModel);
        Assert.DoesNotContain("precision", result.ToString());
    }

    [Theory]
    [InlineData(5, "It makes one step more than the model.", true)]
    [InlineData(3, "It makes one step fewer than the model.", false)]
    [InlineData(2, "It makes 2 steps fewer than the model.", false)]
    public void A_wrong_number_of_steps_is_said_in_words(int steps, string words, bool passes)
    {
        CrosscheckResult result = Crosscheck.Run(Model("pgd", "N=4 gamma=1"), i => Reported(
            "x[4]", Enumerable.Range(0, steps).Aggregate(i.Points["x[0]"], (x, _) => i.Prox("g", 1, x.Minus(i.Gradient("f", x))))));
        Assert.Contains(words, result.ToString());
        Assert.True(passes == result.Passed, result.ToString());
    }

    [Theory]
    [InlineData("gradient", 1, 1e-4)]
    [InlineData("gradient", 1e8, 1e-4)]
    [InlineData("move", 1e8, 1e-6)]
    [InlineData("value", 1, 1e-9)]
    public void Tracing_goes_through_a_stopping_test_in_any_unit(string test, double smoothness, double tolerance)
    {
        CrosscheckResult Check(double h) => Crosscheck.Run(Model("gradient-descent", $"N=4 L={smoothness:F0}"), i =>
        {
            double[] x = i.Points["x"];
            for (int k = 0; k < 4; k++)
            {
                double[] g = i.Gradient("f", x);
                double progress = test switch
                {
                    "gradient" => g.Norm(),
                    "move" => g.Norm() / smoothness,
                    _ => i.Value("f", x) - i.Value("f", x.Plus(-1 / smoothness, g)),
                };
                if (progress < tolerance)
                {
                    break;
                }
                x = x.Plus(-h / smoothness, g);
            }
            // The library reports the gradient at its result.
            i.Gradient("f", x);
            return Reported("x", x);
        });
        Assert.True(Check(1) is { Passed: true, SameAsModel: true }, Check(1).ToString());
        Assert.True(Check(0.9) is { Passed: false, SameAsModel: false }, Check(0.9).ToString());
    }

    [Fact]
    public void Code_that_cannot_be_traced_still_runs_on_the_worst_case_of_its_usual_branch()
    {
        // The manual's wrong momentum does well on all other instances, and the clipping keeps it from being traced.
        CrosscheckResult result = Crosscheck.Run(Model("fista", "N=5"), i =>
        {
            double[] x = i.Points["x[0]"], before = x;
            for (int k = 1; k <= 5; k++)
            {
                double[] y = x.Plus(k / (k + 3.0), x.Minus(before)), g = i.Gradient("f", y);
                (before, x) = (x, i.Prox("g", 1, y.Plus(-Math.Min(1, 100 / g.Norm()), g)));
            }
            return Reported("x[6]", x);
        });
        Assert.True(result is { Passed: false, SameAsModel: null }, result.ToString());
        Assert.Equal(["traced worst case"], result.Observations.Where(row => row.Exceeds).Select(row => row.Instance));
    }

    private static double Single(double entry) => (float)entry;
}
