namespace PepLab.Testing.Members;

/// <summary>
/// The highest function with curvature from μ &lt; 0 to L through some jets: minus the lowest one through their
/// opposites.
/// </summary>
/// <remarks>
/// It is L‖x‖²/2 minus a convex function that is made of the jets' upper parabolas, and it never falls below the
/// lowest of their vertices, f − ‖g‖²/2L. So a minimizer is global once no vertex lies below it.
/// </remarks>
internal sealed class NonconvexFunction(IReadOnlyList<Jet> jets, Interval curvature, bool isAnchorLeast) : Member
{
    private const int MaxIterations = 100_000;
    private const double Converged = 1e-15;

    private readonly CurvedFunction opposite = new(
        [.. jets.Select(jet => new Jet(jet.Point, jet.Slope.Times(-1), -(isAnchorLeast
            ? Math.Max(jet.Value, jets[0].Value + jet.Slope.Dot(jet.Slope) / (2 * curvature.Most))
            : jet.Value)))],
        -curvature.Most,
        -curvature.Least);

    public override double Value(double[] x) => -opposite.Value(x);

    public override double[] Answer(double[] x) => opposite.Answer(x).Times(-1);

    /// <remarks>
    /// For step·|μ| &lt; 1 the proximal problem is strongly convex, and gradient descent on it contracts.
    /// </remarks>
    public override double[] Resolvent(double step, double[] y)
    {
        double[] x = y;
        double before = double.PositiveInfinity;
        for (int k = 0; k < MaxIterations; k++)
        {
            double[] move = y.Minus(x).Plus(-step, Answer(x)).Times(1 / (1 + step * curvature.Center));
            double length = move.Norm();
            if (length <= Converged * x.Norm() || length >= before)
            {
                return x;
            }
            (x, before) = (x.Plus(move), length);
        }
        return y.Times(double.NaN);
    }
}
