using System.Text.Json.Nodes;
using PepLab.Analysis;
using PepLab.Analysis.Writing;
using PepLab.Modeling;

namespace PepLab.Cli;

/// <summary>The result of a search for one N.</summary>
internal static class SearchReply
{
    public static Reply Of(PepProblem problem, SearchResult result, SearchOutput output)
    {
        output.Warn(result.Stop, result.Warnings);
        Save(result, output);
        return new(ExitCode(result), [.. Summary(problem, result), .. Table(result)], () => Json(result));
    }

    /// <summary>The reply of every mode where the time was over before there was a model to search.</summary>
    public static Reply OutOfTime(TimeSpan elapsed)
    {
        const string Reason = "The time limit came while the model was being built. Try a smaller N.";
        return new(3, [$"failed     {Reason}"], () => new()
        {
            ["status"] = JsonText.Spell(CertifyStatus.Failed),
            ["stop"] = JsonText.Spell(SearchStop.TimeLimit),
            ["seconds"] = elapsed.TotalSeconds,
            ["reason"] = Reason,
        });
    }

    public static void Save(SearchResult result, SearchOutput output)
    {
        if (HasNumbers(result))
        {
            output.Save(result.Model, result.Uncertified);
        }
        else
        {
            output.WarnOfFile(path => $"No coefficients with a bound were found, so {path} was not written.");
        }
    }

    /// <summary>
    /// A finished search fails if it found something better than the start, and could certify none of it.
    /// </summary>
    public static int ExitCode(SearchResult result)
    {
        bool isFinished = result.Stop == SearchStop.Finished;
        bool isFindUnproved = isFinished && result.Uncertified is not null
            && result.Coefficients.All(h => h.Value == h.Start);
        bool hasAnswer = result.Tuned.Status == CertifyStatus.Certified
            || (result.Tuned.Status != CertifyStatus.Failed && isFinished);
        return hasAnswer && !isFindUnproved ? 0 : 3;
    }

    public static JsonObject Json(SearchResult result) => new()
    {
        ["status"] = JsonText.Spell(result.Tuned.Status),
        ["start"] = JsonText.Number(result.Start.Upper),
        ["start_status"] = JsonText.Spell(result.Start.Status),
        ["upper"] = JsonText.Number(result.Tuned.Upper),
        ["certified_bound"] = result.Tuned.CertifiedBound?.ToString(),
        ["gain"] = JsonText.Number(result.Gain),
        ["coefficients"] = SearchOutput.Json(result.Coefficients),
        ["uncertified"] = SearchOutput.Json(result.Uncertified),
        ["optimum"] = "local",
        ["starts"] = result.Starts,
        ["rounds"] = result.Rounds.Count,
        ["stop"] = JsonText.Spell(result.Stop),
        ["seconds"] = result.Elapsed.TotalSeconds,
        ["reason"] = result.Tuned.Reason,
    };

    public static string Measure(PepProblem problem) =>
        problem.Measures.Count == 1 ? problem.WrittenMeasures[0] : "the least measure";

    public static IEnumerable<string> Summary(PepProblem problem, SearchResult result)
    {
        yield return result.Tuned.CertifiedBound is Rational bound
            ? $"certified  {Measure(problem)} <= {RationalText.ToDecimal(bound, 9, up: true)}"
            : $"{JsonText.Spell(result.Tuned.Status),-10} {result.Tuned.Reason}";
        if (result.Tuned.Upper is not double upper)
        {
            yield break;
        }
        yield return $"estimate   {upper:G9}  (floating point)";
        yield return result.Start.Upper is double start
            ? $"start      {start:G9}  (floating point)"
            : $"start      {JsonText.Spell(result.Start.Status)}";
        if (result.Gain is double gain)
        {
            yield return $"gain       {Math.Max(gain, 1):G5} times lower than the start";
        }
        yield return $"search     {result.Rounds.Count} rounds from {SearchOutput.Count(result.Starts)}. "
            + SearchOutput.Caveat;
        foreach (string note in problem.ImplicitAssumptions.Concat(Proofs.Statement.RoundingNote(result.Model.Build())))
        {
            yield return $"given      {note}";
        }
    }

    public static IEnumerable<string> Table(SearchResult result) =>
        HasNumbers(result) ? SearchOutput.Table(result.Coefficients, result.Uncertified) : [];

    private static bool HasNumbers(SearchResult result) =>
        result.Tuned.Upper is not null || result.Uncertified is not null;
}
