using PepLab.Modeling;

namespace PepLab.Analysis.Tests;

internal static class Models
{
    public static PepProblem Shipped(string name, int n, params (string Name, Rational Value)[] settings) =>
        PepModel.Parse(File.ReadAllText(Directory.GetFiles(Path.Combine(TestPaths.Repository, "pep-models"), $"{name}.pep", SearchOption.AllDirectories).Single()))
            .Build(new Dictionary<string, Rational>(settings.ToDictionary()) { ["N"] = n });

    /// <summary>The tight bounds of Kim, of Gu and Yang, and of Drori and Teboulle.</summary>
    public static double Known(string name, int n) =>
        name switch { "appm" => 1.0 / n / n, "ppm" => Math.Pow(1 - 1.0 / n, n - 1) / n, _ => 1.0 / (4 * n + 2) };
}
