using PepLab.Modeling;
using PepLab.Numerics;

namespace PepLab.Analysis.Formulation;

/// <summary>
/// Rewrites points, scalars and conditions with each point replaced by its image. What was one object stays one.
/// </summary>
internal sealed class Substitution(Func<RationalVector, RationalVector> imageOf)
{
    private readonly Dictionary<RationalVector, RationalVector> vectors = [];
    private readonly Dictionary<Sample, Sample> samples = new(ReferenceEqualityComparer.Instance);

    public RationalVector Of(RationalVector vector)
    {
        KernelCancellation.Check();
        return vectors.TryGetValue(vector, out RationalVector? known)
            ? known
            : vectors[vector] = imageOf(vector);
    }

    public Scalar Of(Scalar scalar)
    {
        Scalar sum = scalar.Constant;
        foreach ((int index, Rational coefficient) in scalar.Values.Entries())
        {
            sum += coefficient * Scalar.Variable(null, index);
        }
        foreach ((Rational coefficient, RationalVector left, RationalVector right) in scalar.Terms)
        {
            sum += coefficient * PointAt(left).Dot(PointAt(right));
        }
        return sum;
    }

    public Sample[] Of(IReadOnlyList<Sample> calls) => [.. calls.Select(Of)];

    public PairFamily Of(PairFamily family) => family with { Samples = Of(family.Samples) };

    public ConditionSet Of(ConditionSet conditions) => new(
        [.. conditions.Singles.Select(single => single with { Excess = Of(single.Excess) })],
        [.. conditions.Families.Select(Of)],
        [.. conditions.Matrices.Select(Of)]);

    private MatrixCondition Of(MatrixCondition condition) => condition with
    {
        Entry = (i, j) => Of(condition.Entry(i, j)),
        Form = condition.Form is CallForm form ? form with { Calls = Of(form.Calls) } : null,
    };

    private Sample Of(Sample call) =>
        samples.TryGetValue(call, out Sample? known)
            ? known
            : samples[call] = call with { X = PointAt(call.X.Coordinates), G = PointAt(call.G.Coordinates) };

    private Point PointAt(RationalVector vector) => new(null, Of(vector));
}
