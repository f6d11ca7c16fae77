using PepLab.Analysis.Algebra;
using PepLab.Analysis.Formulation;
using PepLab.Modeling;
using PepLab.Numerics;

namespace PepLab.Analysis.Instances;

/// <summary>A metric's lower triangle and the values, in rationals.</summary>
internal sealed record ExactMetric(Rational[][] Metric, Rational[] Values);

/// <summary>
/// Makes a solver's primal point exact: it is rounded, and then as few entries as possible are moved so that equalities
/// hold.
/// </summary>
/// <remarks>The unknowns are the lower triangle of the generators' metric, and then the values.</remarks>
internal sealed class MetricRounder
{
    /// <summary>
    /// Entries are rounded to this share of their expected size, which is below what doubles resolve.
    /// </summary>
    private const double Grain = 1e-17;

    /// <summary>
    /// An equality may be solved for an unknown with this share of its best leverage, if that spares an elimination.
    /// </summary>
    private const double LeastLeverage = 1e-2;

    private readonly Generators generators;
    private readonly Func<int, int, bool> isFree;
    private readonly double[] room;
    private readonly EqualitySystem system;
    private readonly int entries;

    /// <param name="generators">The basis of the metric.</param>
    /// <param name="equalities">Scalars of the working basis that must be 0.</param>
    /// <param name="isFree">Which entries of the metric may differ from 0.</param>
    /// <param name="cancellation">Stops the work.</param>
    public MetricRounder(
        Generators generators,
        IEnumerable<Scalar> equalities,
        Func<int, int, bool> isFree,
        CancellationToken cancellation)
    {
        (this.generators, this.isFree, entries) = (generators, isFree, Position(generators.Count, 0));
        double[] sizes = generators.Sizes;
        // Nothing needs a value to stay small, so values take what they can.
        room =
        [
            .. sizes.SelectMany((size, i) => sizes.Take(i + 1).Select(other => size * other)),
            .. new double[generators.GramProblem.ValueCount],
        ];
        Array.Fill(room, sizes.Length == 0 ? 1 : Math.Pow(sizes.Max(), 2), entries, room.Length - entries);
        system = new(room);
        List<Equation> rest = AddTriangularPart([.. equalities.Select(Expand)]);
        var independent = new ModularSystem(room.Length);
        foreach ((List<(int Index, Rational Coefficient)> terms, Rational value) in rest)
        {
            cancellation.ThrowIfCancellationRequested();
            bool isNew = independent.Add(terms, value);
            if (isNew)
            {
                system.Add(terms, value);
            }
        }
    }

    /// <summary>The equalities that a program's own conditions state.</summary>
    public static IEnumerable<Scalar> EqualitiesOf(GramProblem gramProblem) =>
        gramProblem.Conditions.Singles.Where(single => single.IsEquality).Select(single => single.Excess);

    /// <summary>Null where the point is not finite.</summary>
    public ExactMetric? Round(GramInstance instance)
    {
        Matrix metric = generators.MetricOf(instance);
        if (!double.IsFinite(Dense.LargestOf(metric.Data) + Dense.LargestOf(instance.Values)))
        {
            return null;
        }
        var unknowns = new Rational[room.Length];
        for (int i = 0; i < generators.Count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                unknowns[Position(i, j)] = isFree(i, j)
                    ? Fractions.OnGrid(metric[i, j], Grain * room[Position(i, j)])
                    : 0;
            }
        }
        for (int value = entries; value < unknowns.Length; value++)
        {
            unknowns[value] = Rational.FromDouble(instance.Values[value - entries]);
        }
        system.Complete(unknowns);
        return new(
            [.. Enumerable.Range(0, generators.Count).Select(i => unknowns[Position(i, 0)..Position(i + 1, 0)])],
            unknowns[entries..]);
    }

    private static int Position(int i, int j) => i >= j ? i * (i + 1) / 2 + j : Position(j, i);

    /// <summary>
    /// Adds the equations that hold an unknown of their own, or come to once those are gone, and returns the others.
    /// The equalities of a linear class are of that kind, and eliminating among them would make the numbers explode.
    /// </summary>
    private List<Equation> AddTriangularPart(List<Equation> equations)
    {
        var holders = new int[room.Length];
        equations.ForEach(equation => equation.Terms.ForEach(term => holders[term.Index]++));
        for (int before = int.MaxValue; equations.Count < before;)
        {
            before = equations.Count;
            var rest = new List<Equation>();
            foreach (Equation equation in Enumerable.Reverse(equations))
            {
                if (OwnUnknown(equation, holders) is not int own)
                {
                    rest.Insert(0, equation);
                    continue;
                }
                system.Add(equation.Terms, equation.Value, own);
                equation.Terms.ForEach(term => holders[term.Index]--);
            }
            equations = rest;
        }
        return equations;
    }

    private int? OwnUnknown(Equation equation, int[] holders)
    {
        (int? own, double best, double bestOwn) = (null, 0, 0);
        foreach ((int index, Rational coefficient) in equation.Terms)
        {
            double leverage = Math.Abs(coefficient.ToDouble()) * room[index];
            best = index < entries ? Math.Max(best, leverage) : best;
            (own, bestOwn) = holders[index] == 1 && leverage > bestOwn ? (index, leverage) : (own, bestOwn);
        }
        return bestOwn >= LeastLeverage * best ? own : null;
    }

    private Equation Expand(Scalar scalar)
    {
        var sums = scalar.Values.Entries().ToDictionary(entry => entries + entry.Index, entry => entry.Value);
        foreach ((Rational coefficient, RationalVector left, RationalVector right) in scalar.Terms)
        {
            (int Index, Rational Value)[] rightEntries = [.. generators.Locate(right).Entries()];
            foreach ((int i, Rational first) in generators.Locate(left).Entries())
            {
                foreach ((int j, Rational second) in rightEntries.Where(entry => isFree(i, entry.Index)))
                {
                    sums[Position(i, j)] = sums.GetValueOrDefault(Position(i, j)) + coefficient * first * second;
                }
            }
        }
        return new([.. sums.Where(sum => !sum.Value.IsZero).Select(sum => (sum.Key, sum.Value))], -scalar.Constant);
    }

    private sealed record Equation(List<(int Index, Rational Coefficient)> Terms, Rational Value);
}
