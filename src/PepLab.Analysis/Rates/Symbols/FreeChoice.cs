using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Rates;

/// <summary>The parameters that a proof may leave free, and their defaults.</summary>
internal sealed class FreeChoice(PepModel model, SymbolicModel fixedModel, RateOptions options)
{
    private const int MostExcluded = 100;

    private IReadOnlyDictionary<string, Rational>? defaults;

    /// <summary>The numbers that are not set, keep their values, and count nothing, in the model's order.</summary>
    public IEnumerable<string> Eligible
    {
        get
        {
            ModelText text = fixedModel.Text;
            Statement[] all = [.. ModelText.Within(text.Statements)];
            Expression[] parts = [.. all.SelectMany(text.Reads).Concat(all.SelectMany(ModelText.Targets))];
            IEnumerable<Domain> domains = all.OfType<Loop>().Select(loop => loop.Domain)
                .Concat(parts.OfType<ListOf>().SelectMany(list => list.Clauses).Select(clause => clause.Domain));
            IEnumerable<Expression> counts = domains.Where(domain => domain.To is not null).SelectMany(ModelText.Ends)
                .Concat(parts.OfType<Variable>().SelectMany(use => use.Indices));
            return Declared.Except(text.Parts(counts).OfType<Variable>().Select(use => use.Name))
                .Except(options.Parameters.Keys.Append("N"))
                .Where(name => all.Count(line => ModelText.Assigns(line).Contains(name)) == 1);
        }
    }

    /// <summary>The parameters at a small N that the model allows. One with a given range is at its middle.</summary>
    public IReadOnlyDictionary<string, Rational> Defaults => defaults ??= FindDefaults();

    private List<string> Declared =>
    [
        .. fixedModel.Text.Statements.OfType<Assignment>()
            .Where(line => line is { Keyword: "param", Value: not ListOf }).Select(line => line.Target.Name),
    ];

    private IEnumerable<FreeParameter> Given => options.FreeRanges.Concat(options.Free is null ? [] : [options.Free]);

    /// <summary>The parameters that the options leave free, with their ranges.</summary>
    /// <exception cref="InputException">One of them cannot be free.</exception>
    public Coordinates Find()
    {
        Coordinate[] given = [.. Given.Select(range => new Coordinate(range.Name, new(range.Low, range.High)))];
        string[] named =
            [.. options.FreeNames.Concat(options.FreesAll ? Eligible : []).Except(given.Select(range => range.Name))];
        // This refuses names that are unknown, set or given twice, and ranges that are empty.
        fixedModel.With(new([.. given, .. named.Select(name => new Coordinate(name, new(0, null)))]), new([]));
        IEnumerable<ParameterRange> ranges = Given
            .Select(range =>
                new ParameterRange(range.Name, range.Low, IsLowOpen: false) { High = range.High, IsGiven = true })
            .Concat(named.Select(Widest));
        List<ParameterRange> widest = [.. ranges.OrderBy(range => Declared.IndexOf(range.Name))];
        return widest is [] ? Coordinates.None : new RangeSurvey(fixedModel, Defaults).Narrow(widest);
    }

    private ParameterRange Widest(string name) =>
        Defaults[name].Sign >= 0
            ? new(name, 0, IsLowOpen: Defaults[name].Sign > 0)
            : throw new InputException($"The default of {name} is negative, so give it a range, as in --for {name}=-1..0.");

    private IReadOnlyDictionary<string, Rational> FindDefaults()
    {
        Dictionary<string, Rational> settings = options.Parameters
            .Concat(Given.ToDictionary(range => range.Name, range => (range.Low + range.High) / 2)).ToDictionary();
        InputException? first = null;
        foreach (int n in Enumerable.Range(2, MostExcluded).Append(1))
        {
            try
            {
                settings["N"] = n;
                return model.Build(settings, Semantics.Format2, fixedModel.Cancellation).Origin!.Parameters;
            }
            catch (InputException error)
            {
                first ??= error;
            }
        }
        // A given range needs no defaults, and may hold values that the model rules out.
        return options.FreesAll || options.FreeNames.Count > 0 ? throw first! : settings;
    }
}
