using PepLab.Analysis.Formulation;
using PepLab.Analysis.Reduction;
using PepLab.Analysis.Scaling;
using PepLab.Numerics;
using PepLab.Sdp;

namespace PepLab.Analysis.Solving;

/// <summary>A numerical solution, with the scaled program that it solves.</summary>
internal sealed record ScaledSolution(ScaledProgram Scaled, SdpSolution Solution)
{
    /// <summary>A value below this share of the unit cannot be told from 0.</summary>
    public const double LeastResolvedShare = 1e-9;

    /// <summary>Nor can one within this many times its uncertainty.</summary>
    private const double ResolvingFactor = 100;

    /// <summary>
    /// An uncertainty below this share of the value is the last digits' matter, and no sign of a wrong scaling.
    /// </summary>
    private const double RoughAccuracy = 1e-4;

    public Face Face => Scaled.Face;

    public ProgramScaling Scaling => Scaled.Scaling;

    public ExactProgram Program => Face.Program;

    public SdpStatus Status => Solution.Status;

    public bool IsNearOptimum => Status is SdpStatus.Optimal or SdpStatus.Inaccurate;

    public bool IsRay => Status is SdpStatus.Unbounded or SdpStatus.Infeasible;

    /// <summary>Whether the solver looked for strictly feasible multipliers and met none.</summary>
    public bool LacksInterior => Solution is { HasCentralPath: true, FeasiblePath.Count: 0 };

    public double Upper => Solution.DualObjective * Scaled.ObjectiveSize;

    public double Primal => Solution.PrimalObjective * Scaled.ObjectiveSize;

    /// <summary>How far the true optimum may be from <see cref="Upper"/>.</summary>
    public double Uncertainty
    {
        get
        {
            double residuals =
                Math.Abs(Solution.DualObjective - Solution.PrimalObjective)
                + Solution.PrimalResidual
                + Solution.DualResidual;
            double own = Scaled.ObjectiveSize * (Solution.ObjectiveError ?? residuals);
            bool isBracketed = Attained is not (null or 0) && Solution.FeasiblePath.Count > 0;
            return isBracketed ? Math.Min(own, Math.Abs(Upper - Attained!.Value)) : own;
        }
    }

    public bool IsRoughlyAccurate => IsNearOptimum && Uncertainty < RoughAccuracy * Math.Abs(Upper);

    /// <summary>Whether the value is lost in the solver's error.</summary>
    public bool IsUnresolved =>
        IsNearOptimum
        && Math.Abs(Upper)
            <= ResolvingFactor * Uncertainty + (Attained > 0 ? 0 : LeastResolvedShare * Scaled.ObjectiveSize);

    /// <summary>A value that some instance reaches.</summary>
    public double? Attained { get; init; }

    /// <summary>Whether the solver has looked at every pair, and so for an instance too.</summary>
    public bool IsTracked { get; init; }

    /// <summary>The worst instance that it then found strictly inside all of them, if any.</summary>
    public ScaledSolution? Inner { get; init; }

    /// <summary>Where the optimum is 0 as far as the solver can tell, the size against which that was seen.</summary>
    public double? ZeroScale { get; init; }

    /// <summary>What the tolerance is relative to.</summary>
    public double Magnitude => ZeroScale ?? Math.Abs(Upper);

    /// <summary>
    /// Its scaling without the mixing in floating point, and with the objective's size as it was found.
    /// </summary>
    public ProgramScaling UnmixedScaling => Scaling with { Learned = null, ObjectiveSize = Magnitude };

    /// <summary>The sum of the primal's eigenvalues, in the solver's units.</summary>
    public double Trace => Solution.Blocks.Sum(Dense.Trace);

    public GramInstance Instance => Scaled.Instance(Solution.Blocks[0], Solution.Scalars);
}
