using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Writing.Mathematics;

/// <summary>A checked certificate for all N as a theorem and its proof by induction, in LaTeX or Markdown.</summary>
internal sealed class RateProofDocument
{
    private readonly RateTheorem theorem;
    private readonly Page page;
    private readonly Typesetter typesetter;
    private readonly Argument argument;
    private readonly MethodText method;
    private readonly RunNames names;
    private readonly string potential;
    private readonly HashSet<string> explained = [];

    private RateProofDocument(RateTheorem theorem, bool asLatex)
    {
        (this.theorem, page) = (theorem, new(asLatex));
        typesetter = new(Model.Text.Source, Model.Text.Statements, IsSetValued);
        potential = typesetter.Notation.Unused("VWU");
        (argument, method) = (new(page, typesetter.Notation), new(page, typesetter));
        names = new(theorem, typesetter, argument.SpareLetter);
    }

    private InductionProof Proof => theorem.Proof;

    private Stages Stages => Proof.Invariant.Stages;

    private SymbolicModel Model => theorem.Start.Run.Model;

    private Formula Last => Formula.N + theorem.Start.Run.Loop.Extra - Stages.LastPasses;

    private string Least => method.Measure is string only ? Notation.Bracketed(only) : RunNames.Least;

    public static string Write(RateTheorem theorem, bool asLatex) => new RateProofDocument(theorem, asLatex).Write();

    private bool IsSetValued(string name)
    {
        List<SymbolicOracle> oracles = theorem.Start.Run.Ledger.Oracles;
        return oracles.Find(oracle => oracle.Name.Split('[')[0] == name)?.Class.IsSetValued
            ?? oracles.Exists(oracle => oracle.Class.IsSetValued);
    }

    private string Write()
    {
        WriteTheorem();
        page.Heading("Proof");
        string k = Number(Formula.K), ceiling = Number(Proof.Scale * Proof.Bound), scale =
            Final(Proof.Scale, isFactor: true);
        string previous = Notation.Sum([Notation.Signed(Number(Proof.Factor, isFactor: true), V(Formula.K))]);
        string measured = Notation.Sum([Notation.Signed(scale, Least)]);
        Glossary step = names.Of(theorem.Step.Run, Formula.K, (Proof.AfterStep, Formula.K + 1));
        List<Part> parts =
        [
            Prepare("Start", "We have", $"{ceiling} - {V(Stages.FirstPasses)}", theorem.Start, Proof.Start,
                names.Of(theorem.Start.Run, entered: null, (Proof.AtStart, Stages.FirstPasses))),
            Prepare(
                "Step",
                $"For ${Stages.FirstPasses} \\le {k} < {Number(Last)}$,",
                $"{previous} - {V(Formula.K + 1)}",
                theorem.Step, Proof.Step, step),
            Prepare("Finish", "We have", $"{V(Last)} - {measured}", theorem.Finish, Proof.Finish,
                names.Of(theorem.Finish.Run, Last, left: null)),
            .. theorem.Small.Select(small =>
                Prepare($"The case N = {small.Key}", "We have", $"{Number(small.Value.Goal[Term.One])} - {Least}",
                small.Value, Proof.Small[small.Key], names.OfWhole(small.Value.Run, small.Key))),
        ];
        page.Say($"After ${k}$ passes of the loop, let");
        page.Equation(V(Formula.K), step.Terms(Proof.Potential), ".");
        ExplainSymbols();
        argument.Inequalities.State(page);
        page.Say(
            "Each identity below follows by substituting the method and expanding, and has no negative term on its right.");
        foreach (Part part in parts)
        {
            page.Heading(part.Title);
            argument.Explain(part.Glossary, explained);
            page.Say(part.Lead);
            argument.Identity(part.Goal, part.Terms, part.Squares, part.Glossary);
        }
        page.Heading("Induction");
        page.Say(
            $"For $N \\ge {Stages.LeastN}$, these give ${V(Stages.FirstPasses)} \\le {ceiling}$, then ${V(Formula.K + 1)} \\le {previous}$ "
                + $"for each ${k}$, and then ${measured} \\le {V(Last)}$. The theorem follows.");
        return page.Finish();
    }

    private void WriteTheorem()
    {
        Notation notation = typesetter.Notation;
        page.Heading("Theorem");
        page.Say("Take any real Hilbert space and any whole number $N \\ge 1$.");
        foreach (Coordinate own in Model.Free.All)
        {
            (string name, Interval range) = (notation.Name(own.Name), own.Range);
            string low = Number(own.Parameter(range.Low));
            (string afterLow, string beforeHigh) = (range.HasLow ? "\\le" : "<", range.HasHigh ? "\\le" : "<");
            page.Say(range.High is Rational high
                ? $"Let ${low} {afterLow} {name} {beforeHigh} {Number(own.Parameter(high))}$."
                : $"Let ${name} {(range.HasLow ? "\\ge" : ">")} {low}$.");
        }
        foreach ((string name, Rational value) in Model.Parameters)
        {
            page.Say($"Set ${notation.Stored(name)} = {Notation.Number(value)}$.");
        }
        method.Write(name => name != "N" && !Model.Free.Names.Contains(name) && !Model.Parameters.ContainsKey(name));
        foreach (string assumption in new RateStatement(theorem).Notes)
        {
            page.Say($"Assume that {page.Plain(assumption)}.");
        }
        string bound = Final(Proof.Bound, isFactor: false);
        if (!Proof.Factor.Is(1))
        {
            (Formula constant, Formula factor, Formula steps) = new RateStatement(theorem).AsPower(Proof.Bound);
            string power = $"\\left({Number(factor)}\\right)^{{{Number(steps)}}}";
            bound = Notation.Sum([Notation.Signed(Final(constant, isFactor: true), power)]);
        }
        page.Say(method.Measure is null
            ? $"Then the least ${RunNames.Least}$ of the recorded measures is at most ${bound}$."
            : $"Then $\\displaystyle {method.Measure} \\le {bound}$.");
        if (Proof.Bound.Has(Symbol.T) && Proof.Final is null && Proof.Invariant.SequenceCell is null)
        {
            page.Say($"Here ${names.Symbols(Last)[(int)Symbol.T]}$ is some number that is at least $1$.");
        }
        if (theorem.Finish.Run.Claim is not null && !theorem.ProvesClaim)
        {
            page.Say("This bound does not prove the model's claim.");
        }
    }

    private void ExplainSymbols()
    {
        string[] symbols = names.Symbols(Formula.K);
        if (Proof.Invariant.HasSequence)
        {
            (string t, string u) = (symbols[(int)Symbol.T], symbols[(int)Symbol.U]);
            page.Say(
                $"In the step and the finish, ${u}$ is the positive number with $({u} - 1/{u})/4 = {t}$ at their beginning, where ${t} \\ge 1$.");
        }
        if (Proof.Radicand is Formula radicand)
        {
            page.Say($"Let ${symbols[(int)Symbol.W]} = \\sqrt{{{Number(radicand)}}}$.");
        }
    }

    private string V(Formula done) => $"{potential}_{{{Number(done)}}}";

    private string Number(Formula formula, bool isFactor = false) =>
        Notation.Number(names.Restate(formula), names.Symbols(Formula.K), isFactor);

    private string Final(Formula formula, bool isFactor)
    {
        string[] symbols = names.Symbols(Last);
        symbols[(int)Symbol.T] = Proof.Final is Cell final
            ? names.Write(final, Formula.N + theorem.Start.Run.Loop.Extra) : symbols[(int)Symbol.T];
        return Notation.Number(names.Restate(formula), symbols, isFactor);
    }

    private Part Prepare(string title, string lead, string goal, Inequality inequality, Combination combination,
        Glossary glossary)
    {
        var terms = new List<string>();
        foreach (WeightedCondition used in inequality.Conditions)
        {
            SymbolicCondition condition = used.Condition;
            if (condition.IsMatrix)
            {
                terms.AddRange(combination.Inequalities[condition.Name].SelectMany(SumOfSquares.Of)
                    .Select(row => MatrixTerm(condition, row, glossary)));
            }
            // With one measure, its condition says that the measure is at most itself.
            else if (condition.Family != "maximize" || method.Measure is null)
            {
                terms.Add(Notation.Signed(
                    glossary.Number(used.Multiplier), ConditionSymbol(condition, inequality.Run, glossary)));
            }
        }
        return new(title, lead, goal, terms, Squares(inequality, combination), glossary);
    }

    /// <summary>
    /// The squares of the whole slack are fewer than the certificate's, but serve only if their signs can be shown.
    /// </summary>
    private static List<Square> Squares(Inequality inequality, Combination combination)
    {
        const int LongestSlack = 1500;
        bool isPlain = inequality.Slack.ToString().Length <= LongestSlack
            && inequality.Run.Model.Roots is { Squares: [], Radicand: null, Shift: null };
        Region region = inequality.Run.Region;
        return
            isPlain
            && SumOfSquares.Complete(inequality.Slack) is List<Square> squares
            && squares.All(square =>
                region.IsNonnegative(square.Weight) && square.Point.Terms.Values.All(region.Admits))
            ? squares
            : [.. combination.Slack.SelectMany(SumOfSquares.Of)];
    }

    private string MatrixTerm(SymbolicCondition matrix, Square row, Glossary glossary)
    {
        Form quadratic = Form.Sum(new WeightedCondition(matrix, row.Point.Dot(row.Point)).Entries
            .Select(entry => entry.Weight * matrix.Entry(entry.Row, entry.Column)));
        string reason = $"since the matrix {page.Plain(matrix.Name)} is semidefinite";
        return Notation.Signed(glossary.Number(row.Weight),
            argument.Inequalities.Single(glossary.Terms([new(1, quadratic, null)]), false, reason));
    }

    private string ConditionSymbol(SymbolicCondition condition, SymbolicRun run, Glossary glossary)
    {
        if (condition.Family == "one")
        {
            return "";
        }
        if (condition.Calls is [SymbolicCall first, SymbolicCall second]
            && FormalCalls.Families(first.Oracle.Declared).Find(pairs => pairs.Name == condition.Family) is PairFamily family)
        {
            return argument.Inequalities.Pair(
                family, names.Describe(first), names.At(first), names.At(second), (run.Ledger.Classes, glossary));
        }
        string reason = condition.Family switch
        {
            "assume" => "by assumption",
            "maximize" => "since this measure is recorded",
            _ => $"by the condition {page.Plain(condition.Family)}",
        };
        IEnumerable<PotentialTerm> parts =
            condition.Calls.Count > 0 ? condition.AsWritten : SumOfSquares.Compact(condition.Entry(0, 0));
        return argument.Inequalities.Single(glossary.Terms(parts), condition.IsEquality, reason);
    }

    private sealed record Part(string Title, string Lead, string Goal, List<string> Terms, List<Square> Squares,
        Glossary Glossary);
}
