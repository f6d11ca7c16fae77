using PepLab.Analysis;
using PepLab.Analysis.Algebra;
using PepLab.Analysis.Search;
using PepLab.Modeling;
using static PepLab.Search.Tests.Models;

namespace PepLab.Search.Tests;

/// <summary>The search's own program and its linearization, against the certifier's values.</summary>
public class DerivativeTests
{
    public static TheoryData<string> Texts =>
    [
        BuiltInModels.Find("apdfp-steps").Text,
        BuiltInModels.Find("spapc-parameters").Text,
        Setup + "y = x\nfor i in 1..3 { tune b[i] = 0.3; tune h = 0.8; z = y - h * grad(f, y); y = z + b[i]^2 * (z - x); x = z }\nx = y" + Gap,
        "tune L = 2; tune w = 0.5; tune R = 2\nfunction f : smooth_strongly_convex(w / 4, L)\nxs = minimizer(f)\nx = point()\n"
            + "assume w * sqnorm(x - xs) <= R\nx = x - grad(f, x) / 3\nmaximize w * (f(x) - f(xs)) + sqrt(w) * sqnorm(x - xs) + L",
    ];

    [Theory]
    [MemberData(nameof(Texts))]
    public void ASmallStepGainsWhatItPromises(string text)
    {
        PepModel model = PepModel.Parse(text);
        Dictionary<string, Rational> none = [];
        IReadOnlyList<Coefficient> coefficients = model.Build().Coefficients.All;
        var parametric = new ParametricProgram(values => model.Probe(none, values), coefficients, default);
        var evaluator = new BoundEvaluator(parametric, ExpiringRows.For(parametric, ConstraintChoice.All), default) { Cap = 100 };
        EvaluatedPoint start = evaluator.Evaluate(parametric.Start);
        var limits = new StepLimits(parametric, 5e-4);
        Proposal proposal = evaluator.Propose(
            start, parametric.SlopesAt(start.Point, start.Snapshot, default), limits.Least(start.Point),
                limits.Most(start.Point), movesMultipliers: true);
        var moved = coefficients.Select((h, k) => (h.Name, h.Value + Fractions.Readable(proposal.Step[k], 1e-9))).ToDictionary();
        double before = Certifier.Certify(model.Build()).Upper.Value, after = Certifier.Certify(model.Tuned(none, moved).Build()).Upper.Value;
        double unit = parametric.Units.Measure;
        Assert.Equal(before, start.Value * unit, 1e-5 * before);
        Assert.InRange((before - after) / ((start.Value - proposal.Value) * unit), 0.97, 1.03);
    }

    [Fact]
    public void ShortRationalsStayWithinTheirTolerance()
    {
        var random = new Random(4);
        for (int trial = 0; trial < 500; trial++)
        {
            double value = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-6, 6)), tolerance = Math.Pow(10, -random.Next(1, 9));
            Rational near = Fractions.Readable(value, tolerance);
            Assert.Equal(value, near.ToDouble(), tolerance * 1.001);
            Assert.True((double)near.Denominator <= Math.Max(100, 10 / tolerance));
        }
        Assert.Equal(new Rational(-1, 3), Fractions.Readable(-0.3333341, 1e-5));
    }
}
