using PepLab.Analysis.Solving;
using PepLab.Sdp;

namespace PepLab.Analysis.Search;

/// <summary>Coefficients with their numerical bound. Value and Penalty are in units of τ's size.</summary>
/// <param name="Point">The coefficients.</param>
/// <param name="Snapshot">The program there.</param>
/// <param name="Value">The bound under the cap on the trace.</param>
/// <param name="Penalty">How much of it is due to the cap.</param>
/// <param name="Multipliers">The proof.</param>
internal sealed record EvaluatedPoint(
    double[] Point, Snapshot Snapshot, double Value, double Penalty, double[] Multipliers)
{
    /// <summary>Below this share of its natural size, a value cannot be told from 0.</summary>
    public const double Floor = 1e-9;

    public double Magnitude => Math.Max(Math.Abs(Value), Floor);

    /// <summary>Whether the value bounds the worst case itself, and not only that under the cap.</summary>
    public bool IsBound => Penalty <= 1e-4 * Magnitude + Floor;

    /// <summary>Whether it is the cap, more than the assumptions, that holds the value down.</summary>
    public bool LeansOnCap => Penalty > 0.1 * Magnitude + Floor / 100;
}

/// <summary>A step in the coefficients, and the value that the linearized dual promises for it.</summary>
internal sealed record Proposal(double[] Step, double Value);

/// <summary>Solves the programs of one descent. Not safe to share between threads.</summary>
internal sealed class BoundEvaluator(ParametricProgram parametric, ExpiringRows active, CancellationToken cancellation)
{
    public const double FirstCap = 10, LargestCap = 1e6;
    private const double WorkPerExactNumber = 1e5;

    public ParametricProgram ParametricProgram => parametric;

    /// <summary>The cap on the mean squared length of the basis vectors, in their natural units.</summary>
    public double Cap { get; set; } = FirstCap;

    /// <summary>The least eigenvalue that the slack matrix must have.</summary>
    public double Margin { get; private init; }

    /// <summary>The relative accuracy of a value.</summary>
    public double Accuracy { get; set; } = 1e-7;

    /// <summary>A count of arithmetic, which unlike time is the same in every run.</summary>
    public double Work { get; private set; }

    public SdpPrecision Precision { get; set; }

    public bool CanRaiseCap => Cap < LargestCap;

    public void RaiseCap() => Cap *= 10;

    /// <summary>An evaluator that starts from the rows that this one has learnt.</summary>
    public BoundEvaluator Fork(double cap, double margin) =>
        new(parametric, active.Copy(), cancellation) { Cap = cap, Margin = margin };

    /// <summary>The multipliers for fixed coefficients; null where the model or the solver fails.</summary>
    /// <param name="point">The coefficients.</param>
    /// <param name="enough">A value that needs no more rows.</param>
    /// <param name="rounds">How often violated rows may be added.</param>
    public EvaluatedPoint? Evaluate(double[] point, double enough = double.NegativeInfinity, int rounds = 8)
    {
        if (parametric.At(point) is not Snapshot snapshot
            || snapshot.Rows.Any(row => row.IsNumeric && snapshot.Numbers[row.Constant] > 1e-7))
        {
            return null;
        }
        EvaluatedPoint? best = null;
        ConstraintGeneration.Run(SolveRound, AddViolated, log: null, rounds);
        return best;

        (int Round, DualSubproblem DualSubproblem, SdpSolution? Solution) SolveRound(int round)
        {
            var subproblem = new DualSubproblem(snapshot, parametric.Units);
            subproblem.AddConditions(active.Chosen);
            subproblem.AddCap(Cap, Margin);
            return (round, subproblem, Solve(subproblem));
        }

        bool AddViolated((int, DualSubproblem, SdpSolution?) last)
        {
            if (last is not (int round, DualSubproblem subproblem, SdpSolution solution))
            {
                return false;
            }
            var trial = new EvaluatedPoint(point, snapshot, subproblem.Value(solution), subproblem.Penalty(solution),
                subproblem.Multipliers(solution));
            bool hasStalled = round > 1 && trial.Value > best!.Value - 10 * Accuracy * best.Magnitude;
            best = best?.Value < trial.Value ? best : trial;
            return Learn(subproblem, solution, trial.Magnitude) && !hasStalled && trial.Value > enough;
        }
    }

    public Slope[] SlopesAt(EvaluatedPoint trial)
    {
        Work += parametric.HasConstantSlopes
            ? 0
            : WorkPerExactNumber * trial.Point.Length * trial.Snapshot.Numbers.Length;
        return parametric.SlopesAt(trial.Point, trial.Snapshot, cancellation);
    }

    /// <summary>
    /// The best step within the limits for the linearized dual, with all multipliers free or only those of the initial
    /// conditions.
    /// </summary>
    public Proposal? Propose(EvaluatedPoint from, Slope[] slopes, double[] least, double[] most, bool movesMultipliers)
    {
        var subproblem = new DualSubproblem(from.Snapshot, parametric.Units);
        if (movesMultipliers)
        {
            active.Keep(from.Multipliers, subproblem.Scaled.Sizes, from.Magnitude);
            subproblem.AddConditions(active.Chosen);
        }
        else
        {
            HashSet<int> moving = [.. slopes.SelectMany(slope => slope.Entries).Select(entry => entry.Number)];
            ILookup<bool, int> isFree = Enumerable.Range(0, from.Multipliers.Length)
                .Where(r => from.Multipliers[r] != 0)
                .ToLookup(r => IsInitialCondition(from.Snapshot, from.Snapshot.Rows[r], moving));
            subproblem.AddConditions(isFree[true]);
            subproblem.Freeze(isFree[false], from.Multipliers);
        }
        subproblem.AddCap(Cap, Margin);
        subproblem.AddSteps(from.Multipliers, slopes, least, most);
        if (Solve(subproblem) is not SdpSolution solution)
        {
            return null;
        }
        if (movesMultipliers)
        {
            Learn(subproblem, solution, from.Magnitude);
        }
        return new(subproblem.Steps(solution, least, most), subproblem.Value(solution));
    }

    /// <summary>A row with a constant that no coefficient enters. Its multiplier is Kim's c.</summary>
    private static bool IsInitialCondition(Snapshot snapshot, SnapshotRow row, HashSet<int> moving) =>
        row is { Values: [], Entry: null } && snapshot.Numbers[row.Constant] != 0 && !moving.Contains(row.Constant)
        && !row.Products.Any(product => moving.Contains(product.Number) || Enumerable.Range(0, snapshot.Order)
            .Any(j => moving.Contains(snapshot.Vectors[product.Left] + j)
                || moving.Contains(snapshot.Vectors[product.Right] + j)));

    private bool Learn(DualSubproblem subproblem, SdpSolution solution, double magnitude)
    {
        bool isViolated = active.Update(
            () => subproblem.Scaled.Excesses(solution), 2 * subproblem.Scaled.Order, 10 * Accuracy * magnitude);
        active.Keep(subproblem.Multipliers(solution), subproblem.Scaled.Sizes, magnitude);
        return isViolated;
    }

    private SdpSolution? Solve(DualSubproblem subproblem)
    {
        cancellation.ThrowIfCancellationRequested();
        SdpProblem problem = subproblem.Build();
        if (16.0 * problem.Rows.Count * problem.Rows.Count > GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)
        {
            throw new LimitException(
                $"A step with {problem.Rows.Count} conditions and coefficients is over the limit of this machine's "
                + "memory. Try a smaller N.");
        }
        var options = new SdpOptions
        {
            Precision = Precision,
            GapTolerance = Accuracy,
            FeasibilityTolerance = Accuracy / 100,
            ObjectiveFloor = 1e-5,
            MaxIterations = 60,
            TolerableStall = 100,
        };
        SdpSolution solution = InteriorPointSolver.Solve(problem, options, cancellation);
        cancellation.ThrowIfCancellationRequested();
        double rows = problem.Rows.Count;
        double schurWork = (rows + 50) * (rows + 50) * (rows + 500);
        Work += solution.Iterations * (schurWork + 200 * Math.Pow(subproblem.Scaled.Order, 3));
        return solution.Status is SdpStatus.Optimal or SdpStatus.Inaccurate ? solution : null;
    }
}
