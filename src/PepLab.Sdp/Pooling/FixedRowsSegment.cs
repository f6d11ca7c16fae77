using PepLab.Numerics;
using PepLab.Sdp.InteriorPoint;

namespace PepLab.Sdp.Pooling;

/// <summary>The part of a pooled run in which the rows and the basis stay as they are.</summary>
/// <remarks>Its scalars are the free ones, the slacks of the problem's own rows, and those of the taken rows.</remarks>
internal sealed class FixedRowsSegment
{
    /// <summary>A probe only ranks rows, so its direction may be this much rougher than a step's.</summary>
    private const double ProbeRoughness = 3;

    /// <summary>A free scalar moves as if it had this much slack on either side. Their usual size is 1.</summary>
    private const double FreeReach = 1e3;

    private readonly WorkingRows rows;
    private readonly SdpOptions options;
    private readonly BorderChoice border;
    private readonly StandardForm<double> form;
    private readonly Residuals<double> residuals;
    private readonly NewtonSystem<double> system;
    private readonly PathFollower<double> path;

    // The iterate before the last step, which is the one that the system has factored.
    private Iterate<double> factored;
    private PrimalPoint? primal;

    private FixedRowsSegment(
        WorkingRows rows, SdpOptions options, FixedRowsSegment? last, Func<FixedRowsSegment, Iterate<double>> start)
    {
        (this.rows, this.options) = (rows, options);
        (border, StepLength) = (last?.border ?? new(), last?.StepLength ?? 0);
        Workspace<double> workspace = last?.form.Workspace ?? new();
        workspace.Reclaim();
        SdpProblem<double> problem = rows.Build(last is null ? null : last.NextBalances);
        form = new(problem with { FreeDamping = (last?.Mu ?? 0) / (FreeReach * FreeReach) }, workspace);
        residuals = new(form, options);
        system = new(form, residuals);
        factored = start(this);
        path = new(form, system, residuals, factored, onEmbedding: false);
        residuals.Measure(Point);
    }

    /// <summary>⟨X, S⟩, which is the gap once both sides are feasible.</summary>
    public double Gap => residuals.Complementarity;

    /// <summary>What the gap's tolerance is relative to.</summary>
    public double ObjectiveSize => Math.Max(options.ObjectiveFloor, Math.Abs(residuals.DualObjective));

    /// <summary>The length of the step that led to the iterate; 0 at the start.</summary>
    public double StepLength { get; private set; }

    public bool IsDualFeasible => path.IsDualFeasible;

    public bool MeetsEqualities =>
        Enumerable.Range(0, rows.OwnCount).All(row =>
            !form.Problem.Rows[row].IsEquality || Math.Abs(residuals.Primal[row]) <= options.FeasibilityTolerance);

    public double MedianSlack =>
        Point.X.Scalars[form.Free..].Order().ElementAt((form.Columns.Count - form.Free) / 2);

    private Iterate<double> Point => path.Point;

    private double Mu => Gap / form.Degree;

    private int FirstTakenSlack => form.Columns.Count - (form.Bounds.Length - rows.OwnCount);

    /// <summary>
    /// The first segment starts at the warm-start iterate of the options' warm start, if there is one.
    /// </summary>
    public static FixedRowsSegment First(
        WorkingRows rows, SdpOptions options) => new(rows, options, last: null, segment =>
    {
        Iterate<double> start = Runs<double>.Start(segment.form, onEmbedding: false);
        if (options.WarmStart?.WarmStartIterate is Iterate<double> warmStart)
        {
            rows.Spaces.Split(warmStart, start);
        }
        return start;
    });

    /// <summary>One step, which aims at this gap. False where rounding leaves none.</summary>
    public bool TryAdvance(double gap, bool isLast)
    {
        (factored, primal) = (Point.Clone(), null);
        bool hasMoved = path.TryAdvanceTo(gap, isLast);
        StepLength = path.LastStep;
        residuals.Measure(Point);
        return hasMoved && double.IsFinite(Gap);
    }

    public SdpProgress ProgressAt(int step) => new(step, residuals.DualObjective, residuals.Error);

    /// <summary>The iterate, in the problem's own basis.</summary>
    public SdpSolution Snapshot(int step, IRowPool pool) => new()
    {
        Status = SdpStatus.Inaccurate,
        Blocks = [.. Primal(pool).Blocks.Select(block => block.Data)],
        Scalars = Point.X.Scalars[..form.Free],
        Multipliers = [.. Point.Y],
        PoolRows = rows.Taken,
        HasCentralPath = true,
        FeasiblePath = IsDualFeasible ? [[.. Point.Y]] : [],
        PrimalObjective = residuals.PrimalObjective,
        DualObjective = residuals.DualObjective,
        ObjectiveError = residuals.Spread,
        PrimalResidual = residuals.PrimalError,
        DualResidual = residuals.DualError,
        Iterations = step,
    };

    /// <summary>The primal iterate, with the slack that it really has in every inequality.</summary>
    public PrimalPoint Primal(IRowPool pool)
    {
        if (primal is not null)
        {
            return primal;
        }
        (Matrix[] blocks, double[] scalars) = (rows.Lift(Point.X.Blocks), Point.X.Scalars[..form.Free]);
        int poolSize = pool.Bounds.Length;
        var slacks = new double[poolSize + FirstTakenSlack - form.Free];
        Dense.Combine(1, pool.Bounds, -1, pool.Evaluate(blocks, scalars), slacks.AsSpan(0, poolSize));
        for (int j = form.Free; j < FirstTakenSlack; j++)
        {
            slacks[poolSize + j - form.Free] = Point.X.Scalars[j] - residuals.Primal[form.Columns[j][0].Row];
        }
        return primal = new(blocks, scalars, residuals.PrimalObjective, slacks);
    }

    /// <summary>
    /// What a random direction does to the pool's inequalities. It moves each entry of X and each slack by about the
    /// size that it has, and is then projected onto the rows.
    /// </summary>
    public double[] RandomChanges(IRowPool pool, Random random)
    {
        var direction = new Iterate<double>(form);
        foreach ((DenseMatrix<double> change, DenseMatrix<double> x) in direction.X.Blocks.Zip(factored.X.Blocks))
        {
            for (int i = 0; i < x.Rows; i++)
            {
                change[i, i] = RandomSign() * x[i, i];
                for (int j = 0; j < i; j++)
                {
                    change[i, j] = change[j, i] = RandomSign() * Math.Sqrt(x[i, i] * x[j, j] / 2);
                }
            }
        }
        for (int j = form.Free; j < form.Columns.Count; j++)
        {
            direction.X.Scalars[j] = RandomSign() * factored.X.Scalars[j];
        }
        system.Solve(factored, 0, direction, residuals.HarmlessRowError, ProbeRoughness);
        return pool.Evaluate(rows.Lift(direction.X.Blocks), direction.X.Scalars[..form.Free]);

        int RandomSign() => 2 * random.Next(2) - 1;
    }

    /// <summary>
    /// For each taken row, from 0 to 1, how much it shaped the last step beyond the rows before it. Its pivot in the
    /// Schur matrix is its slack over its multiplier, plus what those rows leave open.
    /// </summary>
    public double[] Leverages() =>
        [.. rows.Taken.Select((_, k) => 1 - system.ShareOfPivot(rows.OwnCount + k, FirstTakenSlack + k))];

    /// <summary>
    /// The next segment, in a balanced basis, which takes over this one's memory; null if X is singular.
    /// </summary>
    /// <param name="kept">The positions of the taken rows that stay.</param>
    /// <param name="entries">The rows that come. Each starts on the central path.</param>
    public FixedRowsSegment? Next(int[] kept, List<EnteringRow> entries)
    {
        BalancedBasis[] bases = [.. Point.X.Blocks.Select(Balanced).OfType<BalancedBasis>()];
        if (bases.Length < Point.X.Blocks.Length)
        {
            return null;
        }
        rows.Rebase([.. bases.Select(basis => basis.Root)]);
        rows.Taken = [.. kept.Select(k => rows.Taken[k]), .. entries.Select(entry => entry.Row)];
        return new(rows, options, this, next => Carried(next.form, bases, kept, entries));
    }

    private NesterovToddBasis[] NextBalances(double[][] weights, int rowCount) =>
        border.Choose(weights, rowCount, new(Mu, Point.LeastSlack(form.Free), system.LeastPivotShare));

    private BalancedBasis? Balanced(DenseMatrix<double> x, int block) => BalancedBasis.Of(
        new(x.Rows, x.Rows, x.Data), new(x.Rows, x.Rows, Point.S.Blocks[block].Data), Mu, rows.Weights(block));

    private Iterate<double> Carried(
        StandardForm<double> next, BalancedBasis[] bases, int[] kept, List<EnteringRow> entries)
    {
        var point = new Iterate<double>(next) { Tau = 1 };
        foreach ((int b, BalancedBasis basis) in bases.Index())
        {
            basis.Primal.Data.CopyTo(point.X.Blocks[b].Data, 0);
            basis.Dual.Data.CopyTo(point.S.Blocks[b].Data, 0);
        }
        Carry(Point.X.Scalars, FirstTakenSlack, entry => entry.Slack, point.X.Scalars);
        Carry(Point.S.Scalars, FirstTakenSlack, entry => Mu / entry.Slack, point.S.Scalars);
        // With y = 0, a new row's dual residual is in its own slack. In S it would be 1/μ times larger, and cancel.
        Carry(Point.Y, rows.OwnCount, _ => 0, point.Y);
        return point;

        void Carry(double[] old, int firstTaken, Func<EnteringRow, double> start, double[] target)
        {
            double[] all = [.. old[..firstTaken], .. kept.Select(k => old[firstTaken + k]), .. entries.Select(start)];
            all.CopyTo(target, 0);
        }
    }
}
