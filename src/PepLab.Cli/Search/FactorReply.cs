using System.Text.Json.Nodes;
using PepLab.Analysis;
using PepLab.Analysis.Rates;
using PepLab.Analysis.Writing;
using PepLab.Modeling;
using PepLab.Proofs.Induction;

namespace PepLab.Cli;

/// <summary>The result of search --rate.</summary>
internal static class FactorReply
{
    private const string NoRate =
        "No coefficients with a linear rate were found. That needs a property such as strong convexity, "
        + "and a start from which the method converges or nearly does.";

    public static Reply Of(FactorResult result, SearchOutput output)
    {
        bool hasFactor = result.Tuned.Factor is not null;
        output.Warn(result.Stop, []);
        if (hasFactor || result.Uncertified is not null)
        {
            output.Save(result.Model, result.Uncertified);
        }
        else
        {
            output.WarnOfFile(path => $"No linear rate was found, so {path} was not written.");
        }
        return new(hasFactor ? 0 : 3, Describe(result), () => Json(result));
    }

    private static string Show(RateResult rate) =>
        rate.Factor is Rational factor ? $"{factor}  (about {factor.ToDouble():G7})" : "no linear rate";

    private static IEnumerable<string> Describe(FactorResult result)
    {
        if (result.Usable?.Theorem is not RateTheorem theorem)
        {
            return [$"none       {NoRate}", .. result.Uncertified is null ? [] : Table()];
        }
        var statement = new RateStatement(theorem);
        return
        [
            $"proved     {statement.Measure} <= {statement.Bound}  for {statement.Range}",
            $"factor     {Show(result.Tuned)}",
            .. result.Usable.Factor == result.Tuned.Factor
                ? Array.Empty<string>()
                : [$"           With this least factor, the bound is {result.Tuned.Bound}."],
            $"start      {Show(result.Start)}",
            $"search     {SearchOutput.Count(result.Starts)}. {SearchOutput.Caveat}",
            .. statement.Notes.Select(note => $"given      {note}"),
            .. Table(),
        ];

        IEnumerable<string> Table() => SearchOutput.Table(result.Coefficients, result.Uncertified);
    }

    private static JsonObject Json(FactorResult result)
    {
        bool hasFactor = result.Tuned.Factor is not null;
        return new()
        {
            ["status"] = JsonText.Spell(hasFactor ? RateStatus.Proved : RateStatus.None),
            ["factor"] = result.Tuned.Factor?.ToString(),
            ["bound"] = result.Usable?.Bound,
            ["least_factor_bound"] = hasFactor ? result.Tuned.Bound : null,
            ["start_factor"] = result.Start.Factor?.ToString(),
            ["coefficients"] = SearchOutput.Json(result.Coefficients),
            ["uncertified"] = SearchOutput.Json(result.Uncertified),
            ["optimum"] = "local",
            ["starts"] = result.Starts,
            ["stop"] = JsonText.Spell(result.Stop),
            ["seconds"] = result.Elapsed.TotalSeconds,
            ["reason"] = hasFactor ? null : NoRate,
        };
    }
}
