namespace PepLab.Modeling.Language;

internal sealed record ClassEntry(string Keyword, string Name, string[] Parameters, Func<Rational[], OracleClass> Create);

/// <summary>The classes by their names in the language.</summary>
internal static class ClassCatalog
{
    public static IReadOnlyList<ClassEntry> All { get; } =
    [
        new("function", "convex", [], _ => new Convex()),
        new("function", "strongly_convex", ["mu"], p => new StronglyConvex(p[0])),
        new("function", "smooth", ["L"], p => new Smooth(p[0])),
        new("function", "smooth_convex", ["L"], p => new SmoothConvex(p[0])),
        new("function", "smooth_strongly_convex", ["mu", "L"], p => new SmoothStronglyConvex(p[0], p[1])),
        new("function", "lipschitz_convex", ["M"], p => new LipschitzConvex(p[0])),
        new("function", "indicator", [], _ => new Indicator()),
        new("operator", "monotone", [], _ => new Monotone()),
        new("operator", "strongly_monotone", ["mu"], p => new StronglyMonotone(p[0])),
        new("operator", "cocoercive", ["beta"], p => new Cocoercive(p[0])),
        new("operator", "lipschitz", ["L"], p => new Lipschitz(p[0])),
        new("operator", "nonexpansive", [], _ => new Lipschitz(1)),
        new("operator", "linear", ["L"], p => new Linear(p[0])),
    ];

    public static OracleClass Create(string keyword, string name, IReadOnlyList<(string? Name, Rational Value)> arguments)
    {
        IEnumerable<ClassEntry> candidates = All.Where(entry => entry.Keyword == keyword);
        ClassEntry entry = candidates.FirstOrDefault(entry => entry.Name == name)
            ?? throw new InputException($"There is no {keyword} class '{name}'." + Spelling.Suggest(name, candidates.Select(entry => entry.Name)));
        int[] slots = [.. arguments.Select((argument, k) => argument.Name is null ? k : Array.IndexOf(entry.Parameters, argument.Name))];
        return slots.Order().SequenceEqual(Enumerable.Range(0, entry.Parameters.Length))
            ? entry.Create([.. entry.Parameters.Select((_, slot) => arguments[Array.IndexOf(slots, slot)].Value)])
            : throw new InputException($"The class is written {name}({string.Join(", ", entry.Parameters)}).");
    }
}
