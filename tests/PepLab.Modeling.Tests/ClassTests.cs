namespace PepLab.Modeling.Tests;

public class ClassTests
{
    // On the line, the member is f(x) = slope·(x − a)²/2 + b, or its derivative.
    [Theory]
    [InlineData("function f : convex()", 0, 50, -1)]
    [InlineData("function f : strongly_convex(2)", 2, 50, 1)]
    [InlineData("function f : smooth(3)", -3, 3, -4)]
    [InlineData("function f : smooth_convex(3)", 0, 3, 4)]
    [InlineData("function f : smooth_strongly_convex(2, 5)", 2, 5, 1)]
    [InlineData("function f : smooth_strongly_convex(2, 2)", 2, 2, 3)]
    [InlineData("operator f : monotone()", 0, 50, -1)]
    [InlineData("operator f : strongly_monotone(2)", 2, 50, 1)]
    [InlineData("operator f : cocoercive(1/4)", 0, 4, 5)]
    [InlineData("operator f : lipschitz(3)", -3, 3, 4)]
    [InlineData("operator f : nonexpansive()", -1, 1, -2)]
    public void Shifted_members_meet_the_conditions_and_others_do_not(string declaration, int least, int most, int outside)
    {
        var families = PepModel.Parse(declaration + "\nmaximize 0").Build().BuildConditions().Families;
        var random = new Random(5);
        for (int trial = 0; trial <= 20; trial++)
        {
            Assert.True(Holds(least + new Rational((most - least) * trial, 20)));
            Assert.False(Holds(outside));
        }

        bool Holds(Rational slope)
        {
            Rational a = random.Next(-9, 9), b = random.Next(-9, 9), x = random.Next(-9, 9), y = x + random.Next(1, 9);
            Sample At(Rational t) => new("", OnLine(t), OnLine(slope * (t - a)), slope * (t - a) * (t - a) / 2 + b, SampleOrigin.Call);
            return families.All(family => Value(family.Excess(At(x), At(y))) <= 0 && Value(family.Excess(At(y), At(x))) <= 0);
        }
    }

    private static Point OnLine(Rational x) => new(null, x * RationalVector.Unit(0));

    private static Rational Value(Scalar scalar) => scalar.Terms.Aggregate(scalar.Constant, (sum, term) => sum + term.Coefficient * term.Left.Dot(term.Right));
}
