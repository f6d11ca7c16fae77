using PepLab.Numerics;

namespace PepLab.Sdp.Pooling;

/// <summary>A row that comes in, and the slack that it starts with.</summary>
internal sealed record EnteringRow(PoolRow Row, double Slack);

/// <summary>How each inequality of a pool stands at an iterate.</summary>
/// <param name="Slacks">Its slack.</param>
/// <param name="Spreads">By how much a step that stays near the path can change that.</param>
internal sealed record PoolViolations(double[] Slacks, double[] Spreads);

/// <summary>Decides which rows of a pool come and go.</summary>
internal sealed class RowChoice(IRowPool pool)
{
    /// <summary>The random directions from which the spreads are estimated. They only rank the rows.</summary>
    private const int Probes = 2;

    /// <summary>A new row's slack is at least this many times its violation.</summary>
    private const double SlackOverViolation = 2;

    /// <summary>A row goes if it has less leverage than this, and more slack than this many spreads.</summary>
    private const double LeastLeverage = 0.2, SafeSpreads = 2;

    /// <summary>A row that has gone this often stays.</summary>
    private const int MaxDrops = 2;

    private readonly Dictionary<int, int> drops = [];

    // A fixed seed keeps solves repeatable.
    private readonly Random random = new(1);

    // The spreads at the last probe, over the gap there.
    private double[]? spreadShares;

    /// <param name="segment">The iterate.</param>
    /// <param name="isSettling">
    /// Near the end a probe takes many refinements. The spreads then shrink with the gap, so the last ones serve.
    /// </param>
    public PoolViolations Examine(FixedRowsSegment segment, bool isSettling)
    {
        spreadShares = (isSettling ? spreadShares : null) ?? Probe(segment);
        var spreads = new double[spreadShares.Length];
        Dense.SetScaled(segment.Gap, spreadShares, spreads);
        return new(segment.Primal(pool).Slacks, spreads);
    }

    /// <summary>
    /// In each group, the row that is violated by the most spreads. A small slack keeps the iterate nearly feasible,
    /// and gives the row a multiplier that pushes its neighbours inside too.
    /// </summary>
    public List<EnteringRow> Entering(PoolViolations violations, IReadOnlyList<PoolRow> taken, double medianSlack)
    {
        (double[] slacks, double[] spreads) = violations;
        HashSet<int> present = [.. taken.Select(row => row.Number)];
        var worst = new int?[pool.GroupCount];
        for (int k = 0; k < spreads.Length; k++)
        {
            if (slacks[k] <= 0 && !present.Contains(k))
            {
                (int first, int second) = pool.GroupsOf(k);
                (worst[first], worst[second]) = (Worse(worst[first], k), Worse(worst[second], k));
            }
        }
        return [.. worst.OfType<int>().Distinct().Select(pool.Fetch).OfType<PoolRow>().Select(EntryOf)];

        int Worse(int? known, int k) => known is int other && Depth(other) >= Depth(k) ? other : k;

        double Depth(int k) => slacks[k] == 0 ? 0 : -slacks[k] / spreads[k];

        EnteringRow EntryOf(PoolRow row)
        {
            (double violation, double spread) = (-slacks[row.Number] / row.Size, spreads[row.Number] / row.Size);
            double usual = spread > 0 ? Math.Min(spread, medianSlack) : medianSlack;
            return new(row, Math.Max(SlackOverViolation * violation, usual));
        }
    }

    /// <summary>The positions of the taken rows that stay.</summary>
    public int[] Staying(PoolViolations violations, IReadOnlyList<PoolRow> taken, double[] leverages)
    {
        var staying = new List<int>();
        foreach ((int position, int number) in taken.Select(row => row.Number).Index())
        {
            bool isIdle =
                leverages[position] < LeastLeverage
                    && violations.Slacks[number] > SafeSpreads * violations.Spreads[number];
            if (isIdle && drops.GetValueOrDefault(number) < MaxDrops)
            {
                drops[number] = drops.GetValueOrDefault(number) + 1;
            }
            else
            {
                staying.Add(position);
            }
        }
        return [.. staying];
    }

    private double[] Probe(FixedRowsSegment segment)
    {
        var squares = new double[pool.Bounds.Length];
        for (int probe = 0; probe < Probes; probe++)
        {
            double[] changes = segment.RandomChanges(pool, random);
            for (int k = 0; k < squares.Length; k++)
            {
                squares[k] += changes[k] * changes[k] / Probes;
            }
        }
        double gap = segment.Gap;
        return Array.ConvertAll(squares, square => Math.Sqrt(square) / gap);
    }
}
