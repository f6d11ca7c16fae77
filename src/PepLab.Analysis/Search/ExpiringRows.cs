using PepLab.Analysis.Formulation;

namespace PepLab.Analysis.Search;

/// <summary>
/// The rows that one descent solves with. Any choice gives an upper bound. A <see cref="WorkingSet"/> only grows, since
/// its program stands still; here the program moves, so a pair that has been idle for a while leaves again.
/// </summary>
internal sealed class ExpiringRows
{
    /// <summary>Up to this many pair conditions, choosing among them saves nothing.</summary>
    private const int FewPairs = 100;

    /// <summary>The number of solves for which an idle row stays.</summary>
    private const int Patience = 4;

    /// <summary>A proof uses a row that adds more than this share of its bound.</summary>
    private const double LeastUse = 1e-5;

    private readonly SnapshotRow[] rows;
    private readonly bool isFixed;

    // How many more solves each row stays for.
    private readonly int[] lives;

    private ExpiringRows(SnapshotRow[] rows, bool isFixed, int[] lives) =>
        (this.rows, this.isFixed, this.lives) = (rows, isFixed, lives);

    public IEnumerable<int> Chosen => Enumerable.Range(0, rows.Length).Where(r => lives[r] > 0);

    /// <exception cref="InputException">The model has no chain.</exception>
    public static ExpiringRows For(ParametricProgram parametric, ConstraintChoice choice)
    {
        SnapshotRow[] rows = parametric.Shape.Rows;
        if (choice == ConstraintChoice.Chain)
        {
            var program = new ExactProgram(GramProblem.Of(parametric.Problem, parametric.Problem.BuildConditions()));
            WorkingSet.AddChain(program);
            return Of(rows, isFixed: true, row => program.HasPair(row.Calls.Family, row.Calls.First, row.Calls.Second));
        }
        bool takesAll = choice == ConstraintChoice.All || rows.Count(row => row.Pair != PairKind.None) <= FewPairs;
        return Of(rows, isFixed: takesAll, row => takesAll || row.Pair != PairKind.Far);
    }

    /// <summary>The pairs up to this kind, and never any others.</summary>
    public static ExpiringRows UpTo(ParametricProgram parametric, PairKind furthest) =>
        Of(parametric.Shape.Rows, isFixed: true, row => row.Pair <= furthest);

    public ExpiringRows Copy() => new(rows, isFixed, [.. lives]);

    /// <summary>Keeps the rows that a proof uses.</summary>
    public void Keep(double[] multipliers, double[] sizes, double magnitude)
    {
        for (int r = 0; r < rows.Length; r++)
        {
            if (!isFixed && multipliers[r] * sizes[r] > LeastUse * magnitude)
            {
                lives[r] = Patience;
            }
        }
    }

    /// <summary>Learns from a solve, and tells whether it violates a row that was left out.</summary>
    public bool Update(Func<double[]> findExcesses, int most, double tolerance)
    {
        if (isFixed)
        {
            return false;
        }
        double[] excesses = findExcesses();
        int[] violated =
        [
            .. Enumerable.Range(0, rows.Length).Where(r => lives[r] == 0 && excesses[r] > tolerance)
                .OrderByDescending(r => excesses[r]).Take(most),
        ];
        for (int r = 0; r < rows.Length; r++)
        {
            bool isIdle = rows[r].Pair is PairKind.Far or PairKind.Hub && excesses[r] < -tolerance;
            if (isIdle && lives[r] > 0)
            {
                lives[r]--;
            }
        }
        Array.ForEach(violated, r => lives[r] = Patience);
        return violated.Length > 0;
    }

    private static ExpiringRows Of(SnapshotRow[] rows, bool isFixed, Func<SnapshotRow, bool> takesPair)
    {
        bool Takes(SnapshotRow row) => !row.IsNumeric && (row.Pair == PairKind.None || takesPair(row));

        return new(rows, isFixed, Array.ConvertAll(rows, row => Takes(row) ? Patience : 0));
    }
}
