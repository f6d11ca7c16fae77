using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Writing.Coq;

/// <summary>
/// A certificate for all N as a Coq theorem about the model's sequences, proved by induction on its potential.
/// </summary>
internal sealed class CoqRateProof
{
    private readonly CoqScript script;
    private readonly MainLoop loop;
    private readonly CoqNumbers numbers;
    private readonly Dictionary<string, CoqTerm> parameters;

    /// <summary>States the model.</summary>
    /// <exception cref="InputException">Coq's statement cannot hold some part of it.</exception>
    public CoqRateProof(Source source, IReadOnlyDictionary<string, Rational> settings, FreeParameter? free)
    {
        var model = new SymbolicModel(source, settings, free, new([]), CancellationToken.None);
        (script, loop) = (new(source), SymbolicRun.Begin(model, leastN: 1).Loop);
        if (!loop.IsOneRun)
        {
            throw source.Error(loop.Loop.Place, CoqScript.Refusal("several runs, each in a loop of its own."));
        }
        numbers = new("k", free is null ? "" : script.Name("free", free.Name));
        parameters = settings.ToDictionary(setting => setting.Key, setting => CoqTerm.Of(setting.Value));
        script.Declare("N", "Variable N : Z.\nHypothesis N_range' : (1 <= N)%Z.");
        if (free is not null)
        {
            parameters[free.Name] = numbers.Real(Formula.Of(Symbol.Free));
            script.Declare("free", $"Variable {numbers.Free} : R.\nHypothesis free_range' : "
                + $"{CoqTerm.Of(free.Low).Text} <= {numbers.Free} <= {CoqTerm.Of(free.High).Text}.");
        }
        var passes = new CoqLoop(loop, Formula.N);
        string own = loop.Loop.Domain.Counter;
        string counter = own == "k" || !passes.HasPlainCounter ? "k" : script.Name("counter", own);
        CoqRun statement = Begin(Formula.N, numbers with { Counter = counter });
        statement.RunPass(Formula.K - passes.First);
        statement.RunEpilogue();
        if (script.Roots.Squares.Count > 0 || script.Roots.Shift is not null)
        {
            throw CoqScript.Refusal(
                "a proof for all N with an irrational number. Set the parameters so that its roots are rational.");
        }
    }

    public string Write(RateTheorem theorem)
    {
        InductionProof proof = theorem.Proof;
        Stages stages = proof.Invariant.Stages;
        Formula last = Formula.N + loop.Extra - stages.LastPasses;
        string first = numbers.Index(stages.FirstPasses), large = $"({stages.LeastN} <= N)%Z";
        (CoqTerm scale, CoqTerm bound, CoqTerm factor) =
            (numbers.Real(proof.Scale), numbers.Real(proof.Bound), numbers.Real(proof.Factor));
        string steps = numbers.Index(Formula.N + theorem.Offset);
        string conclusion =
            proof.Factor.Is(1) ? bound.Text : $"{bound.At(Level.Product)} * powerRZ {factor.Argument} {steps}";
        string[] realN = [$"assert ({stages.LeastN} <= IZR N) by (apply IZR_le; lia)."];

        CoqPart start = Part(theorem, theorem.Start);
        start.RunPasses(0, stages.FirstPasses);
        CoqTerm atStart = start.Establish(proof.AtStart, stages.FirstPasses), ceiling = bound.Times(scale);

        CoqPart step = Enter(theorem, theorem.Step, Formula.K, out CoqTerm before);
        step.RunPasses(Formula.K, 1);
        CoqTerm after = step.Establish(proof.AfterStep, Formula.K + 1);
        string[] realK =
        [
            $"assert ({stages.FirstPasses} <= IZR k) by (apply IZR_le; lia).",
            $"assert (IZR k + {CoqTerm.Of(1 + stages.LastPasses - loop.Extra).Argument} <= IZR N) by (rewrite <- plus_IZR; apply IZR_le; lia).",
        ];

        CoqPart finish = Enter(theorem, theorem.Finish, last, out CoqTerm atEnd);
        finish.RunPasses(last, stages.LastPasses);
        finish.Run.RunEpilogue();
        CoqTerm scaled = CoqRun.Least.Times(scale);

        List<string> lemmas =
        [
            $"Let V' (k : Z) : R :=\n  {before.Text}.",
            Lemma($"start' : {large} -> V' {first} <= {ceiling.Text}",
                [
                    .. realN,
                    Unfold(stages.FirstPasses, atStart),
                    .. start.Prove(ceiling.Form - atStart.Form, proof.Start),
                ]),
            Lemma(
                $"step' : {large} -> forall k, ({first} <= k < {numbers.Index(last)})%Z -> V' (k + 1) <= {factor.Argument} * V' k",
                [
                    .. realN,
                    .. realK,
                    Unfold(Formula.K + 1, after),
                    Unfold(Formula.K, before),
                    .. step.Prove(proof.Factor * before.Form - after.Form, proof.Step),
                ]),
            Lemma($"finish' : {large} -> {scaled.Text} <= V' {numbers.Index(last)}",
                [.. realN, Unfold(last, atEnd), .. finish.Prove(atEnd.Form - scaled.Form, proof.Finish)]),
        ];
        List<string> cases = [];
        for (long n = 1; n < stages.LeastN; n++)
        {
            lemmas.Add(Small(theorem, n, conclusion));
            cases.Add($"destruct (Z.eq_dec N {n}); [now apply small'{n}|].");
        }
        return script.Finish("A bound on the worst case of a model, for every N.", $"measure <= {conclusion}", lemmas,
        [
            .. cases,
            .. realN,
            $"assert (rate' : measure <= {bound.Argument} * powerRZ {factor.Argument} {steps}).",
            $"{{ apply (induction' V' {first} {numbers.Index(last)} _ _ {scale.Argument});",
            $"    [lia | lia | {Sign(proof.Factor, theorem)} | {Positive(proof.Scale, theorem)}",
            "    | apply start'; lia | apply step'; lia | apply finish'; lia]. }",
            proof.Factor.Is(1) ? "now rewrite powerRZ_R1, Rmult_1_r in rate'." : "exact rate'.",
        ]);
    }

    private static string Lemma(string statement, IEnumerable<string> lines) =>
        $"\nLemma {statement}.\nProof.\n  intros.\n{string.Concat(lines.Select(line => $"  {line}\n"))}Qed.";

    private string Factored(Formula formula, RateTheorem theorem) =>
        $"replace {numbers.Real(formula).Argument} with {numbers.Weight(formula, theorem.Finish.Run.Region)} by identity'";

    private string Sign(Formula formula, RateTheorem theorem) =>
        $"first [lra | {Factored(formula, theorem)}; nonnegative']";

    private string Positive(Formula formula, RateTheorem theorem) =>
        $"first [lra | {Factored(formula, theorem)}; positive']";

    private string Unfold(Formula done, CoqTerm potential) =>
        $"replace (V' {numbers.Index(done)}) with {potential.Argument} by (symmetry; unfold V'; same').";

    private CoqRun Begin(Formula horizon, CoqNumbers writing)
    {
        var known = new Dictionary<string, CoqTerm>(parameters)
        {
            ["N"] = writing.Real(Formula.N) with { Form = Form.Constant(horizon) },
        };
        var run = new CoqRun(new(script, writing, isForAllN: true), known, new(loop, horizon));
        run.Execute(script.Statements.Take(loop.Position));
        return run;
    }

    private CoqPart Part(RateTheorem theorem, Inequality checkedPart) =>
        new(Begin(Formula.N, numbers), theorem.Proof, checkedPart.Run);

    /// <summary>
    /// The state rests on the calls of the pass before. Only where it must does it rest on that pass's equations too.
    /// </summary>
    private CoqPart Enter(RateTheorem theorem, Inequality checkedPart, Formula done, out CoqTerm potential)
    {
        CoqPart part = Part(theorem, checkedPart);
        try
        {
            potential = part.Enter(done, hidesEquations: true);
        }
        catch (InputException)
        {
            part = Part(theorem, checkedPart);
            potential = part.Enter(done, hidesEquations: false);
        }
        return part;
    }

    private string Small(RateTheorem theorem, long n, string conclusion)
    {
        if (!theorem.Small.TryGetValue(n, out Inequality? small))
        {
            throw CoqScript.Refusal($"a require line rules out N = {n}.");
        }
        var part = new CoqPart(Begin(n, numbers), theorem.Proof, small.Run);
        part.RunPasses(0, n + loop.Extra);
        part.Run.RunEpilogue();
        CoqTerm bound = numbers.Real(small.Goal[Term.One]);
        return Lemma(
            $"small'{n} : N = {n}%Z -> measure <= {conclusion}",
            [
                $"assert (IZR N = {n}) by (apply f_equal; lia).",
                $"replace ({conclusion}) with {bound.Argument}",
                $"  by (try replace ({numbers.Index(Formula.N + theorem.Offset)})%Z with ({n + theorem.Offset})%Z by lia; simpl powerRZ; identity').",
                .. part.Prove(bound.Form - CoqRun.Least.Form, theorem.Proof.Small[n]),
            ]);
    }
}
