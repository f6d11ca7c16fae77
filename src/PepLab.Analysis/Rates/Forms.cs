using PepLab.Proofs.Induction;
using PepLab.Sdp;

namespace PepLab.Analysis.Rates;

/// <summary>Shapes of proof that are tried in turn, until they have used up an amount of effort.</summary>
/// <param name="Effort">In nominal seconds. It is the round's own, so one hard shape cannot starve the rest.</param>
/// <param name="Shapes">They are made only when the round begins.</param>
/// <param name="Precision">That in which the solver starts.</param>
internal sealed record Round(double Effort, IEnumerable<Shape> Shapes, SdpPrecision Precision = SdpPrecision.Double);

/// <summary>The shapes in which a proof is looked for, from the simplest to the largest.</summary>
internal sealed class Forms(SymbolicModel model, InductionFinder inductions)
{
    /// <summary>
    /// The degree of a potential, at most, beyond what its bound needs; and in all where no bound is given.
    /// </summary>
    private const int MostSpareDegree = 1, MostFreeDegree = 2;

    /// <summary>The effort of a round, in nominal seconds.</summary>
    private const double Short = 1.5, Usual = 2.5, Long = 4, Longest = 7;

    private static readonly bool[] PolynomialFirst = [false, true], LeanFirst = [true, false];

    private bool IsFixed => model.Free.Varying() is [];

    /// <summary>The shapes that prove most claims.</summary>
    public IEnumerable<Round> QuickForClaim()
    {
        Shape[] usual = [.. ForClaim(inductions.Usual, isThorough: false)];
        yield return new(Usual, usual.Where(IsSimplest));
        yield return new(Short,
            from isLean in LeanFirst
            from shape in ForClaim(inductions.Probing(), isThorough: false)
            where IsSimplest(shape)
            select shape with { IsLean = isLean });
        yield return new(Usual, usual.Where(shape => !IsSimplest(shape)));
    }

    public IEnumerable<Round> ThoroughForClaim()
    {
        Induction plain = inductions.Usual[0];
        int? needed = NeededDegree(plain);
        yield return new(
            Longest, needed is null ? [] : OverSteps(needed.Value + MostSpareDegree), SdpPrecision.DoubleDouble);
        yield return new(Usual, ForClaim(inductions.Probing(), isThorough: false).Where(shape => !IsSimplest(shape)));
        yield return new(Usual, OverHorizon());
        Induction[] states = [.. inductions.Usual, .. inductions.WithLastPass()];
        yield return new(Longest, ForClaim(states, isThorough: true), SdpPrecision.DoubleDouble);
    }

    /// <summary>The simplest shapes whose best bound, with a scale of its own, could imply the claim.</summary>
    public Round ForStrongerBound() =>
        new(Usual, ForAnyRate(inductions.Usual, isRational: false).Where(IsSimplest));

    /// <summary>
    /// Without a claim: the shapes that are tried even once there is a rate, since they may give a better one.
    /// </summary>
    public IEnumerable<Round> QuickForAnyRate()
    {
        yield return new(Usual, ForAnyRate(inductions.Usual, isRational: false));
        yield return new(Usual, ForAnyRate(inductions.Usual, isRational: true));
        yield return new(Short, ForAnyRate(inductions.Probing(), isRational: false));
    }

    public IEnumerable<Round> ThoroughForAnyRate()
    {
        yield return new(Long, Enumerable.Range(1, MostFreeDegree).SelectMany(OverSteps));
        yield return new(Short, ForAnyRate(inductions.Probing(), isRational: true));
        IEnumerable<Shape> usual = PolynomialFirst.SelectMany(isRational => ForAnyRate(inductions.Usual, isRational));
        yield return new(Usual, usual, SdpPrecision.DoubleDouble);
    }

    /// <summary>A potential that is linear in k can bound a last iterate by 1/√N.</summary>
    public IEnumerable<Round> ForRootOfN()
    {
        IEnumerable<Shape> shapes = ForAnyRate(inductions.Usual.Concat(inductions.Probing()), isRational: false);
        yield return new(Long, shapes.Where(shape => shape.Degree.Main == 1));
    }

    /// <summary>The least degree of a potential that can prove the claim, or null if the claim is no goal.</summary>
    private static int? NeededDegree(Induction induction) =>
        ClaimGoal.Of(induction, factor: null) is Goal goal
            ? Math.Max(
                (induction.HasConstants || goal.Bound!.Has(Symbol.S)) && goal.Factor.Is(1) ? 1 : 0,
                -Growth.Of(goal.Bound!).Main * (induction.MeasuresNorm ? 2 : 1))
            : null;

    private static bool IsSimplest(Shape shape) =>
        !shape.IsRational && shape.Degree.Main == NeededDegree(shape.Induction);

    private IEnumerable<Shape> ForClaim(IEnumerable<Induction> states, bool isThorough)
    {
        int[] freeDegrees = IsFixed ? [0] : isThorough ? [1, 2, 3] : [1, 2];
        return
            from induction in states
            let needed = NeededDegree(induction)
            where needed is not null
            let spare = MostSpareDegree + (isThorough && needed < 2 ? 1 : 0)
            from main in Enumerable.Range(needed.Value, spare + 1)
            from free in freeDegrees
            from isRational in PolynomialFirst
            orderby main, free, isRational
            select new Shape(induction, new(main, free), isRational);
    }

    private IEnumerable<Shape> ForAnyRate(IEnumerable<Induction> states, bool isRational) =>
        from degree in Enumerable.Range(1, MostFreeDegree)
        from induction in states
        select new Shape(induction, new(degree, IsFixed ? 0 : degree), isRational);

    /// <summary>
    /// Potentials in N as well as k. They can weigh the passes by how many are left, which the least of the measures
    /// may need.
    /// </summary>
    private IEnumerable<Shape> OverHorizon() =>
        from spare in Enumerable.Range(1, MostSpareDegree + 1)
        from induction in inductions.Usual
        let needed = NeededDegree(induction)
        where needed is not null && IsFixed && !induction.Invariant.HasSequence
        select new Shape(induction, new(needed.Value + spare, 0), IsRational: true) { UsesHorizon = true };

    /// <summary>A potential that grows with this degree, and has the denominators of the steps.</summary>
    private IEnumerable<Shape> OverSteps(int degree)
    {
        Induction plain = inductions.Usual[0];
        Formula reciprocal = plain.PassReciprocal;
        if (!reciprocal.Is(1) && IsFixed && !plain.Invariant.HasSequence)
        {
            var onTop = new Growth(degree - Growth.Of(reciprocal).Main, 0);
            yield return new(plain, onTop, IsRational: true) { Reciprocal = reciprocal, IsLean = true };
        }
    }
}
