namespace PepLab.Analysis.Search;

/// <summary>
/// The trust region: a box with a radius for each coefficient, within its bounds and the edges of the model's domain
/// that were met.
/// </summary>
internal sealed class StepLimits(ParametricProgram parametric, double radius)
{
    private const double Widest = 4, Spread = 100;

    private readonly double[] radii = [.. parametric.Start.Select(_ => radius)];
    private readonly double[] lower = [.. parametric.Lower], upper = [.. parametric.Upper];
    private double[] lastStep = new double[parametric.Start.Length];

    public bool HasCollapsed => radii.Max() < 1e-9;

    public double[] Least(double[] point) =>
        [.. point.Select((value, k) => Math.Max(-Limit(point, k), Floor(value, k) - value))];

    public double[] Most(double[] point) =>
        [.. point.Select((value, k) => Math.Min(Limit(point, k), upper[k] - value))];

    public double[] Move(double[] point, double[] step, double factor = 1) =>
        [.. point.Select((value, k) => Math.Clamp(value + factor * step[k], Floor(value, k), upper[k]))];

    /// <summary>
    /// A coefficient's limit shrinks when it turns back, which lets the others go on along a curved valley.
    /// </summary>
    /// <param name="point">Where the step started.</param>
    /// <param name="step">The step, if the solver found one.</param>
    /// <param name="ratio">The gain over the promised gain.</param>
    public void Adapt(double[] point, double[]? step, double ratio)
    {
        for (int k = 0; k < radii.Length; k++)
        {
            bool isAtLimit = step is not null && Math.Abs(step[k]) > 0.8 * Limit(point, k);
            bool hasTurned = step?[k] * lastStep[k] < 0;
            radii[k] *= ratio switch
            {
                <= 0 => 0.4,
                _ when hasTurned && isAtLimit => 0.6,
                < 0.25 => 0.7,
                >= 0.9 when isAtLimit => 2.5,
                >= 0.5 when isAtLimit => 1.6,
                _ => 1,
            };
        }
        double widest = Math.Min(radii.Max(), Widest);
        for (int k = 0; k < radii.Length; k++)
        {
            radii[k] = Math.Clamp(radii[k], widest / Spread, widest);
        }
        lastStep = ratio > 0 ? step! : lastStep;
    }

    /// <summary>
    /// Where one coefficient alone takes a step out of the model's domain, bisection finds the edge, which then acts as
    /// a bound.
    /// </summary>
    public bool LearnEdges(double[] from, double[] to)
    {
        int[] culprits = parametric.At(to) is not null
            ? []
            : [.. Enumerable.Range(0, from.Length).Where(k => !IsInside(k, to[k]))];
        foreach (int k in culprits)
        {
            (double inside, double outside) = (from[k], to[k]);
            for (int halving = 0; halving < 16; halving++)
            {
                double middle = (inside + outside) / 2;
                (inside, outside) = IsInside(k, middle) ? (middle, outside) : (inside, middle);
            }
            (to[k] > from[k] ? upper : lower)[k] = inside;
        }
        return culprits.Length > 0;

        bool IsInside(int k, double value) => parametric.At([.. from[..k], value, .. from[(k + 1)..]]) is not null;
    }

    /// <summary>
    /// A step size nears an edge at 0 by stages. One jump would take its answers so far beyond the cap that the cap's
    /// price is lost in rounding.
    /// </summary>
    private double Floor(double value, int k) => Math.Abs(lower[k]) < 1e-3 * parametric.Scales[k]
        ? Math.Max(lower[k], Math.Min(value, value / 5))
        : lower[k];

    private double Limit(double[] point, int k) => radii[k] * parametric.SizeAt(point, k);
}
