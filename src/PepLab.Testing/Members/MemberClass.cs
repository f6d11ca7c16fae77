using PepLab.Modeling;
using PepLab.Numerics;

namespace PepLab.Testing.Members;

/// <summary>
/// Makes real members of a class: by the first construction whose members meet the class's own conditions.
/// </summary>
internal sealed class MemberClass
{
    /// <summary>A construction is tried on this many sets of arbitrary jets, in this many dimensions.</summary>
    private const int Trials = 12, TrialSize = 3;

    /// <summary>
    /// A construction moves jets that no member agrees with, so a trial's stay well inside the class's bounds.
    /// </summary>
    private const double TrialShare = 0.25;

    /// <summary>
    /// A member's answers count as at least this share of the typical ones, when their rounding is judged.
    /// </summary>
    private const double FlatShare = 1e-3;

    /// <summary>A member is checked at these distances from its anchor, in units of the extent of its jets.</summary>
    private static readonly double[] Distances = [0.1, 0.5, 1, 1, 3, 30];

    private readonly OracleClass kind;
    private readonly ClassConditions conditions;
    private readonly double step;
    private readonly Construction construction;

    /// <param name="oracle">The declared function or operator, in a problem that is not used again.</param>
    /// <param name="step">A typical step of its resolvent.</param>
    /// <exception cref="InputException">No construction gives members of this class.</exception>
    public MemberClass(Oracle oracle, double step)
    {
        (kind, conditions, this.step) = (oracle.Class, new(oracle), step);
        construction = Construction.Candidates(kind, conditions, step).FirstOrDefault(PassesTrials)
            ?? throw new InputException(
                $"A cross-check cannot make members of {oracle.Name} : {kind.Text}. No function with bounded curvature, "
                + "extension of a nonexpansive map or affine map that it can build meets the conditions of that class.");
    }

    /// <summary>The Lipschitz constant of the answers; infinite if they have none.</summary>
    public double Lipschitz => construction.Range.Reach;

    /// <inheritdoc cref="Construction.Cocoercivity"/>
    public double Cocoercivity => construction.Cocoercivity;

    /// <inheritdoc cref="Construction.ConeSlope"/>
    public double ConeSlope => construction.ConeSlope;

    /// <summary>Whether the members are indicators of sets.</summary>
    public bool IsSet => kind is { IsFunction: true, HasValues: false };

    /// <summary>
    /// The steps of its resolvent lie strictly inside this interval; null if the class has no implicit step.
    /// </summary>
    public Interval? Steps => kind.Weakness is null && construction.LeastStep == 0 ? null : StepsOf(construction);

    /// <summary>A step that every member's resolvent takes.</summary>
    public double SafeStep => SafeStepOf(construction, 1);

    public Member Extend(Jets jets) => construction.Extend(jets);

    public Matrix DrawSlope(Dice dice) => construction.DrawSlope(dice);

    /// <inheritdoc cref="ClassConditions.Room"/>
    public double Room(Jets jets, double[] center) => conditions.Room(jets.Calls, center);

    /// <summary>
    /// Whether a member meets the class's conditions at its anchor and at seeded points near and far.
    /// </summary>
    public bool Holds(Member member, Jets jets, double[] center) => Holds(construction, member, jets, center);

    /// <summary>Whether it meets them at its anchor and at these calls.</summary>
    public bool HoldsOn(Member member, Jets jets, (double[] Point, double[] Slope)[] calls, double[] center) =>
        HoldsOn(construction, member, jets, calls, center);

    private static Interval StepsOf(Construction way) =>
        new(way.LeastStep, way.Range.Least < 0 ? -1 / way.Range.Least : double.PositiveInfinity);

    private static double SafeStepOf(Construction way, double wanted) =>
        Math.Min(wanted + 2 * way.LeastStep, StepsOf(way).Most / 2);

    private bool Holds(Construction way, Member member, Jets jets, double[] center)
    {
        double[] origin = jets.Calls[0].Point;
        double extent = jets.Calls.Max(jet => jet.Point.Minus(origin).Norm());
        var dice = new Dice(new(1), origin.Length);
        // The resolvent of a set-valued member finds a point of its domain, and an answer there.
        double length = step > way.LeastStep && step < StepsOf(way).Most ? step : SafeStepOf(way, step);
        (double[] Point, double[] Slope) Call(double[] y)
        {
            double[] x = kind.IsSetValued ? member.Resolvent(length, y) : y;
            return (x, kind.IsSetValued ? y.Minus(x).Times(1 / length) : member.Answer(y));
        }

        (double[] Point, double[] Slope)[] calls =
            [.. Distances.Select(distance => Call(origin.Plus(distance * extent, dice.UnitVector())))];
        return HoldsOn(way, member, jets, calls, center);
    }

    private bool HoldsOn(
        Construction way, Member member, Jets jets, (double[] Point, double[] Slope)[] calls, double[] center)
    {
        Jet[] answered = [.. jets.Calls.Take(conditions.HasSolution ? 1 : 0)
            .Select(anchor => (anchor.Point, anchor.Slope)).Concat(calls)
            .Select(call => new Jet(call.Point, call.Slope, kind.HasValues ? member.Value(call.Point) : 0))];
        Jet[] adjoints =
            kind.IsLinear ? [.. answered.Select(jet => jet with { Slope = member.Adjoint(jet.Point) })] : [];
        return calls.Length == 0 || conditions.HoldOn(new(answered, adjoints), center, FlatShare * TypicalSlope(way));
    }

    private double TypicalSlope(Construction way) =>
        way.Range is { IsBounded: true, Reach: > 0 } ? way.Range.Reach : 1 / step + Math.Abs(way.Range.Least);

    private bool PassesTrials(Construction way)
    {
        var dice = new Dice(new(1), TrialSize);
        double typical = TypicalSlope(way);
        var center = new double[TrialSize];
        Jet Draw() => new(dice.UnitVector(), dice.UnitVector().Times(typical * dice.Scale()), typical * dice.Scale());
        Jet Solution() => new(center, center, 0);

        return Enumerable.Range(0, Trials).All(_ =>
        {
            Jet[] calls = [conditions.HasSolution ? Solution() : Draw(), Draw(), Draw(), Draw()];
            Jets jets = new Jets(calls, [Draw()]).Scaled(Math.Min(TrialShare * conditions.Room(calls, center), 1));
            return Holds(way, way.Extend(jets), jets, center);
        });
    }
}
