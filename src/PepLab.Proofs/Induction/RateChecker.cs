using PepLab.Modeling;
using PepLab.Modeling.Language;

namespace PepLab.Proofs.Induction;

/// <summary>The checker's answer on a certificate for all N.</summary>
public sealed record RateVerification
{
    /// <summary>Whether the certificate proves its bound.</summary>
    public bool IsValid => Theorem is not null;

    /// <summary>Why it does not, or null.</summary>
    public string? Reason { get; init; }

    /// <summary>The bound that is proved, as text in N; null if none is.</summary>
    public string? Bound => Theorem is null ? null : new RateStatement(Theorem).Bound;

    /// <summary>Whether the model has a claim, and the bound implies it for every N.</summary>
    public bool ProvesClaim => Theorem is { ProvesClaim: true };

    internal RateTheorem? Theorem { get; init; }
}

/// <summary>A checked proof, with its runs, the conditions that it uses and their weights.</summary>
internal sealed record RateTheorem(
    RateCertificate Certificate, Inequality Start, Inequality Step, Inequality Finish,
        IReadOnlyDictionary<long, Inequality> Small)
{
    public InductionProof Proof => Certificate.Proof;

    /// <summary>The step is used N + Offset times.</summary>
    public long Offset => RateChecker.Offset(Start.Run.Loop, Proof.Invariant.Stages);

    /// <summary>Whether the model makes a claim for any N.</summary>
    public bool HasClaim => Small.Values.Append(Finish).Any(part => part.Run.Claim is not null);

    public bool ProvesClaim { get; init; }
}

/// <summary>
/// Decides whether a certificate proves its bound for every N, in exact arithmetic and without a search.
/// </summary>
/// <remarks>
/// Fix N and a real run of the model. The start shows that the invariant holds after the first passes, with V ≤ a·B.
/// The step shows that each further pass keeps the invariant, and takes V to at most ρ·V, where ρ ≥ 0. The finish shows
/// a·measure ≤ V, where a > 0. So measure ≤ B·ρ^steps. Each of the three is an identity in a symbolic run, of which the
/// real stretch is an instance:
/// <see cref="SymbolicRun"/> refuses whatever it cannot show to be the same for all k and N.
/// </remarks>
public static class RateChecker
{
    /// <summary>Runs the certificate's model symbolically, and checks the proof against those runs.</summary>
    /// <exception cref="InputException">The check is over a stated limit.</exception>
    public static RateVerification Verify(RateCertificate certificate, CancellationToken cancellation = default)
    {
        using var work = new Work(cancellation);
        try
        {
            return new() { Theorem = Check(certificate, cancellation) };
        }
        catch (Exception error) when (error is InputException && !LimitException.IsCauseOf(error))
        {
            return new() { Reason = error.Message };
        }
    }

    internal static long Offset(MainLoop loop, Stages stages) => loop.Extra - stages.FirstPasses - stages.LastPasses;

    /// <summary>B·ρ^steps for one N.</summary>
    internal static Formula BoundAt(Formula bound, Formula factor, long offset, long n, Region region)
    {
        Formula At(Formula formula)
        {
            FlawException.Unless(formula.Factors.All(part => region.IsNonzero(region.Roots.At(part.Base, n))),
                $"The bound has no value for N = {n}.");
            return region.Roots.At(formula, n);
        }

        FlawException.Unless(n + offset >= 0 || region.IsNonzero(At(factor)), $"The bound has no value for N = {n}.");
        Formula value = At(bound) * At(factor).Pow(n + offset);
        FlawException.Unless(region.Admits(value), $"The bound has no value for N = {n}.");
        return value;
    }

    private static RateTheorem Check(RateCertificate certificate, CancellationToken cancellation)
    {
        (InductionProof proof, Invariant invariant) = (certificate.Proof, certificate.Proof.Invariant);
        FlawException.Unless(proof.Roots.Count <= Roots.MaxCount && proof.Roots.All(square => square.Sign > 0),
            $"There may be at most {Roots.MaxCount} roots, each of a positive number.");
        FlawException.Unless(!(proof.Shift < -1), "The number under the root of N may be negative.");
        var roots = new Roots(proof.Roots) { Shift = proof.Shift };
        var source = new Source(certificate.Model, "the certificate's model");
        var model = new SymbolicModel(source, certificate.Parameters, certificate.Coordinates, roots, cancellation);
        if (proof.Radicand is Formula radicand)
        {
            FlawException.Unless(radicand.Factors.Count == 0 && model.From(1).IsRadicand(radicand.Numerator),
                "The radicand must be a positive polynomial in u.");
            model.Roots.Radicand = radicand.Numerator;
        }

        SymbolicRun start = GenericRuns.Start(model, invariant.Stages);
        (SymbolicRun step, Moment before) = GenericRuns.Step(model, invariant);
        (SymbolicRun finish, Moment last) = GenericRuns.Finish(model, invariant);
        Moment first = GenericRuns.Establish(start, invariant, proof.AtStart, invariant.Stages.FirstPasses);
        Moment after = GenericRuns.Establish(step, invariant, proof.AfterStep, Formula.K + 1);

        Formula ceiling = proof.Scale * proof.Bound;
        FlawException.Unless(!proof.Scale.Has(Symbol.K) && !proof.Bound.Has(Symbol.K) && DependsOnlyOnN(ceiling)
            && DependsOnlyOnN(proof.Factor),
            "The factor, and the scale times the bound, must be the same in every pass.");
        CheckSequenceIsNamed(certificate);
        Moment end = last.Naming(proof.Final);
        (Formula scale, Formula bound, Formula factor) = (
            end.Of(proof.Scale),
            end.Of(proof.Bound),
            end.Of(proof.Factor));
        FlawException.Unless(finish.Region.IsPositive(scale), "The scale may not be positive.");
        FlawException.Unless(finish.Region.IsNonnegative(factor), "The factor may be negative.");

        var theorem = new RateTheorem(
            certificate,
            Inequality.Check("start", start, Form.Constant(first.Of(ceiling)) - first.Of(proof.Potential), proof.Start),
            Inequality.Check("step", step, factor * before.Of(proof.Potential) - after.Of(proof.Potential), proof.Step),
            Inequality.Check("finish", finish, last.Of(proof.Potential) - scale * Form.Of(Ledger.Least), proof.Finish),
            CheckSmall(start, proof));
        FirstHorizons.Build(model, FirstHorizons.Of(theorem));
        bool holdsForLargeN = finish.Claim is null || ImpliesClaim(theorem, bound) || ImpliesClaimByGrowth(theorem);
        return theorem with
        {
            ProvesClaim = theorem.HasClaim && holdsForLargeN && theorem.Small.Values.All(ImpliesClaim),
        };
    }

    /// <summary>
    /// A bound in t is written with a variable's name, which must not read as N or the free parameter.
    /// </summary>
    private static void CheckSequenceIsNamed(RateCertificate certificate)
    {
        InductionProof proof = certificate.Proof;
        bool isNamed = (proof.Final ?? proof.Invariant.SequenceCell) is Cell cell
            && (cell.Indices.Count > 0 || (cell.Name != "N" && !certificate.Coordinates.Names.Contains(cell.Name)));
        FlawException.Unless(isNamed || !proof.Bound.Has(Symbol.T),
            "The t of the bound must be a variable of the model, other than N and the free parameter.");
    }

    private static bool DependsOnlyOnN(Formula formula) =>
        !formula.Has(Symbol.K) && !formula.Has(Symbol.T) && !formula.IsLocal;

    /// <summary>
    /// Every N below the induction's least is ruled out by a require line, or has a proof of its own.
    /// </summary>
    private static Dictionary<long, Inequality> CheckSmall(SymbolicRun start, InductionProof proof)
    {
        var small = new Dictionary<long, Inequality>();
        for (long n = 1; n < proof.Invariant.Stages.LeastN; n++)
        {
            if (SymbolicRun.Whole(start, start.Model, n) is SymbolicRun run)
            {
                Formula bound =
                    BoundAt(proof.Bound, proof.Factor, Offset(start.Loop, proof.Invariant.Stages), n, run.Region);
                Combination combination = proof.Small.GetValueOrDefault(n)
                    ?? throw new FlawException($"There is no proof for N = {n}.");
                small[n] = Inequality
                    .Check($"proof for N = {n}", run, Form.Constant(bound) - Form.Of(Ledger.Least), combination);
            }
        }
        return small;
    }

    private static bool ImpliesClaim(Inequality small) =>
        small.Run.Claim is null
            || (small.Run.Claim is Formula claim && small.Run.Region.IsNonnegative(claim - small.Goal[Term.One]));

    /// <summary>
    /// If each step adds at least 1/2 to t, then t ≥ 1 + steps/2 at the finish, and a bound in t implies one in N.
    /// </summary>
    private static bool ImpliesClaimByGrowth(RateTheorem theorem)
    {
        var half = new Rational(1, 2);
        if (theorem.Finish.Run.Claim is not Formula claim || claim.IsLocal
            || theorem.Proof is not { Invariant.HasSequence: true, Final: null }
            || !theorem.Step.Run.Region.IsNonnegative(theorem.Proof.AfterStep.Sequence - Region.Sequence - half))
        {
            return false;
        }
        // Region.Sequence takes every value from 1 on, so this takes every value that t can have.
        Formula least = Region.Sequence + half * (Formula.N + theorem.Offset);
        return ImpliesClaim(theorem, theorem.Proof.Bound.Substitute(Symbol.T, least));
    }

    /// <summary>
    /// B·ρ^(N + offset) ≤ C·β^N if it is so with the least N in both exponents, and ρ = β, or else ρ ≤ β and B ≥ 0.
    /// </summary>
    private static bool ImpliesClaim(RateTheorem theorem, Formula bound)
    {
        (Region region, Formula factor, long least) =
            (theorem.Finish.Run.Region, theorem.Proof.Factor, theorem.Proof.Invariant.Stages.LeastN);
        object? stated = theorem.Finish.Run.Claim;
        if ((stated is Formula plain ? new Geometric(plain, 1) : stated) is not Geometric claim)
        {
            return false;
        }
        bool fallsAsFast = region.IsZero(claim.Base - factor)
            || (region.IsNonnegative(claim.Base - factor) && region.IsNonnegative(bound));
        return fallsAsFast && region
            .IsNonnegative(claim.Coefficient * claim.Base.Pow(least) - bound * factor.Pow(least + theorem.Offset));
    }
}
