using PepLab.Analysis.Algebra;
using PepLab.Analysis.Formulation;
using PepLab.Analysis.Reduction;
using PepLab.Analysis.Solving;
using PepLab.Modeling;
using PepLab.Numerics;
using PepLab.Proofs;
using PepLab.Proofs.Instances;

namespace PepLab.Analysis.Judging;

/// <summary>
/// How far the rounding of a model's irrational numbers can move a scalar on an instance, to first order: every
/// coefficient and every coordinate of a point is taken to be off by its relative error, all in the worst direction.
/// </summary>
internal sealed class RoundingEffect
{
    /// <summary>
    /// A coordinate is a product of up to one rounded number for each basis vector, and this factor more is allowed
    /// for.
    /// </summary>
    private const double Safety = 100;

    private readonly Evaluation evaluation;
    private readonly SparseVector[] coordinates;
    private readonly double error;

    private RoundingEffect(PepProblem problem, IReadOnlyList<RationalVector> places, CurveTerm term)
    {
        (evaluation, error) = (new(places, term), Safety * (places.Count + 1) * problem.RoundingError.ToDouble());
        coordinates = [.. places.Select(Magnitudes)];
    }

    /// <summary>
    /// The effect on the worst case: that on the measures, and that on each condition times its multiplier.
    /// </summary>
    public static double OnWorstCase(PepProblem problem, ConditionSet conditions, Instance instance, Proof? proof)
    {
        // The full digits of a long run's calls would cost more than its proof. Without them, a generator may no longer
        // cancel exactly, which only adds to the effect.
        var cut = new Substitution(ShortNumbers.Of);
        var effect = new RoundingEffect(
            problem, [.. instance.Coordinates.Select(cut.Of)], new(0, instance.Metric, instance.Values));
        PairFamily[] families = [.. conditions.Families.Select(cut.Of)];
        var shortened = new ConditionSet(conditions.Singles, families, conditions.Matrices);
        double sum = problem.Measures.Max(effect.On);
        foreach ((Rational weight, Scalar scalar) in proof is null ? [] : Parts(shortened, proof.Combination))
        {
            KernelCancellation.Check();
            sum += Math.Abs(weight.ToDouble()) * effect.On(scalar);
        }
        return sum;
    }

    /// <summary>
    /// Whether each measure grows by more than rounding can add to it, or to any of these conditions that has no slack
    /// to take it.
    /// </summary>
    public static bool GrowsRegardless(PepProblem problem, Curve curve, IReadOnlyList<Condition> conditions)
    {
        RoundingEffect[] terms =
        [
            .. curve.Terms.Skip(1).Select(term => new RoundingEffect(problem, curve.Coordinates, term)),
        ];
        return problem.Measures.All(Grows);

        bool Grows(Scalar measure)
        {
            int leading = Leading(measure);
            return terms[leading]
                .Outgrows(measure, conditions.Where(condition => Leading(condition.Excess) <= leading));
        }

        int Leading(Scalar scalar) => Array.FindLastIndex(terms, term => !term.evaluation.Of(scalar).IsZero);
    }

    /// <summary>Whether the constant of a contradiction is negative by more than rounding can add to it.</summary>
    public static bool ContradictsRegardless(PepProblem problem, ConditionSet conditions, Combination combination)
    {
        List<Rational> parts = [.. Parts(conditions, combination).Select(part => part.Weight * part.Scalar.Constant)];
        Rational constant = parts.Aggregate(Rational.Zero, (sum, part) => sum + part);
        return -constant.ToDouble()
            > Safety * problem.RoundingError.ToDouble() * parts.Sum(part => Math.Abs(part.ToDouble()));
    }

    /// <summary>
    /// Whether a proof or contradiction may hold only because of the rounding. Conditions that truly say the same can
    /// be independent once rounded, and force to 0 what is free. No instance of the rounded model shows that, but the
    /// proof does: its weights are so large that the errors of its conditions add up to as much as it proves.
    /// </summary>
    public static bool CarriesProof(Referee referee, Findings findings)
    {
        PepProblem problem = referee.Problem;
        if (problem.RoundingError.IsZero || findings is { Proof: null, Contradiction: null })
        {
            return false;
        }
        var zeros = new ZeroVectors();
        foreach ((RationalVector zero, Combination combination) in referee.Lemmas)
        {
            // What a lemma adds to the earlier ones can be a mere rounding error, though its own proof is harmless.
            double news = Size(zeros.Reduce(zero));
            if (news > 0 && Error(combination) > news * news)
            {
                return true;
            }
            zeros.Add(zero);
        }
        return findings.Contradiction is Combination contradiction
            ? Error(contradiction) > Parts(referee.Conditions, contradiction).Sum(ConstantSize)
            : Error(findings.Proof!.Combination)
                > problem.Measures.Max(Size) + Math.Abs(findings.Proof.Bound.ToDouble());

        double Error(Combination combination) => Safety * problem.RoundingError.ToDouble()
            * Parts(referee.Conditions, combination).Sum(part => Math.Abs(part.Weight.ToDouble()) * Size(part.Scalar));

        static double ConstantSize((Rational Weight, Scalar Scalar) part) =>
            Math.Abs((part.Weight * part.Scalar.Constant).ToDouble());
    }

    /// <summary>The terms of −Σ λ·e + Σ ⟨Λ, T⟩.</summary>
    private static IEnumerable<(Rational Weight, Scalar Scalar)> Parts(
        ConditionSet conditions,
        Combination combination) =>
        combination
            .Multipliers.Select(entry => (-entry.Value, conditions.Find(entry.Key)!.Excess))
            .Concat(
                from matrix in conditions.Matrices
                from row in (combination.MatrixMultipliers.GetValueOrDefault(matrix.Name) ?? []).Index()
                from cell in row.Item.Index()
                select ((row.Index == cell.Index ? 1 : 2) * cell.Item, matrix.Entry(row.Index, cell.Index)));

    /// <summary>
    /// The most that the varying part of a scalar can be where no basis vector or value is larger than 1.
    /// </summary>
    private static double Size(Scalar scalar) =>
        Size(scalar.Values)
        + scalar.Terms.Sum(term => Math.Abs(term.Coefficient.ToDouble()) * Size(term.Left) * Size(term.Right));

    private static double Size(RationalVector vector)
    {
        (_, double[] entries) = Magnitudes(vector);
        return entries.Sum();
    }

    private static SparseVector Magnitudes(RationalVector vector) =>
        new(
            vector.Indices.ToArray(),
            [
                .. vector
                    .Numerators.ToArray()
                    .Select(numerator => Math.Abs(FloatingPoint.Quotient(numerator, vector.Denominator))),
            ]);

    private bool Outgrows(Scalar measure, IEnumerable<Condition> conditions)
    {
        double growth = evaluation.Of(measure).ToDouble();
        return growth > On(measure)
            && conditions.All(condition => On(condition.Excess) < growth - evaluation.Of(condition.Excess).ToDouble());
    }

    private double On(Scalar scalar)
    {
        double size = evaluation.Term.Power == 0 ? Math.Abs(scalar.Constant.ToDouble()) : 0;
        size += scalar
            .Values.Entries()
            .Sum(entry => Math.Abs((entry.Value * evaluation.Term.Values[entry.Index]).ToDouble()));
        size += scalar.Terms.Sum(term =>
            Math.Abs(term.Coefficient.ToDouble()) * (Spread(term.Left, term.Right) + Spread(term.Right, term.Left)));
        return error * size;
    }

    /// <summary>
    /// Σ |p_k|·|⟨e_k, q⟩|, or more. A generator that cancels from p exactly does so by an identity, such as weights
    /// that sum to 1.
    /// </summary>
    private double Spread(RationalVector p, RationalVector q)
    {
        var image = new double[evaluation.Dimension];
        (int[] generators, double[] products) = Magnitudes(evaluation.Image(q));
        ReadOnlySpan<int> held = evaluation.Locate(p).Indices;
        for (int k = 0; k < generators.Length; k++)
        {
            image[generators[k]] = held.BinarySearch(generators[k]) >= 0 ? products[k] : 0;
        }
        (int[] indices, double[] entries) = Magnitudes(p);
        return indices.Select((index, k) => entries[k] * coordinates[index].Dot(image)).Sum();
    }
}
