using System.Text;
using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Writing.Coq;

/// <summary>A Coq file: its names, the variables and hypotheses that state the model, and then the proof.</summary>
/// <remarks>No name of a model has a prime, so the proof's own names have one.</remarks>
internal sealed class CoqScript(Source source)
{
    private const string Reserved =
        "_ as at by cofix else end exists exists2 fix for forall fun if IF in let match mod "
        + "return then using where with Axiom CoFixpoint Definition Fixpoint Hypothesis Parameter Prop Set SProp Theorem "
        + "Type Variable Variables E R Z IZR sqrt powerRZ origin vadd vscale vsub vdivide dot sqnorm norm convex "
        + "strongly_convex subgradient monotone strongly_monotone lipschitz cocoercive bound measure N k Analysis "
        + "dot_symmetric dot_additive dot_homogeneous dot_origin dot_positive dot_definite eq_refl eq_sym f_equal "
        + "Rle_refl Rle_0_1 Rle_trans Req_le Rmult_1_r IZR_le plus_IZR minus_IZR powerRZ_R1 sqrt_pos sqrt_sqrt";

    private readonly HashSet<string> taken = [.. Reserved.Split(' ')];
    private readonly Dictionary<string, string> names = [];
    private readonly List<string> statement = [], derivations = [], numbers = [], rootValues = [];
    private readonly HashSet<string> declared = [];

    public Source Source => source;

    public List<Statement> Statements { get; } = new Parser(source).ParseModel();

    /// <summary>Whether the text shows that there is just one measure, which the theorem can then name.</summary>
    public bool HasOneMeasure { get; } = HasOnlyMeasure(new(source));

    /// <summary>The precision to which an irrational root is enclosed.</summary>
    public int RootBits { get; set; } = 1;

    public Roots Roots { get; } = new([]);

    /// <summary>The names that are sequences of points, in a proof for all N.</summary>
    public HashSet<string> Sequences { get; } = [];

    public static InputException Refusal(string reason) => new($"Not covered by the Coq export: {reason}");

    /// <summary>
    /// The identifier of the thing with this key: like the wanted name, in ASCII, and unlike all others.
    /// </summary>
    public string Name(string key, string wanted)
    {
        if (!names.TryGetValue(key, out string? name))
        {
            name = string.Concat(wanted.Select(Spell));
            while (!taken.Add(name))
            {
                name += "_";
            }
            names[key] = name;
        }
        return name;
    }

    /// <summary>Leaves a reserved name to the model.</summary>
    public void Release(string name) => taken.Remove(name);

    /// <summary>
    /// Adds a line to the statement. Each part of a proof runs the model again, so a key counts only once.
    /// </summary>
    public void Declare(string key, string line)
    {
        if (declared.Add(key))
        {
            statement.Add(line);
        }
    }

    /// <summary>Adds a lemma that follows from the statement.</summary>
    public void Derive(string key, string lemma)
    {
        if (declared.Add(key))
        {
            derivations.Add(lemma);
        }
    }

    public CoqTerm Define(string name, CoqTerm number)
    {
        Declare(name, $"Let {name} : R := {number.Text}.");
        numbers.Add(name);
        return number.Named(name);
    }

    /// <summary>Notes the value of a square root that the model takes.</summary>
    public void NoteRoot(CoqTerm value) => rootValues.Add(value.Argument);

    /// <summary>The whole file.</summary>
    public string Finish(string subject, string conclusion, IEnumerable<string> lemmas, IEnumerable<string> proof)
    {
        using var prelude = new StreamReader(typeof(CoqScript).Assembly.GetManifestResourceStream("Prelude.v")!);
        var text = new StringBuilder();
        text.Append($"(* {subject}\n   Read Parts 1 and 3, and the theorem named bound. Coq checks the rest. *)\n\n");
        text.Append(prelude.ReadToEnd().ReplaceLineEndings("\n"));
        text.Append("\n(** * Part 3. The model *)\n\n").AppendJoin('\n', statement);
        text.Append("\n\n(** * Part 4. The proof *)\n\n")
            .AppendJoin('\n', Tactics().Concat(derivations).Concat(lemmas));
        text.Append($"\n\nTheorem bound : {conclusion}.\nProof.\n").AppendJoin('\n', proof.Select(line => "  " + line));
        return text.Append("\nQed.\n\nEnd Analysis.\n\nPrint Assumptions bound.\n").ToString();
    }

    private static bool HasOnlyMeasure(ModelText text) =>
        ModelText.Within(text.Statements).OfType<Measure>().ToArray() is [Measure only]
        && text.Statements.Contains(only) && !text.Reads(only).Any(part => part is Variable { Name: "min" });

    private static string Spell(char letter) => letter switch
    {
        '[' or ',' or '.' => "_",
        ']' => "",
        '-' => "m",
        _ => char.IsAsciiLetterOrDigit(letter) || letter == '_' ? $"{letter}" : $"u{(int)letter:X4}",
    };

    private IEnumerable<string> Tactics()
    {
        string field = "field";
        if (Roots.Squares is [Rational square])
        {
            (Rational low, Rational high) = Roots.Enclose(Symbol.Root1, RootBits);
            (string root, string radicand) = (CoqTerm.Root, CoqTerm.Of(square).Argument);
            yield return $"Definition {root} := sqrt {radicand}.";
            yield return $"Lemma root_square' : {root} * {root} = {radicand}. Proof. apply sqrt_sqrt; lra. Qed.";
            yield return $"Lemma root_range' : {CoqTerm.Of(low).Text} <= {root} <= {CoqTerm.Of(high).Text}.";
            yield return $"Proof. pose proof root_square'. assert (0 <= {root}) by apply sqrt_pos. split; nra. Qed.";
            field = "field [root_square']";
        }
        IEnumerable<string> steps =
        [
            .. numbers.Count == 0 ? [] : new[] { $"cbv delta [{string.Join(' ', numbers.Distinct())}]" },
            .. rootValues.Distinct().Select(value => "repeat match goal with |- context [sqrt ?e] => "
                + $"rewrite <- (root_of' e {value}) by (sign' || ({field}; lra)) end"),
            "rewrite ?plus_IZR, ?minus_IZR",
            "try match goal with H : IZR _ = _ |- _ => rewrite ?H end",
            $"first [lra | {field}; repeat split; sign']",
        ];
        yield return $"Ltac identity' := expand';\n  {string.Join(";\n  ", steps)}.";
        yield return "Ltac vector' := apply same_point'; intro; identity'.";
    }
}
