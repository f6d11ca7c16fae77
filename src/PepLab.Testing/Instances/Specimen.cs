using PepLab.Testing.Members;

namespace PepLab.Testing.Instances;

/// <summary>
/// The numbers that fix an instance: the model's free vectors by their keys, and each oracle's jets by its name.
/// </summary>
internal sealed record Specimen(int Dimension, Dictionary<string, double[]> Points, Dictionary<string, Jets> Oracles)
{
    /// <summary>The same instance in another unit of length. Every run on it scales along.</summary>
    public Specimen Scaled(double factor) => new(
        Dimension,
        Points.ToDictionary(entry => entry.Key, entry => entry.Value.Times(factor)),
        Oracles.ToDictionary(entry => entry.Key, entry => entry.Value.Scaled(factor)));
}
