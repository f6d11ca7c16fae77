using System.Diagnostics;
using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Proofs;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Rates;

/// <summary>Proves a bound on a model's worst case for every N, by finding a potential function.</summary>
public static class RateProver
{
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
        var search = new RateSearch(symbolic, inductions, new(deadline.Token));
        var cases = new WorstCases(model, options, inductions.LeastAllowed, deadline.Token);
        IReadOnlyDictionary<string, Rational>? counterexample = null;
        Observation? observed = null;
        try
        {
            if (inductions.HasClaim)
            {
                counterexample = DecideClaim(search, cases);
            }
            if (search.Best is null || options.Best)
            {
                search.FindBest(mayBackOff: !options.KeepsLeastFactor);
            }
            observed = IsMiss() ? Observation.Of(cases) : null;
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
            : search.HasProvedClaim ? ClaimVerdict.Proved
            : counterexample is not null ? ClaimVerdict.Refuted
            : ClaimVerdict.Undecided;
        var result = new RateResult
        {
            Theorem = search.Best,
            Claim = verdict,
            Counterexample = counterexample,
            Observed = observed?.Text,
            TimedOut = deadline.IsCancellationRequested,
        };
        string? reason =
            IsMiss() ? new MissReason(inductions, cases, result, observed, search.WasCutShort).Write() : null;
        return result with { Reason = reason, Elapsed = clock.Elapsed };

        bool IsMiss() => search.Best is null || (inductions.HasClaim && !search.HasProvedClaim);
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

    /// <summary>Looks for a proof of the claim, and returns a counterexample if it finds one instead.</summary>
    private static Dictionary<string, Rational>? DecideClaim(RateSearch search, WorstCases cases)
    {
        search.ProveClaim(isThorough: false);
        if (search.HasProvedClaim)
        {
            return null;
        }
        if (Counterexamples.Find(cases) is Dictionary<string, Rational> counterexample)
        {
            return counterexample;
        }
        search.ProveStrongerBound();
        if (!search.HasProvedClaim)
        {
            search.ProveClaim(isThorough: true);
        }
        return null;
    }
}
