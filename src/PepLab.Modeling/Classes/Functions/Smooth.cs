namespace PepLab.Modeling;

/// <summary>Functions with an L-Lipschitz gradient, convex or not. Their minimizer is global.</summary>
public sealed class Smooth : FunctionClass
{
    private readonly Constant smoothness;

    /// <summary>The class with this L.</summary>
    public Smooth(Rational smoothness)
        : this((Constant)smoothness)
    {
    }

    internal Smooth(Constant smoothness) => this.smoothness = Positive(smoothness, "L");

    internal override string Text => $"smooth(L = {smoothness})";

    internal override bool IsMonotone => false;

    internal override void Observe(Oracle oracle, Sample call) => oracle.ReserveSolutionPairs(call);

    internal override Scalar PairExcess(Sample a, Sample b) =>
        b.F
        - a.F
        + (a.G + b.G).Dot(a.X - b.X) / 2
        + (a.G - b.G).SquaredNorm / (4 * smoothness)
        - smoothness / 4 * (a.X - b.X).SquaredNorm;

    internal override void AddConditions(
        Oracle oracle,
        List<Condition> singles,
        List<PairFamily> families,
        List<MatrixCondition> matrices)
    {
        base.AddConditions(oracle, singles, families, matrices);
        singles.AddRange(
            ForEachSolutionPair(oracle, "global", (call, best) =>
                best.F - call.F + call.G.SquaredNorm / (2 * smoothness)));
    }
}
