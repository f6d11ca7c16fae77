namespace PepLab.Modeling;

/// <summary>How the size of an oracle's error is measured.</summary>
public enum ErrorKind
{
    /// <summary>|d − g| ≤ ε.</summary>
    Absolute,

    /// <summary>|d − g| ≤ ε|g|.</summary>
    Relative,
}

/// <summary>What may be inexact in a proximal step from y to x, with the dual estimate v.</summary>
public enum InexactProxKind
{
    /// <summary>Both: v is only an ε-subgradient at x, and x − y + step·v is not 0.</summary>
    PrimalDualGap,

    /// <summary>Only the residual x − y + step·v; v is a subgradient at x.</summary>
    Residual,

    /// <summary>Only v = (y − x)/step, which is an ε-subgradient at x.</summary>
    EpsilonSubgradient,
}

/// <summary>Where a step ends.</summary>
/// <param name="Point">The new point.</param>
/// <param name="Gradient">The subgradient there that shows it to be optimal.</param>
public sealed record StepResult(Point Point, Point Gradient);

/// <summary>Where a Bregman proximal step ends.</summary>
/// <param name="Point">The new point.</param>
/// <param name="Mirror">The kernel's subgradient there, which the next step starts from.</param>
/// <param name="Gradient">The function's subgradient there.</param>
public sealed record BregmanProxResult(Point Point, Point Mirror, Point Gradient);

/// <summary>Where an inexact proximal step from y ends.</summary>
/// <param name="Point">The new point x.</param>
/// <param name="Dual">The estimate v of (y − prox(y))/step.</param>
/// <param name="Error">
/// An unknown that is at least |x − y + step·v|²/2 + step·(f(x) + f*(v) − ⟨v, x⟩). The method's stopping rule is an
/// assumed upper bound on it. </param>
public sealed record InexactStepResult(Point Point, Point Dual, Scalar Error)
{
    internal static InexactStepResult Of(OracleSum sum, Rational step, Point y, InexactProxKind kind)
    {
        (Quantity x, Quantity dual, Quantity error) = sum.InexactStep(step, sum.Problem.Own(y), kind, "x");
        return new(x.Point, dual.Point, error.Scalar);
    }
}
