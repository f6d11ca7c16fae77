using PepLab.Modeling;
using PepLab.Modeling.Language;

namespace PepLab.Proofs.Induction;

/// <summary>A model with its settings, ready to be run with N left open.</summary>
internal sealed class SymbolicModel
{
    private readonly Dictionary<long, OneLoopModel> rewritten = [];

    /// <exception cref="InputException">The model is not covered, or the settings do not fit it.</exception>
    public SymbolicModel(
        Source source, IReadOnlyDictionary<string, Rational> parameters, FreeParameter? free, Roots roots,
            CancellationToken cancellation)
    {
        (Text, Parameters, Free, Roots, Cancellation) = (new(source), parameters, free, roots, cancellation);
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
        IEnumerable<string> set = free is null ? parameters.Keys : parameters.Keys.Append(free.Name);
        Modeling.Language.Parameters.CheckNames(source, Text.Statements, set);
        if (free is not null && !numbers.Contains(free.Name))
        {
            throw new InputException($"{source.Name}: {free.Name} belongs to a list, and only a number can be left free.");
        }
        if (set.Contains("N") || (free is not null && (parameters.ContainsKey(free.Name) || free.Low > free.High)))
        {
            throw new InputException(
                "A proof for all N takes no value for N, and a free parameter needs low <= high and no fixed value.");
        }
    }

    public ModelText Text { get; }

    /// <summary>The parameters that are set. The others take their defaults, which may depend on N.</summary>
    public IReadOnlyDictionary<string, Rational> Parameters { get; }

    public FreeParameter? Free { get; }

    /// <summary>What the free parameter stands for in a run: its symbol, unless the interval is one point.</summary>
    public Formula FreeValue => Free is not null && Free.Low == Free.High ? Free.Low : Formula.Of(Symbol.Free);

    public Roots Roots { get; }

    public CancellationToken Cancellation { get; }

    public HashSet<string> AssignedInLoops { get; }

    public Region From(long leastN) => new(leastN, Free, Roots);

    /// <summary>The values in place of the parameters' defaults, with this one for N.</summary>
    public Dictionary<string, object> Settings(Formula horizon)
    {
        var settings = Parameters.ToDictionary(setting => setting.Key, setting => (object)(Formula)setting.Value);
        settings["N"] = horizon;
        if (Free is not null)
        {
            settings[Free.Name] = FreeValue;
        }
        return settings;
    }

    /// <inheritdoc cref="Rewriter.Rewrite"/>
    public OneLoopModel WithOneLoop(long leastN) =>
        rewritten.GetValueOrDefault(leastN) ?? (rewritten[leastN] = Rewriter.Rewrite(this, leastN));
}
