using System.Diagnostics;
using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Proofs;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Rates;

/// <summary>Proves a bound on a model's worst case for every N, by finding a potential function.</summary>
public static class RateProver
{
    /// <summary>The effort, in nominal seconds, that each stage may add.</summary>
    private const double FirstRoundEffort = 2.5, SecondRoundEffort = 7, BestRateEffort = 2.5;

    /// <summary>
    /// Proves the model's claim, if it has one and that can be done, and otherwise the best rate that can be found.
    /// </summary>
    /// <exception cref="InputException">The model is not of a form that is covered. The message names the
    /// line.</exception>
    public static RateResult Prove(
        PepModel model,
        RateOptions? options = null,
        CancellationToken cancellation = default)
    {
        options ??= new();
        var clock = Stopwatch.StartNew();
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(options.TimeLimit is { TotalDays: < 20 } limit ? limit : Timeout.InfiniteTimeSpan);
        var symbolic = new SymbolicModel(model.Source, options.Parameters, options.Free, new([]), cancellation);
        FirstHorizons.Build(symbolic, [1, 2, 3]);
        RefuseReassigned(symbolic.Text, "N");
        RefuseReassigned(symbolic.Text, options.Free?.Name);
        var inductions = new InductionFinder(symbolic);
        object? claim = inductions.Usual[0].FinishRun.Claim;
        var effort = new Effort(deadline.Token);
        var search = new RateSearch(symbolic, inductions, effort);
        IReadOnlyDictionary<string, Rational>? counterexample = null;
        try
        {
            search.ProveClaim(isSecondRound: false, effort.Spent + FirstRoundEffort);
            if (search.Best is null && inductions.HasClaim)
            {
                counterexample = Counterexamples.Find(model, options, inductions.LeastAllowed, deadline.Token);
            }
            if (search.Best is null && counterexample is null)
            {
                search.ProveClaim(isSecondRound: true, effort.Spent + SecondRoundEffort);
            }
            if (search.Best is null)
            {
                search.FindBest(mayBackOff: !options.KeepsLeastFactor, effort.Spent + BestRateEffort);
            }
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            // The time is up, and the best so far stands.
        }
        if (search.Best is RateTheorem found)
        {
            SecondOpinion.Confirm(found, cancellation);
        }
        ClaimVerdict? verdict = !inductions.HasClaim ? null
            : search.Best is { ProvesClaim: true } ? ClaimVerdict.Proved
            : counterexample is not null ? ClaimVerdict.Refuted
            : ClaimVerdict.Undecided;
        var result = new RateResult
        {
            Theorem = search.Best,
            Claim = verdict,
            Counterexample = counterexample,
            TimedOut = deadline.IsCancellationRequested,
            Elapsed = clock.Elapsed,
        };
        return result with { Reason = Explain(result, claim, search.Tried) };
    }

    /// <summary>
    /// A certificate for one N, which the fixed-N checker has accepted. It is the proof unrolled, with the same bound.
    /// A proof with irrational numbers does not fit the model as it is rounded for one N, and the solver then certifies
    /// that afresh.
    /// </summary>
    /// <exception cref="InputException">The model does not allow this N, or the free parameter has no value in its
    /// interval.</exception>
    internal static (Certificate? Certificate, bool IsUnrolled) ForOneN(
        RateTheorem theorem, long n, Rational? free, CancellationToken cancellation)
    {
        RateCertificate proof = theorem.Certificate;
        var parameters = new Dictionary<string, Rational>(proof.Parameters) { ["N"] = n };
        if (proof.Free is FreeParameter range && free is Rational value)
        {
            parameters[range.Name] = value;
        }
        PepProblem problem = PepModel.Parse(proof.Model, "the certificate's model").Build(parameters);
        if (proof.Free is (string name, Rational low, Rational high)
            && problem.Origin!.Parameters[name] is Rational chosen && (chosen < low || chosen > high))
        {
            throw new InputException(
                $"The proof is for {name} from {low} to {high}, and {name} is {chosen}. Choose a value with --set {name}=….");
        }
        Certificate? unrolled = Unroller.Unroll(theorem, problem, cancellation);
        if (unrolled is not null && CertificateChecker.Verify(unrolled, cancellation).IsValid)
        {
            return (unrolled, true);
        }
        CertifyResult afresh = Certifier.Certify(problem, new(), cancellation);
        SecondOpinion.Compare(theorem, problem, afresh);
        return (afresh.Certificate, false);
    }

    /// <summary>A bound in a parameter that is assigned again would be read with the wrong value.</summary>
    private static void RefuseReassigned(ModelText text, string? parameter)
    {
        if (ModelText.Within(text.Statements).Where(line => ModelText.Assigns(line).Contains(parameter)).Skip(1)
            .FirstOrDefault() is { } again)
        {
            throw text.Refuse(again.Place,
                $"the bound is stated in {parameter}, so it must keep its value. Give this one another name.");
        }
    }

    private static string? Explain(RateResult result, object? claim, string tried)
    {
        string work = result.TimedOut ? $"The time limit was reached. {tried}" : tried;
        IEnumerable<string> settings = result.Counterexample?.Select(entry => $"{entry.Key} = {entry.Value}") ?? [];
        return result switch
        {
            { Counterexample: not null } =>
                $"An exact instance beats the claim at {string.Join(", ", settings)}."
                + (result.Theorem is null ? $" No other rate was found. {work}" : ""),
            { Claim: ClaimVerdict.Undecided } when claim is Unknown unknown =>
                $"The claim cannot be worked out for all N. {unknown.Refusal.Message}",
            { Claim: ClaimVerdict.Undecided } =>
                $"Neither a proof of the claim nor a counterexample at small N was found. {work}",
            { Theorem: null } => $"No bound that falls with N was found. {work}",
            _ => null,
        };
    }
}
