using System.Text.RegularExpressions;

namespace PepLab.Analysis.Tests.Rates;

/// <summary>Rewrites a model's text into another that states the same problem.</summary>
internal static class Spellings
{
    private const RegexOptions Lines = RegexOptions.Multiline;

    private static readonly Func<string, Random, string>[] Rewrites =
        [RestateStart, NameOptimalValue, StateSolutions, ShiftCounter, Rename];

    /// <summary>The solutions are always restated, and each other rewrite is made two times in three.</summary>
    public static string Rewrite(string model, Random random) =>
        Rewrites.Aggregate(
            Regex.Replace(model, " *#.*", ""),
            (text, rewrite) => rewrite == StateSolutions || random.Next(3) > 0 ? rewrite(text, random) : text);

    /// <summary>A free point, and an assumption that makes it a solution.</summary>
    private static string StateSolutions(string text, Random random) =>
        Regex.Replace(text, @"^(\w+) = (minimizer|zero|fixed_point)\((.*)\)$", match =>
        {
            (string name, string sum) = (match.Groups[1].Value, $"whole_{match.Groups[1].Value}");
            string fact = match.Groups[2].Value switch
            {
                "minimizer" => $"0 in grad({sum}, {name})",
                "zero" => $"0 in {sum}({name})",
                _ => $"{name} in {sum}({name})",
            };
            string point = Pick(random, "point()", "point()", "-point()", "point() / 2");
            return $"{sum} = {match.Groups[3].Value}\n{name} = {point}\nassume {fact}";
        }, Lines);

    /// <summary>The start under another name, scaled, or as an offset from the solution.</summary>
    private static string RestateStart(string text, Random random)
    {
        int solution = text.IndexOf("\nxs = ", StringComparison.Ordinal);
        return Regex.Replace(text, @"^(x|x\[0\]) = point\(\)$", match =>
        {
            string origin = solution >= 0 && solution < match.Index ? "xs + " : "";
            return $"initial = point()\n{match.Groups[1].Value} = {Pick(random, "initial", $"{origin}initial", $"{origin}3 * initial")}";
        }, Lines);
    }

    private static string NameOptimalValue(string text, Random random)
    {
        Match measure = Regex.Match(text, @"^maximize .* - (\w+\(xs\))$", Lines);
        return measure.Success
            ? Regex.Replace(text.Replace(measure.Groups[1].Value, "optimum"), "^xs = .*$", $"$0\noptimum = {measure.Groups[1].Value}", Lines)
            : text;
    }

    private static string ShiftCounter(string text, Random random)
    {
        MatchCollection loops = Regex.Matches(text, @"^for (\w+) in (\d+)\.\.(N[^{]*)\{$", Lines);
        if (loops is not [Match loop] || Regex.Count(text, @"\bfor\b") > 1)
        {
            return text;
        }
        (string counter, int shift) = (loop.Groups[1].Value, random.Next(1, 4));
        string rest = Regex.Replace(text[(loop.Index + loop.Length)..], $@"\b{counter}\b", $"({counter} - {shift})");
        return $"{text[..loop.Index]}for {counter} in {loop.Groups[2].Value} + {shift}..{loop.Groups[3].Value} + {shift} {{{rest}";
    }

    /// <summary>New names, which also sort in another order.</summary>
    private static string Rename(string text, Random random)
    {
        text = Regex.Replace(text, @"\bxs\b", Pick(random, "a_star", "zs_0", "solution"));
        return Regex.Replace(text, @"\bx\b", Pick(random, "iterate", "zz"));
    }

    private static string Pick(Random random, params string[] choices) => choices[random.Next(choices.Length)];
}
