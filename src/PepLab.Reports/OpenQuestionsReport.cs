using System.Text;
using PepLab.Analysis;
using PepLab.Files;
using PepLab.Modeling;
using PepLab.Output;

namespace PepLab.Reports;

/// <summary>Searches for methods where the papers leave the question open, and says what came of each.</summary>
internal sealed class OpenQuestionsReport(string folder, bool quick, CancellationToken cancellation)
{
    public const string Name = "open-questions";

    private const int Horizon = 6, QuickHorizon = 2, Digits = 6;

    private static readonly TimeSpan QuickTime = TimeSpan.FromSeconds(0.2);

    private readonly Table summary = new("question", "model", "known", "found", "for every N");
    private readonly StringBuilder sections = new();

    private int Steps => quick ? QuickHorizon : Horizon;

    private SearchOptions Options => new() { Starts = 1, TimeLimit = quick ? QuickTime : null };

    /// <summary>Writes the page, with the models that were found in a folder of its name.</summary>
    public static void Write(string folder, bool quick, CancellationToken cancellation) =>
        new OpenQuestionsReport(folder, quick, cancellation).Write();

    private static string Show(Rational? bound) =>
        bound is Rational number ? RationalText.ToDecimal(number, Digits, up: true) : "none";

    private static string Listed(IEnumerable<TunedCoefficient> coefficients) =>
        string.Join(
            ", ", coefficients.Select(h => FormattableString.Invariant($"`{h.Name}` = {h.Value.ToDouble():G5}")));

    private void Write()
    {
        Directory.CreateDirectory(Path.Combine(folder, Name));
        FindFormula(
            "Anchoring under strong monotonicity", "anchoring-strongly-monotone", "optimal-strongly-monotone-ppm",
            "Kim's method does not use strong monotonicity, and his paper restarts it instead. Here μ = 0.1, and the "
            + "weight on the start and the reflection are free in each step. The known method is that of Park and Ryu "
            + "(*Exact optimal accelerated complexity for fixed-point iterations*), "
            + "whose weights hold powers of 1 + 2μ.");
        FindFactor(
            "Constant momentum under strong monotonicity", "momentum-strongly-monotone", new(25, 36),
            "The same problem, with constant weights on Kim's two terms and on a relaxation. The known factor is "
            + "1/(1 + 2μ)², to which the rate of Park and Ryu's method tends.");
        FindFormula(
            "Momentum for the saddle gap", "general-ppm-saddle-gap", "appm-saddle-gap",
            "Kim tuned his method for the residual, and conjectured its saddle gap, 1/(4N). Here all weights are tuned "
            + "for ⟨x − x\\*, M(x)⟩ at the last iterate, which bounds that gap. The known method is Kim's.");
        FindFormula(
            "APDFP's schedule", "apdfp-steps", "apdfp",
            "γ, θ and λ are free in each pass, with L = 10. The known method has Zhu's schedule with c = 1.");
        AtomicFile.WriteText(Path.Combine(folder, $"{Name}.md"), $"""
            # Open questions

            What `peplab search --formula` and `--rate` make of questions that the papers leave open{(quick ? " (a quick run)" : "")}.
            Each search makes one start, from the model's own values, so each optimum is local. *Known* and *found* are certified
            bounds at N = {Steps}, or factors of a linear rate.

            {summary.ToMarkdown()}{sections}
            """);
    }

    private PepProblem Build(string model) =>
        BuiltInModels.Find(model)!.Build(new Dictionary<string, Rational> { ["N"] = Steps });

    private void FindFormula(string question, string model, string knownModel, string setting)
    {
        Rational? known = Certifier.Certify(Build(knownModel), cancellation: cancellation).CertifiedBound;
        FormulaResult result = FormulaSearch.Run(Build(model), model, Options, cancellation);
        string outcome = result switch
        {
            { Formulas: null } => "no formula",
            { Rate.Bound: string bound } => $"a formula, with the proved bound {bound}",
            _ => "a formula, with no proved rate",
        };
        summary.Add(question, model, Show(known), Show(result.Numbers.Tuned.CertifiedBound), outcome);
        List<string> findings = [.. (result.Formulas ?? []).Select(formula => $"Formula: `{formula}`.")];
        if (result.Formulas is not null)
        {
            findings.Add(
                $"It was fitted at N = {string.Join(", ", result.FittedHorizons)}, and certifies what a search "
                + $"reaches at N = {string.Join(", ", result.Checks.Select(check => check.Horizon))}.");
        }
        findings.AddRange(result.ObservedBound is string observed ? [$"The optimal values follow `{observed}`."] : []);
        findings.Add(result.Rate?.Bound is string proved
            ? $"The bound `{proved}` is proved for every N."
            : $"{result.Reason}".Replace("*", "\\*"));
        findings.AddRange(result.Formulas is null ? [$"At N = {Steps}: {Listed(result.Numbers.Coefficients)}."] : []);
        PepModel found = result.Model ?? result.Numbers.Model;
        AddSection(question, setting, $"{model} -N {Steps} --formula", model, found, findings);
    }

    private void FindFactor(string question, string model, Rational known, string setting)
    {
        FactorResult result = FactorSearch.Run(Build(model), model, Options, cancellation);
        string outcome = result.Tuned.Factor is null ? "no linear rate" : "constant weights, with a proved factor";
        summary.Add(question, model, Show(known), Show(result.Tuned.Factor), outcome);
        AddSection(question, setting, $"{model} --rate", model, result.Model,
        [
            $"The factor goes from {Show(result.Start.Factor)} to {Show(result.Tuned.Factor)}.",
            $"The coefficients are {Listed(result.Coefficients)}.",
            .. result.Usable?.Bound is string bound ? [$"The bound `{bound}` is proved for every N."] : (string[])[],
        ]);
    }

    private void AddSection(
        string question, string setting, string command, string model, PepModel found, List<string> findings)
    {
        cancellation.ThrowIfCancellationRequested();
        string file = $"{Name}/{model}.pep";
        AtomicFile.WriteText(Path.Combine(folder, file), found.Text);
        sections.Append(
            $"\n## {question}\n\n{setting}\n\n`peplab search {command} --starts 1` gives [this model]({file}).\n\n")
            .AppendJoin("", findings.Select(finding => $"- {finding}\n"));
    }
}
