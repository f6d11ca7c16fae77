using System.Text.Json.Nodes;
using PepLab.Modeling;
using PepLab.Proofs.Induction;
using static PepLab.Analysis.Tests.Rates.RateModels;

namespace PepLab.Analysis.Tests.Rates;

public class DamagedRateTests
{
    private static readonly string[] Formulas =
        ["0", "-1", "2", "k", "N", "t", "u", "p", "w", "r1", "1/(k - 7)", "1/(N - 7)", "1/0", "x", "k^200", ""];

    /// <summary>
    /// These claims are tight, so no certificate for a smaller bound can be valid, whatever else is changed in it.
    /// </summary>
    [Theory]
    [InlineData("appm")]
    [InlineData("ppm")]
    [InlineData("gradient-descent")]
    [InlineData("ogm")]
    public void No_damage_proves_less_than_the_worst_case_or_crashes(string model)
    {
        var random = new Random(1);
        for (int trial = 0; trial < 40; trial++)
        {
            JsonNode root = JsonNode.Parse(Prove(model).Certificate.ToJson()), proof = root["induction"];
            proof["bound"] = $"({proof["bound"]}) * 999/1000";
            JsonNode[] nodes = [.. Descendants(proof).Where(node => node != proof["bound"] && node != proof["factor"])];
            Damage(nodes[random.Next(nodes.Length)], random);
            Assert.False(IsValid(root.ToJsonString()));
        }
    }

    [Theory]
    [InlineData("appm")]
    [InlineData("ppm")]
    [InlineData("spapc-ergodic")]
    public void Every_weight_and_coefficient_counts(string model)
    {
        string json = Prove(model).Certificate.ToJson();
        Assert.True(IsValid(json));
        JsonNode root = JsonNode.Parse(json);
        foreach (JsonNode node in Descendants(root["induction"]).Where(node => node.Parent is JsonObject).ToList())
        {
            if (node.GetPropertyName() is "weight" or "coefficient" or "bound" or "scale" or "factor")
            {
                (JsonNode parent, string name) = (node.Parent, node.GetPropertyName());
                parent[name] = $"({node}) * 1001/1000";
                Assert.False(IsValid(root.ToJsonString()), name);
                parent[name] = node;
            }
        }
    }

    [Fact]
    public void Terms_that_cancel_do_not_hide_a_negative_one()
    {
        RateCertificate certificate = Prove("appm").Certificate;
        Form[] row = [Form.Of("xs")];
        Formula far = 10_000 - Formula.K, pole = 1 / (far * far);
        Squares[][] pairs =
        [
            [new(far, row, [[1]]), new(-far, row, [[1]])],
            [new(1, row, [[1]]), new(1, row, [[-1]])],
            [new(pole, row, [[0]])],
            [new(1, [pole * row[0]], [[0]])],
        ];
        Assert.All(pairs, extra =>
        {
            Combination step = certificate.Proof.Step with { Slack = [.. certificate.Proof.Step.Slack, .. extra] };
            Assert.False(RateChecker.Verify(certificate with { Proof = certificate.Proof with { Step = step } }).IsValid);
        });
    }

    [Fact]
    public void A_small_N_cannot_be_left_out()
    {
        RateCertificate certificate = Prove("ppm").Certificate;
        InductionProof proof = certificate.Proof with { Small = new Dictionary<long, Combination>() };
        Assert.Equal("There is no proof for N = 1.", RateChecker.Verify(certificate with { Proof = proof }).Reason);
    }

    [Fact]
    public void A_sign_that_is_shown_holds_at_every_sample()
    {
        var random = new Random(2);
        var region = new Region(2, new FreeParameter("h", -1, 2), new([])) { Passes = new(1, 1) };
        Formula[] parts = [Formula.K, Formula.N - Formula.K, Formula.Of(Symbol.Free), 1];
        int shown = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            Formula Random() =>
                Enumerable.Range(0, 3).Aggregate(
                    Formula.One, (sum, _) => sum + random.Next(-1, 4) * parts[random.Next(4)] * parts[random.Next(4)]);

            (Formula top, Formula bottom) = (Random(), Random());
            if (bottom.IsZero || !region.IsPositive(top / bottom))
            {
                continue;
            }
            shown++;
            Assert.True(FormulaText.Read((top / bottom).ToString()).Is(top / bottom));
            foreach ((int k, int n, int h) in from k in new[] { 1, 2, 10_000 }
                                              from gap in new[] { 1, 2, 10_000 }
                                              from h in new[] { -1, 0, 2 }
                                              select (k, k + gap, h))
            {
                var values = new Dictionary<Symbol, Formula> { [Symbol.K] = k, [Symbol.N] = n, [Symbol.Free] = h };
                Assert.True((top / bottom).Substitute(values).Constant > Rational.Zero);
            }
        }
        Assert.InRange(shown, 20, 280);
    }

    private static bool IsValid(string json)
    {
        try
        {
            return RateChecker.Verify(RateCertificate.FromJson(json)).IsValid;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private static IEnumerable<JsonNode> Descendants(JsonNode node) =>
        (node switch { JsonObject fields => fields.Select(field => field.Value), JsonArray items => items, _ => [] })
            .SelectMany(child => Descendants(child).Prepend(child));

    private static void Damage(JsonNode node, Random random)
    {
        switch (random.Next(4), node.Parent)
        {
            case (0, JsonArray items):
                items.Remove(node);
                break;
            case (0, JsonObject fields):
                fields.Remove(node.GetPropertyName());
                break;
            case (1, JsonArray items):
                items.Add(node.DeepClone());
                break;
            default:
                node.ReplaceWith(node.GetValueKind() == System.Text.Json.JsonValueKind.Number
                    ? (JsonNode)random.Next(-1, 4)
                    : (JsonNode)Formulas[random.Next(Formulas.Length)]);
                break;
        }
    }
}
