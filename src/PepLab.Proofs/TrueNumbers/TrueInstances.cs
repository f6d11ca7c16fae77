using PepLab.Modeling;
using PepLab.Modeling.Numbers;
using PepLab.Proofs.Instances;

namespace PepLab.Proofs.TrueNumbers;

/// <summary>Puts an instance or a curve through the true conditions. An object serves one of them.</summary>
/// <remarks>
/// A true condition may be violated by a negligible share of its own terms, which are taken after the class has
/// subtracted its points: if x_a − x_b is pure rounding error, so is every term that holds it. All violations
/// together, each times the measure's sensitivity to it, must also be negligible beside the measure.
/// </remarks>
internal sealed class TrueInstances(
    PepProblem problem, ConditionSet conditions, TrueModel truth, CancellationToken cancellation)
{
    /// <summary>
    /// The terms of the signed effect are cut to this many bits, so that their denominators do not pile up.
    /// </summary>
    private const int KeptBits = 128;

    private readonly Sizes unit = Sizes.All(problem, Magnitude.One);

    private TermSizes[] terms = [];
    private Combination? sensitivities;
    private Standing standing = truth.IsSharp ? Standing.TrueModel : Standing.RoundedModel;
    private Magnitude effect = Magnitude.Zero;

    /// <summary>The farthest that an unknown may have to move to mend a violation.</summary>
    private Magnitude worstShift = Magnitude.Zero;

    /// <summary>The share of equalities and matrices, whose multipliers have either sign and largely cancel.</summary>
    private Rational signedEffect;

    /// <summary>The multipliers of a bound say how far a violation moves the worst case.</summary>
    public Standing Of(Attainment attainment, Combination? multipliers)
    {
        Instance instance = attainment.Instance;
        sensitivities = multipliers;
        CheckConditions(new(instance.Coordinates, [new(0, instance.Metric, instance.Values)]));
        foreach (Scalar measure in truth.Problem.Measures)
        {
            effect += Violation(attainment.Value - terms[0].Exact.Of(measure), terms[0].Radius(measure));
        }
        return Beside(Magnitude.Of(attainment.Value));
    }

    public Standing Of(Curve curve)
    {
        CheckConditions(curve);
        var growths = new List<Magnitude>();
        foreach ((Scalar rounded, Scalar measure) in problem.Measures.Zip(truth.Problem.Measures))
        {
            int leading = Array.FindLastIndex(terms, term => !term.Exact.Of(rounded).IsZero);
            growths.Add(Magnitude.Of(terms[leading].Exact.Of(rounded)));
            foreach (TermSizes term in terms[leading..])
            {
                effect += Violation(term.Exact.Of(rounded) - term.Exact.Of(measure), term.Radius(measure));
            }
        }
        return Beside(growths.MinBy(growth => growth.Log2));
    }

    /// <summary>
    /// A condition without a multiplier can still be all that lets the measure be large. So the worst shift also
    /// counts, with the measure's own coefficients.
    /// </summary>
    private Standing Beside(Magnitude proved)
    {
        Magnitude total = effect + Magnitude.Of(signedEffect) + unit.OfMeasures(problem) * worstShift;
        return total <= RoundingCheck.Negligible * proved ? standing : Standing.None;
    }

    private void CheckConditions(Curve curve)
    {
        terms = [.. curve.Terms.Select(term => new TermSizes(curve.Coordinates, term, truth))];
        foreach (string name in conditions.Singles.Select(single => single.Name).Concat(curve.KeptPairs ?? []))
        {
            Check(conditions.Find(name)!, truth.Conditions.Find(name)!);
        }
        if (curve.KeptPairs is null)
        {
            foreach ((PairFamily rounded, PairFamily family) in conditions.Families.Zip(truth.Conditions.Families))
            {
                Check(rounded, family);
            }
        }
        foreach ((MatrixCondition rounded, MatrixCondition matrix)
            in conditions.Matrices.Zip(truth.Conditions.Matrices))
        {
            Check(rounded, matrix);
        }
    }

    /// <summary>On a curve, the powers count from the highest down to the first that has room.</summary>
    private void Check(Condition rounded, Condition condition)
    {
        cancellation.ThrowIfCancellationRequested();
        foreach (TermSizes term in Enumerable.Reverse(terms))
        {
            (Rational excess, Magnitude radius) = (term.Exact.Of(condition.Excess), term.Radius(condition.Excess));
            if (!condition.IsEquality && excess.Sign < 0 && radius <= Magnitude.Of(excess))
            {
                return;
            }
            Magnitude violation = Violation(condition.IsEquality ? Rational.Abs(excess) : excess, radius);
            RequireNegligible(violation, term, rounded.Excess, condition.Excess);
            Rational multiplier = Multiplier(rounded.Name);
            Count(multiplier, condition.IsEquality ? excess : Rational.Max(excess, 0), radius);
        }
    }

    /// <summary>Building a pair's condition is dear, so the midpoint's sign and size come first.</summary>
    private void Check(PairFamily rounded, PairFamily family)
    {
        PairSigns? signs = truth.IsSharp && terms is [TermSizes only] ? new(family, only.Exact, cancellation) : null;
        foreach ((int first, int second) in family.Pairs())
        {
            cancellation.ThrowIfCancellationRequested();
            if (standing == Standing.None || signs?.Of(first, second) <= 0)
            {
                continue;
            }
            // Once the standing is lost, a violation needs no radius, and a part of the size is often enough.
            if (signs is not null && sensitivities is not null && standing == Standing.RoundedModel)
            {
                Magnitude violation = signs.Size(first, second);
                Scalar values = rounded.Excess(ValueOf(first), ValueOf(second));
                if (violation <= RoundingCheck.Negligible * terms[0].ValuePart(values))
                {
                    effect += Magnitude.Of(Multiplier(rounded.NameAt(first, second))) * violation;
                    continue;
                }
            }
            Check(rounded.At(first, second), family.At(first, second));
        }

        Sample ValueOf(int call) => rounded.Samples[call] with { X = Point.Zero, G = Point.Zero };
    }

    /// <summary>
    /// A matrix that is semidefinite on the stand-ins is violated by no more than its entries change.
    /// </summary>
    private void Check(MatrixCondition rounded, MatrixCondition matrix)
    {
        int[] powers = [.. terms.Select(term => term.Exact.Term.Power)];
        Scalar[][] entries = Triangle(matrix);
        Rational[][][] midpoints =
            [.. terms.Select(term => Array.ConvertAll(entries, row => Array.ConvertAll(row, term.Exact.Of)))];
        if (truth.IsSharp && new PolynomialMatrix(powers, midpoints).IsEventuallySemidefinite(cancellation))
        {
            return;
        }
        Scalar[][] standIns = Triangle(rounded);
        IReadOnlyList<IReadOnlyList<Rational>>? weights =
            sensitivities?.MatrixMultipliers.GetValueOrDefault(matrix.Name);
        foreach ((TermSizes term, Rational[][] midpoint) in terms.Zip(midpoints))
        {
            for (int i = 0; i < matrix.Order; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                for (int j = 0; j <= i; j++)
                {
                    Rational change = midpoint[i][j] - term.Exact.Of(standIns[i][j]);
                    Magnitude radius = term.Radius(entries[i][j]);
                    RequireNegligible(Violation(Rational.Abs(change), radius), term, standIns[i][j], entries[i][j]);
                    Rational weight = weights?[i][j] ?? 0;
                    Count(i == j ? weight : 2 * weight, -change, radius);
                }
            }
        }
    }

    private static Scalar[][] Triangle(MatrixCondition matrix) =>
    [
        .. Enumerable.Range(0, matrix.Order).Select(i =>
            Enumerable.Range(0, i + 1).Select(j => matrix.Entry(i, j)).ToArray()),
    ];

    /// <summary>
    /// How far a ball is above 0. If it does not hold 0, the evidence is no longer about the true model. A wide ball
    /// counts with its radius, since its midpoint says nothing of the true numbers.
    /// </summary>
    private Magnitude Violation(Rational midpoint, Magnitude radius)
    {
        Magnitude excess = Magnitude.Of(Rational.Max(midpoint, 0));
        if (standing == Standing.TrueModel && !(excess <= radius))
        {
            standing = Standing.RoundedModel;
        }
        return truth.IsSharp ? excess : excess + radius;
    }

    private void RequireNegligible(Magnitude violation, TermSizes term, Scalar rounded, Scalar midpoint)
    {
        if (violation.IsZero)
        {
            return;
        }
        bool isSmallOnInstance = violation <= RoundingCheck.Negligible * term.NetSize(rounded);
        if (sensitivities is null || !isSmallOnInstance)
        {
            worstShift = Magnitude.Max(worstShift, violation);
        }
        CountSwampedParts(violation, term, rounded);
        bool isNegligible = isSmallOnInstance
            || violation <= RoundingCheck.Negligible * term.Size(rounded)
            || (truth.IsSharp && term.Size(rounded).IsZero && violation <= term.Radius(midpoint));
        if (!isNegligible)
        {
            standing = Standing.None;
        }
    }

    /// <summary>
    /// Where the large parts of a condition cancel, a small one can consist of their rounding error alone.
    /// </summary>
    private void CountSwampedParts(Magnitude violation, TermSizes term, Scalar rounded)
    {
        foreach ((Magnitude size, Magnitude coefficient) in term.Parts(rounded, unit))
        {
            if (!size.IsZero && RoundingCheck.Negligible * size <= violation)
            {
                worstShift = Magnitude.Max(worstShift, Magnitude.Min(violation, size) / coefficient);
            }
        }
    }

    private void Count(Rational multiplier, Rational excess, Magnitude radius)
    {
        Rational product = multiplier * excess;
        signedEffect += product.IsZero ? 0 : Dyadic.Round(product, Dyadic.Log(product) - KeptBits);
        effect += truth.IsSharp ? Magnitude.Zero : Magnitude.Of(multiplier) * radius;
    }

    private Rational Multiplier(string condition) => sensitivities?.Multipliers.GetValueOrDefault(condition) ?? 0;
}
