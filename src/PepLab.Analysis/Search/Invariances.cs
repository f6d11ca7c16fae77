using PepLab.Analysis.Algebra;
using PepLab.Modeling;

namespace PepLab.Analysis.Search;

/// <summary>
/// The exact ties among coefficients without which a method has no bound. No assumption limits a translation of all
/// points, or a linear term that is added to one function and taken from another. A method must not see such a change,
/// so certain sums of its coefficients must agree exactly, and rounding each on its own would part them.
/// </summary>
internal sealed class Invariances
{
    /// <summary>A sum that cancels to this share of its terms is taken for a tie.</summary>
    private const double NearlyCancelled = 1e-3;

    /// <summary>One that cancels to this share does so for all coefficients, up to the model's own rounding.</summary>
    private const double AlwaysCancelled = 1e-20;

    /// <summary>The step of a secant, relative to the coefficient's size.</summary>
    private const double SecantStep = 1e-3;

    private readonly ParametricProgram parametric;
    private readonly Rational[] steps;
    private readonly List<RationalVector> changes;
    private readonly int gapCount;

    /// <summary>In an order in which no tie's coefficient moves an earlier tie.</summary>
    private readonly List<(Tie Tie, int Coefficient)> plan = [];

    /// <summary>Finds the ties that nearly hold at the point.</summary>
    public Invariances(ParametricProgram parametric, double[] point)
    {
        this.parametric = parametric;
        steps = [.. point.Select((_, k) => Fractions.OnGrid(Step(point, k), Math.Abs(Step(point, k))))];
        Rational[] generic = parametric.Generic(point);
        PepProblem? problem = parametric.TryBuild(generic);
        changes = problem is null ? [] : UnseenChanges(problem);
        RationalVector[] gaps = problem is null ? [] : Gaps(problem);
        gapCount = gaps.Length;
        Tie[] ties =
        [
            .. from gap in Enumerable.Range(0, gaps.Length)
               from change in Enumerable.Range(0, changes.Count)
               where Cancellation(gaps[gap], changes[change]) is > AlwaysCancelled and < NearlyCancelled
               select new Tie(gap, change),
        ];
        if (ties.Length > 0)
        {
            Plan(ties, generic, gaps);
        }
    }

    /// <summary>The values with one coefficient of each tie computed from the others.</summary>
    public Rational[] Restore(Rational[] rounded)
    {
        Rational[] values = [.. rounded];
        foreach ((Tie tie, int k) in plan)
        {
            if (GapsAt(values) is not RationalVector[] gaps || Residual(tie, gaps) is not { IsZero: false } residual
                || GapsAt(Moved(values, k)) is not RationalVector[] moved)
            {
                continue;
            }
            Rational slope = (Residual(tie, moved) - residual) / steps[k];
            values[k] -= slope.IsZero ? 0 : residual / slope;
        }
        return values;
    }

    /// <summary>
    /// Each gives a number to every basis vector, such that no single assumption sees it, and such that all answers of
    /// an oracle change alike.
    /// </summary>
    private static List<RationalVector> UnseenChanges(PepProblem problem)
    {
        var unseen = new NullSpace(Enumerable.Range(0, problem.BasisNames.Count));
        ConditionSet conditions = problem.BuildConditions();
        IEnumerable<Scalar> matrixEntries = conditions.Matrices
            .SelectMany(matrix => Enumerable.Range(0, matrix.Order).Select(i => matrix.Entry(i, i)));
        IEnumerable<GramTerm> terms =
            conditions.Singles.Select(single => single.Excess).Concat(matrixEntries).SelectMany(scalar => scalar.Terms);
        foreach (GramTerm square in terms.Where(term => term.Left.Equals(term.Right)))
        {
            unseen.Exclude(square.Left);
        }
        foreach (IReadOnlyList<Sample> calls in problem.Oracles.Select(oracle => oracle.Samples))
        {
            foreach (Sample call in calls)
            {
                unseen.Exclude(call.G.Coordinates - calls[0].G.Coordinates);
            }
        }
        return unseen.Basis;
    }

    /// <summary>
    /// The vectors that such a change must leave alone: between an oracle's calls, and in the measures.
    /// </summary>
    private static RationalVector[] Gaps(PepProblem problem) =>
    [
        .. problem.Oracles.SelectMany(oracle =>
            oracle.Samples.Select(call => call.X.Coordinates - oracle.Samples[0].X.Coordinates)),
        .. problem.Measures.SelectMany(measure => measure.Terms).SelectMany(term => new[] { term.Left, term.Right }),
    ];

    private static double Cancellation(RationalVector gap, RationalVector change)
    {
        double size = gap.Entries().Sum(entry => Math.Abs((entry.Value * change[entry.Index]).ToDouble()));
        return size == 0 ? 0 : Math.Abs(gap.Dot(change).ToDouble()) / size;
    }

    /// <summary>Gives each tie the last coefficient that moves it, moves no earlier tie, and has room.</summary>
    private void Plan(Tie[] ties, Rational[] generic, RationalVector[] gaps)
    {
        RationalVector[]?[] moved = [.. generic.Select((_, k) => GapsAt(Moved(generic, k)))];
        List<int> Movers(Tie tie) =>
        [
            .. Enumerable.Range(0, generic.Length)
                .Where(k => moved[k] is RationalVector[] there && Residual(tie, there) != Residual(tie, gaps)),
        ];

        var taken = new HashSet<int>();
        foreach ((Tie tie, List<int> movers) in ties.Select(tie => (tie, Movers(tie)))
            .OrderBy(entry => entry.Item2.LastOrDefault()))
        {
            int[] free = [.. movers.Where(k => !taken.Contains(k) && HasRoom(generic[k].ToDouble(), k))];
            if (free.Length > 0)
            {
                plan.Add((tie, free[^1]));
                taken.UnionWith(movers);
            }
        }
    }

    private bool HasRoom(double value, int k) =>
        Math.Min(value - parametric.Lower[k], parametric.Upper[k] - value) > Math.Abs(steps[k].ToDouble());

    private double Step(double[] point, int k) => SecantStep * parametric.SizeAt(point, k);

    private Rational[] Moved(Rational[] values, int k) => [.. values[..k], values[k] + steps[k], .. values[(k + 1)..]];

    /// <summary>Null where the model fails, or has other calls than at the point.</summary>
    private RationalVector[]? GapsAt(Rational[] values) =>
        parametric.TryBuild(values) is PepProblem problem && Gaps(problem) is var gaps && gaps.Length == gapCount
            ? gaps
            : null;

    private Rational Residual(Tie tie, RationalVector[] gaps) => gaps[tie.Gap].Dot(changes[tie.Change]);

    /// <summary>This gap must not see this change.</summary>
    private readonly record struct Tie(int Gap, int Change);
}
