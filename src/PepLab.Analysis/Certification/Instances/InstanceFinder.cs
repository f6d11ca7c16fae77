using PepLab.Analysis.Formulation;
using PepLab.Analysis.Reduction;
using PepLab.Analysis.Scaling;
using PepLab.Analysis.Solving;
using PepLab.Modeling;
using PepLab.Numerics;
using PepLab.Proofs.Instances;
using PepLab.Sdp;

namespace PepLab.Analysis.Instances;

/// <summary>
/// Makes an exact instance of the solver's worst case. That point is on the edge of the feasible set, or just outside
/// it, so it is moved towards a deep point by the least share that brings it inside.
/// </summary>
internal sealed class InstanceFinder
{
    /// <summary>
    /// The deep point's measure lies below the optimum by the first of these shares that leaves room.
    /// </summary>
    private static readonly double[] Drops = [1e-2, 0.5, 1e2];

    /// <summary>
    /// A share this small costs a hundredth of the default tolerance, and keeps every slack above rounding.
    /// </summary>
    private const double LeastShare = 1e-6;

    /// <summary>
    /// Repairing equalities moves the point a little, so a share that fails the check is raised by this factor.
    /// </summary>
    private const double ShareGrowth = 4;

    /// <summary>The price of length costs about this share of the tolerance.</summary>
    private const double PriceShare = 0.1;

    private const int MaxRounds = 12;

    private readonly Func<Instance, Attainment?> check;
    private readonly ScaledSolution solved;
    private readonly ProgramScaling scaling;
    private readonly ExactProgram program;
    private readonly SolveContext context;
    private Attainment? best;

    private InstanceFinder(SolveContext context, ScaledSolution solved, Func<Instance, Attainment?> check)
    {
        (this.context, this.solved, this.check) = (context, solved, check);
        (program, scaling) = (solved.Program, solved.UnmixedScaling);
    }

    private bool KeepsEveryDirection { get; init; }

    /// <summary>The best instance that the checker accepts, stopping at the first that reaches the goal.</summary>
    /// <param name="context">How to solve.</param>
    /// <param name="solved">A solution near the optimum. Its program grows.</param>
    /// <param name="goal">A measure that is enough.</param>
    /// <param name="check">Asks the exact checker.</param>
    public static Attainment? Find(
        SolveContext context, ScaledSolution solved, Rational goal, Func<Instance, Attainment?> check)
    {
        var finder = new InstanceFinder(context, solved, check);
        if (solved.Inner is not null && WithEveryRow.Of(solved.Inner) is ScaledSolution inner)
        {
            finder.Round(inner.Face, inner.Instance, inner.Instance, leastShare: 1);
        }
        // After a run that looked at every pair, another search would take most of them into its solves.
        bool isSearchedEnough = solved.IsTracked && solved.Program.GramProblem.PairCount > SizeLimits.AffordablePairs;
        if (finder.best?.Value >= goal || isSearchedEnough)
        {
            return finder.best;
        }
        if (WithEveryRow.Of(solved) is ScaledSolution whole)
        {
            finder.RoundInPlace(whole);
            if (!(finder.best?.Value >= goal))
            {
                finder.RoundInward(context, whole);
            }
        }
        context.Log.Follow(
            [
                new(StepName.SharpenInstance, context.Runner.HasTime, () => finder.SolveAndRound(context)),
                new(StepName.DoubleDouble, () => Precise() is not null, SolvePrecisely),
            ],
            until: () => finder.best?.Value >= goal);
        return finder.best;

        void SolvePrecisely() => finder.SolveAndRound(Precise() ?? context);

        SolveContext? Precise() => context.WithMoreDigits(solved.Program.Rows.Count, SizeLimits.PreciseRowsForInstance);
    }

    /// <summary>
    /// An instance that reaches the goal and has no needlessly long points, or null. On the structural face, a
    /// subgradient that nothing bounds can come out at 1e9, which is exact but of no use in floating point. Here it
    /// stays in the Gram matrix, and length has a small price.
    /// </summary>
    public static Attainment? FindModerate(
        SolveContext context, ScaledSolution solved, Rational goal, Func<Instance, Attainment?> check)
    {
        var finder = new InstanceFinder(context, solved, check) { KeepsEveryDirection = true };
        finder.SolveAndRound(context);
        return finder.best?.Value >= goal ? finder.best : null;
    }

    /// <summary>Solves for the worst case with every row in place, and with the pairs that it violates added.</summary>
    private void SolveAndRound(SolveContext way)
    {
        double tolerance = way.Runner.Tolerance;
        var settings = new SdpOptions
        {
            GapTolerance = tolerance / 100,
            FeasibilityTolerance = 10 * way.SharpestTolerance,
            TolerableStall = 1e3,
        };
        RoundInward(way, ConstraintGeneration.Run(Solve, AddViolated, way.Log, MaxRounds).Last);

        ScaledSolution Solve(int round)
        {
            ScaledProgram scaled = ProgramFor(round);
            double price =
                KeepsEveryDirection ? PriceShare * tolerance / (program.GramProblem.Order + program.Rows.Count) : 0;
            return new(
                scaled, way.Solve(scaled.Problem with { Margin = -price }, settings, "Sharpening the worst case"));
        }

        bool AddViolated(ScaledSolution sharp) =>
            sharp.IsNearOptimum
            && WorkingSet.AddViolated(program, sharp.Instance, tolerance / 1e4) > 0
            && way.Runner.HasTime();
    }

    /// <summary>A point of the central path that meets every pair is inside already.</summary>
    private void RoundInPlace(ScaledSolution point)
    {
        GramInstance instance = point.Instance;
        if (IsInside(program.Evaluate(instance))
            && WorkingSet.AddViolated(program, instance, -WorkingSet.Clearance) == 0)
        {
            Round(point.Face, instance, instance, leastShare: 1);
        }
    }

    private void RoundInward(SolveContext way, ScaledSolution edge)
    {
        if (edge.IsRay)
        {
            return;
        }
        GramInstance outer = edge.Instance;
        if (ConstraintGeneration.Run(Solve, AddViolated, way.Log, MaxRounds) is (Inward found, true))
        {
            Round(found.Face, outer, found.Inner, found.Share);
        }

        Inward? Solve(int round)
        {
            ScaledProgram scaled = ProgramFor(round);
            GramInstance? inner = FindDeepPoint(way, scaled, edge);
            return inner is null ? null : new(scaled.Face, inner, LeastShareInside(outer, inner));
        }

        bool AddViolated(Inward? move) =>
            move is not null
            && WorkingSet.AddViolated(program, outer.Towards(move.Inner, move.Share), -WorkingSet.Clearance) > 0;
    }

    private GramInstance? FindDeepPoint(SolveContext way, ScaledProgram scaled, ScaledSolution edge)
    {
        double order = scaled.Blocks.Sum(block => block.Dimension) + 1;
        double size = edge.Scaling.Learned is null ? Math.Clamp(edge.Trace / order, 1, 1e3) : 1;
        double top = edge.IsNearOptimum ? edge.Upper : solved.Upper;
        return Drops
            .Select(drop => DeepestPoint.ForRounding(way, scaled, top - drop * solved.Magnitude, size))
            .FirstOrDefault(point => point is not null);
    }

    private double LeastShareInside(GramInstance outer, GramInstance inner)
    {
        (double[] outside, double[] inside) = (program.Evaluate(outer), program.Evaluate(inner));
        var excesses = new double[outside.Length];
        double share = LeastShare;
        while (share < 1 && !IsInsideAt(share))
        {
            share *= Math.Sqrt(2);
        }
        return Math.Min(1, 1.2 * share);

        bool IsInsideAt(double at)
        {
            Dense.Combine(1 - at, outside, at, inside, excesses);
            return IsInside(excesses);
        }
    }

    private bool IsInside(double[] excesses) =>
        Enumerable
            .Range(0, excesses.Length)
            .Skip(program.MeasureCount)
            .All(r => program.Rows[r].IsEquality || excesses[r] < 0)
        && program
            .Conditions.Matrices.Select((matrix, m) => MatrixOf(m, matrix.Order, excesses))
            .All(Cholesky.TryFactor);

    private Matrix MatrixOf(int matrix, int order, double[] excesses)
    {
        var entries = new Matrix(order, order);
        for (int i = 0; i < order; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                entries[i, j] = entries[j, i] = -excesses[program.MatrixRow(matrix, i, j)];
            }
        }
        return entries;
    }

    private void Round(Face face, GramInstance outer, GramInstance inner, double leastShare)
    {
        var generators = new Generators(face, scaling.BasisSizes);
        var rounder = new MetricRounder(
            generators, MetricRounder.EqualitiesOf(program.GramProblem), AreInOneSpace, context.Runner.Cancellation);
        Attainment? found = null;
        for (double share = leastShare; found is null && share < ShareGrowth; share *= ShareGrowth)
        {
            ExactMetric? exact = rounder.Round(outer.Towards(inner, Math.Min(1, share)));
            Instance? instance = exact is null
                ? null
                : KernelCompletion.Of(generators, exact, context.Runner.Cancellation);
            found = instance is null ? null : check(instance);
        }
        best = best is null || found?.Value > best.Value ? found : best;
    }

    private bool AreInOneSpace(int i, int j) =>
        (i < program.GramProblem.SecondSpace) == (j < program.GramProblem.SecondSpace);

    /// <summary>The longer the rounds go on, the more pairs it is worth taking at once.</summary>
    private ScaledProgram ProgramFor(int round)
    {
        if (program.MissingPairs <= Math.Min(SizeLimits.AffordablePairs, (1 + round * round) * SizeLimits.FewPairs))
        {
            WorkingSet.AddAll(program, context.Runner.Cancellation);
        }
        double[] sizes = scaling.PivotSizes;
        return new(KeepsEveryDirection ? Face.Whole(program, sizes, []) : Face.Structural(program, sizes), scaling);
    }

    /// <summary>A deep point on a face, and the share of the way to it that brings the worst case inside.</summary>
    private sealed record Inward(Face Face, GramInstance Inner, double Share);
}
