using PepLab.Analysis.Formulation;
using PepLab.Analysis.Scaling;
using PepLab.Analysis.Solving;
using PepLab.Sdp;

namespace PepLab.Analysis.Rounding;

/// <summary>One try at a bound: the solve, and its rounding unless it gave a ray or nothing.</summary>
internal sealed record BoundAttempt(SolveContext Context, Relaxation Relaxation, Rounded? Rounded)
{
    public Proof? Proof => Rounded?.Proof;

    public bool IsNearEstimate => Rounded is { IsNearEstimate: true };

    /// <summary>Whether the solve gave multipliers to round.</summary>
    public bool HasMultipliers => Relaxation.Solved is { IsRay: false };
}

/// <summary>The steps that lead to a bound, and the remedies where they give none or a loose one.</summary>
/// <param name="context">How to solve, and who checks.</param>
/// <param name="program">The first working set.</param>
/// <param name="scaling">The first scaling.</param>
/// <param name="mayGrow">False keeps the program's pairs as they are.</param>
internal sealed class BoundSearch(SolveContext context, ExactProgram program, ProgramScaling scaling, bool mayGrow)
{
    /// <summary>A scaling is stretched along an apparent ray at most this often, by six digits each time.</summary>
    private const int MaxStretches = 10;

    /// <summary>A proof to beat, such as the model's own.</summary>
    public Proof? Known { get; set; }

    /// <summary>Null until <see cref="Solve"/> has run, which comes before the other steps.</summary>
    public BoundAttempt? Best { get; private set; }

    public PlanStep Solve => new(
        StepName.Solve,
        () => true,
        () => Best = new(context, WorkingSetSolver.Solve(context, program, scaling, mayGrow), Rounded: null));

    public PlanStep Round => new(
        StepName.Round,
        () => Best!.HasMultipliers,
        () => Best = Best! with { Rounded = BoundRounder.Prove(context, Best.Relaxation.Solved!, Known) });

    /// <summary>A ray that could not be made exact is taken for an optimum far away.</summary>
    public PlanStep Stretch => new(
        StepName.Stretch,
        () => Best!.Relaxation.Solved?.Status == SdpStatus.Unbounded && context.Runner.HasTime(),
        () => SolveStretched(Best!.Relaxation.Solved!),
        MaxStretches);

    public PlanStep DoubleDouble => new(
        StepName.DoubleDouble,
        () => Best is { IsNearEstimate: false, Relaxation.Solved: not null } && WithMoreDigits(Best) is not null,
        () => SolvePrecisely(Best!));

    private SolveContext? WithMoreDigits(BoundAttempt attempt) => context.WithMoreDigits(
        attempt.Relaxation.Program.Rows.Count,
        attempt.Proof is null ? SizeLimits.PreciseRowsToRescue : SizeLimits.PreciseRowsToImprove);

    private void SolveStretched(ScaledSolution ray)
    {
        ProgramScaling stretched = SolutionScaling.Stretched(ray.Scaled, ray.Solution, context.Runner.Cancellation);
        Best = Retry(context, ray.Program, stretched, known: null);
    }

    private void SolvePrecisely(BoundAttempt rough)
    {
        if (WithMoreDigits(rough) is SolveContext way)
        {
            BoundAttempt precise =
                Retry(way, rough.Relaxation.Program, rough.Relaxation.Scaling with { Learned = null }, rough.Proof);
            bool isFirstOptimum = rough.Proof is null && precise.Rounded is { Solved.IsNearOptimum: true };
            Best = precise.Proof is not null || isFirstOptimum ? precise : rough;
        }
    }

    private BoundAttempt Retry(SolveContext way, ExactProgram rows, ProgramScaling units, Proof? known)
    {
        var again = new BoundSearch(way, rows, units, mayGrow) { Known = known };
        context.Log.Follow([again.Solve, again.Round], until: () => false);
        return again.Best!;
    }
}
