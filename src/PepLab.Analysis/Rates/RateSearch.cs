using PepLab.Proofs.Induction;
using PepLab.Sdp;

namespace PepLab.Analysis.Rates;

/// <summary>Tries shapes of proof, the simplest first, and keeps the best theorem that the checker accepts.</summary>
internal sealed class RateSearch(SymbolicModel model, InductionFinder inductions, Effort effort)
{
    /// <summary>
    /// The degree of a potential, at most, beyond what its bound needs; and in all where no bound is given.
    /// </summary>
    private const int MostSpareDegree = 1, MostFreeDegree = 2;

    private static readonly bool[] PolynomialFirst = [false, true];

    private readonly Attempts attempts = new(model, effort);

    public RateTheorem? Best { get; private set; }

    /// <summary>What has been tried, as a sentence.</summary>
    public string Tried =>
        $"{attempts.Count} forms of proof were tried, with potentials of degree {string.Join(", ", attempts.Degrees)} "
        + $"in the number of passes, over states of up to {MostPoints} points.";

    private LinearSearch Linear => new(model, inductions, attempts);

    private int MostPoints => inductions.Usual.Max(induction => induction.Invariant.Points.Count);

    /// <summary>
    /// Looks for a proof of the claim until the effort reaches the limit. The second round has the larger forms.
    /// </summary>
    public void ProveClaim(bool isSecondRound, double limit)
    {
        IEnumerable<Induction> states = isSecondRound
            ? inductions.Usual.Concat(inductions.WithLastPass())
            : inductions.Usual;
        IEnumerable<(Shape Shape, Goal Goal)> tries =
            from induction in states
            let goal = ClaimGoal.Of(induction, factor: null)
            where goal is not null
            from shape in Shapes(induction, goal, isSecondRound)
            orderby !shape.IsLean, shape.Degree.Main, shape.Degree.Free, shape.IsRational
            select (shape, goal);
        foreach ((Shape shape, Goal goal) in tries.TakeWhile(_ => effort.Spent < limit))
        {
            if (attempts.Prove(shape, goal, isSecondRound ? SdpPrecision.DoubleDouble : SdpPrecision.Double, limit)
                is { ProvesClaim: true } theorem)
            {
                Best = theorem;
                Best = Linear.LowerClaim(shape, goal, limit) ?? theorem;
                return;
            }
        }
    }

    /// <summary>
    /// Looks for the fastest rate: a linear one, or else the one of the highest degree and the best constant.
    /// </summary>
    public void FindBest(bool mayBackOff, double limit)
    {
        Best = Linear.Find(mayBackOff, limit);
        if (Best is null)
        {
            FindSublinear(limit);
        }
    }

    private IEnumerable<Shape> Shapes(Induction induction, Goal goal, bool isSecondRound)
    {
        int needed = Math.Max(induction.HasConstants && goal.Factor.Is(1) ? 1 : 0, -Growth.Of(goal.Bound!).Main);
        int[] free = model.Free is null ? [0] : isSecondRound ? [1, 2, 3] : [1, 2];
        int spare = MostSpareDegree + (isSecondRound && needed < 2 ? 1 : 0);
        IEnumerable<Shape> plain =
            from main in Enumerable.Range(needed, spare + 1)
            from degree in free
            from isRational in PolynomialFirst
            select new Shape(induction, new(main, degree), isRational);
        Formula reciprocal = induction.PassReciprocal;
        bool triesFractions =
            isSecondRound
            && induction == inductions.Usual[0]
            && !reciprocal.Is(1)
            && model.Free is null
            && !induction.Invariant.HasSequence;
        var degreeOnTop = new Growth(needed + MostSpareDegree - Growth.Of(reciprocal).Main, 0);
        return triesFractions
            ? plain.Append(new(induction, degreeOnTop, IsRational: true) { Reciprocal = reciprocal, IsLean = true })
            : plain;
    }

    private void FindSublinear(double limit)
    {
        IEnumerable<(Shape Shape, SdpPrecision Precision)> tries =
            from precision in Enum.GetValues<SdpPrecision>()
            from degree in Enumerable.Range(1, MostFreeDegree)
            from isRational in PolynomialFirst
            from induction in inductions.Usual
            select (new Shape(induction, new(degree, model.Free is null ? 0 : degree), isRational), precision);
        foreach ((Shape shape, SdpPrecision precision) in tries.TakeWhile(_ => effort.Spent < limit))
        {
            // Once there is a rate, only the cheaper precision looks for a better one.
            int reached = Best is null ? 1 : -Growth.Of(Best.Proof.Bound).Main;
            bool mayGain = shape.Degree.Main >= reached && (Best is null || precision == SdpPrecision.Double);
            Draft? draft = mayGain ? attempts.Find(shape, new(null, 1), precision, limit, leastDegree: reached) : null;
            if (draft is not null && Beats(draft.Proof.Bound, Best))
            {
                Best = attempts.Check(draft) ?? Best;
            }
        }
    }

    /// <summary>Whether the bound is the smaller one for large N.</summary>
    private static bool Beats(Formula bound, RateTheorem? other) =>
        other is null || (other.Proof.Bound - bound).Numerator.Terms is [{ Coefficient.Sign: > 0 }, ..];
}
