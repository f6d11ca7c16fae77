namespace PepLab.Testing;

internal static class TestPaths
{
    public static string Repository { get; } = FindRepository();

    public static string Reference(string name) => Path.Combine(Repository, "tests", "reference", name);

    /// <summary>A folder of public data that the project does not ship. The calling test is skipped without it.</summary>
    public static string OutsideData(string folder)
    {
        string root = Environment.GetEnvironmentVariable("PEPLAB_DATA") ?? Path.Combine(Repository, "..", "shared", "data");
        string path = Path.Combine(root, folder);
        Skip.IfNot(Directory.Exists(path), $"Set PEPLAB_DATA to a folder that holds {folder}/.");
        return path;
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "PepLab.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the repository.");
        }
        return folder.FullName;
    }
}
