using PepLab.Modeling;

namespace PepLab.Proofs;

/// <summary>An instance in rationals, as the lower triangle of its Gram matrix and its value variables.</summary>
internal sealed class Witness(Rational[][] gram, Rational[] values)
{
    private readonly RationalVector valueVector = RationalVector.From(values.Select((value, k) => (k, value)));
    private readonly RationalVector[] rows =
        [.. gram.Select((_, i) => RationalVector.From(gram.Select((_, j) => (j, gram[Math.Max(i, j)][Math.Min(i, j)]))))];

    /// <summary>The least measure, if every condition holds exactly; otherwise null.</summary>
    public Rational? Attains(PepProblem problem, ConditionSet conditions, CancellationToken cancellation)
    {
        IEnumerable<Condition> all = conditions.Singles.Concat(
            conditions.Families.SelectMany(family => family.Pairs().Select(pair => family.At(pair.First, pair.Second))));
        bool holds = IsSemidefinite(gram.Length, (i, j) => gram[i][j])
            && all.All(condition => condition.IsEquality ? Evaluate(condition.Excess).IsZero : Evaluate(condition.Excess).Sign <= 0)
            && conditions.Matrices.All(matrix => IsSemidefinite(matrix.Order, (i, j) => Evaluate(matrix.Entry(i, j))));
        return holds ? problem.Measures.Select(Evaluate).Min() : null;

        bool IsSemidefinite(int order, Func<int, int, Rational> entry) => Semidefiniteness.Holds(
            IntegerMatrix.FromLowerTriangle([.. Enumerable.Range(0, order).Select(i => Enumerable.Range(0, i + 1).Select(j => entry(i, j)).ToList())]), [], cancellation);
    }

    private Rational Evaluate(Scalar scalar)
    {
        Rational sum = scalar.Constant + scalar.Values.Dot(valueVector);
        foreach ((Rational coefficient, RationalVector left, RationalVector right) in scalar.Terms)
        {
            foreach ((int i, Rational entry) in left.Entries())
            {
                sum += coefficient * entry * rows[i].Dot(right);
            }
        }
        return sum;
    }
}
