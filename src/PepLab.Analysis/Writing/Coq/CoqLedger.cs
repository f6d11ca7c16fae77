using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Writing.Coq;

/// <summary>A pass of the loop over N. The range says, of the statement's counter, which passes there are.</summary>
internal sealed record CoqPass(Formula Counter, Formula Done, string Binder, string Range);

/// <summary>
/// What one lemma knows: the hypotheses that it uses, its calls and its atoms, and the proof lines that bring them in.
/// Calls and vectors are made by the rules of docs/conditions.md, so they have the labels that a certificate uses.
/// </summary>
internal sealed class CoqLedger(CoqScript script, CoqNumbers numbers, bool isForAllN)
{
    private const string Given = "given";

    private readonly Dictionary<string, Func<Form, CoqFact>> matrices = [];
    private readonly HashSet<string> aliases = [];
    private readonly Dictionary<string, int> counts = [];
    private int stated, unknowns;

    public CoqScript Script => script;

    public CoqNumbers Numbers => numbers;

    public List<string> Lines { get; } = [];

    public List<CoqOracle> Oracles { get; } = [];

    /// <summary>The certificate's basis vectors, in the order in which its run made them.</summary>
    public List<CoqTerm> Basis { get; } = [];

    /// <summary>The assumptions and measures, by their names in a certificate.</summary>
    public Dictionary<string, CoqFact> Facts { get; } = new() { ["one"] = new("Rle_0_1", Form.Constant(1)) };

    public CoqPass? Pass { get; private set; }

    /// <summary>Whether the model's assumptions and measures count as those of the certificate's run.</summary>
    public bool KeepsFacts { get; set; } = true;

    private string Part { get; set; } = Given;

    /// <summary>Starts a pass, or with null what follows the loop.</summary>
    public void Begin(CoqPass? pass) => (Pass, Part, stated, unknowns) = (pass, pass is null ? "after" : "pass", 0, 0);

    /// <summary>Makes a proposition a hypothesis of the theorem, and returns a proof of it for this lemma.</summary>
    public string State(string proposition, string? proof = null)
    {
        string general = Declare(proposition, proof);
        return Part == Given ? general : Restate(proposition, general);
    }

    /// <summary>Keeps a ≤ b, or a = b, as the next fact of its family.</summary>
    public void Keep(string family, string proof, CoqTerm low, CoqTerm high, bool isEquality)
    {
        if (KeepsFacts)
        {
            Facts[Next(family)] =
                new($"({(isEquality ? "slack_zero'" : "slack'")} {proof})", high.Form - low.Form, isEquality);
        }
    }

    /// <summary>Keeps that the matrix with this lower triangle is semidefinite: its quadratic form is never negative.</summary>
    public void KeepMatrix(CoqTerm[][] rows)
    {
        CoqTerm Quadratic(CoqTerm[] weights) => CoqTerm.Sum(
            from i in Enumerable.Range(0, rows.Length)
            from j in Enumerable.Range(0, i + 1)
            select rows[i][j].Times(weights[j].Times(weights[i].Weighted(CoqTerm.Of(i == j ? 1 : 2)))),
            CoqTerm.Of(0));

        CoqTerm[] any = [.. rows.Select((_, i) => new CoqTerm(ValueKind.Number, $"c'{i + 1}", Level.Atom, Form.Zero))];
        string general = Declare($"forall {string.Join<CoqTerm>(' ', any)}, 0 <= {Quadratic(any).Text}", proof: null);
        bool isGiven = Part == Given;
        if (KeepsFacts)
        {
            matrices[Next("psd")] = row =>
            {
                CoqTerm[] weights = [.. rows.Select((_, i) => numbers.Real(row[Term.Of($"{i + 1}")]))];
                string proof = $"({general} {string.Join(' ', weights.Select(weight => weight.Argument))})";
                CoqTerm value = Quadratic(weights);
                return new(isGiven ? proof : Restate($"0 <= {value.Text}", proof), value.Form);
            };
        }
    }

    /// <summary>That a matrix's quadratic form is not negative at a combination of its rows 1, 2, ….</summary>
    public CoqFact? FindMatrix(string name, Form row) => matrices.GetValueOrDefault(name)?.Invoke(row);

    public CoqFact Find(string name) =>
        Facts.GetValueOrDefault(name)
        ?? Oracles.Select(oracle => oracle.Find(name)).FirstOrDefault(fact => fact is not null)
        ?? throw CoqScript.Refusal($"the proof uses the condition {name}, which the recurrence does not state there.");

    /// <summary>A point or scalar about which nothing is known. In the loop it is an entry of a sequence.</summary>
    public CoqTerm Unknown(ValueKind kind, string wanted)
    {
        string name = script.Name($"unknown {Part} {++unknowns}", wanted), type = kind == ValueKind.Point ? "E" : "R";
        script.Declare(name, $"Variable {name} : {(Pass is null ? "" : "Z -> ")}{type}.");
        return CoqTerm.Atom(kind, Pass is null ? name : $"{name} {numbers.Index(Pass.Done + 1)}");
    }

    /// <summary>Has the proof expand a point into the atoms of the value that it is proved to equal.</summary>
    public CoqTerm Expand(CoqTerm point, CoqTerm value, string proof)
    {
        Form form = value.Form.Map(script.Roots.Reduce);
        Lines.Add($"pose proof (known_by' {numbers.Point(form).Argument} {proof} ltac:(vector')).");
        return point with { Form = form };
    }

    public CoqTerm Answer(CoqOracle oracle, CoqTerm x)
    {
        CoqCall? first = FirstAt(oracle, x);
        bool mayReuse = !oracle.Class.IsSetValued || (first is { IsUnanswered: true } && !isForAllN);
        CoqCall call = first is not null && mayReuse ? first : Call(oracle, x);
        call.IsUnanswered = false;
        return oracle.Class.IsSetValued ? call.G : Alias("known'", oracle.AnswerAt(x), call.G);
    }

    public CoqTerm Value(CoqOracle oracle, CoqTerm x)
    {
        CoqCall? call = FirstAt(oracle, x);
        if (call is null)
        {
            call = Call(oracle, x);
            call.IsUnanswered = true;
        }
        return Alias("alike'", oracle.ValueAt(x), call.F);
    }

    /// <summary>
    /// The value that the model asks for. Whether an earlier call serves may differ between the lemmas of an induction,
    /// so the hypothesis that there is an answer at x is made in any case, unless the prologue has made it.
    /// </summary>
    public CoqTerm AskedValue(CoqOracle oracle, CoqTerm x)
    {
        if (oracle.Class.IsSetValued && Part != Given && FirstAt(oracle, x) is { IsGiven: false })
        {
            State(oracle.Says(x, FreeAnswer(oracle, x)));
        }
        return Value(oracle, x);
    }

    public CoqCall? FirstAt(CoqOracle oracle, CoqTerm x) =>
        oracle.Calls.Find(call => (call.X.Form - x.Form).Map(script.Roots.Reduce).IsZero);

    private string Next(string family)
    {
        int number = counts[family] = counts.GetValueOrDefault(family) + 1;
        return $"{family}({number})";
    }

    /// <summary>Adds the hypothesis, or with a proof the lemma, and returns its instance for the running pass.</summary>
    private string Declare(string proposition, string? proof)
    {
        stated++;
        string name = script.Name($"{Part} {stated}", $"{Part}_{stated}");
        string quantifier = Pass is null ? "" : $"forall {Pass.Binder}, {Pass.Range} ->\n  ";
        if (proof is null)
        {
            script.Declare(name, $"Hypothesis {name} : {quantifier}{proposition}.");
        }
        else
        {
            script.Derive(name, $"Lemma {name} : {proposition}. Proof. {proof} Qed.");
        }
        return Pass is null ? name : $"({name} {numbers.Index(Pass.Counter)} ltac:(lia))";
    }

    /// <summary>A proof of the proposition, from one of the same with its indices written in another way.</summary>
    private string Restate(string proposition, string general)
    {
        string instance = $"h'{Lines.Count}";
        Lines.Add($"assert ({instance} : {proposition}) by (apply (restate' {general}); same').");
        return instance;
    }

    private CoqCall Call(CoqOracle oracle, CoqTerm x)
    {
        CoqCall call = Record(oracle, x, FreeAnswer(oracle, x), isSolution: false);
        Basis.Add(call.G);
        return call;
    }

    /// <summary>The answer at a point that may not be known yet: a variable, unless the oracle has just one.</summary>
    public CoqTerm FreeAnswer(CoqOracle oracle, CoqTerm? x) =>
        oracle.Class.IsSetValued || x is null
            ? Unknown(ValueKind.Point, $"{oracle.Name}_answer{(Pass is null ? oracle.Calls.Count + 1 : "")}")
            : oracle.AnswerAt(x);

    public CoqCall Record(CoqOracle oracle, CoqTerm x, CoqTerm g, bool isSolution)
    {
        CoqTerm value =
            FirstAt(oracle, x) is CoqCall first ? Alias("alike'", oracle.ValueAt(x), first.F) : oracle.ValueAt(x);
        string witness = "";
        if (oracle.Class.IsSetValued)
        {
            witness = State(oracle.Says(x, g));
        }
        else if (g.Text != oracle.AnswerAt(x).Text)
        {
            g = Expand(oracle.AnswerAt(x), g, State(oracle.Says(x, g)));
        }
        oracle.Calls.Add(new(x, g, value, witness, isSolution) { IsGiven = Part == Given });
        return oracle.Calls[^1];
    }

    /// <summary>An oracle gives the same at two ways of writing one point.</summary>
    private CoqTerm Alias(string relation, CoqTerm asked, CoqTerm first)
    {
        if (asked.Text != first.Text && aliases.Add(asked.Text))
        {
            Lines.Add(
                $"assert ({relation} {asked.Argument} {first.Argument}) by (unfold {relation}; apply f_equal; vector')."
            );
        }
        return asked with { Form = first.Form };
    }
}
