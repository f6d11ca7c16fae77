using PepLab.Modeling;

namespace PepLab.Testing.Members;

/// <summary>A closed interval, whose ends may be infinite.</summary>
internal readonly record struct Interval(double Least, double Most)
{
    /// <summary>Two ends that are one number can differ by this share, when two conditions give them.</summary>
    private const double Rounding = 1e-12;

    public static Interval Everything => new(double.NegativeInfinity, double.PositiveInfinity);

    public bool IsBounded => double.IsFinite(Most - Least);

    public double Center => (Least + Most) / 2;

    public double Radius => (Most - Least) / 2;

    /// <summary>The largest absolute value.</summary>
    public double Reach => Math.Max(Math.Abs(Least), Math.Abs(Most));

    public Interval? Meet(Interval other)
    {
        (double least, double most) = (Math.Max(Least, other.Least), Math.Min(Most, other.Most));
        return least <= most + Rounding * Math.Abs(most) ? new(Math.Min(least, most), most) : null;
    }

    public bool IsNear(Interval other) =>
        Math.Abs(Least - other.Least) + Math.Abs(Most - other.Most) <= Rounding * other.Reach;
}

/// <summary>The z for which a class holds the map x ↦ z·x. They are its curvatures, or its μ and L.</summary>
/// <param name="Range">The last interval of them.</param>
/// <param name="Disc">
/// The shortest interval that one condition alone allows. For an operator, that condition says ‖Δg − center·Δx‖ ≤
/// radius·‖Δx‖.
/// </param>
/// <param name="Comonotonicity">A ρ &gt; 0 if all z ≤ −1/ρ are allowed as well, and otherwise 0.</param>
internal sealed record Slopes(Interval Range, Interval Disc, double Comonotonicity)
{
    public static Slopes Of(ClassConditions conditions, bool withAnchor = true)
    {
        Interval[][] sets =
            [.. conditions.OnMultiplesOfIdentity(withAnchor).Select(form => Solve(form.A, form.B, form.C))];
        Interval[] common = sets.Aggregate(
            new[] { Interval.Everything },
            (known, set) =>
                [.. known.SelectMany(left => set.Select(left.Meet)).OfType<Interval>().OrderBy(part => part.Least)]);
        Interval last = common.LastOrDefault();
        // Where nothing bounds the slopes from below, the monotone members stand for all.
        Interval range = double.IsFinite(last.Least) ? last : last with { Least = Math.Min(0, last.Most) };
        Interval disc = sets.SelectMany(set => set)
            .Where(part => part.IsBounded).DefaultIfEmpty(range).MinBy(part => part.Radius);
        double rho = common is [{ Least: double.NegativeInfinity, Most: < 0 } first, _] ? -1 / first.Most : 0;
        return new(range, disc, rho);
    }

    /// <summary>Where a + b·z + c·z² ≤ 0, in ascending order.</summary>
    private static Interval[] Solve(Rational a, Rational b, Rational c)
    {
        const double Infinity = double.PositiveInfinity;
        if (c.IsZero)
        {
            return b.Sign > 0 ? [new(-Infinity, (-a / b).ToDouble())]
                : b.Sign < 0 ? [new((-a / b).ToDouble(), Infinity)]
                : a.Sign <= 0 ? [Interval.Everything]
                : [];
        }
        Rational vertex = -b / (2 * c), spread = vertex * vertex - a / c;
        if (spread.Sign <= 0)
        {
            return c.Sign < 0 ? [Interval.Everything]
                : spread.IsZero ? [new(vertex.ToDouble(), vertex.ToDouble())]
                : [];
        }
        // The nearer root comes from the product of the two, so that nothing cancels.
        double far = vertex.ToDouble() + Math.CopySign(Math.Sqrt(spread.ToDouble()), vertex.ToDouble());
        double near = vertex.IsZero ? -far : (a / c).ToDouble() / far + 0;
        (double low, double high) = (Math.Min(near, far), Math.Max(near, far));
        return c.Sign > 0 ? [new(low, high)] : [new(-Infinity, low), new(high, Infinity)];
    }
}
