namespace PepLab.Modeling;

/// <summary>The models of pep-models/, which are built into the library.</summary>
public static class BuiltInModels
{
    /// <summary>Their file names, without folder and extension.</summary>
    public static IEnumerable<string> Names => typeof(BuiltInModels).Assembly.GetManifestResourceNames().Order(StringComparer.Ordinal);

    /// <summary>The model of this name, or null.</summary>
    public static PepModel? Find(string name)
    {
        using Stream? stream = name.Length == 0 ? null : typeof(BuiltInModels).Assembly.GetManifestResourceStream(name);
        using StreamReader? reader = stream is null ? null : new StreamReader(stream);
        return reader is null ? null : PepModel.Parse(reader.ReadToEnd(), name + ".pep");
    }
}
