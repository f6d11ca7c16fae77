using PepLab.Analysis.Formulation;
using PepLab.Modeling;
using PepLab.Proofs;

namespace PepLab.Analysis.Reduction;

/// <summary>
/// A Gram problem in which no point is forced to be 0 without being written as 0, and the lemmas that allow it.
/// </summary>
internal sealed record Reduced(GramProblem GramProblem, IReadOnlyList<Lemma> Lemmas);

/// <summary>
/// Finds, exactly, the points that must coincide. While they are apart there is no strictly feasible instance, and
/// there may be no multipliers either: |a − b|² ≤ 0 gives f(a) = f(b) only in a second step.
/// </summary>
internal sealed class ForcedZeroPoints
{
    private readonly ZeroVectors zeros = new();
    private readonly List<Lemma> lemmas = [];

    public static Reduced Reduce(GramProblem gramProblem, CancellationToken cancellation)
    {
        var found = new ForcedZeroPoints();
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            int known = found.lemmas.Count;
            List<ParallelPair> parallel = ParallelPair.FindAll(gramProblem);
            List<DependentCall> dependent = DependentCall.FindAll(gramProblem);
            found.LearnFromSquares(gramProblem);
            parallel.ForEach(pair => found.LearnFrom(pair, gramProblem));
            dependent.ForEach(found.LearnFrom);
            if (found.lemmas.Count == known)
            {
                GramProblem settled = ImpliedEqualities.Settle(gramProblem, parallel, dependent);
                return new(known == 0 ? settled : WithoutUnusedBasis(settled), found.lemmas);
            }
            RationalVector[] units = [.. Enumerable.Range(0, gramProblem.Order).Select(RationalVector.Unit)];
            gramProblem = gramProblem.Substitute([.. units.Select(found.zeros.Reduce)], units);
        }
    }

    /// <summary>
    /// Lemmas name points by their positions in the problem's basis, so the vectors that were solved for leave only at
    /// the end.
    /// </summary>
    private static GramProblem WithoutUnusedBasis(GramProblem gramProblem)
    {
        var images = new List<RationalVector>();
        var definitions = new List<RationalVector>();
        for (int k = 0; k < gramProblem.Order; k++)
        {
            bool isUsed = gramProblem.Placement[k].Equals(RationalVector.Unit(k));
            images.Add(isUsed ? RationalVector.Unit(definitions.Count) : RationalVector.Zero);
            definitions.AddRange(isUsed ? [RationalVector.Unit(k)] : []);
        }
        return gramProblem.Substitute(images, definitions);
    }

    /// <summary>Where the scalar is Σ weight·|point|² with positive weights, those points; otherwise none.</summary>
    private static List<(Rational Weight, RationalVector Point)> Squares(Scalar scalar)
    {
        var squares = new List<(Rational Weight, RationalVector Point)>();
        if (!scalar.Constant.IsZero || !scalar.Values.IsZero)
        {
            return squares;
        }
        foreach ((Rational coefficient, RationalVector left, RationalVector right) in scalar.Terms)
        {
            if (ParallelPair.Ratio(left, right) is not Rational ratio || coefficient.Sign != ratio.Sign)
            {
                return [];
            }
            squares.Add((coefficient * ratio, right));
        }
        return squares;
    }

    /// <summary>Conditions that say a sum of squares is at most 0.</summary>
    private void LearnFromSquares(GramProblem gramProblem)
    {
        foreach (Condition single in gramProblem.Conditions.Singles)
        {
            LearnFrom(single);
        }
        foreach (PairFamily family in gramProblem.Conditions.Families)
        {
            bool isSumOfSquares = Squares(family.Excess(Sample.Formal(0), Sample.Formal(1))).Count > 0;
            for (int call = 1; isSumOfSquares && call < family.Samples.Count; call++)
            {
                LearnFrom(family.At(0, call));
            }
        }
        foreach (MatrixCondition matrix in gramProblem.Conditions.Matrices)
        {
            for (int i = 0; i < matrix.Order; i++)
            {
                LearnFromMatrix(matrix, RationalVector.Unit(i), matrix.Entry(i, i));
            }
        }
    }

    private void LearnFrom(Condition condition)
    {
        foreach (int sign in condition.IsEquality ? [1, -1] : (int[])[1])
        {
            foreach ((Rational weight, RationalVector point) in Squares(sign * condition.Excess))
            {
                Learn(point, new() { [condition.Name] = sign / weight }, []);
            }
        }
    }

    private void LearnFrom(ParallelPair parallel, GramProblem gramProblem)
    {
        if (parallel.Curvature.Sign > 0)
        {
            Learn(
                parallel.Direction,
                parallel.Conditions(gramProblem).ToDictionary(condition => condition.Name, _ => 1 / parallel.Curvature),
                []);
        }
    }

    private void LearnFrom(DependentCall call) => LearnFromMatrix(call.Matrix, call.Weights, call.Diagonal);

    /// <summary>cᵀTc ≥ 0, so where it is minus a sum of squares, the multiplier is a multiple of ccᵀ.</summary>
    private void LearnFromMatrix(MatrixCondition matrix, RationalVector c, Scalar form)
    {
        foreach ((Rational weight, RationalVector point) in Squares(-form))
        {
            IReadOnlyList<IReadOnlyList<Rational>> multiplier =
            [
                .. Enumerable
                    .Range(0, matrix.Order)
                    .Select(i => Enumerable.Range(0, i + 1).Select(j => c[i] * c[j] / weight).ToList()),
            ];
            Learn(point, SymmetryMultipliers(matrix.Form, c, weight), new() { [matrix.Name] = multiplier });
        }
    }

    /// <summary>
    /// The checker reads T from its lower triangle. These multipliers turn that into the form itself.
    /// </summary>
    private static Dictionary<string, Rational> SymmetryMultipliers(CallForm? form, RationalVector c, Rational weight)
    {
        var multipliers = new Dictionary<string, Rational>();
        foreach ((int later, Rational second) in form?.Asymmetry is null ? [] : c.Entries())
        {
            foreach ((int earlier, Rational first) in c.Entries().Where(entry => entry.Index < later))
            {
                (string equality, Rational factor) = form!.Asymmetry!(form.Calls[earlier], form.Calls[later]);
                multipliers[equality] = -factor * first * second / weight;
            }
        }
        return multipliers;
    }

    private void Learn(
        RationalVector zero,
        Dictionary<string, Rational> multipliers,
        Dictionary<string, IReadOnlyList<IReadOnlyList<Rational>>> matrices)
    {
        if (!zeros.Reduce(zero).IsZero)
        {
            zeros.Add(zero);
            lemmas.Add(new(zero, new(multipliers, matrices, [])));
        }
    }
}
