using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Proofs;
using PepLab.Proofs.Induction;
using Combination = PepLab.Proofs.Combination;

namespace PepLab.Analysis.Writing.Coq;

/// <summary>
/// A certificate for one N as a Coq theorem about the model's own statements, with their exact numbers.
/// </summary>
internal sealed class CoqProof
{
    /// <summary>Coq's work grows with about the fourth power of the order.</summary>
    private const int MaxOrder = 40;

    private const int RootBitsStep = 4, MaxRootBits = 80;

    private readonly CoqScript script;
    private readonly CoqLedger ledger;
    private readonly Region region;

    /// <summary>The atoms that lemmas have solved for, in order.</summary>
    private readonly List<(string Atom, Form Value)> solved = [];

    /// <summary>States the model.</summary>
    /// <exception cref="InputException">Coq's statement cannot hold some part of it.</exception>
    public CoqProof(PepProblem problem, string modelName)
    {
        if (problem.BasisNames.Count > MaxOrder)
        {
            throw CoqScript.Refusal(
                $"the model has {problem.BasisNames.Count} basis vectors, and the limit is {MaxOrder}. "
                    + "Take a smaller N, or a proof for all N from peplab prove.");
        }
        script = new(new Source(problem.Origin!.Text, modelName));
        (ledger, region) = (new(script, new("k", ""), isForAllN: false), new(1, Coordinates.None, script.Roots));
        var exact = problem.Origin.Parameters.Where(parameter => !problem.InexactDefaults.Contains(parameter.Key))
            .ToDictionary(parameter => parameter.Key, parameter => CoqTerm.Of(parameter.Value));
        script.Release("N");
        new CoqRun(ledger, exact, loop: null).Execute(script.Statements);
    }

    public string Write(Certificate certificate)
    {
        List<string> lines = [.. script.Roots.Squares.Select(_ => "pose proof root_range'."), .. ledger.Lines];
        foreach (Lemma lemma in certificate.Lemmas)
        {
            lines.AddRange(Prove(lemma));
        }
        var inequality = new CoqInequality(ledger, region, Form.Constant(certificate.Bound) - CoqRun.Least.Form);
        foreach ((int position, Rational weight) in certificate.MeasureWeights.Index())
        {
            inequality.Take(ledger.Find($"maximize({position + 1})"), weight, 1);
        }
        lines.AddRange(Prove(inequality, certificate.Combination, scale: 1));
        return script.Finish(
            "A bound on the worst case of a model, for one value of each parameter.",
            $"measure <= {CoqTerm.Of(certificate.Bound).Text}", [], lines);
    }

    /// <summary>Solves the lemma's point for one of its atoms, which later identities then expand.</summary>
    private List<string> Prove(Lemma lemma)
    {
        Form zero = Substitute(
                Form.Sum(lemma.Zero.Entries().Select(entry => entry.Value * ledger.Basis[entry.Index].Form)))
            .Map(script.Roots.Reduce);
        if (zero.IsZero)
        {
            return [];
        }
        (Term atom, Formula size) = zero.Terms.Last();
        Rational scale =
            1 / size.Constant ?? throw CoqScript.Refusal("the proof has a lemma with irrational coefficients.");
        Form point = scale * zero, value = Form.Of(atom.Left) - point;
        List<string> proof = Prove(new(ledger, region, -point.Dot(point)), lemma.Combination, scale * scale);
        solved.Add((atom.Left, value));
        return
        [
            $"assert (known' ({atom.Left}) {ledger.Numbers.Point(value).Argument}).",
            "{ apply null'.",
            .. proof,
            "}",
        ];
    }

    private Form Substitute(Form form)
    {
        foreach ((string atom, Form value) in solved)
        {
            form = Form.Sum(form.Terms.Select(entry => entry.Value * (entry.Key.IsProduct
                ? Meaning(entry.Key.Left).Dot(Meaning(entry.Key.Right))
                : Meaning(entry.Key.Left))));

            Form Meaning(string name) => name == atom ? value : Form.Of(name);
        }
        return form;
    }

    private List<string> Prove(CoqInequality inequality, Combination combination, Rational scale)
    {
        foreach ((string name, Rational weight) in combination.Multipliers)
        {
            inequality.Take(ledger.Find(name), scale * weight, 1);
        }
        foreach ((string name, IReadOnlyList<IReadOnlyList<Rational>> triangle) in combination.MatrixMultipliers)
        {
            Form[] rows = [.. triangle.Select((_, i) => Form.Of($"{i + 1}"))];
            foreach (Square square in SumOfSquares.Of(new Squares(scale, rows, triangle)))
            {
                inequality.Take(name, square);
            }
        }
        inequality.Rest = Substitute(inequality.Rest);
        inequality.ReduceRoot();
        // A wider enclosure of the root has shorter numbers, which Coq checks much faster.
        while (!AtEnds(inequality.Rest).All(end => Squares(end.Form) is not null))
        {
            script.RootBits += script.RootBits < MaxRootBits
                ? RootBitsStep
                : throw CoqScript.Refusal(
                    "the certificate is about the rounded model, and does not hold for the exact numbers.");
        }
        foreach ((Formula share, Form form) in AtEnds(inequality.Rest))
        {
            Squares(form)!.ForEach(square => inequality.Take(square with { Weight = share * square.Weight }));
            inequality.Take(ledger.Find("one"), share * form[Term.One], 1);
        }
        return inequality.Close();
    }

    /// <summary>The squares of a form, apart from its constant; null if it may be negative.</summary>
    private static List<Square>? Squares(Form form) =>
        form[Term.One].Constant < 0 ? null : SumOfSquares.Complete(form.Where(term => term != Term.One));

    /// <summary>
    /// A form a + b·r is a mean of its values at two rationals around the root r, which can be split into squares.
    /// </summary>
    private (Formula Share, Form Form)[] AtEnds(Form form)
    {
        if (!form.Terms.Values.Any(value => value.Has(Symbol.Root1)))
        {
            return [(1, form)];
        }
        (Rational low, Rational high) = script.Roots.Enclose(Symbol.Root1, script.RootBits);
        Formula share = (Formula.Of(Symbol.Root1) - low) / (high - low);
        return [(1 - share, At(low)), (share, At(high))];

        Form At(Rational root) => form.Map(value => value.Substitute(Symbol.Root1, root));
    }
}
