using PepLab.Analysis.Solving;
using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Proofs;
using PepLab.Proofs.Instances;
using PepLab.Proofs.TrueNumbers;

namespace PepLab.Analysis.Judging;

/// <summary>
/// Puts what the other stages propose before the exact checker. What is over the checker's limits counts as refused.
/// </summary>
internal sealed class EvidenceChecker
{
    private readonly SolverRunner runner;
    private readonly CombinationChecker sums;
    private readonly InstanceChecker instances;
    private readonly IReadOnlyList<Lemma> lemmas;

    /// <exception cref="InvalidOperationException">
    /// A lemma fails, which is a fault of the stage that found it.
    /// </exception>
    public EvidenceChecker(
        PepProblem problem, ConditionSet conditions, IReadOnlyList<Lemma> lemmas, SolverRunner runner)
    {
        (Problem, Conditions, this.lemmas, this.runner) = (problem, conditions, lemmas, runner);
        (sums, instances) = (
            new(problem, conditions, runner.Cancellation),
            new(problem, conditions, runner.Cancellation));
        Rounding = new(problem, conditions);
        if (sums.Learn(lemmas) is string flaw)
        {
            throw new InvalidOperationException(flaw);
        }
    }

    public PepProblem Problem { get; }

    public ConditionSet Conditions { get; }

    public RoundingCheck Rounding { get; }

    /// <summary>The least bound and the worst instance so far, which are kept when the work is cut short.</summary>
    public Findings Accepted { get; private set; } = new();

    public bool Accepts(Proof proof)
    {
        bool holds = Passes("Checking the proof", () => sums.FindFlawInBound(CertificateOf(proof, lemmas)));
        if (holds)
        {
            Accepted = Accepted.With(new() { Proof = proof });
        }
        return holds;
    }

    public bool IsContradiction(Combination combination) =>
        Passes("Checking the proof", () => sums.FindFlawInContradiction(combination));

    public bool Accepts(Curve curve) => Passes("Checking the instances", () => instances.FindFlaw(curve));

    /// <summary>Whether the rounding of the model's numbers may be the cause of this accepted contradiction.</summary>
    public bool RestsOnRounding(Combination contradiction) =>
        Rounding.Of(contradiction, lemmas, runner.Cancellation) == Standing.None;

    /// <summary>Whether it may be the cause of this accepted curve.</summary>
    public bool RestsOnRounding(Curve curve) => Rounding.Of(curve, runner.Cancellation) == Standing.None;

    /// <summary>The instance with its least measure, if it meets every condition.</summary>
    public Attainment? Check(Instance instance)
    {
        Rational value = 0;
        if (!Passes("Checking the instance", () => instances.FindFlaw(instance, out value)))
        {
            return null;
        }
        var attainment = new Attainment(instance, value);
        if (Problem.Relaxations.Count == 0)
        {
            Accepted = Accepted.With(new() { Attainment = attainment });
        }
        return attainment;
    }

    /// <summary>The proof that the model's own multipliers make, if they make one.</summary>
    public Proof? FromHints(Dictionary<string, Rational> hints)
    {
        Rational[] weights = [.. Problem.Measures.Select((_, k) => k == 0 ? Rational.One : 0)];
        var draft = new Proof(
            0,
            weights,
            new(hints, new Dictionary<string, IReadOnlyList<IReadOnlyList<Rational>>>(), []));
        var sum = new WeightedSum();
        bool hasRightSigns = Passes("Checking the proof", () => sums.AddWeights(sum, CertificateOf(draft, lemmas)));
        Proof proof = draft with { Bound = sum.Constant };
        return hasRightSigns && Accepts(proof) ? proof : null;
    }

    /// <summary>
    /// What was accepted, as a file holds it: in format 1 where it fits, so that older checkers read it. Null if there
    /// is nothing.
    /// </summary>
    public Evidence? Collect(Findings findings)
    {
        Evidence evidence = findings.Proof is Proof proof
            ? Evidence.Of(runner.UnlessOverdue(() => WithoutLemmas(proof)) ?? CertificateOf(proof, lemmas))
            : new(Problem.Origin!.Text, Problem.Origin.Parameters, Semantics.Format2)
            {
                Lemmas = findings.Contradiction is null ? [] : lemmas,
            };
        bool isEmpty = findings is { Proof: null, Attainment: null, Contradiction: null, Curve: null };
        return isEmpty
            ? null
            : evidence with
            {
                Attainment = findings.Attainment,
                Contradiction = findings.Contradiction,
                Curve = findings.Curve,
            };
    }

    private Certificate? WithoutLemmas(Proof proof)
    {
        if (lemmas.Count == 0 || LemmaFolding.Fold(proof, lemmas, Problem.BasisNames.Count) is not Proof folded)
        {
            return null;
        }
        Certificate certificate = CertificateOf(folded, []);
        return Passes("Checking the proof", () =>
            CertificateChecker.FindFlaw(Problem, Conditions, certificate, runner.Cancellation))
            ? certificate
            : null;
    }

    private Certificate CertificateOf(Proof proof, IReadOnlyList<Lemma> used) => new()
    {
        Semantics = Problem.FitsFormat1 && used.Count == 0 ? Semantics.Format1 : Semantics.Format2,
        Model = Problem.Origin!.Text,
        Parameters = Problem.Origin.Parameters,
        Lemmas = used,
        Bound = proof.Bound,
        MeasureWeights = proof.MeasureWeights,
        Multipliers = proof.Combination.Multipliers,
        MatrixMultipliers = proof.Combination.MatrixMultipliers,
        Kernel = proof.Combination.Kernel,
    };

    private bool Passes(string stage, Func<string?> findFlaw)
    {
        runner.Report(stage);
        try
        {
            return findFlaw() is null;
        }
        catch (LimitException)
        {
            return false;
        }
    }
}
