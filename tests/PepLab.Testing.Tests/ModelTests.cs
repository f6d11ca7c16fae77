using PepLab.Testing.Instances;
using PepLab.Testing.Models;
using PepLab.Testing.Tracing;

namespace PepLab.Testing.Tests;

/// <summary>What a model asks of the code, and which models can be run.</summary>
public class ModelTests
{
    [Theory]
    [InlineData("appm", "N=5", "x[0]", "x[5] y[4]")]
    [InlineData("appm", "N=1", "x[0]", "x[1] y[0]")]
    [InlineData("gradient-descent", "N=2", "x", "x")]
    [InlineData("pdfp", "", "x y", "x y")]
    [InlineData("subgradient-method", "N=2", "x", "x x#2")]
    [InlineData("douglas-rachford-contraction", "", "w[1] w[2]", "w[1] w[2]")]
    [InlineData("function f : convex()\nxs = minimizer(f)\nx = point()\nz = prox(f, 1, x)\ngap = f(z) - f(xs)\nz = x\nmaximize gap", "", "x", "z")]
    [InlineData("x = point()\nh = [2 * x, 3 * x]\nmaximize sum(sqnorm(p) for p in h) + sum(sqnorm(q) for q in [x / 2])", "", "x", "h[1] h[2]")]
    public void Inputs_and_outputs_have_the_names_of_the_text(
        string model, string settings, string inputs, string outputs)
    {
        var tested = new TestedModel(Model(model, settings));
        Assert.Equal(inputs.Split(' '), tested.InputNames);
        Assert.Equal(outputs.Split(' '), tested.OutputNames);
    }

    [Theory]
    [InlineData("P = partition(2)\nfunction f : block_smooth_convex(P, [1, 1])\nx = point()\nmaximize f(x)", "tie the answers to other unknowns")]
    [InlineData("class operator far() { for (x, g) { assume sqnorm(g) >= 1 } }\noperator M : far()\nmaximize 0", "cannot make members of M")]
    [InlineData("sgd", "no code could change it")]
    [InlineData("frank-wolfe", "its unknown 'corner'")]
    [InlineData("follow-the-regularized-leader", "implicit step on a sum")]
    [InlineData("t = scalar()\nassume t <= 1\nmaximize t", "its unknown 't'")]
    [InlineData("x = point()\nassume psd([[1 - sqnorm(x)]])\nmaximize sqnorm(x)", "psd")]
    public void A_model_that_cannot_be_run_is_refused(string model, string cause) =>
        Assert.Contains(
            cause, Assert.Throws<InputException>(() => Crosscheck.Run(Model(model), _ => Reported("x", []))).Message);

    [Fact]
    public void A_problem_without_a_text_is_refused() =>
        Assert.Throws<InputException>(() => Instance.Random(new PepProblem()));

    [Theory]
    [InlineData("alternating-projections", "N=2")]
    [InlineData("davis-yin-operators", "")]
    [InlineData("douglas-rachford-lipschitz", "")]
    [InlineData("gradient-descent-linear-map", "N=1")]
    [InlineData("gradient-descent-nonconvex", "N=2")]
    [InlineData("gradient-descent-quadratic", "N=2")]
    [InlineData("halpern-iteration", "N=3")]
    [InlineData("ogm-gradient", "N=2")]
    [InlineData("online-gradient-descent", "N=2")]
    [InlineData("pdhg-residual", "N=2")]
    [InlineData("saga", "n=2")]
    [InlineData("subgradient-method", "N=3")]
    public void A_models_own_method_reaches_its_bound_and_its_trace_has_that_bound(string name, string settings)
    {
        PepProblem problem = Model(name, settings);
        CrosscheckResult result = Crosscheck.Run(problem, Follow(problem));
        double bound = result.CertifiedBound.Value.ToDouble();
        Assert.True(result is { Passed: true, SameAsModel: true, Warnings: [] }, result.ToString());
        Assert.InRange(result.Row("worst case").Observed / bound, 0.999, 1 + 1e-7);

        var model = new TestedModel(problem);
        var tracer = new Tracer(model, new(model, Follow(problem), default));
        Script script = Assert.IsType<Traced>(tracer.Trace([], CodePrecision.Double)).Script;
        var traced = new TracedMethod(model, TracedText.Write(model, script, CodePrecision.Double), Patience.Limit, default);
        Assert.Equal(bound, traced.Result.CertifiedBound.Value.ToDouble(), 1e-5 * bound);
        Assert.InRange(new ModelRun(traced.FindWorstCase(above: 1)).Measure().Value / bound, 0.999, 1 + 1e-7);
    }
}
