using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using PepLab.Analysis.Instances;
using PepLab.Modeling;
using PepLab.Proofs.Instances;

namespace PepLab.Analysis;

/// <summary>One call of an oracle on a worst case.</summary>
/// <param name="Label">1, 2, … in the order of the calls, and *, *2, … for solutions, as in a certificate.</param>
/// <param name="Point">The argument.</param>
/// <param name="Answer">The subgradient, or the element of the operator's image.</param>
/// <param name="Value">The function value; null for an operator.</param>
public sealed record OracleCall(string Label, IReadOnlyList<double> Point, IReadOnlyList<double> Answer, double? Value);

/// <summary>
/// What a worst case fixes of one function or operator. Some member of its class agrees with all these calls.
/// </summary>
/// <param name="Name">Its name in the model.</param>
/// <param name="Calls">Its calls, in order.</param>
/// <param name="AdjointCalls">The calls of a linear operator's adjoint.</param>
public sealed record WorstCaseOracle(
    string Name,
    IReadOnlyList<OracleCall> Calls,
    IReadOnlyList<OracleCall> AdjointCalls);

/// <summary>The instance that the checker accepted, in coordinates that are rounded to floating point.</summary>
public sealed class WorstCase
{
    private static readonly WorstCaseJson Layout = new(new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    });

    internal WorstCase(PepProblem problem, Attainment attainment)
    {
        var instance = new EuclideanInstance(attainment.Instance);
        (Value, Attained, Dimension) = (attainment.Value.ToDouble(), attainment.Value.ToString(), instance.Dimension);
        Points = problem
            .BasisNames.Index()
            .ToDictionary(
                entry => entry.Item,
                entry => (IReadOnlyList<double>)instance.Locate(RationalVector.Unit(entry.Index)));
        Values = problem
            .ValueNames.Index()
            .DistinctBy(entry => entry.Item)
            .ToDictionary(entry => entry.Item, entry => attainment.Instance.Values[entry.Index].ToDouble());
        Oracles =
        [
            .. problem.Oracles.Select(oracle => new WorstCaseOracle(
                oracle.Name,
                Calls(oracle, oracle.Samples),
                Calls(oracle, oracle.AdjointSamples))),
        ];

        OracleCall[] Calls(IOracleRecord oracle, IReadOnlyList<Sample> samples) =>
            [
                .. samples.Select(sample => new OracleCall(
                    sample.Label,
                    Locate(sample.X),
                    Locate(sample.G),
                    oracle.IsFunction ? instance.Evaluate(sample.F) : null)),
            ];

        double[] Locate(Point point) => instance.Locate(point.Coordinates);
    }

    /// <summary>The least measure on this instance.</summary>
    public double Value { get; }

    /// <summary>The same exactly, as "p/q".</summary>
    public string Attained { get; }

    /// <summary>The number of coordinates of every point.</summary>
    public int Dimension { get; }

    /// <summary>
    /// The vectors of the Gram basis by name: the model's free points and solutions, and the oracles' answers.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Points { get; }

    /// <summary>The function values and free scalars by name.</summary>
    public IReadOnlyDictionary<string, double> Values { get; }

    /// <summary>The declared functions and operators.</summary>
    public IReadOnlyList<WorstCaseOracle> Oracles { get; }

    /// <summary>The JSON form, with these members in snake case.</summary>
    public string ToJson() => JsonSerializer.Serialize(this, Layout.WorstCase) + "\n";
}

/// <summary>The serializer is generated, since a native build has no reflection.</summary>
[JsonSerializable(typeof(WorstCase))]
internal sealed partial class WorstCaseJson : JsonSerializerContext;
