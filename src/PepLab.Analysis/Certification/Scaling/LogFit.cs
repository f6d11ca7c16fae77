using PepLab.Numerics;

namespace PepLab.Analysis.Scaling;

/// <summary>Weight · unknown.</summary>
internal sealed record Share(int Unknown, double Weight);

/// <summary>The logarithm of a size: Offset + Σ shares.</summary>
internal sealed record LogSize(double Offset, Share[] Shares)
{
    public double At(double[] unknowns)
    {
        double sum = Offset;
        Array.ForEach(Shares, share => sum += share.Weight * unknowns[share.Unknown]);
        return sum;
    }
}

/// <summary>Fits logarithms by least squares, so that the parts of each sum come out alike.</summary>
/// <param name="unknowns">How many logarithms there are.</param>
/// <param name="earlier">
/// An earlier fit. A part that is negligible by it, as μ·|x|² is beside L·|x|² for a tiny μ, is left out.
/// </param>
internal sealed class LogFit(int unknowns, double[]? earlier)
{
    /// <summary>What the sums leave open stays near size 1, by a pull of this strength.</summary>
    private const double Pull = 1e-5;

    private static readonly double NegligibleGap = Math.Log(1e3);

    private readonly Matrix normal = new(unknowns, unknowns);
    private readonly double[] target = new double[unknowns];
    private readonly List<List<LogSize>> sums = [];

    /// <summary>Adds Σ (part − mean)² to the fit, and returns the mean.</summary>
    public LogSize Equate(List<LogSize> parts)
    {
        parts = earlier is null ? parts : Significant(parts, earlier);
        sums.Add(parts);
        var shares = new List<Share>();
        double offset = 0;
        foreach (LogSize part in parts)
        {
            offset += part.Offset / parts.Count;
            foreach ((int unknown, double weight) in part.Shares)
            {
                int at = shares.FindIndex(share => share.Unknown == unknown);
                if (at < 0)
                {
                    shares.Add(new(unknown, weight / parts.Count));
                }
                else
                {
                    shares[at] = new(unknown, shares[at].Weight + weight / parts.Count);
                }
            }
            AddSquare(part, 1);
        }
        var mean = new LogSize(offset, [.. shares]);
        AddSquare(mean, -parts.Count);
        return mean;
    }

    public double[] Solve()
    {
        Dense.AddToDiagonal(normal, Pull);
        if (!Cholesky.TryFactor(normal))
        {
            return new double[unknowns];
        }
        double[] logarithms = [.. target];
        Cholesky.Solve(normal, logarithms);
        return logarithms;
    }

    public bool HasNegligiblePart(double[] logarithms) =>
        sums.Exists(parts => Significant(parts, logarithms).Count < parts.Count);

    private static List<LogSize> Significant(List<LogSize> parts, double[] logarithms)
    {
        double largest = double.NegativeInfinity;
        parts.ForEach(part => largest = Math.Max(largest, part.At(logarithms)));
        return parts.FindAll(part => part.At(logarithms) >= largest - NegligibleGap);
    }

    private void AddSquare(LogSize size, double factor)
    {
        foreach ((int i, double left) in size.Shares)
        {
            target[i] -= factor * left * size.Offset;
            foreach ((int j, double right) in size.Shares)
            {
                normal[i, j] += factor * left * right;
            }
        }
    }
}
