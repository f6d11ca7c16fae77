using System.CommandLine;
using PepLab.Analysis.Writing;

namespace PepLab.Cli;

/// <summary>What every option refuses, by its type.</summary>
internal static class OptionRules
{
    public static void Apply(Option option)
    {
        Type type = Nullable.GetUnderlyingType(option.ValueType) ?? option.ValueType;
        if (type.IsEnum)
        {
            OfferChoices(option, Array.ConvertAll(Enum.GetNames(type), JsonText.Spell));
        }
        else if (type == typeof(double) || type == typeof(int) || type == typeof(long))
        {
            // The parser would take the comma for a thousands separator, and drop it.
            Refuse(option, value => value.Contains(','), value =>
                $"{option.Name} {value}: a number has no comma. Write a decimal point, and no thousands separator.");
        }
        else if (type == typeof(string) || type == typeof(string[]))
        {
            Refuse(option, IsOptionName, value => $"{option.Name} needs a value, but the option {value} follows it.");
        }
    }

    private static bool IsOptionName(string value) => value is ['-', '-', _, ..] or ['-', 'N' or 'h' or '?'];

    /// <summary>
    /// Help, completion and errors show an enum's members as the manual spells them, and a number does not pass for
    /// one.
    /// </summary>
    private static void OfferChoices(Option option, string[] names)
    {
        option.HelpName ??= string.Join('|', names);
        option.CompletionSources.Clear();
        option.CompletionSources.Add(names);
        Refuse(option, value => !names.Contains(value, StringComparer.OrdinalIgnoreCase), value =>
            $"{option.Name} takes one of {string.Join(", ", names)}, not '{value}'.");
    }

    private static void Refuse(Option option, Func<string, bool> isWrong, Func<string, string> message) =>
        option.Validators.Add(result =>
        {
            if (result.Tokens.Select(token => token.Value).FirstOrDefault(isWrong) is string wrong)
            {
                result.AddError(message(wrong));
            }
        });
}
