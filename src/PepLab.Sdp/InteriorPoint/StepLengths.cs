namespace PepLab.Sdp.InteriorPoint;

/// <summary>The lengths of a step on the primal side and on the dual one.</summary>
internal readonly record struct StepLengths(double Primal, double Dual)
{
    public double Shorter => Math.Min(Primal, Dual);

    public bool GoFurtherThan(StepLengths other) => Primal * Dual > other.Primal * other.Dual;

    public StepLengths ShareUpToOne(double share) => new(Math.Min(1, share * Primal), Math.Min(1, share * Dual));

    /// <summary>The geometric mean of the two, if each were longer by the gain, up to a full step.</summary>
    public double MeanWith(double gain) => Math.Sqrt(Math.Min(1, Primal + gain) * Math.Min(1, Dual + gain));
}
