using PepLab.Analysis.Algebra;
using PepLab.Analysis.Formulation;
using PepLab.Modeling;

namespace PepLab.Analysis.Reduction;

/// <summary>
/// Two calls whose arguments and answers differ along one direction u, as those of the same proximal step taken twice
/// do. Their conditions, added up, say Curvature·|u|² ≤ 0.
/// </summary>
internal sealed record ParallelPair(Pair Pair, RationalVector Direction, Rational Curvature)
{
    public static List<ParallelPair> FindAll(GramProblem gramProblem)
    {
        var random = new Random(1);
        (ulong[] firstProbe, ulong[] secondProbe) = (NewProbe(), NewProbe());
        var found = new List<ParallelPair>();
        for (int index = 0; index < gramProblem.Conditions.Families.Count; index++)
        {
            PairFamily family = gramProblem.Conditions.Families[index];
            Shadow[] shadows = [.. family.Samples.Select(call => new Shadow(call, firstProbe, secondProbe))];
            for (int second = 0; second < shadows.Length; second++)
            {
                for (int first = 0; first < second; first++)
                {
                    if (shadows[first].IsParallelTo(shadows[second])
                        && Examine(family, new(index, first, second)) is ParallelPair pair)
                    {
                        found.Add(pair);
                    }
                }
            }
        }
        return found;

        ulong[] NewProbe()
        {
            var probe = new ulong[gramProblem.Order];
            for (int k = 0; k < probe.Length; k++)
            {
                probe[k] = (ulong)random.NextInt64((long)Modular.Prime);
            }
            return probe;
        }
    }

    /// <summary>The number t with vector = t·direction, if there is one.</summary>
    public static Rational? Ratio(RationalVector vector, RationalVector direction)
    {
        if (vector.IsZero)
        {
            return 0;
        }
        if (!vector.Indices.SequenceEqual(direction.Indices))
        {
            return null;
        }
        Rational ratio = vector[vector.Indices[0]] / direction[vector.Indices[0]];
        return vector.Equals(ratio * direction) ? ratio : null;
    }

    /// <summary>The condition in either order, or the only one of a symmetric family.</summary>
    public Condition[] Conditions(GramProblem gramProblem)
    {
        PairFamily family = gramProblem.Conditions.Families[Pair.Family];
        Condition forward = family.At(Pair.First, Pair.Second);
        return family.IsSymmetric ? [forward] : [forward, family.At(Pair.Second, Pair.First)];
    }

    private static ParallelPair? Examine(PairFamily family, Pair pair)
    {
        (Sample a, Sample b) = (family.Samples[pair.First], family.Samples[pair.Second]);
        (RationalVector dx, RationalVector dg) = ((a.X - b.X).Coordinates, (a.G - b.G).Coordinates);
        RationalVector direction = dx.IsZero ? dg : dx;
        if (Ratio(dx, direction) is not Rational alongX || Ratio(dg, direction) is not Rational alongG)
        {
            return null;
        }
        // Formal calls: the second is at (e₀, e₁), and the first is moved from there along e₂.
        Sample second = Sample.Formal(0), other = Sample.Formal(1);
        Sample first = other with { X = second.X + alongX * other.X, G = second.G + alongG * other.X };
        Scalar sum = family.Excess(first, second) + (family.IsSymmetric ? 0 : family.Excess(second, first));
        bool isSquare = sum.Constant.IsZero && sum.Values.IsZero
            && Enumerable.Range(0, 3).All(j => Coefficient(0, j).IsZero && Coefficient(1, j).IsZero);
        return isSquare ? new(pair, direction, Coefficient(2, 2) / 2) : null;

        Rational Coefficient(int i, int j) =>
            sum.Terms.Aggregate(Rational.Zero, (total, term) =>
                total + term.Coefficient * (term.Left[i] * term.Right[j] + term.Left[j] * term.Right[i]));
    }

    /// <summary>
    /// A call projected on a random plane modulo a prime, which tells in a few operations whether two calls can be
    /// parallel.
    /// </summary>
    private sealed class Shadow(Sample call, ulong[] firstProbe, ulong[] secondProbe)
    {
        private readonly (ulong First, ulong Second) x = Modular.Project(call.X.Coordinates, firstProbe, secondProbe);
        private readonly (ulong First, ulong Second) g = Modular.Project(call.G.Coordinates, firstProbe, secondProbe);

        public bool IsParallelTo(Shadow other) =>
            Modular.MultiplyAdd(Modular.Subtract(x.First, other.x.First), Modular.Subtract(g.Second, other.g.Second), 0)
            == Modular.MultiplyAdd(
                Modular.Subtract(x.Second, other.x.Second),
                Modular.Subtract(g.First, other.g.First),
                0);
    }
}
