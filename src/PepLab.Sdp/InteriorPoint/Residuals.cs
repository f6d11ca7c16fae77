using PepLab.Numerics;
using PepLab.Numerics.Generic;

namespace PepLab.Sdp.InteriorPoint;

/// <summary>
/// How far an iterate is from a solution, and from a ray. The properties are those of the last <see cref="Measure"/>.
/// </summary>
internal sealed class Residuals<T>(StandardForm<T> form, SdpOptions options)
{
    private readonly double boundSize = 1 + Dense.LargestOf(form.Bounds), costSize = 1 + form.Cost.Largest();

    /// <summary>A(X) − bτ.</summary>
    public T[] Primal { get; } = new T[form.Bounds.Length];

    /// <summary>A*(y) − S − Cτ.</summary>
    public ConePoint<T> Dual { get; } = form.NewPoint();

    /// <summary>⟨C, X⟩, not divided by τ.</summary>
    public T PrimalObjective { get; private set; } = Real.Of<T>(0);

    /// <summary>bᵀy, not divided by τ.</summary>
    public T DualObjective { get; private set; } = Real.Of<T>(0);

    /// <summary>The largest residual of the iterate over τ, relative to the bounds.</summary>
    public double PrimalError { get; private set; }

    /// <summary>The largest dual residual of the iterate over τ, relative to the cost.</summary>
    public double DualError { get; private set; }

    public double FeasibilityError => Math.Max(PrimalError, DualError);

    /// <summary>⟨X, S⟩/τ.</summary>
    public double Complementarity { get; private set; }

    /// <summary>How far the objectives may be from the optimum, not divided by τ.</summary>
    public double Spread { get; private set; }

    /// <summary>The spread, relative to the objective.</summary>
    public double Gap { get; private set; }

    public double Error => Math.Max(Gap, FeasibilityError);

    /// <summary>The factor by which the iterate misses the tolerances.</summary>
    public double Merit => Math.Max(Gap / options.GapTolerance, FeasibilityError / options.FeasibilityTolerance);

    /// <summary>The relative error of X as a ray along which the objective grows.</summary>
    public double UnboundedRayError { get; private set; }

    /// <summary>The relative error of y as a proof that no point meets the rows.</summary>
    public double InfeasibleRayError { get; private set; }

    /// <summary>An error in the next direction's rows that would not show in the next iterate.</summary>
    public double HarmlessRowError { get; private set; }

    public void Measure(Iterate<T> point)
    {
        (PrimalObjective, DualObjective) = (form.Cost.Dot(point.X), Dense.Dot(form.Bounds, point.Y));
        MeasureRays(point);
        Dense.AddScaled(-point.Tau, form.Bounds, Primal);
        Dual.Add(-point.Tau, form.Cost);
        double tau = point.Tau.ToDouble();
        PrimalError = Dense.LargestOf(Primal) / tau / boundSize;
        DualError = Dual.Largest() / tau / costSize;
        MeasureGap(point, tau);

        double rowSize = tau * boundSize, multiplierSize = Dense.Norm(point.Y).ToDouble() / tau + 1;
        double unseen = Math.Min(
            Thresholds.UnseenGapShare * Complementarity / multiplierSize,
            Thresholds.UnseenErrorShare * options.FeasibilityTolerance * Merit * rowSize);
        double remaining = Thresholds.RowErrorShare * PrimalError * rowSize;
        double harmless = Math.Max(remaining, unseen);
        if (options.Pool is not null)
        {
            // A pool's rows are judged by slacks as small as these.
            harmless = Math.Min(harmless, Thresholds.HarmlessSlackShare * point.LeastSlack(form.GivenScalars));
        }
        HarmlessRowError = Math.Max(harmless, Thresholds.RowRounding<T>());
    }

    /// <summary>Leaves the residuals for τ = 0 behind.</summary>
    private void MeasureRays(Iterate<T> point)
    {
        Array.Clear(Primal);
        form.AddImage(point.X, Primal);
        form.Adjoint(point.Y, Dual);
        Dual.Add(-1, point.S);
        double gain = PrimalObjective.ToDouble(), loss = -DualObjective.ToDouble();
        UnboundedRayError = gain > 0 ? Dense.LargestOf(Primal) * costSize / gain : double.PositiveInfinity;
        InfeasibleRayError = loss > 0 ? Dual.Largest() * boundSize / loss : double.PositiveInfinity;
    }

    private void MeasureGap(Iterate<T> point, double tau)
    {
        Complementarity = point.X.Dot(point.S).ToDouble() / tau;
        // The gap is the sum of the complementarity and these two, which can cancel while both objectives are still
        // off.
        double primalDrift = Math.Abs(Dense.Dot(point.Y, Primal).ToDouble()) / tau;
        double dualDrift = Math.Abs(point.X.Dot(Dual).ToDouble()) / tau;
        double difference = Math.Abs((PrimalObjective - DualObjective).ToDouble());
        Spread = Math.Max(Math.Max(difference, Complementarity), Math.Max(primalDrift, dualDrift));
        Gap = Spread / Math.Max(options.ObjectiveFloor * tau, Math.Abs(DualObjective.ToDouble()));
    }
}
