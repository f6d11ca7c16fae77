using PepLab.Modeling;
using PepLab.Proofs.Instances;
using PepLab.Proofs.TrueNumbers;

namespace PepLab.Proofs;

/// <summary>Decides whether a certificate proves what it states, in exact arithmetic and without a tolerance.</summary>
public static class CertificateChecker
{
    /// <summary>
    /// Rebuilds the problem from the certificate's model and parameters, and checks the proof against it.
    /// </summary>
    /// <exception cref="InputException">The model does not build, or the check is over a stated limit.</exception>
    public static Verification Verify(Certificate certificate, CancellationToken cancellation = default) =>
        Verify(Evidence.Of(certificate), cancellation);

    /// <summary>
    /// Rebuilds the problem from the model and parameters, and checks every part of the evidence against it.
    /// </summary>
    /// <exception cref="InputException">The model does not build, or the check is over a stated limit.</exception>
    public static Verification Verify(Evidence evidence, CancellationToken cancellation = default)
    {
        PepProblem problem = PepModel.Parse(evidence.Model, "the certificate's model")
            .Build(evidence.Parameters, evidence.Semantics, cancellation);
        ConditionSet conditions = problem.BuildConditions();
        string? flaw = FindFlaw(problem, conditions, evidence, cancellation);
        return new()
        {
            Reason = flaw,
            Standings = flaw is null ? new RoundingCheck(problem, conditions).Of(evidence, cancellation) : null,
            Problem = problem,
            Evidence = evidence,
        };
    }

    /// <summary>
    /// The first step that fails, or null. The problem must be the one that the certificate's model builds.
    /// </summary>
    internal static string? FindFlaw(
        PepProblem problem,
        ConditionSet conditions,
        Certificate certificate,
        CancellationToken cancellation) => FindFlaw(problem, conditions, Evidence.Of(certificate), cancellation);

    /// <summary>
    /// The first step that fails, or null. The problem must be the one that the evidence's model builds.
    /// </summary>
    internal static string? FindFlaw(
        PepProblem problem,
        ConditionSet conditions,
        Evidence evidence,
        CancellationToken cancellation)
    {
        var sums = new CombinationChecker(problem, conditions, cancellation);
        var instances = new InstanceChecker(problem, conditions, cancellation);
        return sums.Learn(evidence.Lemmas)
            ?? Check(evidence.Certificate, sums.FindFlawInBound, flaw => flaw)
            ?? Check(evidence.Contradiction, sums.FindFlawInContradiction, flaw => $"The contradiction fails. {flaw}")
            ?? Check(evidence.Attainment, instances.FindFlaw, flaw => $"The instance fails: {flaw}.")
            ?? Check(evidence.Curve, instances.FindFlaw, flaw => $"The curve fails: {flaw}.");
    }

    /// <summary>Checks the signs of the weights, and forms Σ w·measure − Σ λ·e + Σ ⟨Λ, T⟩.</summary>
    internal static string? FindFlawInWeights(
        PepProblem problem,
        ConditionSet conditions,
        Certificate certificate,
        CancellationToken cancellation,
        out WeightedSum sum)
    {
        sum = new WeightedSum();
        return new CombinationChecker(problem, conditions, cancellation).AddWeights(sum, certificate);
    }

    private static string? Check<T>(T? part, Func<T, string?> findFlaw, Func<string, string> describe) =>
        part is not null && findFlaw(part) is string flaw ? describe(flaw) : null;
}
