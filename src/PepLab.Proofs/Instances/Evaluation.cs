using PepLab.Modeling;

namespace PepLab.Proofs.Instances;

/// <summary>The exact value of any scalar on an instance, or on one term of a curve.</summary>
internal sealed class Evaluation
{
    private readonly RationalMatrix coordinates, metric;
    private readonly RationalVector values;
    private readonly Dictionary<RationalVector, RationalVector> located = [], images = [];

    public Evaluation(Instance instance)
        : this(instance.Coordinates, new(0, instance.Metric, instance.Values))
    {
    }

    public Evaluation(IReadOnlyList<RationalVector> coordinates, CurveTerm term)
    {
        (Term, this.coordinates, values) = (term, new(coordinates), LimitedVector.From(term.Values));
        var rows = new RationalVector[Dimension];
        for (int i = 0; i < rows.Length; i++)
        {
            var row = new Rational[Dimension];
            for (int j = 0; j < row.Length; j++)
            {
                row[j] = term.Metric[Math.Max(i, j)][Math.Min(i, j)];
            }
            rows[i] = LimitedVector.From(row);
        }
        metric = new(rows);
    }

    public CurveTerm Term { get; }

    /// <summary>The number of generators.</summary>
    public int Dimension => Term.Metric.Count;

    public Rational Of(Scalar scalar)
    {
        // A constant does not grow with t.
        Rational sum = (Term.Power == 0 ? scalar.Constant : 0) + scalar.Values.Dot(values);
        foreach ((Rational coefficient, RationalVector left, RationalVector right) in scalar.Terms)
        {
            sum += coefficient * Locate(left).Dot(Image(right));
        }
        return sum;
    }

    /// <summary>The point as a combination of the generators.</summary>
    public RationalVector Locate(RationalVector point) =>
        located.TryGetValue(point, out RationalVector? known) ? known : located[point] = coordinates.Combine(point);

    /// <summary>The point's inner product with each generator.</summary>
    public RationalVector Image(RationalVector point) =>
        images.TryGetValue(point, out RationalVector? known) ? known : images[point] = metric.Combine(Locate(point));
}
