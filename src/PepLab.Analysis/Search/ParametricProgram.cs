using PepLab.Modeling;

namespace PepLab.Analysis.Search;

/// <summary>The derivative of a snapshot's numbers in one coefficient: its nonzero entries.</summary>
internal sealed record Slope((int Number, double Value)[] Entries);

/// <summary>
/// A model's program as a function of its free coefficients. Derivatives come from running the model again with one
/// coefficient nudged, which solves nothing and works for every class and step. Safe to share between threads.
/// </summary>
internal sealed class ParametricProgram
{
    /// <summary>
    /// Relative to a coefficient's scale: how far it is moved off a given value, and the step of a difference.
    /// </summary>
    private const double Jitter = 1e-10, Nudge = 1e-7, WideNudge = 1e-3;

    private readonly Func<IReadOnlyDictionary<string, Rational>, PepProblem> build;
    private readonly double[] offsets;
    private readonly Slope[]? constantSlopes;

    /// <exception cref="InputException">The model does not depend smoothly on a coefficient.</exception>
    public ParametricProgram(
        Func<IReadOnlyDictionary<string, Rational>, PepProblem> build, IReadOnlyList<Coefficient> free,
        CancellationToken cancellation)
    {
        // One run of a large model takes seconds, and setting up takes a dozen.
        this.build = values =>
        {
            cancellation.ThrowIfCancellationRequested();
            return build(values);
        };
        Coefficients = free;
        Start = [.. free.Select(coefficient => coefficient.Value.ToDouble())];
        Lower = [.. free.Select(coefficient => coefficient.Lower?.ToDouble() ?? double.NegativeInfinity)];
        Upper = [.. free.Select(coefficient => coefficient.Upper?.ToDouble() ?? double.PositiveInfinity)];
        Scales = [.. Start.Select((value, k) => Math.Min(value == 0 ? 1 : Math.Abs(value), Upper[k] - Lower[k]))];
        var random = new Random(1);
        offsets = [.. free.Select(_ => 1 + random.NextDouble())];
        try
        {
            FaceOffsetsInward();
            Problem = Build(Shifted(Start, 10 * Nudge));
            Shape = SnapshotReader.Read(Problem);
        }
        catch (InputException error) when (!LimitException.IsCauseOf(error))
        {
            throw new InputException(
                $"The model cannot be searched, since it fails when its coefficients move a little: {error.Message}",
                error);
        }
        Dictionary<string, (Rational?, Rational?)> bounds =
            free.ToDictionary(own => own.Name, own => (own.Lower, own.Upper));
        if (Build(Shifted(Start, Nudge)).Coefficients.All.FirstOrDefault(
            moved => bounds.TryGetValue(moved.Name, out (Rational?, Rational?) own)
                && own != (moved.Lower, moved.Upper)) is Coefficient dependent)
        {
            throw new InputException(
                $"The bounds of {dependent.Name} depend on a tuned coefficient. State that as an assumption, such as: "
                + "assume a <= b");
        }
        Units = FixedUnits.Fit(Shape, At(Shifted(Start, 20 * Nudge)) ?? throw NotSmooth());
        double[] centre = Shifted(Start, WideNudge);
        constantSlopes = IsAffine() && At(centre) is Snapshot there
            ? Differences(centre, there, WideNudge, cancellation)
            : null;
        Slope[] slopes = SlopesAt(Start, At(Start) ?? throw NotSmooth(), cancellation);
        if (Shape.Rows.Any(row => row is { IsNumeric: true, IsEquality: true }
            && slopes.Any(slope => slope.Entries.Any(entry => entry.Number == row.Constant))))
        {
            throw new InputException(
                "An assumption equates tuned coefficients. Tune one of them less, and compute it from the others.");
        }
        Scales = NaturalScales(slopes);
        // The best point is still rounded after a cancellation.
        this.build = build;
    }

    public IReadOnlyList<Coefficient> Coefficients { get; }

    public double[] Start { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>The change in each coefficient that moves a point by about its own length.</summary>
    public double[] Scales { get; }

    /// <summary>The problem near the start.</summary>
    public PepProblem Problem { get; }

    /// <summary>Its snapshot. All others have the same rows.</summary>
    public Snapshot Shape { get; }

    public FixedUnits Units { get; }

    public bool HasConstantSlopes => constantSlopes is not null;

    /// <summary>What a step or a rounding error in coefficient k is measured against.</summary>
    public double SizeAt(double[] point, int k) =>
        Math.Min(Math.Max(Scales[k], Math.Abs(point[k])), Upper[k] - Lower[k]);

    public double[] Clamp(IEnumerable<double> point) =>
        [.. point.Select((value, k) => Math.Clamp(value, Lower[k], Upper[k]))];

    /// <summary>
    /// The program at a point, or null where the model has no meaning, as for a negative step of a prox.
    /// </summary>
    /// <remarks>
    /// The point is moved by a hair, since at special values terms cancel and calls coincide, which would change the
    /// rows.
    /// </remarks>
    public Snapshot? At(double[] point) => TryRead(Shifted(point, Jitter)) ?? TryRead(Shifted(point, -Jitter));

    /// <summary>The point moved by a hair, so that nothing cancels by chance.</summary>
    public Rational[] Generic(double[] point) => Array.ConvertAll(Shifted(point, Jitter), Rational.FromDouble);

    /// <summary>The problem at exactly these values, or null where the model has no meaning.</summary>
    public PepProblem? TryBuild(Rational[] values)
    {
        try
        {
            return Build(values);
        }
        catch (Exception error) when (error is InputException or DivideByZeroException)
        {
            return null;
        }
    }

    public Slope[] SlopesAt(double[] point, Snapshot snapshot, CancellationToken cancellation) =>
        constantSlopes ?? Differences(point, snapshot, Nudge, cancellation);

    private static InputException NotSmooth() =>
        new("The model cannot be searched, since its conditions change in kind when its coefficients move a little.");

    /// <summary>A start can lie on the edge of the model's domain, as the 1 of sqrt(1 − h) does.</summary>
    private void FaceOffsetsInward()
    {
        if (!Builds(Shifted(Start, Nudge)))
        {
            for (int k = 0; k < offsets.Length; k++)
            {
                double[] moved = [.. Start];
                moved[k] = Shifted(Start, Nudge)[k];
                offsets[k] *= Builds(moved) ? 1 : -1;
            }
        }
    }

    private bool Builds(double[] point) => TryBuild(Array.ConvertAll(point, Rational.FromDouble)) is not null;

    private PepProblem Build(double[] point) => Build(Array.ConvertAll(point, Rational.FromDouble));

    private PepProblem Build(Rational[] values) =>
        build(Coefficients.Select((coefficient, k) => (coefficient.Name, values[k])).ToDictionary());

    private Snapshot? TryRead(double[] point)
    {
        try
        {
            Snapshot snapshot = SnapshotReader.Read(Build(point));
            return snapshot.HasShapeOf(Shape) && Array.TrueForAll(snapshot.Numbers, number => Math.Abs(number) < 1e100)
                ? snapshot with { Rows = Shape.Rows }
                : null;
        }
        catch (Exception error) when (error is InputException or DivideByZeroException)
        {
            return null;
        }
    }

    private double[] Shifted(double[] point, double size) =>
        [.. point.Select((value, k) => value + Inward(point, k, size * offsets[k]))];

    private double Inward(double[] point, int k, double size)
    {
        double step = size * SizeAt(point, k);
        return point[k] + step > Upper[k] || point[k] + step < Lower[k] ? -step : step;
    }

    /// <summary>
    /// Three points on a line in general position show any curvature. Without it, the slopes are the same everywhere.
    /// </summary>
    private bool IsAffine()
    {
        double[] near = Shifted(Start, 0.01), far = Shifted(Start, 0.2);
        double[] between = [.. near.Zip(far, (a, b) => (a + b) / 2)];
        return (At(near), At(between), At(far)) is (Snapshot first, Snapshot middle, Snapshot last)
            && Enumerable.Range(0, first.Numbers.Length).All(i =>
                Math.Abs(first.Numbers[i] + last.Numbers[i] - 2 * middle.Numbers[i])
                    <= 1e-8 * (Math.Abs(first.Numbers[i]) + Math.Abs(last.Numbers[i])));
    }

    private Slope[] Differences(double[] point, Snapshot snapshot, double size, CancellationToken cancellation)
    {
        var slopes = new Slope[point.Length];
        for (int k = 0; k < point.Length; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            double step = Inward(point, k, size);
            slopes[k] = Difference(k, step) ?? Difference(k, -step) ?? new([]);
        }
        return slopes;

        Slope? Difference(int k, double step)
        {
            double[] moved = [.. point];
            moved[k] += step;
            if (At(moved) is not Snapshot other)
            {
                return null;
            }
            var entries = new List<(int, double)>();
            for (int i = 0; i < other.Numbers.Length; i++)
            {
                double change = other.Numbers[i] - snapshot.Numbers[i];
                if (Math.Abs(change) > 1e-15 * Math.Abs(other.Numbers[i]))
                {
                    entries.Add((i, change / step));
                }
            }
            return new([.. entries]);
        }
    }

    private double[] NaturalScales(Slope[] slopes)
    {
        // Per number, the change that matters: for a coordinate, the length of its vector or at least of the vector's
        // longest basis vector.
        double[] sizes = [.. Shape.Numbers.Select(Math.Abs)];
        foreach (int start in Shape.Vectors)
        {
            double length = Units.Basis.Select((size, j) => Math.Abs(size * Shape.Numbers[start + j])).Append(0).Max();
            for (int j = 0; j < Shape.Order; j++)
            {
                sizes[start + j] = length / Units.Basis[j];
            }
        }
        return [.. slopes.Select((slope, k) =>
        {
            double[] reaches = [.. slope.Entries.Select(entry => sizes[entry.Number] / Math.Abs(entry.Value))
                .Where(double.IsFinite).Order()];
            double reach = reaches.Length == 0 ? Scales[k] : reaches[reaches.Length / 2];
            double scale = Start[k] == 0 ? Math.Clamp(reach, 1e-6, 1) : Math.Clamp(reach, Scales[k], 10 * Scales[k]);
            return Math.Min(scale, Upper[k] - Lower[k]);
        })];
    }
}
