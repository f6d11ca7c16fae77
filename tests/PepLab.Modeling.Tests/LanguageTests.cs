namespace PepLab.Modeling.Tests;

public class LanguageTests
{
    [Theory]
    [InlineData("-2^2", "-4")]
    [InlineData("2^3^2", "512")]
    [InlineData("0^0 + 2^-1", "3/2")]
    [InlineData("1e-3 − 1/3 × 3", "-999/1000")]
    [InlineData("sqrt(9/4) + 8^(2/3)", "11/2")]
    public void Numbers_are_exact(string expression, string expected) =>
        Assert.Equal(expected, PepModel.Parse($"maximize 0\nclaim {expression}").Build().ClaimedBound.ToString());

    [Theory]
    [InlineData("x = piont()", "model:1:5: at 'piont()': Unknown name 'piont'. Did you mean 'point'?")]
    [InlineData("x = point()\nmaximize sqnorm(x) * sqnorm(x)", "product of two scalar expressions")]
    [InlineData("function f : smooth_strongly_convex(2, 1)", "must not exceed")]
    [InlineData("operator M : monotone()\nx = resolvent(M, -1, point())", "must be positive")]
    [InlineData("x[0] = point()\ny = x[1]", "x[1] is not set")]
    [InlineData("a = 2^2^2^2^2^2", "limit")]
    [InlineData("for i in 1..1000000000 { }", "limit")]
    public void Errors_name_their_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.ThrowsAny<InputException>(() => PepModel.Parse(text).Build()).Message);

    [Fact]
    public void Deep_nesting_is_refused() =>
        Assert.Contains("nesting", Assert.ThrowsAny<InputException>(() => PepModel.Parse("a = " + new string('(', 100_000))).Message);

    [Fact]
    public void Mutated_models_build_or_give_an_input_error()
    {
        var random = new Random(1);
        foreach (string text in BuiltInModels.Names.Select(name => BuiltInModels.Find(name)!.Text))
        {
            for (int trial = 0; trial < 60; trial++)
            {
                int at = random.Next(text.Length);
                string mutant = text.Remove(at, 1).Insert(at, "()[]{},=*-/^x0\n "[random.Next(16)].ToString());
                Assert.True(Record.Exception(() => PepModel.Parse(mutant).Build().BuildConditions()) is null or InputException, mutant);
            }
        }
    }
}
