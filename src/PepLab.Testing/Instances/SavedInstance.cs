using System.Text.Json;
using System.Text.Json.Serialization;
using PepLab.Modeling;
using PepLab.Testing.Members;
using PepLab.Testing.Models;

namespace PepLab.Testing.Instances;

/// <summary>
/// The file that a failure is replayed from. It holds no bound and no command, so nothing in it is trusted.
/// </summary>
/// <param name="Format">1.</param>
/// <param name="Instance">The instance's name in the run that saved it.</param>
/// <param name="Model">The model's text.</param>
/// <param name="Parameters">The model's parameters, as exact numbers.</param>
/// <param name="Data">The instance.</param>
internal sealed record SavedInstance(
    int Format, string Instance, string Model, Dictionary<string, string> Parameters, Specimen Data)
{
    private const int CurrentFormat = 1;
    private const int MaxDimension = 2000, MaxJets = 5000;

    public static string Write(string name, Scene scene)
    {
        ModelOrigin origin = scene.Model.Origin;
        Dictionary<string, string> parameters =
            origin.Parameters.ToDictionary(entry => entry.Key, entry => entry.Value.ToString());
        return JsonSerializer.Serialize(
            new SavedInstance(CurrentFormat, name, origin.Text, parameters, scene.Specimen),
            SavedInstanceJson.Default.SavedInstance) + "\n";
    }

    /// <exception cref="InputException">The text is not a saved instance.</exception>
    public static (string Name, Scene Scene) Read(string text)
    {
        try
        {
            SavedInstance saved =
                JsonSerializer.Deserialize(text.TrimStart('\uFEFF'), SavedInstanceJson.Default.SavedInstance)
                ?? throw new FormatException("it is null.");
            if (saved.Format != CurrentFormat)
            {
                throw new FormatException($"its format is {saved.Format}, and this version reads {CurrentFormat}.");
            }
            var model = new TestedModel(PepModel.Parse(saved.Model, "the saved model")
                .Build(saved.Parameters.ToDictionary(entry => entry.Key, entry => Rational.Parse(entry.Value ?? ""))));
            CheckShape(model, saved.Data);
            return (saved.Instance, new(model, saved.Data));
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"Not a saved instance: at {error.Path}, on line {error.LineNumber + 1}, "
                + "the JSON is broken, or a field is missing or of the wrong kind.", error);
        }
        catch (FormatException error)
        {
            throw new InputException($"Not a saved instance: {error.Message}", error);
        }
    }

    private static void CheckShape(TestedModel model, Specimen data)
    {
        bool IsVector(double[]? vector) => vector?.Length == data.Dimension && vector.All(Testing.Instance.IsUsable);
        bool IsJet(Jet? jet) =>
            jet is not null && IsVector(jet.Point) && IsVector(jet.Slope) && Testing.Instance.IsUsable(jet.Value);
        bool AreJets(Jet?[] jets) => jets.Length <= MaxJets && jets.All(IsJet);
        if (data.Dimension is < 1 or > MaxDimension)
        {
            throw new FormatException($"its dimension must be from 1 to {MaxDimension}.");
        }
        foreach (string key in model.All<FreeVector>().Select(free => free.Vector.Key).Union(data.Points.Keys))
        {
            if (!IsVector(data.Points.GetValueOrDefault(key)))
            {
                throw new FormatException($"the point '{key}' must have {data.Dimension} finite entries.");
            }
        }
        foreach (Oracle oracle in model.Oracles)
        {
            if (data.Oracles.GetValueOrDefault(oracle.Name) is not { Calls.Length: > 0 } jets
                || !AreJets(jets.Calls) || !AreJets(jets.AdjointCalls))
            {
                throw new FormatException(
                    $"'{oracle.Name}' must have 1 to {MaxJets} calls, with vectors of {data.Dimension} finite entries."
                );
            }
        }
    }
}

/// <summary>The serializer is generated, since a native build has no reflection.</summary>
[JsonSerializable(typeof(SavedInstance))]
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    AllowTrailingCommas = true,
    ReadCommentHandling = JsonCommentHandling.Skip,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    AllowDuplicateProperties = false)]
internal sealed partial class SavedInstanceJson : JsonSerializerContext;
