using PepLab.Analysis.Rates;
using PepLab.Modeling;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis;

/// <summary>Reads parameters as users type them, on the command line or on the web page.</summary>
internal static class ParameterText
{
    /// <summary>Reads settings of the form name=value.</summary>
    public static Dictionary<string, Rational> Values(IEnumerable<string> settings)
    {
        var parameters = new Dictionary<string, Rational>();
        foreach (string setting in settings)
        {
            try
            {
                string[] parts = setting.Split('=', StringSplitOptions.TrimEntries);
                parameters[parts[0]] = parts.Length == 2
                    ? Rational.Parse(parts[1].Replace('−', '-'))
                    : throw new FormatException("write name=value.");
            }
            catch (FormatException error)
            {
                throw new InputException($"Cannot set {setting}: {error.Message}", error);
            }
        }
        return parameters;
    }

    /// <summary>The options with the free parameters of these lists, whose items are names, name=a..b or all.</summary>
    public static RateOptions WithFree(RateOptions options, IEnumerable<string> lists)
    {
        string[] items = [.. lists.SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))];
        if (items.Contains(""))
        {
            throw new InputException("Cannot read --for: write names, name=a..b or all.");
        }
        return options with
        {
            FreeRanges = [.. items.Where(item => item.Contains('=')).Select(Interval)],
            FreeNames = [.. items.Where(item => !item.Contains('=') && item != "all")],
            FreesAll = items.Contains("all"),
        };
    }

    private static FreeParameter Interval(string text)
    {
        if (text.Split('=', StringSplitOptions.TrimEntries) is not [string name, string range]
            || range.Split("..") is not [string low, string high])
        {
            throw new InputException($"Cannot read --for {text}: write name=a..b.");
        }
        return new(
            name,
            Values([$"{name}={low}"])[name],
            Values([$"{name}={high}"])[name]);
    }
}
