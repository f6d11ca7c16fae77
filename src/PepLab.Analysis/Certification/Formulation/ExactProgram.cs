using PepLab.Analysis.Algebra;
using PepLab.Modeling;
using PepLab.Numerics;

namespace PepLab.Analysis.Formulation;

/// <summary>Coefficient · ⟨Left, Right⟩ for two of a block's vectors.</summary>
internal readonly record struct ExactTerm(int Block, int Left, int Right, Rational Coefficient);

/// <summary>Terms + Values + Constant ≤ 0, or = 0.</summary>
internal sealed record ExactRow(ExactTerm[] Terms, RationalVector Values, Rational Constant, bool IsEquality)
{
    /// <summary>The condition that the row states; null for a measure or an entry of a matrix condition.</summary>
    public string? Name { get; init; }
}

/// <summary>
/// The semidefinite program of a problem, in rationals, on the pair conditions added so far: maximize τ under τ ≤ every
/// measure. Block 0 is the Gram matrix. Each matrix condition has a block of its own, tied to it entry by entry.
/// </summary>
internal sealed class ExactProgram
{
    private readonly List<ExactRow> rows = [];
    private readonly List<VectorTable> blocks = [];
    private readonly List<int> matrixRows = [];
    private readonly HashSet<long>[] pairs;
    private readonly List<Pair> added = [];
    private readonly Dictionary<Pair, ExactRow?> pairRows = [];
    private PairScanner[]? scanners;

    /// <summary>The measures come first among the rows.</summary>
    public ExactProgram(GramProblem gramProblem)
    {
        GramProblem = gramProblem;
        pairs = [.. Conditions.Families.Select(_ => new HashSet<long>())];
        blocks.Add(new VectorTable(gramProblem.Order));
        foreach (Scalar measure in gramProblem.Measures)
        {
            ExactRow row = Row(-measure, isEquality: false);
            rows.Add(row with { Values = row.Values + RationalVector.Unit(Objective) });
        }
        rows.AddRange(Conditions.Singles.Select(RowOf).OfType<ExactRow>());
        foreach (MatrixCondition matrix in Conditions.Matrices)
        {
            Add(matrix);
        }
        foreach ((int family, int first, int second) in gramProblem.SettledPairs)
        {
            pairs[family].Add(Key(family, first, second));
        }
    }

    /// <summary>The tables of vectors and of rows only ever grow, so they are shared.</summary>
    private ExactProgram(ExactProgram source)
    {
        (GramProblem, blocks, matrixRows) = (source.GramProblem, source.blocks, source.matrixRows);
        (pairRows, scanners) = (source.pairRows, source.scanners);
        (rows, added) = ([.. source.rows], [.. source.added]);
        pairs = [.. source.pairs.Select(keys => keys.ToHashSet())];
    }

    public GramProblem GramProblem { get; }

    public ConditionSet Conditions => GramProblem.Conditions;

    public int MeasureCount => GramProblem.Measures.Count;

    /// <summary>The index of τ among the value variables.</summary>
    public int Objective => GramProblem.ValueCount;

    /// <summary>The pairs that were added, in order.</summary>
    public IReadOnlyList<Pair> Pairs => added;

    /// <summary>One for each family of conditions.</summary>
    public IReadOnlyList<PairScanner> Scanners =>
        scanners ??= [.. Conditions.Families.Select(family => new PairScanner(GramProblem, family))];

    public IReadOnlyList<ExactRow> Rows => rows;

    public IReadOnlyList<VectorTable> Blocks => blocks;

    public long MissingPairs => GramProblem.PairCount - pairs.Sum(set => set.Count);

    /// <summary>Whether the instance in which everything is 0 meets every condition.</summary>
    public bool ZeroIsFeasible =>
        rows.Skip(MeasureCount).All(row => row.IsEquality ? row.Constant.IsZero : row.Constant.Sign <= 0);

    /// <summary>The row of entry (i, j), j ≤ i, of a matrix condition.</summary>
    public int MatrixRow(int matrix, int i, int j) => matrixRows[matrix] + i * (i + 1) / 2 + j;

    public bool HasPair(int family, int first, int second) => pairs[family].Contains(Key(family, first, second));

    public void AddPair(int family, int first, int second)
    {
        if (first == second || HasPair(family, first, second))
        {
            return;
        }
        PairFamily members = Conditions.Families[family];
        Pair pair = members.IsSymmetric && second < first ? new(family, second, first) : new(family, first, second);
        pairs[family].Add(Key(family, first, second));
        added.Add(pair);
        if (RowOf(pair) is ExactRow row)
        {
            rows.Add(row);
        }
    }

    /// <summary>The row of a pair, whether or not it was added; null if it holds by itself.</summary>
    public ExactRow? RowOf(Pair pair) =>
        pairRows.TryGetValue(pair, out ExactRow? known)
            ? known
            : pairRows[pair] = RowOf(Conditions.Families[pair.Family].At(pair.First, pair.Second));

    /// <summary>A program with these pairs too. It grows apart from this one.</summary>
    public ExactProgram With(IEnumerable<Pair> more)
    {
        var program = new ExactProgram(this);
        foreach ((int family, int first, int second) in more)
        {
            program.AddPair(family, first, second);
        }
        return program;
    }

    /// <summary>
    /// A program with the same pairs, for the Gram problem in another basis or with other measures. It grows apart from
    /// this one.
    /// </summary>
    public ExactProgram For(GramProblem gramProblem)
    {
        var program = new ExactProgram(gramProblem);
        added.ForEach(pair => program.AddPair(pair.Family, pair.First, pair.Second));
        return program;
    }

    /// <summary>
    /// Each row's left side on an instance, without τ and without the blocks of the matrix conditions.
    /// </summary>
    public double[] Evaluate(GramInstance instance)
    {
        IReadOnlyList<SparseVector> vectors = blocks[0].Approximate;
        Matrix images = instance.Images(vectors);
        double[] values = [.. instance.Values.AsSpan(0, Objective), 0];
        return
        [
            .. rows.Select(row =>
                row.Constant.ToDouble() + SparseVector.From(row.Values).Dot(values) + row.Terms.Sum(Product)),
        ];

        double Product(ExactTerm term) =>
            term.Block == 0 ? term.Coefficient.ToDouble() * vectors[term.Left].Dot(images.Row(term.Right)) : 0;
    }

    private long Key(int family, int first, int second) =>
        Conditions.Families[family].IsSymmetric && second < first
            ? ((long)second << 32) + first
            : ((long)first << 32) + second;

    private ExactRow? RowOf(Condition condition)
    {
        Scalar excess = condition.Excess;
        bool holds = excess.IsConstant && (condition.IsEquality ? excess.Constant.IsZero : excess.Constant.Sign <= 0);
        return holds ? null : Row(excess, condition.IsEquality) with { Name = condition.Name };
    }

    private void Add(MatrixCondition matrix)
    {
        var table = new VectorTable(matrix.Order);
        blocks.Add(table);
        matrixRows.Add(rows.Count);
        for (int i = 0; i < matrix.Order; i++)
        {
            table.Intern(RationalVector.Unit(i));
            for (int j = 0; j <= i; j++)
            {
                ExactRow row = Row(-matrix.Entry(i, j), isEquality: true);
                rows.Add(row with { Terms = [.. row.Terms, new(blocks.Count - 1, i, j, 1)] });
            }
        }
    }

    private ExactRow Row(Scalar excess, bool isEquality)
    {
        KernelCancellation.Check();
        var terms = new List<ExactTerm>(excess.Terms.Count);
        foreach ((Rational coefficient, RationalVector left, RationalVector right) in excess.Terms)
        {
            (RationalVector First, RationalVector Second) p = GramProblem.Split(left), q = GramProblem.Split(right);
            AddTerm(terms, coefficient, p.First, q.First);
            AddTerm(terms, coefficient, p.Second, q.Second);
        }
        return new([.. terms], excess.Values, excess.Constant, isEquality);
    }

    private void AddTerm(List<ExactTerm> terms, Rational coefficient, RationalVector p, RationalVector q)
    {
        if (!p.IsZero && !q.IsZero)
        {
            (int left, int leftSign) = blocks[0].Intern(p);
            (int right, int rightSign) = ReferenceEquals(p, q) ? (left, leftSign) : blocks[0].Intern(q);
            terms.Add(new(0, left, right, leftSign == rightSign ? coefficient : -coefficient));
        }
    }
}
