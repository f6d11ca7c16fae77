using PepLab.Modeling;
using PepLab.Numerics;

namespace PepLab.Analysis.Search;

/// <summary>
/// Turns a built problem into a snapshot. It sees only conditions, so it knows nothing of any class or step.
/// </summary>
internal sealed class SnapshotReader
{
    private const long MaxNumbers = 20_000_000;

    private readonly int order;
    private readonly List<double> numbers = [];
    private readonly List<int> vectors = [];
    private readonly List<SnapshotRow> rows = [];
    private readonly Dictionary<RationalVector, int> known = [];
    private readonly List<ProductTerm> products = [];
    private readonly List<ValueTerm> values = [];
    private double constant;

    private SnapshotReader(int order) => this.order = order;

    /// <summary>Refuses a problem that is too large to search, before any work is spent on it.</summary>
    public static void CheckSize(PepProblem problem) => CheckSize(problem.BuildConditions(), problem.BasisNames.Count);

    public static Snapshot Read(PepProblem problem)
    {
        var reader = new SnapshotReader(problem.BasisNames.Count);
        ConditionSet conditions = problem.BuildConditions();
        CheckSize(conditions, reader.order);
        foreach (Scalar measure in problem.Measures)
        {
            reader.Add(measure, -1);
            reader.values.Add(new(problem.ValueNames.Count, reader.Number(1)));
            reader.rows.Add(reader.Finish(isEquality: false));
        }
        foreach (Condition single in conditions.Singles)
        {
            reader.Add(single.Excess, 1);
            reader.rows.Add(reader.Finish(single.IsEquality));
        }
        foreach ((int index, MatrixCondition matrix) in conditions.Matrices.Index())
        {
            for (int i = 0; i < matrix.Order; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    reader.Add(matrix.Entry(i, j), -1);
                    reader.rows.Add(reader.Finish(isEquality: true) with { Entry = new(index, i, j) });
                }
            }
        }
        foreach ((int index, PairFamily family) in conditions.Families.Index())
        {
            reader.Add(family, index);
        }
        int[] matrixOrders = [.. conditions.Matrices.Select(matrix => matrix.Order)];
        return new(reader.order, problem.ValueNames.Count + 1, [.. reader.vectors], matrixOrders, [.. reader.rows],
            [.. reader.numbers]);
    }

    private static void CheckSize(ConditionSet conditions, int order)
    {
        long pairs = conditions.Families.Sum(family => family.Count);
        if (pairs * (order + 10) > MaxNumbers)
        {
            throw new LimitException(
                $"The model has {pairs} pair conditions on {order} vectors, over the search's limit of "
                + $"{MaxNumbers} numbers. Try a smaller N.");
        }
    }

    private static double[] Approximate(RationalVector vector, int length)
    {
        var entries = new double[length];
        foreach ((int index, Rational value) in vector.Entries())
        {
            entries[index] = value.ToDouble();
        }
        return entries;
    }

    private static PairKind KindOf(IReadOnlyList<Sample> samples, int[] calls, int a, int b)
    {
        bool isChain = calls[a] >= 0 && calls[b] >= 0
            ? Math.Abs(calls[a] - calls[b]) == 1
            : Math.Max(calls[a], calls[b]) == calls.Max();
        bool isHub = samples[a].Origin != SampleOrigin.Call || samples[b].Origin != SampleOrigin.Call;
        return isChain ? PairKind.Chain : isHub ? PairKind.Hub : PairKind.Far;
    }

    /// <summary>
    /// The condition is built once, on two formal calls, and each pair is then put into it in floating point.
    /// </summary>
    private void Add(PairFamily family, int index)
    {
        IReadOnlyList<Sample> samples = family.Samples;
        Scalar formal = family.Excess(Sample.Formal(0), Sample.Formal(1));
        double[][] atoms =
            [.. samples.SelectMany(sample =>
                new[] { Approximate(sample.X.Coordinates, order), Approximate(sample.G.Coordinates, order) })];
        RationalVector[] factors = [.. formal.Terms.SelectMany(term => new[] { term.Left, term.Right }).Distinct()];
        double[][] weights = [.. factors.Select(factor => Approximate(factor, 4))];
        (int Left, int Right, double Weight)[] terms =
            [.. formal.Terms.Select(
                term => (Array.IndexOf(factors, term.Left), Array.IndexOf(factors, term.Right),
                    term.Coefficient.ToDouble()))];
        (double firstValue, double secondValue) = (formal.Values[0].ToDouble(), formal.Values[1].ToDouble());
        int count = 0;
        int[] calls = [.. samples.Select(sample => sample.Origin == SampleOrigin.Solution ? -1 : count++)];
        var made = new Dictionary<(int Factor, int First, int Second), int>();
        foreach ((int a, int b) in family.Pairs())
        {
            foreach ((int left, int right, double weight) in terms)
            {
                ((int p, int pSign), (int q, int qSign)) = (Factor(left, a, b), Factor(right, a, b));
                products.Add(new(p, q, Number(weight * pSign * qSign)));
            }
            Add(samples[a].F, firstValue);
            Add(samples[b].F, secondValue);
            constant += formal.Constant.ToDouble();
            rows.Add(Finish(isEquality: false) with { Pair = KindOf(samples, calls, a, b), Calls = new(index, a, b) });
        }

        (int Vector, int Sign) Factor(int factor, int a, int b)
        {
            double[] w = weights[factor];
            bool isFlipped = a > b && w[0] == -w[2] && w[1] == -w[3];
            (a, b) = isFlipped ? (b, a) : (a, b);
            (int, int, int) key = (factor, w[0] == 0 && w[1] == 0 ? -1 : a, w[2] == 0 && w[3] == 0 ? -1 : b);
            if (!made.TryGetValue(key, out int vector))
            {
                var sum = new double[order];
                for (int k = 0; k < 4; k++)
                {
                    Dense.AddScaled(w[k], atoms[2 * (k < 2 ? a : b) + k % 2], sum);
                }
                made[key] = vector = NewVector(sum);
            }
            return (vector, isFlipped ? -1 : 1);
        }
    }

    private void Add(Scalar scalar, double weight)
    {
        if (weight == 0)
        {
            return;
        }
        foreach (GramTerm term in scalar.Terms)
        {
            products.Add(new(Intern(term.Left), Intern(term.Right), Number(weight * term.Coefficient.ToDouble())));
        }
        foreach ((int variable, Rational value) in scalar.Values.Entries())
        {
            values.Add(new(variable, Number(weight * value.ToDouble())));
        }
        constant += weight * scalar.Constant.ToDouble();
    }

    private SnapshotRow Finish(bool isEquality)
    {
        var row = new SnapshotRow([.. products], [.. values], Number(constant), isEquality);
        products.Clear();
        values.Clear();
        constant = 0;
        return row;
    }

    private int Intern(RationalVector vector) =>
        known.TryGetValue(vector, out int index) ? index : known[vector] = NewVector(Approximate(vector, order));

    private int NewVector(double[] coordinates)
    {
        vectors.Add(numbers.Count);
        numbers.AddRange(coordinates);
        return vectors.Count - 1;
    }

    private int Number(double value)
    {
        numbers.Add(value);
        return numbers.Count - 1;
    }
}
