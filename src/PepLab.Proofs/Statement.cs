using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Proofs.TrueNumbers;

namespace PepLab.Proofs;

/// <summary>
/// What was proved, in words. A reader relies on it as much as on the checker. Every statement is a
/// <see cref="Setting"/>, a conclusion about the <see cref="Measure"/>, and the <see cref="Notes"/>.
/// </summary>
internal static class Statement
{
    private const int MostLettersListed = 10;

    /// <summary>What a certificate with this bound proves.</summary>
    public static IEnumerable<string> Theorem(PepProblem problem, Rational bound)
    {
        return
        [
            .. Setting(problem),
            $"  then {Measure(problem)} <= {bound}.",
            .. ClaimNote(problem, bound),
            .. Notes(problem),
        ];
    }

    /// <summary>
    /// "For every …," and an "if …," for each assumption. Other evidence opens with other words, such as "For some" and
    /// "with".
    /// </summary>
    public static IEnumerable<string> Setting(Premises premises, string quantifier = "For every", string link = "if")
    {
        string members = string.Join(", ", premises.Problem.Declarations.DefaultIfEmpty("instance"));
        string parameters = string.Join(
            ", ",
            premises.Parameters.Select(parameter => $"{parameter.Key} = {parameter.Value}"));
        string opening =
            $"{quantifier} {members}{(parameters == "" ? "" : $", with {parameters} on the model's param lines")},";
        return premises.Assumptions.Select(assumption => $"  {link} {assumption},").Prepend(opening).Select(Letters.Reveal);
    }

    /// <summary>The measure, or "the least of" several.</summary>
    public static string Measure(Premises premises) =>
        (premises.HasOneMeasure ? "" : "the least of ") + Letters.Reveal(string.Join(", ", premises.Measures));

    /// <summary>What a reader needs in order not to misread the setting and the measure, a sentence each.</summary>
    public static IEnumerable<string> Explanations(Premises premises) =>
        premises.Problem.ClassRules.Concat(premises.Legend).Select(Letters.Reveal).Concat(Warnings(premises));

    /// <summary>The explanations, and how the problem was rounded.</summary>
    public static IEnumerable<string> Notes(PepProblem problem) => [.. Explanations(problem), .. RoundingNote(problem)];

    /// <summary>The notes on names that do not mean what they seem to.</summary>
    public static IEnumerable<string> Warnings(Premises premises)
    {
        foreach ((string name, Place origin) in premises.Redefined)
        {
            yield return Letters.Reveal(
                $"Warning: {name} is not the built-in of that name after '{premises.Excerpt(origin)}'.");
        }
        string[] doubtful =
        [
            .. CodeLines(premises).SelectMany(line => line).Where(Letters.IsDoubtful).Distinct().Select(Letters.Code),
        ];
        if (doubtful.Length > 0)
        {
            string listed =
                string.Join(", ", doubtful.Take(MostLettersListed))
                + (doubtful.Length > MostLettersListed ? " and more" : "");
            yield return "Warning: the model's names hold letters that may be blank or look like others. "
                + $"They are shown by their codes: {listed}.";
        }
    }

    /// <summary>How the problem differs from what the model means; nothing if it does not.</summary>
    public static IEnumerable<string> RoundingNote(PepProblem problem)
    {
        if (problem.RoundingError >= PepProblem.UnknownError)
        {
            yield return "The model's irrational numbers are rounded by the rule of format 1, which does not bound the error that follows. "
                + "This is about the rounded model.";
        }
        else if (problem.RoundingError > 0)
        {
            string error = RationalText.ToDecimal(problem.RoundingError, 1, up: true);
            yield return $"The model's inexact numbers are rounded, to a relative error of at most {error}. This is about the rounded model.";
        }
        else if (problem.ClaimError > 0)
        {
            yield return $"Only the model's claim is rounded, by at most {RationalText.ToDecimal(problem.ClaimError, 1, up: true)}.";
        }
    }

    /// <summary>
    /// The model as the interpreter reads it. A comment could pass for a statement, or hide that a name was assigned
    /// again.
    /// </summary>
    public static IEnumerable<string> ModelLines(Premises premises) =>
        CodeLines(premises).Select(line => $"  {Letters.Reveal(line)}");

    private static string[] ClaimNote(PepProblem problem, Rational bound) =>
        bound > problem.ClaimedBound + problem.ClaimError
            ? ["This bound is above the model's claim, which it does not prove."]
        : bound > problem.ClaimedBound - problem.ClaimError
            ? ["This bound may be above the model's rounded claim, which it does not prove."]
        : bound > problem.ClaimedBound - RoundingCheck.Margin(problem, bound)
            ? ["This bound is so near the model's claim that the rounding could decide, so it does not prove it."]
        : [];

    private static IEnumerable<string> CodeLines(Premises premises) =>
        premises.Source.Text.Split('\n').Select(line => Provenance.Code(line).TrimEnd()).Where(line => line != "");
}
