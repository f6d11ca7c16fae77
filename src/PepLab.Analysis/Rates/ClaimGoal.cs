using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Rates;

/// <summary>Turns a model's claim into the goal of a proof.</summary>
internal static class ClaimGoal
{
    /// <summary>The highest power of a sequence's term that a claim may divide by.</summary>
    private const int MostPower = 2;

    /// <summary>
    /// The claim as a goal with this factor, or with its own. It is null if the claim is not of a form that a proof can
    /// reach.
    /// </summary>
    public static Goal? Of(Induction induction, Formula? factor)
    {
        object? stated = induction.FinishRun.Claim;
        Region region = induction.FinishRun.Region;
        if ((stated is Formula plain ? new Geometric(plain, 1) : stated) is not Geometric claim || claim.Base.IsLocal
            || !IsPositiveButForZeros(claim.Coefficient, region)
            || !(region.IsPositive(claim.Base) || (induction.Offset <= 0 && IsPositiveButForZeros(claim.Base, region)))
            || InTermsOfSequence(claim.Coefficient, induction.FinishRun) is not (Formula coefficient, var final))
        {
            return null;
        }
        factor ??= claim.Base;
        Formula bound =
            coefficient * (claim.Base / factor).Pow(induction.Stages.LeastN) * factor.Pow(-induction.Offset);
        return new(induction.Model.Roots.Reduce(bound), factor) { Final = final };
    }

    /// <summary>
    /// The part of a bound that vanishes within the free parameters' range or at an end of it, as (1 − q)² does; or 1.
    /// </summary>
    public static Formula Zeros(Formula bound, Region region)
    {
        Region closure = region with { Free = region.Free.Closed() };
        Formula zeros = bound.Inverse().Factors
            .Where(factor => Growth.Of(factor.Base) is { Main: 0, Free: > 0 } && !closure.IsNonzero(factor.Base))
            .Aggregate(Formula.One, (product, factor) => product * ((Formula)factor.Base).Pow(factor.Power));
        return region.IsNonnegative(zeros) ? zeros : -zeros;
    }

    private static bool IsPositiveButForZeros(Formula formula, Region region) =>
        !formula.IsZero && region.IsPositive(formula / Zeros(formula, region));

    /// <summary>
    /// The formula in t instead of u, if it is a multiple of a power of t or of another number that the finish ends
    /// with.
    /// </summary>
    private static (Formula Formula, Cell? Final)? InTermsOfSequence(Formula formula, SymbolicRun finish)
    {
        if (!formula.IsLocal)
        {
            return (formula, null);
        }
        Roots roots = finish.Model.Roots;
        IEnumerable<(Cell? Cell, object Value)> terms = finish
            .Memory.Facts.Select(fact => ((Cell?)fact.Cell, fact.Value))
            .Prepend((null, Region.Sequence));
        IEnumerable<(Formula, Cell?)?> matches =
            from term in terms
            where term.Value is Formula { IsLocal: true }
            from power in Enumerable.Range(1, MostPower)
            let product = formula * ((Formula)term.Value).Pow(power)
            let top = roots.Reduce(product.Numerator).DivideExactly(roots.Reduce(product.Denominator))
            let multiple = top is null ? product : top
            where !multiple.IsLocal
            select ((Formula, Cell?)?)(multiple / Formula.T.Pow(power), term.Cell);
        return matches.FirstOrDefault();
    }
}
