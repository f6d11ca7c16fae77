using System.Collections.Immutable;
using PepLab.Modeling.Numbers;
using static PepLab.Modeling.Language.Values;

namespace PepLab.Modeling.Language;

/// <summary>Gives the param and tune statements of one run their values.</summary>
/// <param name="evaluator">Evaluates the defaults.</param>
/// <param name="overrides">The values that take the place of defaults: rationals, or in a run in symbols its numbers.</param>
internal sealed class Parameters(Evaluator evaluator, IReadOnlyDictionary<string, object> overrides)
{
    private readonly HashSet<string> declared = [];

    /// <summary>The parameters so far as a certificate lists them. A run in symbols lists none.</summary>
    public Dictionary<string, Rational> Listed { get; } = [];

    private PepProblem Problem => evaluator.Recorder.Problem;

    private RationalArithmetic? Rationals => evaluator.Arithmetic as RationalArithmetic;

    /// <exception cref="InputException">One of the names is no parameter of the model.</exception>
    public static void CheckNames(Source source, List<Statement> statements, IEnumerable<string> names)
    {
        Assignment[] declarations = [.. statements.OfType<Assignment>().Where(line => line.Keyword == "param")];
        HashSet<string> lists = [.. declarations.Where(line => line.Value is ListOf).Select(line => line.Target.Name)];
        string[] known = [.. declarations.Select(line => line.Target.Name)];
        if (names.Except(known).FirstOrDefault(name => !lists.Contains(name.Split('[')[0])) is string unknown)
        {
            string listed = known.Length == 0 ? "none" : string.Join(", ", known);
            throw new InputException(
                $"{source.Name}: unknown parameter '{unknown}'; the model's parameters are: {listed}."
                    + Spelling.Suggest(unknown, known));
        }
    }

    public object Declare(Address address, Expression fallback) =>
        !declared.Add(address.Name) || address.Indices.Length > 0
            ? throw new InputException("A parameter is declared once, and has no index.")
            : fallback is ListOf ? ListParameter(address.Name, fallback) : Parameter(address.Name, fallback);

    /// <summary>An inexact start keeps its error, unless a search puts another value in its place.</summary>
    public object Coefficient(Address address, Tune tune)
    {
        if (Rationals is null)
        {
            return evaluator.Evaluate(tune.Value);
        }
        object? start = null;
        Rational Start()
        {
            start = evaluator.Evaluate(tune.Value);
            return Reals.StandIn(start);
        }

        Rational value =
            Problem.Coefficients.Declare($"{address}", Start, Bound(tune.Lower), Bound(tune.Upper), tune.Place.Start);
        return start ?? value;
    }

    private Rational? Bound(Expression? bound) => bound is null ? null : Reals.StandIn(evaluator.Evaluate(bound));

    /// <summary>Each entry is a parameter of its own, and overrides may go on past the end.</summary>
    private ImmutableList<object> ListParameter(string name, Expression fallback)
    {
        ImmutableList<object> defaults = AsList(evaluator.Evaluate(fallback));
        var entries = new List<object>();
        for (int k = 1; k <= defaults.Count || overrides.ContainsKey(Key(k)); k++)
        {
            object? given = overrides.GetValueOrDefault(Key(k)), standard = defaults.ElementAtOrDefault(k - 1);
            entries.Add(given is null || StandsFor(given, standard) ? standard! : given);
            List(Key(k), entries[^1]);
        }
        string[] keys = [.. entries.Select((_, k) => Key(k + 1))];
        if (overrides.Keys.Except(keys).FirstOrDefault(key => key.Split('[')[0] == name) is string unused)
        {
            throw new InputException(
                $"cannot set '{unused}'. The entries of a list are set one by one, from {name}[1] on and without gaps.");
        }
        if (entries.Any(entry => entry is Inexact) && entries.SequenceEqual(defaults))
        {
            Problem.InexactDefaults.UnionWith(keys);
        }
        return [.. entries];

        string Key(int index) => $"{name}[{index}]";
    }

    private object Parameter(string name, Expression fallback)
    {
        object value = overrides.TryGetValue(name, out object? given)
            ? Overridden(given, fallback)
            : evaluator.Evaluate(fallback);
        List(name, value);
        if (value is Inexact)
        {
            Problem.InexactDefaults.Add(name);
        }
        return value;
    }

    private void List(string name, object value)
    {
        if (Rationals is not null)
        {
            Listed[name] = Rationals.Listed(value);
        }
    }

    /// <summary>
    /// A certificate lists every parameter. One that repeats its rounded default is still that default, error and all.
    /// </summary>
    private object Overridden(object given, Expression fallback)
    {
        if (Rationals is null)
        {
            return given;
        }
        bool wasRounded = Problem.IsRounded;
        try
        {
            object standard = evaluator.Evaluate(fallback);
            if (StandsFor(given, standard))
            {
                return standard;
            }
        }
        catch (ModelException error) when (!Rationals.CallsForMoreBits(error))
        {
            // A default that is overridden need not have a value.
        }
        Problem.IsRounded = wasRounded;
        return given;
    }

    private bool StandsFor(object given, object? standard) =>
        IsNumber(standard) && Rationals?.Listed(standard!) == AsNumber(given);
}
