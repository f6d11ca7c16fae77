using PepLab.Modeling;
using PepLab.Numerics;

namespace PepLab.Testing.Members;

/// <summary>One way to build real functions or operators. It knows no class, only the slopes that one allows.</summary>
/// <param name="Extend">The member through some jets.</param>
/// <param name="DrawSlope">A random matrix A such that the answers g₀ + A(x − x₀) are those of a member.</param>
/// <param name="Range">The eigenvalues that its symmetric affine members may have.</param>
internal sealed record Construction(Func<Jets, Member> Extend, Func<Dice, Matrix> DrawSlope, Interval Range)
{
    /// <summary>
    /// For convex functions, the scale of the slope of a cone c‖x‖ that slows a method down; otherwise 0.
    /// </summary>
    public double ConeSlope { get; init; }

    /// <summary>The β if its members are cocoercive operators, and otherwise 0.</summary>
    public double Cocoercivity { get; init; }

    /// <summary>A resolvent needs a step above this.</summary>
    public double LeastStep { get; init; }

    /// <summary>Those that might give members of a class, from the richest to the plainest.</summary>
    /// <param name="kind">Tells functions, sets and linear maps apart.</param>
    /// <param name="conditions">Its conditions.</param>
    /// <param name="step">A typical step of its resolvent. Others are answered too, by an iteration.</param>
    public static IEnumerable<Construction> Candidates(OracleClass kind, ClassConditions conditions, double step)
    {
        Slopes slopes = Slopes.Of(conditions);
        // No concave parabola has a minimizer, but a function that has one may still curve down elsewhere.
        Interval range = slopes.Range, local = Slopes.Of(conditions, withAnchor: false).Range;
        double slopeBound = conditions.Room([new([0], [0], 0), new([0], [1], 0)], center: [0]);
        Interval convex = range with { Least = Math.Min(Math.Max(range.Least, 0), range.Most) };
        IEnumerable<Construction?> candidates = kind switch
        {
            { IsLinear: true } => [range.IsBounded ? LinearMaps(range, kind.AdjointSign) : null],
            { IsFunction: true, HasValues: false } => [Sets(corners: int.MaxValue), Sets(corners: 1)],
            { IsFunction: true } =>
            [
                local is { Least: < 0, Most: > 0, IsBounded: true }
                    ? NonconvexFunctions(local, conditions.HasSolution)
                    : null,
                Curved(range, step, slopeBound),
                range.IsBounded ? Quadratics(range) : null,
                Curved(convex, step, slopeBound),
                SupportFunctions(step, slopeBound),
            ],
            _ =>
            [
                slopes.Disc.IsBounded && !slopes.Disc.IsNear(range) ? MonotoneInDisc(range.Least, slopes.Disc) : null,
                range.IsBounded ? InDisc(range) : Semimonotone(range.Least, slopes.Comonotonicity, step),
                Curved(convex, step, slopeBound),
            ],
        };
        return candidates.OfType<Construction>();
    }

    /// <remarks>Without a smoothness, the curvature that matters to a method is that of its step.</remarks>
    private static Construction Curved(Interval range, double step, double slopeBound)
    {
        (double mu, double top) = range;
        double typical = Math.Min(range.IsBounded ? top : 1 / step, slopeBound);
        return new(
            jets => new CurvedFunction(jets.Calls, mu, top),
            dice => dice.Symmetric(mu, range.IsBounded ? top : mu + 4 * dice.Scale() * typical),
            range)
        { ConeSlope = typical / 2 };
    }

    private static Construction NonconvexFunctions(Interval range, bool hasMinimizer) => new(
        jets => new NonconvexFunction(jets.Calls, range, isAnchorLeast: hasMinimizer),
        dice => dice.Symmetric(-range.Most, -range.Least).Scaled(-1),
        range);

    private static Construction Quadratics(Interval range) => new(
        jets => new AffineMember(Symmetric(Differences(jets), range), jets.Calls[0]),
        dice => dice.Symmetric(range.Least, range.Most),
        range);

    /// <summary>The largest of some planes through the origin.</summary>
    private static Construction SupportFunctions(double step, double slopeBound)
    {
        Construction convex = Curved(new(0, double.PositiveInfinity), step, slopeBound);
        static Jet Through(Jet jet, double[] point) => new(point, jet.Slope, jet.Slope.Dot(point));
        return convex with
        {
            Extend = jets => convex.Extend(jets with
            {
                Calls =
                    [Through(jets.Calls[0], jets.Calls[0].Point.Times(0)), .. jets.Calls.Select(jet => Through(jet, jet.Point))],
            }),
        };
    }

    private static Construction Sets(int corners) => new(
        jets => new Hull([.. jets.Calls.Take(corners)]),
        dice => new(dice.Size, dice.Size),
        new(0, double.PositiveInfinity));

    private static Construction LinearMaps(Interval range, int? adjointSign) => adjointSign switch
    {
        1 => new(
            jets => new AffineMember(Symmetric(jets.Calls, range)),
            dice => dice.Symmetric(range.Least, range.Most),
            range),
        -1 => new(
            jets => new AffineMember(Contraction.InDisc(jets.Calls, 0, range.Most, sign: -1)),
            dice => Contraction.Clipped(dice.Skew()).Scaled(range.Most),
            range),
        _ => new(
            jets => new AffineMember(General(jets, range)),
            dice => dice.Nonexpansive().Scaled(range.Radius, range.Center),
            range),
    };

    /// <summary>g − μx is a monotone function of x + ρg.</summary>
    private static Construction Semimonotone(double mu, double rho, double step)
    {
        double rest = step > rho ? step - rho : step;
        return new(
            jets => new GraphOperator(jets.Calls, new(1 - rest * mu, rho + rest), new(1 + rest * mu, rho - rest)),
            dice => dice.Monotone().Scaled(1 / step, mu),
            new(mu, double.PositiveInfinity))
        { LeastStep = rho };
    }

    /// <summary>(M − center·I)/radius is nonexpansive.</summary>
    private static Construction InDisc(Interval disc)
    {
        // Random members are often near the identity. A cocoercive operator is hardest near 0, so it gets the opposite.
        double radius = disc.Least == 0 ? -disc.Radius : disc.Radius;
        return radius == 0 ? Quadratics(disc) with { Cocoercivity = CocoercivityOf(disc) } : new(
            jets => new GraphOperator(jets.Calls, new(1, 0), new(-disc.Center / radius, 1 / radius)),
            dice => dice.Nonexpansive().Scaled(radius, disc.Center),
            disc)
        { Cocoercivity = CocoercivityOf(disc) };
    }

    /// <summary>
    /// No extension is known for two conditions at once, so these members are affine. That is exact for two calls.
    /// </summary>
    private static Construction MonotoneInDisc(double mu, Interval disc) => new(
        jets =>
        {
            Jet[] pairs = Differences(jets);
            Matrix fit = pairs is [_, Jet only] && only.Point.Norm() > 0
                ? Contraction.Turning(only, disc.Center, disc.Radius)
                : Contraction.InDisc(pairs, disc.Center, disc.Radius);
            return new AffineMember(Contraction.MadeMonotone(fit, mu, disc.Most), jets.Calls[0]);
        },
        dice => Contraction.Clipped(dice.Monotone().Scaled(2)).Scaled(disc.Radius, disc.Center),
        disc with { Least = mu })
    { Cocoercivity = CocoercivityOf(disc) };

    private static double CocoercivityOf(Interval disc) => disc.Least >= 0 ? 1 / disc.Most : 0;

    private static Matrix Symmetric(Jet[] pairs, Interval range) =>
        Contraction.InDisc(pairs, range.Center, range.Radius, sign: 1);

    private static Matrix General(Jets jets, Interval disc)
    {
        Jet[] Unit(Jet[] pairs) =>
            [.. pairs.Select(pair =>
                pair with { Slope = pair.Slope.Plus(-disc.Center, pair.Point).Times(1 / disc.Radius) })];
        return Contraction.Through(Unit(jets.Calls), Unit(jets.AdjointCalls)).Scaled(disc.Radius, disc.Center);
    }

    private static Jet[] Differences(Jets jets) =>
        [.. jets.Calls.Select(
            jet => new Jet(jet.Point.Minus(jets.Calls[0].Point), jet.Slope.Minus(jets.Calls[0].Slope), 0))];
}
