using PepLab.Analysis.Reduction;
using PepLab.Sdp;

namespace PepLab.Analysis.Scaling;

/// <summary>
/// Gives each scalar the size that its rows suggest, and a row of scalars alone the size of those. A size of 0 is not
/// known yet.
/// </summary>
internal static class ScalarSizes
{
    /// <summary>
    /// Sizes spread from rows to scalars and back this many times. What is still open then gets size 1.
    /// </summary>
    private const int Passes = 4;

    /// <summary>
    /// A scalar takes the geometric mean over this many of its smallest rows, since it cannot be much larger than any
    /// of them.
    /// </summary>
    private const int SmallestRows = 6;

    /// <param name="face">The face.</param>
    /// <param name="rowSizes">The size of each row's inner products and constant. It is completed.</param>
    /// <param name="scalars">The scalars of each row. Scalar 0 is τ.</param>
    /// <param name="objectiveSize">The size of τ, if known.</param>
    public static double[] Fit(Face face, double[] rowSizes, List<SdpScalarTerm>[] scalars, double? objectiveSize)
    {
        var sizes = new double[face.Equations.Count];
        sizes[0] = objectiveSize ?? 0;
        for (int pass = 1; pass <= Passes; pass++)
        {
            double fallback = pass == Passes ? 1 : 0;
            List<double>?[] suggestions = Suggestions(face, rowSizes, scalars, sizes);
            for (int e = 0; e < sizes.Length; e++)
            {
                sizes[e] =
                    sizes[e] > 0 ? sizes[e]
                    : suggestions[e] is List<double> some ? MeanOfSmallest(some)
                    : fallback;
            }
            foreach (int r in face.Rows)
            {
                bool followsObjective = r < face.Program.MeasureCount && sizes[0] > 0;
                double size =
                    followsObjective ? Math.Max(rowSizes[r], sizes[0])
                    : rowSizes[r] > 0 ? rowSizes[r]
                    : LargestTerm(scalars[r], sizes);
                rowSizes[r] = size > 0 ? size : fallback;
            }
        }
        return sizes;
    }

    private static List<double>?[] Suggestions(
        Face face,
        double[] rowSizes,
        List<SdpScalarTerm>[] scalars,
        double[] sizes)
    {
        var suggestions = new List<double>?[sizes.Length];
        foreach (int r in face.Rows)
        {
            foreach ((int index, double coefficient) in scalars[r])
            {
                if (sizes[index] == 0 && rowSizes[r] > 0 && coefficient != 0)
                {
                    (suggestions[index] ??= []).Add(rowSizes[r] / Math.Abs(coefficient));
                }
            }
        }
        return suggestions;
    }

    private static double MeanOfSmallest(List<double> suggestions)
    {
        suggestions.Sort();
        int count = Math.Min(SmallestRows, suggestions.Count);
        double logSum = 0;
        for (int k = 0; k < count; k++)
        {
            logSum += Math.Log(suggestions[k]);
        }
        return Math.Exp(logSum / count);
    }

    private static double LargestTerm(List<SdpScalarTerm> terms, double[] sizes)
    {
        double largest = 0;
        foreach ((int index, double coefficient) in terms)
        {
            largest = Math.Max(largest, Math.Abs(coefficient) * sizes[index]);
        }
        return largest;
    }
}
