using PepLab.Modeling;
using PepLab.Proofs.Instances;

namespace PepLab.Proofs.TrueNumbers;

/// <summary>Puts the multipliers of a bound or a contradiction, and of its lemmas, on the true conditions.</summary>
/// <remarks>
/// The true sum differs from the rounded one by a scalar, whose value depends on how large the unknowns are. It must be
/// negligible at two scales. With unknowns of size 1, huge multipliers show, which turn a rounding error into a
/// constraint. At the scale that the proof and the worst instance give them, the model's units do not matter.
/// </remarks>
internal sealed class TrueCombinations(
    PepProblem problem,
    ConditionSet conditions,
    TrueModel truth,
    IReadOnlyList<Lemma> lemmas,
    CancellationToken cancellation)
{
    private readonly Sizes unit = Sizes.All(problem, Magnitude.One);

    /// <summary>
    /// Adds the terms of one combination to a sum, on the conditions of the checker that it is given.
    /// </summary>
    private delegate string? Summation(CombinationChecker checker, WeightedSum sum);

    public Standing OfBound(Certificate proof, Instance? worst)
    {
        return Judge(
            (checker, sum) => checker.AddWeights(sum, proof),
            new(proof.Bound, proof.Kernel, Magnitude.Of(proof.Bound), unit.OfMeasures(problem)),
            worst is null ? Sizes.All(problem, Magnitude.Zero) : Sizes.On(worst));
    }

    public Standing OfContradiction(Combination contradiction)
    {
        Summation add = (checker, sum) => checker.Add(sum, contradiction);
        Rational constant = Sum(add, problem, conditions).Constant;
        return Judge(
            add,
            new(constant / 2, contradiction.Kernel, Magnitude.Of(constant), Magnitude.Zero),
            Sizes.All(problem, Magnitude.Zero));
    }

    private Standing Judge(Summation add, Goal goal, Sizes least)
    {
        var zeros = new ZeroVectors();
        if (DriftOfLemmas(zeros) is not Magnitude drift)
        {
            return Standing.None;
        }
        (SumInBalls sum, Magnitude size) = Evaluate(add, zeros);
        Magnitude level = goal.Level.IsZero ? Magnitude.Of(RoundingCheck.SizeOfClaim(problem)) : goal.Level;
        Magnitude levelAtUnitSize = goal.Level + goal.MeasureAtUnitSize;
        // A sum without constants holds at every scale, so only the model can give its values one.
        Magnitude reach = SquaredReach(least);
        Magnitude ValueScale(int i) => sum.HasConstants ? sum.ValueScale(i, level) : reach;

        var natural = new Sizes(
            [.. least.Vectors.Select((length, i) => Magnitude.Max(length, sum.Scale(i, level)))],
            [.. least.Values.Select((value, i) => Magnitude.Max(value, ValueScale(i)))]);
        bool isCovered = truth.IsSharp
            && lemmas.Count == 0
            && IsNegligible(sum.Radius)
            && sum.KeepsConstant(goal.Constant, RoundingCheck.Cancelled * level)
            && sum.IsCovered(goal.Kernel, RoundingCheck.Cancelled * levelAtUnitSize);
        return isCovered ? Standing.TrueModel
            : IsNegligible(sum.Difference) ? Standing.RoundedModel
            : Standing.None;

        bool IsNegligible(Func<Sizes, Magnitude> error) =>
            error(unit) + drift * size <= RoundingCheck.Negligible * levelAtUnitSize
            && error(natural) + drift * size * reach <= RoundingCheck.Negligible * level;
    }

    /// <summary>
    /// The largest squared length that these sizes or the constant of a single condition suggest, and at least 1. The
    /// slack matrix gives no scale to the points that a lemma takes out.
    /// </summary>
    private Magnitude SquaredReach(Sizes least) =>
        conditions.Singles
            .Select(single => (Constant: Magnitude.Of(single.Excess.Constant), Terms: unit.Of(single.Excess)))
            .Where(sizes => !sizes.Terms.IsZero)
            .Select(sizes => sizes.Constant / sizes.Terms)
            .Concat(least.Vectors.Select(length => length * length))
            .Aggregate(Magnitude.One, Magnitude.Max);

    /// <summary>
    /// Learns the lemmas, and gives the relative distance by which the true numbers can move their points.
    /// Null if that is not negligible.
    /// </summary>
    private Magnitude? DriftOfLemmas(ZeroVectors zeros)
    {
        Magnitude drift = Magnitude.Zero;
        foreach (Lemma lemma in lemmas)
        {
            // What a lemma adds to the earlier ones can be a mere rounding error, though its own proof is harmless.
            Magnitude added = unit.Of(zeros.Reduce(lemma.Zero));
            if (!added.IsZero)
            {
                (SumInBalls sum, Magnitude size) =
                    Evaluate((checker, terms) => checker.Add(terms, lemma.Combination), zeros);
                // On the true numbers, the lemma shows only that ‖z‖² is at most the change of its sum.
                Magnitude change = sum.Difference(unit) + drift * size;
                drift = Magnitude.Max(drift, change.Root / added);
                zeros.Add(lemma.Zero);
            }
        }
        return drift <= RoundingCheck.Negligible ? drift : null;
    }

    /// <summary>
    /// The sum with the lemmas' points taken out, and the size of the terms that those points can move.
    /// </summary>
    private (SumInBalls Sum, Magnitude Size) Evaluate(Summation add, ZeroVectors zeros)
    {
        (WeightedSum rounded, WeightedSum midpoint) =
            (Sum(add, problem, conditions), Sum(add, truth.Problem, truth.Conditions));
        Magnitude size = unit.Of(rounded.Terms.Where(term => zeros.Moves(term.Left) || zeros.Moves(term.Right)));
        rounded.Reduce(zeros);
        midpoint.Reduce(zeros);
        return (new(rounded, midpoint, truth, cancellation), size);
    }

    private WeightedSum Sum(Summation add, PepProblem model, ConditionSet modelConditions)
    {
        var sum = new WeightedSum();
        string? flaw = add(new(model, modelConditions, cancellation), sum);
        return flaw is null ? sum : throw new InvalidOperationException(flaw);
    }

    /// <summary>What a combination proves.</summary>
    /// <param name="Constant">The most that its constant may be.</param>
    /// <param name="Kernel">The null vectors that it lists.</param>
    /// <param name="Level">The size of the bound, or of the contradiction's constant.</param>
    /// <param name="MeasureAtUnitSize">The most that a measure can be on unknowns of size 1.</param>
    private sealed record Goal(
        Rational Constant,
        IReadOnlyList<IReadOnlyDictionary<int, Rational>> Kernel,
        Magnitude Level,
        Magnitude MeasureAtUnitSize);
}
