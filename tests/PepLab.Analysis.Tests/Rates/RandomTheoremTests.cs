using PepLab.Analysis.Rates;
using PepLab.Modeling;

namespace PepLab.Analysis.Tests.Rates;

/// <summary>
/// Random models with loops, histories, branches, empty runs and names that are assigned again. Whatever bound prove
/// prints is put at the end of the model as its claim, where no exact instance may beat it.
/// </summary>
public class RandomTheoremTests
{
    private const int Trials = 40, LargestN = 6;

    private static readonly string[] Before =
    [
        "x = 2 * x", "y = 3 * y", "maximize sqnorm(x)", "for j in 2..1 { x = 5 * x }", "if N == 1 { y = 2 * y }",
        "assume sqnorm(y) <= 1 / N", "r = 3",
    ];

    private static readonly string[] Contractions =
    [
        "x = x / 2", "x = k / (k + 1) * x", "x = half(x)", "x, y = [y / 2, x / 3]", "y = x; x = x / 3",
        "next = (1 + sqrt(1 + 4 * t^2)) / 2; x = (t - 1/2) / next * x; t = next",
    ];

    private static readonly string[] Inside =
    [
        "y = x", "y = (x + y) / 3", "if k == 1 { x = 2 * x }", "if k == N { x = 3 * x }", "maximize sqnorm(x)",
        "h[k-1] = 2 * x", "r = 2", "for j in 1..2 { y = y / j }",
    ];

    private static readonly string[] After = ["x = 3 * x", "y = mean(h[j] for j in 0..N)", "t = t + 1", "x = h[0]", "r = 1/2"];

    private static readonly string[] Measures =
    [
        "sqnorm(x)", "sqnorm(x)", "r * sqnorm(x)", "sqnorm(y)", "sqnorm(h[N])", "min(sqnorm(h[j]) for j in 0..N)",
    ];

    [Fact]
    public void No_exact_instance_beats_a_printed_bound()
    {
        var random = new Random(11);
        int proved = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            string model = RandomModel(random);
            if (Bound(model) is not string bound)
            {
                continue;
            }
            proved++;
            PepModel claimed = PepModel.Parse($"{model}\nclaim {bound}");
            for (int n = 1; n <= LargestN; n++)
            {
                CertifyResult result = Certifier.Certify(claimed.Build(new Dictionary<string, Rational> { ["N"] = n }));
                Assert.True(result.Claim != ClaimVerdict.Refuted, $"{bound} is false at N = {n} for\n{model}");
            }
        }
        Assert.True(proved >= Trials / 3, $"Only {proved} models got a bound.");
    }

    private static string RandomModel(Random random)
    {
        string One(string[] choices) => choices[random.Next(choices.Length)];
        string Some(string[] lines) => string.Join('\n', Enumerable.Range(0, random.Next(3)).Select(_ => One(lines)));

        (string loops, string measure) = random.Next(6) switch
        {
            0 => ($"for r in 1..2 {{ for k in {One(["1..N", "2..N"])} {{ w[r] = w[r] / 2 }} }}\nx = w[1] + w[2]", One(Measures[..3])),
            1 => ($"for k in 2..N {{ {One(Contractions)} }}\nfor k in 2..N {{ w[1] = w[1] / 3 }}\ny = x + w[1]", One(Measures[..4])),
            _ => ($"for k in 1..N {{\n{One(Contractions)}\n{Some(Inside)}\nh[k] = x\n}}\n{Some(After)}", One(Measures)),
        };
        return $"""
            param N = 3
            def half(z) = z / 2
            x = point()
            assume sqnorm(x) <= 1
            y = x; h[0] = x; w[1] = x; w[2] = 2 * x; t = 1; r = 0
            {Some(Before)}
            {loops}
            maximize {measure}
            """;
    }

    private static string Bound(string model)
    {
        try
        {
            return RateProver.Prove(PepModel.Parse(model)).Bound;
        }
        catch (InputException)
        {
            return null;
        }
    }
}
