using PepLab.Analysis.Reduction;
using PepLab.Analysis.Scaling;
using PepLab.Analysis.Solving;
using PepLab.Sdp;

namespace PepLab.Analysis.Rounding;

/// <summary>The outcome of rounding.</summary>
/// <param name="Solved">The solution that the proof came from, or else the first one.</param>
/// <param name="Proof">The best proof that the checker accepted, if any.</param>
/// <param name="IsNearEstimate">
/// Whether its bound is within the tolerance of the solver's optimum. That proves nothing about the worst case.
/// </param>
internal sealed record Rounded(ScaledSolution Solved, Proof? Proof, bool IsNearEstimate);

/// <summary>
/// From a numerical solution to a proof. Where rounding finds no room, it moves to a smaller face or a better scaling,
/// and solves again.
/// </summary>
internal sealed class BoundRounder
{
    private const int MaxRounds = 10;

    /// <summary>
    /// The share of the tolerance that the bound may use: most beside a known instance, and half where one is still to
    /// be found.
    /// </summary>
    private const double ShareBesideInstance = 0.9, ShareAlone = 0.5;

    /// <summary>A solve that left no room is repeated with a tolerance this much smaller.</summary>
    private const double Sharpening = 30;

    /// <summary>
    /// A smaller face may raise the optimum by this share, and this many times the uncertainty. More shows that it was
    /// misjudged.
    /// </summary>
    private const double AllowedRise = 1e-3, AllowedUncertainties = 100;

    /// <summary>Rows have unit size, so a slack beyond this has run away.</summary>
    private const double IdleSlack = 1e3;

    private readonly SolveContext context;
    private readonly double ceiling;
    private readonly HashSet<Face> reduced = [];
    private ScaledSolution origin;
    private Proof? best;
    private bool hasSharpened, hasMixed;

    // The state of one round: whether it has given a proof, found its face empty, or led to another solve.
    private bool isProved, isFaceEmpty;
    private ScaledSolution? next;

    private BoundRounder(SolveContext context, ScaledSolution start)
    {
        (this.context, origin) = (context, start);
        ceiling = start.IsNearOptimum
            ? start.Upper + AllowedRise * start.Magnitude + AllowedUncertainties * start.Uncertainty
            : double.PositiveInfinity;
    }

    private double Tolerance => context.Runner.Tolerance / (hasSharpened ? Sharpening : 1);

    private bool IsDone
    {
        get
        {
            if (best is null || !origin.IsNearOptimum || origin.Upper > ceiling)
            {
                return false;
            }
            double bound = best.Bound.ToDouble(), allowance = context.Runner.Tolerance * origin.Magnitude;
            return bound - origin.Attained <= ShareBesideInstance * allowance
                || bound - Math.Min(origin.Upper, origin.Primal) <= ShareAlone * allowance;
        }
    }

    /// <param name="context">How to solve, and who checks.</param>
    /// <param name="start">A solution that is no ray.</param>
    /// <param name="known">A proof to beat, such as the model's own.</param>
    public static Rounded Prove(SolveContext context, ScaledSolution start, Proof? known)
    {
        var prover = new BoundRounder(context, start);
        prover.Offer(known, start);
        ScaledSolution? solved = start;
        for (int round = 0; round < MaxRounds && solved is not null && !prover.IsDone; round++)
        {
            solved = prover.Advance(solved);
        }
        return new(prover.origin, prover.best, prover.IsDone);
    }

    /// <summary>Rounds a solution if it can. Returns the next one to try, or null where the work ends.</summary>
    private ScaledSolution? Advance(ScaledSolution solved)
    {
        (next, isProved, isFaceEmpty) = (null, false, false);
        Face narrow = solved.Face.WithoutForcedZeros();
        if (narrow != solved.Face)
        {
            if (!narrow.IsEmpty && context.Runner.HasTime())
            {
                context.Log.Run(StepName.ZeroMultipliers, () => SolveAgain(solved, narrow, solved.Scaling));
            }
            return next;
        }
        isProved = !solved.IsRay && (TryPath(solved, solved.Face) || TryWithoutIdleRows(solved));
        context.Log.Follow(Remedies(solved), until: () => IsDone || next is not null);
        return next;
    }

    /// <summary>What to do where the solver's own iterates leave no room to round, the cheapest first.</summary>
    private PlanStep[] Remedies(ScaledSolution solved)
    {
        bool hasPath = solved.Solution.HasCentralPath;
        return
        [
            // ADMM shows no path, and a margin is its usual way.
            new(StepName.Margin, () => !hasPath && WantsMargin(), () => TryMargin(solved)),
            new(StepName.FacialReduction, MayReduce, () => Reduce(solved)),
            new(StepName.Margin, () => hasPath && WantsMargin(), () => TryMargin(solved)),
            new(StepName.Sharpen, MaySharpen, Sharpen),
            new(StepName.MixBasis, () => !hasMixed && MaySolveAgain(), MixBasis),
        ];

        bool WantsMargin() => !solved.IsRay && !(isProved && context.Runner.TimedOut);

        bool MaySolveAgain() => !solved.IsRay && !isFaceEmpty && context.Runner.HasTime();

        bool MayReduce() => context.Runner.HasTime() && !reduced.Contains(solved.Face);

        // A solve that stalled would stall again in the same scaling.
        bool MaySharpen() => !hasSharpened && solved.Status == SdpStatus.Optimal && MaySolveAgain();

        void Sharpen()
        {
            hasSharpened = true;
            SolveAgain(solved, solved.Face, solved.Scaling);
        }

        void MixBasis()
        {
            (hasSharpened, hasMixed) = (true, true);
            SolveAgain(solved, solved.Face, new FaceSolver(context, Tolerance).MixedScaling(solved));
        }
    }

    private void SolveAgain(ScaledSolution solved, Face face, ProgramScaling scaling)
    {
        ScaledSolution again = new FaceSolver(context, Tolerance).Solve(face, scaling);
        next = again with { ZeroScale = again.ZeroScale is null ? null : solved.ZeroScale ?? again.ZeroScale };
    }

    /// <summary>
    /// Mixes the optimum with the solver's earlier iterates, which lie deeper inside the cone. Says whether that gave a
    /// proof.
    /// </summary>
    private bool TryPath(ScaledSolution solved, Face face)
    {
        context.Runner.Report("Rounding to an exact proof");
        var rounder = new MultiplierRounder(context, solved, face);
        IReadOnlyList<double[]> path = solved.Solution.FeasiblePath;
        bool hasProof = Offer(rounder.Mix(Optimal(solved), Optimal(solved)), solved);
        for (int back = 1; back <= path.Count && !IsDone && !(hasProof && context.Runner.TimedOut); back *= 3)
        {
            hasProof |= Offer(rounder.Mix(Optimal(solved), path[^back]), solved);
        }
        return hasProof;
    }

    /// <summary>
    /// Where free scalars alone can make a row slack without bound, its multiplier is 0 in every proof. The solver
    /// shows that by a huge slack, and its other multipliers then need no second solve.
    /// </summary>
    private bool TryWithoutIdleRows(ScaledSolution solved)
    {
        double[] slacks = solved.Scaled.RowSlacks(solved.Solution);
        int[] idle = [.. solved.Face.Rows.Where((_, k) => slacks[k] > IdleSlack)];
        return idle.Length > 0
            && solved.Face.Narrow(idle) is { IsEmpty: false } face
            && context.Log.Run(StepName.ZeroMultipliers, () => TryPath(solved, face));
    }

    private void TryMargin(ScaledSolution solved)
    {
        var rounder = new MultiplierRounder(context, solved, solved.Face);
        foreach (double[] interior in new MarginSolver(context, solved).Candidates())
        {
            Offer(rounder.Mix(Optimal(solved), interior), solved);
            if (IsDone)
            {
                return;
            }
        }
    }

    /// <summary>One step of facial reduction, once for each face.</summary>
    private void Reduce(ScaledSolution solved)
    {
        reduced.Add(solved.Face);
        if (DeepestPoint.OfRays(context, solved.Scaled) is not DeepestPoint ray)
        {
            return;
        }
        Face? smaller = FacialReduction.Complement(ray);
        if (smaller is { IsEmpty: true } && solved.IsNearOptimum)
        {
            // Slacks that vanish only like the root of the solver's error pass for positive, so the kernel alone is the
            // safer guess.
            smaller = FacialReduction.Complement(solved.Scaled, SolutionSupport.OfPrimal(ray) with { Rows = [] });
        }
        isFaceEmpty = smaller is { IsEmpty: true };
        if (smaller is { IsEmpty: false } && context.Runner.HasTime())
        {
            SolveAgain(solved, smaller, solved.Scaling);
        }
    }

    private static double[] Optimal(ScaledSolution solved) =>
        !solved.IsNearOptimum && solved.Solution.FeasiblePath is [.., double[] last]
            ? last
            : solved.Solution.Multipliers;

    /// <summary>Keeps the better proof, and says whether there was one to offer.</summary>
    private bool Offer(Proof? proof, ScaledSolution from)
    {
        if (proof is not null && (best is null || proof.Bound < best.Bound))
        {
            (best, origin) = (proof, from);
        }
        return proof is not null;
    }
}
