using PepLab.Numerics;

namespace PepLab.Sdp.Pooling;

/// <summary>A primal point in the problem's own basis.</summary>
/// <param name="Blocks">Its matrices.</param>
/// <param name="Scalars">Its free scalars.</param>
/// <param name="Objective">Its objective.</param>
/// <param name="Slacks">Those of the pool's inequalities, and then those of the problem's own.</param>
internal sealed record PrimalPoint(Matrix[] Blocks, double[] Scalars, double Objective, double[] Slacks);

/// <summary>
/// The best bound and the best point of a run. They come from different iterates where rows keep coming in.
/// </summary>
internal sealed class Bracket
{
    /// <summary>
    /// A point that is moved towards an inner one keeps this share of the slack that it gets from it.
    /// </summary>
    private const double KeptSlack = 0.1;

    /// <summary>So many of the last iterates that met every inequality are kept to move towards.</summary>
    private const int InnerPoints = 4;

    private readonly List<PrimalPoint> inner = [];

    /// <summary>The feasible dual iterate of least objective.</summary>
    public SdpSolution? Bound { get; private set; }

    /// <summary>The point of greatest objective that meets every inequality strictly.</summary>
    public PrimalPoint? Point { get; private set; }

    public void Offer(SdpSolution feasibleDual)
    {
        if (!(Bound?.DualObjective <= feasibleDual.DualObjective))
        {
            Bound = feasibleDual;
        }
    }

    /// <summary>An iterate that meets the equalities. If it misses an inequality, it is moved inward.</summary>
    public void Offer(PrimalPoint iterate)
    {
        if (Array.TrueForAll(iterate.Slacks, slack => slack > 0))
        {
            inner.Add(iterate);
            inner.RemoveRange(0, Math.Max(0, inner.Count - InnerPoints));
            Point = Point?.Objective > iterate.Objective ? Point : iterate;
            return;
        }
        foreach (PrimalPoint target in inner)
        {
            double share = LeastShare(iterate, target);
            if (iterate.Objective + share * (target.Objective - iterate.Objective) > Point!.Objective)
            {
                Point = Mix(iterate, target, share);
            }
        }
    }

    private static double LeastShare(PrimalPoint outer, PrimalPoint target)
    {
        double share = 0;
        for (int k = 0; k < outer.Slacks.Length; k++)
        {
            double violation = -outer.Slacks[k];
            if (violation >= 0)
            {
                share = Math.Max(share, violation / (violation + (1 - KeptSlack) * target.Slacks[k]));
            }
        }
        return share;
    }

    private static PrimalPoint Mix(PrimalPoint outer, PrimalPoint target, double share) => new(
        [.. outer.Blocks.Zip(target.Blocks, (a, b) => Dense.Blend(a, b, share))],
        Dense.Blend(outer.Scalars, target.Scalars, share),
        outer.Objective + share * (target.Objective - outer.Objective),
        Slacks: []);
}
