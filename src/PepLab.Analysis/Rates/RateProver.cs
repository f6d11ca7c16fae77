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
        var fixedModel = new SymbolicModel(model.Source, options.Parameters, Coordinates.None, new([]), cancellation);
        var choice = new FreeChoice(model, fixedModel, options);
        SymbolicModel general = fixedModel.With(choice.Find(), new([]));
        FirstHorizons.Build(general, [1, 2, 3]);
        foreach (string name in general.Free.Names.Prepend("N"))
        {
            RefuseReassigned(general.Text, name);
        }
        var inductions = new InductionFinder(general);
        Dictionary<Symbol, Rational> scales = Scales.Of(inductions.Usual[0]);
        SymbolicModel searched = scales.Count == 0 ? general : general.With(general.Free.Pinned(scales), new([]));
        inductions = scales.Count == 0 ? inductions : new(searched);
        var search = new RateSearch(searched, inductions, new(deadline.Token));
        var cases = new WorstCases(model, searched, inductions.LeastAllowed, deadline.Token);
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
        RateTheorem? theorem = search.Best is null || scales.Count == 0
            ? search.Best
            : Scales.Lift(search.Best, general.With(general.Free, new(search.Best.Proof.Roots)), scales);
        RateTheorem? inScales =
            theorem is not null && general.Free.Count == 0 ? Scales.Generalize(theorem, choice, cancellation) : null;
        foreach (RateTheorem found in new[] { theorem, inScales }.OfType<RateTheorem>())
        {
            SecondOpinion.Confirm(found, cancellation);
        }
        // A claim that was proved at one value of a scale need not hold at the others.
        bool isClaimProved = scales.Count == 0 ? search.HasProvedClaim : theorem is { ProvesClaim: true };
        ClaimVerdict? verdict = !inductions.HasClaim ? null
            : isClaimProved ? ClaimVerdict.Proved
            : counterexample is not null ? ClaimVerdict.Refuted
            : ClaimVerdict.Undecided;
        var result = new RateResult
        {
            Theorem = theorem,
            General = inScales,
            Claim = verdict,
            Counterexample = counterexample,
            Observed = observed?.Text,
            TimedOut = deadline.IsCancellationRequested,
        };
        string? reason = IsMiss() ? new MissReason(inductions, cases, result, observed, search.WasCutShort).Write()
            : theorem is null || verdict == ClaimVerdict.Undecided
                ? NotInScale(general.Free, scales.Keys, theorem is not null)
            : null;
        return result with { Reason = reason, Elapsed = clock.Elapsed };

        bool IsMiss() => search.Best is null || (inductions.HasClaim && !search.HasProvedClaim);
    }

    /// <summary>
    /// A certificate for one N, which the fixed-N checker has accepted. It is the proof unrolled, with the same bound.
    /// A proof with irrational numbers does not fit the model as it is rounded for one N, and the solver then certifies
    /// that afresh.
    /// </summary>
    /// <exception cref="InputException">The model does not allow this N, or a free parameter is outside its
    /// range.</exception>
    internal static (Certificate? Certificate, bool IsUnrolled) ForOneN(
        RateTheorem theorem, long n, IReadOnlyDictionary<string, Rational>? free, CancellationToken cancellation)
    {
        RateCertificate proof = theorem.Certificate;
        var parameters = new Dictionary<string, Rational>(proof.Parameters.Concat(free ?? new Dictionary<string, Rational>()))
        {
            ["N"] = n,
        };
        PepProblem problem = PepModel.Parse(proof.Model, "the certificate's model").Build(parameters);
        CheckCovers(theorem, problem.Origin!.Parameters);
        Certificate? unrolled = Unroller.Unroll(theorem, problem, cancellation);
        if (unrolled is not null && CertificateChecker.Verify(unrolled, cancellation).IsValid)
        {
            return (unrolled, true);
        }
        CertifyResult afresh = Certifier.Certify(problem, new(), cancellation);
        SecondOpinion.Compare(theorem, problem, afresh);
        return (afresh.Certificate, false);
    }

    private static void CheckCovers(RateTheorem theorem, IReadOnlyDictionary<string, Rational> parameters)
    {
        Coordinates free = theorem.Certificate.Coordinates;
        if (free.Locate(parameters) is { } point
            && Enumerable.All(free, own => own.Coordinate.Range.Holds(point[own.Symbol])))
        {
            return;
        }
        string range = free.Single is (string only, Rational low, Rational high)
            ? $"{only} from {low} to {high}"
            : string.Join(", ", new RateStatement(theorem).Conditions);
        string values = string.Join(", ", free.Names.Select(name => $"{name} is {parameters[name]}"));
        throw new InputException($"The proof is for {range}, and {values}. Choose a value with --set {free.Names.Last()}=….");
    }

    private static string NotInScale(Coordinates free, IEnumerable<Symbol> scales, bool hasBound)
    {
        string names = string.Join(", ", free.Where(own => scales.Contains(own.Symbol)).Select(own => own.Coordinate.Name));
        return hasBound
            ? $"The bound is not shown to imply the claim for all values of {names}. Check the claim's powers of them."
            : $"A proof for one value of {names} did not carry over to all. Try it without them in --for.";
    }

    /// <summary>A bound in a parameter that is assigned again would be read with the wrong value.</summary>
    private static void RefuseReassigned(ModelText text, string parameter)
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
