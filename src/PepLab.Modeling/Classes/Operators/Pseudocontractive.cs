namespace PepLab.Modeling;

/// <summary>
/// The strictly pseudocontractive operators: ‖Tx − Ty‖² ≤ ‖x − y‖² + κ‖(x − Tx) − (y − Ty)‖², with 0 ≤ κ &lt; 1.
/// </summary>
/// <remarks>That says that κI + (1 − κ)T is nonexpansive, so the condition is also sufficient.</remarks>
internal sealed class Pseudocontractive(Constant kappa) : OperatorClass
{
    private readonly Constant kappa =
        kappa < 1
            ? Nonnegative(kappa, "kappa")
            : throw new InputException($"kappa must be below 1, and it is {kappa}.");

    internal override string Text => $"pseudocontractive(kappa = {kappa})";

    internal override bool IsMonotone => false;

    /// <summary>The difference of squares, factored and divided by 1 − κ.</summary>
    internal override Scalar PairExcess(Sample a, Sample b) =>
        (a.G - b.G + (1 + kappa) / (1 - kappa) * (a.X - b.X)).Dot(a.G - b.G - (a.X - b.X));
}
