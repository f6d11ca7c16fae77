using PepLab.Numerics;

namespace PepLab.Sdp.InteriorPoint;

/// <summary>A run's best iterate or ray, and the factor by which its best iterate misses the tolerances.</summary>
internal sealed record SolveOutcome<T>(SdpSolution<T> Solution, double Merit)
{
    public bool IsRay => Solution.Status is SdpStatus.Infeasible or SdpStatus.Unbounded;

    /// <summary>Whether another run is neither needed nor wanted.</summary>
    public bool IsSettled(SdpOptions options) => Solution.Status switch
    {
        SdpStatus.Failed => false,
        SdpStatus.Inaccurate => Merit <= options.TolerableStall,
        _ => true,
    };

    /// <summary>Makes another run, and gives the better outcome, with the feasible multipliers of both.</summary>
    public SolveOutcome<T> OrElse(Func<SolveOutcome<T>> run)
    {
        try
        {
            SolveOutcome<T> other = run(), better = other.IsRay || other.Merit < Merit ? other : this;
            SdpSolution<T> solution = better.Solution with
            {
                Status = other.Solution.Status == SdpStatus.Stopped ? SdpStatus.Stopped : better.Solution.Status,
                FeasiblePath = [.. Solution.FeasiblePath, .. other.Solution.FeasiblePath],
            };
            return new(solution, better.Merit);
        }
        catch (OperationCanceledException) when (KernelCancellation.Token.IsCancellationRequested)
        {
            return new(Solution with { Status = SdpStatus.Stopped }, Merit);
        }
    }

    public SolveOutcome<double> Rounded() => new(Solution.Rounded(), Merit);
}
