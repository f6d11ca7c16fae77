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
internal sealed record Rounded(Solved Solved, Proof? Proof, bool IsNearEstimate);

/// <summary>
/// From a numerical solution to a proof. Where rounding finds no room, it moves to a smaller face or a better frame,
/// and solves again.
/// </summary>
internal sealed class Prover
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

    private readonly Study study;
    private readonly double ceiling;
    private readonly HashSet<Face> reduced = [];
    private readonly Queue<Remedy> remedies = new([Remedy.Sharpen, Remedy.MixFrame]);
    private Solved origin;
    private Proof? best;
    private double tolerance;

    private Prover(Study study, Solved start)
    {
        (this.study, origin, tolerance) = (study, start, study.Runner.Tolerance);
        ceiling = start.IsNearOptimum
            ? start.Upper + AllowedRise * start.Magnitude + AllowedUncertainties * start.Uncertainty
            : double.PositiveInfinity;
    }

    private enum Remedy
    {
        Sharpen,
        MixFrame,
    }

    private bool IsDone
    {
        get
        {
            if (best is null || !origin.IsNearOptimum || origin.Upper > ceiling)
            {
                return false;
            }
            double bound = best.Bound.ToDouble(), allowance = study.Runner.Tolerance * origin.Magnitude;
            return bound - origin.Attained <= ShareBesideInstance * allowance
                || bound - Math.Min(origin.Upper, origin.Primal) <= ShareAlone * allowance;
        }
    }

    /// <param name="study">How to solve, and who checks.</param>
    /// <param name="start">A solution that is no ray.</param>
    /// <param name="known">A proof to beat, such as the model's own.</param>
    public static Rounded Prove(Study study, Solved start, Proof? known)
    {
        var prover = new Prover(study, start);
        prover.Offer(known, start);
        Solved? solved = start;
        for (int round = 0; round < MaxRounds && solved is not null && !prover.IsDone; round++)
        {
            solved = prover.Advance(solved);
        }
        return new(prover.origin, prover.best, prover.IsDone);
    }

    /// <summary>Rounds a solution if it can. Returns the next one to try, or null where the work ends.</summary>
    private Solved? Advance(Solved solved)
    {
        Face face = solved.Face.WithoutForcedZeros();
        if (face == solved.Face)
        {
            face = RoundOrReduce(solved);
        }
        if (face.IsEmpty || IsDone || !study.Runner.HasTime())
        {
            return null;
        }
        if ((face == solved.Face ? NextRemedy(solved) : solved.Frame) is not Frame frame)
        {
            return null;
        }
        Solved next = new FaceSolver(study, tolerance).Solve(face, frame);
        bool wasMisjudged = next.IsNearOptimum && next.Upper > ceiling;
        if (wasMisjudged && !solved.IsRay)
        {
            TryMargin(solved);
        }
        return next with { ZeroScale = next.ZeroScale is null ? null : solved.ZeroScale ?? next.ZeroScale };
    }

    /// <summary>The frame for another solve of the same face, if there is anything left to try.</summary>
    private Frame? NextRemedy(Solved solved)
    {
        tolerance = study.Runner.Tolerance / Sharpening;
        while (remedies.Count > 0 && !solved.IsRay)
        {
            if (remedies.Dequeue() == Remedy.MixFrame)
            {
                return new FaceSolver(study, tolerance).MixedFrame(solved);
            }
            // A solve that stalled would stall again in the same frame.
            if (solved.Status == SdpStatus.Optimal)
            {
                return solved.Frame;
            }
        }
        return null;
    }

    /// <summary>
    /// Tries the cheap ways to a proof first. Returns a smaller face where that is the way on, and otherwise the same.
    /// </summary>
    private Face RoundOrReduce(Solved solved)
    {
        if (solved.IsRay)
        {
            return Reduce(solved) ?? solved.Face;
        }
        bool isProved = TryPath(solved, solved.Face) || TryWithoutIdleRows(solved);
        // ADMM shows no path, and a margin is its usual way.
        bool marginComesFirst = !solved.Solution.HasCentralPath || (!IsDone && !study.Runner.HasTime());
        if (marginComesFirst && !(isProved && study.Runner.TimedOut))
        {
            TryMargin(solved);
        }
        Face? smaller = Reduce(solved);
        if (!marginComesFirst && smaller is null or { IsEmpty: true })
        {
            TryMargin(solved);
        }
        return smaller ?? solved.Face;
    }

    /// <summary>
    /// Mixes the optimum with the solver's earlier iterates, which lie deeper inside the cone. Says whether that gave a
    /// proof.
    /// </summary>
    private bool TryPath(Solved solved, Face face)
    {
        study.Runner.Report("Rounding to an exact proof");
        var rounder = new Rounder(study, solved, face);
        IReadOnlyList<double[]> path = solved.Solution.FeasiblePath;
        bool isProved = Offer(rounder.Mix(Optimal(solved), Optimal(solved)), solved);
        for (int back = 1; back <= path.Count && !IsDone && !(isProved && study.Runner.TimedOut); back *= 3)
        {
            isProved |= Offer(rounder.Mix(Optimal(solved), path[^back]), solved);
        }
        return isProved;
    }

    /// <summary>
    /// Where free scalars alone can make a row slack without bound, its multiplier is 0 in every proof. The solver
    /// shows that by a huge slack, and its other multipliers then need no second solve.
    /// </summary>
    private bool TryWithoutIdleRows(Solved solved)
    {
        double[] slacks = solved.Scaled.RowSlacks(solved.Solution);
        int[] idle = [.. solved.Face.Rows.Where((_, k) => slacks[k] > IdleSlack)];
        return idle.Length > 0 && solved.Face.Narrow(idle) is { IsEmpty: false } face && TryPath(solved, face);
    }

    private void TryMargin(Solved solved)
    {
        if (IsDone)
        {
            return;
        }
        var rounder = new Rounder(study, solved, solved.Face);
        foreach (double[] interior in new MarginSolver(study, solved).Candidates())
        {
            Offer(rounder.Mix(Optimal(solved), interior), solved);
            if (IsDone)
            {
                return;
            }
        }
    }

    /// <summary>One step of facial reduction, once for each face.</summary>
    private Face? Reduce(Solved solved)
    {
        if (IsDone || !study.Runner.HasTime() || reduced.Contains(solved.Face))
        {
            return null;
        }
        reduced.Add(solved.Face);
        Recession? recession = Recession.Find(study, solved.Scaled);
        Face? smaller = recession?.Complement();
        return smaller is { IsEmpty: true } && solved.IsNearOptimum ? recession!.ComplementOfRange() : smaller;
    }

    private static double[] Optimal(Solved solved) =>
        !solved.IsNearOptimum && solved.Solution.FeasiblePath is [.., double[] last]
            ? last
            : solved.Solution.Multipliers;

    /// <summary>Keeps the better proof, and says whether there was one to offer.</summary>
    private bool Offer(Proof? proof, Solved from)
    {
        if (proof is not null && (best is null || proof.Bound < best.Bound))
        {
            (best, origin) = (proof, from);
        }
        return proof is not null;
    }
}
