using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Rates;

/// <summary>
/// Compares a theorem for all N with exact instances at single horizons. The two come from different rules, so an
/// instance that beats the theorem shows a fault in PepLab, and is never passed over.
/// </summary>
internal static class SecondOpinion
{
    /// <summary>Larger problems are left out, so that the comparison stays a small part of a proof's time.</summary>
    private const int MostVectors = 30;

    /// <summary>An instance of a rounded model may beat the true bound by its rounding, which is far below this.</summary>
    private static readonly Rational RoundingAllowance = new(1, 1_000_000_000);

    /// <exception cref="InvalidOperationException">An exact instance at one of the first horizons beats it.</exception>
    public static void Confirm(RateTheorem theorem, CancellationToken cancellation)
    {
        RateCertificate proof = theorem.Certificate;
        var model = new SymbolicModel(
            theorem.Start.Run.Model.Text.Source, proof.Parameters, proof.Coordinates, new([]), cancellation);
        foreach (PepProblem problem in FirstHorizons.Build(model, FirstHorizons.Of(theorem)))
        {
            if (problem.BasisNames.Count <= MostVectors)
            {
                Compare(theorem, problem, Certifier.Certify(problem, new(), cancellation));
            }
        }
    }

    /// <exception cref="InvalidOperationException">The result has an exact instance that beats the theorem.</exception>
    public static void Compare(RateTheorem theorem, PepProblem problem, CertifyResult result)
    {
        bool refutesProvedClaim = theorem.ProvesClaim && result.Claim == ClaimVerdict.Refuted;
        bool isUnbounded = result.Status == CertifyStatus.Unbounded && problem.Relaxations is [];
        if (refutesProvedClaim || isUnbounded || Beats(result, theorem, problem))
        {
            throw new InvalidOperationException(
                $"An exact instance at N = {problem.Origin!.Parameters["N"]} contradicts a theorem for every N that the "
                + "checker accepted. Neither is reported.");
        }
    }

    private static bool Beats(CertifyResult result, RateTheorem theorem, PepProblem problem)
    {
        if (result.Attained is not Rational attained || BoundAt(theorem, problem) is not Rational bound)
        {
            return false;
        }
        bool isExact = !problem.IsRounded && theorem.Proof is { Roots: [], Shift: null, Invariant.HasSequence: false };
        return attained > bound + (isExact ? 0 : RoundingAllowance * Rational.Abs(bound));
    }

    /// <summary>
    /// The bound as a reader would work it out: its printed text, run as the model's last line. Null if it has marks.
    /// </summary>
    private static Rational? BoundAt(RateTheorem theorem, PepProblem problem)
    {
        var statement = new RateStatement(theorem);
        if (!statement.IsInFinalValues)
        {
            return null;
        }
        var last = new LastNumber();
        PepModel.Parse($"{problem.Origin!.Text}\nbound = {statement.Bound}").Watch(problem.Origin.Parameters, last);
        return last.Value;
    }

    private sealed class LastNumber : ITraceWatcher
    {
        public Rational? Value { get; private set; }

        public void Note(TraceEvent happening) =>
            Value = happening is VariableDefined defined ? Values.ConstantOf(defined.Value) : Value;
    }
}
