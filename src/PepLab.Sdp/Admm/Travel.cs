using static PepLab.Numerics.Dense;

namespace PepLab.Sdp.Admm;

/// <summary>
/// How far the primal point z and the dual slack s have moved between two looks. Their ratio estimates that of the
/// distances that are left, which is the best penalty: Applegate and others, "Practical large-scale linear programming
/// using primal-dual hybrid gradient".
/// </summary>
internal sealed class Travel
{
    private double[] primal = [], dual = [], primalChange = [], dualChange = [];

    public void Look(double[] z, double[] s)
    {
        (primalChange, dualChange) = (primal, dual);
        AddScaled(-1, z.AsSpan(0, primal.Length), primalChange);
        AddScaled(-1, s.AsSpan(0, dual.Length), dualChange);
        (primal, dual) = (z, s);
    }

    /// <summary>|Δz|/|Δs| on these entries; null before the second look, or where either has not moved.</summary>
    public double? Ratio(Range entries)
    {
        if (primalChange.Length == 0)
        {
            return null;
        }
        double ratio = Norm(primalChange.AsSpan(entries)) / Norm(dualChange.AsSpan(entries));
        return ratio > 0 && double.IsFinite(ratio) ? ratio : null;
    }
}
