using PepLab.Numerics;

namespace PepLab.Sdp.InteriorPoint;

/// <summary>
/// Solves in double, and turns to double-double where double falls short and the problem is small enough.
/// </summary>
/// <remarks>
/// Without a strictly feasible point on one side, the other side's iterates grow without bound, and the Schur matrix's
/// condition outruns double some steps before the end. The iterates until then are sound, so only the last steps need
/// more digits.
/// </remarks>
internal static class AutomaticPrecision
{
    public static SolveOutcome<double> Solve(SdpProblem problem, SdpOptions options)
    {
        var runs = new Runs<double>(SdpProblem<double>.From(problem), options);
        double work = SolverMemory.Fits(problem, SdpPrecision.Automatic)
            ? runs.Form.IterationWork
            : double.PositiveInfinity;
        SolveOutcome<double> best = runs.Direct(canBeResumed: work <= Thresholds.ResumingWork);
        if (best.Solution.Status == SdpStatus.Optimal)
        {
            return best;
        }

        bool isNearOptimum = best.Solution.RelativeError(options.ObjectiveFloor) < Thresholds.ResumableError;
        bool mayResume = !best.IsSettled(options) && isNearOptimum && work <= Thresholds.ResumingWork;
        if (mayResume && runs.LastSoundIterate is Iterate<double> sound)
        {
            best = best.OrElse(() => InDoubleDouble().Resume(sound).Rounded());
            // Another run would follow the same path to the same end.
            if (best.Solution is { Status: SdpStatus.Inaccurate, Precision: SdpPrecision.DoubleDouble })
            {
                return best;
            }
        }

        best = runs.Rescue(best);
        if (work > Thresholds.RestartingWork)
        {
            return best;
        }
        if (best.IsRay)
        {
            // A large optimum looks like a ray in double. The ray stands unless double-double gets near a solution.
            SolveOutcome<double> second = InDoubleDouble().Solve().Rounded();
            return second.Solution.Status == SdpStatus.Failed ? best : second;
        }
        return best.IsSettled(options) ? best : best.OrElse(() => InDoubleDouble().Solve().Rounded());

        Runs<DoubleDouble> InDoubleDouble() => new(SdpProblem<DoubleDouble>.From(problem), options);
    }
}
