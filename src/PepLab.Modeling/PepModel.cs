namespace PepLab.Modeling;

/// <summary>A model in the .pep language.</summary>
public sealed class PepModel
{
    /// <summary>Parses a model. The name stands for the file in error messages.</summary>
    public static PepModel Parse(string text, string name = "model") => throw new NotImplementedException();

    /// <summary>Runs the model, with these values in place of its parameters' defaults.</summary>
    public PepProblem Build(IReadOnlyDictionary<string, Rational>? parameters = null) => throw new NotImplementedException();

    /// <summary>The .pep model that builds the same problem as the C# code did.</summary>
    public static PepModel From(PepProblem problem) => throw new NotImplementedException();
}
