using PepLab.Modeling;

namespace PepLab.Testing.Members;

/// <summary>Numbers for a problem's basis vectors and values. Those that are missing are 0.</summary>
internal sealed record Assignment(int Dimension, Dictionary<int, double[]> Vectors, Dictionary<int, double> Values)
{
    /// <summary>For each unknown, the size that its rounding is relative to.</summary>
    public Dictionary<int, double> VectorSizes { get; } = [];

    /// <summary>The same for all values.</summary>
    public double ValueSize { get; init; }

    /// <summary>A combination, and the size of what is added up in it.</summary>
    public (double[] Vector, double Size) Locate((int Index, double Weight)[] combination)
    {
        (double[] sum, double size) = (new double[Dimension], 0);
        foreach ((int index, double weight) in combination)
        {
            if (Vectors.TryGetValue(index, out double[]? vector))
            {
                Numerics.Dense.AddScaled(weight, vector, sum);
                size += Math.Abs(weight) * VectorSizes.GetValueOrDefault(index);
            }
        }
        return (sum, size);
    }
}

/// <summary>A condition in floating point.</summary>
internal sealed class NumericCondition(Condition condition)
{
    private readonly (int Index, double Weight)[] values = Round(condition.Excess.Values);

    private readonly (double Weight, (int, double)[] Left, (int, double)[] Right)[] products =
        [.. condition.Excess.Terms.Select(term => (term.Coefficient.ToDouble(), Round(term.Left), Round(term.Right)))];

    public bool IsEquality => condition.IsEquality;

    public double Constant { get; } = condition.Excess.Constant.ToDouble();

    /// <summary>The excess without its constant, and the size of its terms.</summary>
    public (double Value, double Size) Variable(Assignment unknowns)
    {
        double sum = 0, size = 0;
        foreach ((double weight, (int, double)[] leftWeights, (int, double)[] rightWeights) in products)
        {
            (double[] left, double leftSize) = unknowns.Locate(leftWeights);
            (double[] right, double rightSize) = unknowns.Locate(rightWeights);
            sum += weight * left.Dot(right);
            size += Math.Abs(weight) * leftSize * rightSize;
        }
        foreach ((int index, double weight) in values)
        {
            sum += weight * unknowns.Values.GetValueOrDefault(index);
            size += Math.Abs(weight) * unknowns.ValueSize;
        }
        return (sum, size);
    }

    private static (int, double)[] Round(RationalVector vector) =>
        [.. vector.Entries().Select(entry => (entry.Index, entry.Value.ToDouble()))];
}
