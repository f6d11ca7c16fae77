namespace PepLab.Modeling;

/// <summary>The models of pep-models/, which are built into the library.</summary>
public static class BuiltInModels
{
    /// <summary>A resource is named topic/model, with the separator of the machine that built it.</summary>
    private static readonly Dictionary<string, string> Resources = typeof(BuiltInModels)
        .Assembly.GetManifestResourceNames()
        .ToDictionary(resource => resource.Split('/', '\\')[^1]);

    /// <summary>Their file names, without folder and extension.</summary>
    public static IEnumerable<string> Names => Resources.Keys.Order(StringComparer.Ordinal);

    /// <summary>The model of this name, or null.</summary>
    public static PepModel? Find(string name) =>
        Resources.ContainsKey(name) ? PepModel.Parse(Text(name), name + ".pep") : null;

    /// <summary>The folder that the model is in.</summary>
    internal static string Topic(string name) => Resources[name].Split('/', '\\')[0];

    /// <summary>The lines of the comment that the model starts with.</summary>
    internal static IEnumerable<string> Header(string name) =>
        Text(name).Split('\n').TakeWhile(line => line.StartsWith('#')).Select(line => line[1..].Trim());

    /// <summary>The text of a model, without the work of parsing it.</summary>
    internal static string Text(string name)
    {
        using var reader = new StreamReader(typeof(BuiltInModels).Assembly.GetManifestResourceStream(Resources[name])!);
        return reader.ReadToEnd();
    }
}
