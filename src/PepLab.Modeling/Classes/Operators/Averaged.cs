namespace PepLab.Modeling;

/// <summary>Operators (1 − α)I + αN for a nonexpansive N, with 0 &lt; α ≤ 1.</summary>
/// <remarks>
/// The conditions are those of N, which extends to the whole space by Kirszbraun's theorem, so they are exact.
/// </remarks>
public sealed class Averaged : OperatorClass
{
    private readonly Constant alpha;

    /// <summary>The class with this alpha.</summary>
    public Averaged(Rational alpha)
        : this((Constant)alpha)
    {
    }

    internal Averaged(Constant alpha) =>
        this.alpha = alpha <= 1
            ? Positive(alpha, "alpha")
            : throw new InputException($"alpha must not exceed 1, and it is {alpha}.");

    internal override string Text => $"averaged(alpha = {alpha})";

    internal override bool IsMonotone => false;

    /// <summary>|Δg − (1 − α)Δx|² − α²|Δx|², factored as that of <see cref="Lipschitz"/> is.</summary>
    internal override Scalar PairExcess(Sample a, Sample b) =>
        (a.G - b.G - (1 - 2 * alpha) * (a.X - b.X)).Dot(a.G - b.G - (a.X - b.X));
}
