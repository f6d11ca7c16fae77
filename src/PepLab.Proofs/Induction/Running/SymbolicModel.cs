using PepLab.Modeling;
using PepLab.Modeling.Language;

namespace PepLab.Proofs.Induction;

/// <summary>A model with its settings, ready to be run with N left open.</summary>
internal sealed class SymbolicModel
{
    private readonly Dictionary<long, OneLoopModel> rewritten = [];

    /// <exception cref="InputException">The model is not covered, or the settings do not fit it.</exception>
    public SymbolicModel(
        Source source, IReadOnlyDictionary<string, Rational> parameters, Coordinates? free, Roots roots,
            CancellationToken cancellation)
    {
        (Text, Parameters, Free, Roots, Cancellation) =
            (new(source), parameters, free ?? Coordinates.None, roots, cancellation);
        AssignedInLoops = ModelText.AssignedIn(Text.Statements.OfType<Loop>());
        string[] numbers =
        [
            .. Text.Statements.OfType<Assignment>().Where(line => line is { Keyword: "param", Value: not ListOf })
                .Select(line => line.Target.Name),
        ];
        if (!numbers.Contains("N"))
        {
            throw Text.Refuse(
                Text.Statements.FirstOrDefault()?.Place ?? default,
                "the model has no parameter N; use certify.");
        }
        if (!ModelText.Within(Text.Statements).Any(statement => statement is Measure))
        {
            throw Interpreter.NoMeasure(source);
        }
        Modeling.Language.Parameters.CheckNames(source, Text.Statements, parameters.Keys.Concat(Free.Names));
        if (Free.Names.Except(numbers).FirstOrDefault() is string entry)
        {
            throw new InputException($"{source.Name}: {entry} belongs to a list, and only a number can be left free.");
        }
        if (parameters.Keys.Append("N").Intersect(Free.Names).Any() || parameters.ContainsKey("N"))
        {
            throw new InputException("A proof for all N takes no value for N, and a free parameter has no fixed value.");
        }
        Free.Check();
    }

    public ModelText Text { get; }

    /// <summary>The parameters that are set. The others take their defaults, which may depend on N.</summary>
    public IReadOnlyDictionary<string, Rational> Parameters { get; }

    public Coordinates Free { get; }

    public Roots Roots { get; }

    public CancellationToken Cancellation { get; }

    public HashSet<string> AssignedInLoops { get; }

    /// <summary>The same model and settings with these free parameters.</summary>
    public SymbolicModel With(Coordinates free, Roots roots) => new(Text.Source, Parameters, free, roots, Cancellation);

    /// <summary>A parameter that another statement assigns again is marked, to mean the value on its param line.</summary>
    public string Spell(string parameter) =>
        ModelText.Within(Text.Statements).Count(line => ModelText.Assigns(line).Contains(parameter)) > 1
            ? parameter + "@1"
            : parameter;

    /// <summary>How formulas are written for a reader. A model may have given sqrt another meaning.</summary>
    public ModelSymbols Symbols(bool hasSqrt) => new(Free, Roots, hasSqrt && !Text.Assigned.Contains("sqrt"), Spell);

    public Region From(long leastN) => new(leastN, Free, Roots);

    /// <summary>The values in place of the parameters' defaults, with this one for N.</summary>
    public Dictionary<string, object> Settings(Formula horizon)
    {
        var settings = Parameters.ToDictionary(setting => setting.Key, setting => (object)(Formula)setting.Value);
        settings["N"] = horizon;
        foreach ((string name, Formula value) in Free.Parameters())
        {
            settings[name] = value;
        }
        return settings;
    }

    /// <inheritdoc cref="Rewriter.Rewrite"/>
    public OneLoopModel WithOneLoop(long leastN) =>
        rewritten.GetValueOrDefault(leastN) ?? (rewritten[leastN] = Rewriter.Rewrite(this, leastN));
}
