namespace PepLab.Sdp.Pooling;

/// <summary>How near an iterate has come to the limits of rounding.</summary>
/// <param name="Mu">The mean product of a slack and its multiplier.</param>
/// <param name="LeastSlack">Its least slack.</param>
/// <param name="LeastPivotShare">The least pivot of the step that led to it, as a share of its diagonal entry.</param>
internal sealed record Strain(double Mu, double LeastSlack, double LeastPivotShare);

/// <summary>
/// Decides which entries of each block go into the border of the Schur matrix, because their coordinates outweigh the
/// others so far as to swamp them.
/// </summary>
internal sealed class BorderChoice
{
    /// <summary>
    /// Coordinates dominate only once some slack is below this share of the greatest weight. Until then, the Schur
    /// matrix holds both in one sum.
    /// </summary>
    private const double SwampedSlack = 1e-7;

    /// <summary>A dominant coordinate has this many times the weight of the first one that is not.</summary>
    private const double Dominance = 30;

    /// <summary>r dominant coordinates add about r²/2 columns, which may be this share of the rows.</summary>
    private const double DominantShare = 1.0 / 6;

    /// <summary>Each of the heaviest adds a column for every coordinate, which may be this share of the rows.</summary>
    private const double HeaviestShare = 0.35;

    /// <summary>Below this share of their diagonal, pivots have too few digits left to serve.</summary>
    private const double SafePivotShare = 1e-11;

    /// <summary>The heaviest coordinates lie within this factor of the first. Fewer would gain too little.</summary>
    private const double HeaviestRange = 1e4;

    private bool wasSwamped;

    /// <param name="weights">Per block and coordinate, the mean of the vectors' squares.</param>
    /// <param name="rows">The number of rows.</param>
    /// <param name="last">What the last iterate showed.</param>
    public NesterovToddBasis[] Choose(double[][] weights, int rows, Strain last)
    {
        wasSwamped |= last.LeastPivotShare < SafePivotShare;
        double[][] envelopes = Array.ConvertAll(weights, Envelope);
        double floor = envelopes.Max(descending => descending.FirstOrDefault()) / HeaviestRange;
        int[] dominant = Array.ConvertAll(envelopes, descending => Dominant(descending, rows, last.LeastSlack));
        int[] heaviest = [.. envelopes.Zip(dominant, (descending, r) => descending.Take(r).Count(w => w > floor))];
        int columns = heaviest.Zip(weights, (count, block) => count * block.Length).Sum();
        bool isWide = wasSwamped && columns <= HeaviestShare * rows;
        return [.. dominant.Select(
            (count, block) => new NesterovToddBasis(last.Mu, count, isWide ? heaviest[block] : 0))];
    }

    /// <summary>For each coordinate, the greatest weight from it on.</summary>
    private static double[] Envelope(double[] weights)
    {
        double[] envelope = [.. weights];
        for (int k = envelope.Length - 2; k >= 0; k--)
        {
            envelope[k] = Math.Max(envelope[k], envelope[k + 1]);
        }
        return envelope;
    }

    private static int Dominant(double[] descending, int rows, double leastSlack)
    {
        if (descending.Length == 0 || leastSlack > SwampedSlack * descending[0])
        {
            return 0;
        }
        int most = (int)Math.Sqrt(2 * DominantShare * rows);
        double floor = Dominance * descending[Math.Min(most, descending.Length - 1)];
        return descending.Count(weight => weight > floor);
    }
}
