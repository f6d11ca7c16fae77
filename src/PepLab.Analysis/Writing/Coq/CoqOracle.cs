using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Writing.Coq;

/// <summary>A call. The witness proves that G is an answer at X, where the oracle has several.</summary>
internal sealed record CoqCall(CoqTerm X, CoqTerm G, CoqTerm F, string Witness, bool IsSolution)
{
    /// <summary>Whether only the value was asked for so far.</summary>
    public bool IsUnanswered { get; set; }

    /// <summary>Whether it was made before the loop, and so is there in every lemma.</summary>
    public bool IsGiven { get; init; }
}

/// <summary>A proof that the slack is at least 0, or is 0.</summary>
internal sealed record CoqFact(string Proof, Form Slack, bool IsEquality = false);

/// <summary>A declared function or operator: its class in Coq, and its calls in one part of a proof.</summary>
internal sealed class CoqOracle
{
    private readonly CoqScript script;
    private readonly string function, answers;
    private readonly Dictionary<string, (string Name, Scalar Slack, bool IsEquality)> conditions = [];

    /// <param name="script">The file.</param>
    /// <param name="name">The oracle's name in a certificate.</param>
    /// <param name="kind">Its class.</param>
    public CoqOracle(CoqScript script, string name, OracleClass kind)
    {
        (this.script, Name, Class, function) = (script, name, kind, script.Name($"oracle {name}", name));
        ConditionSet formal = FormalCalls.Of(name, kind);
        bool isOnPairs = formal.Matrices.Count == 0
            && formal.Singles.All(single => FormalCalls.Split(single.Name).Labels.Length == 1);
        if (!isOnPairs)
        {
            throw Unfit(kind);
        }
        bool hasDomain = kind is Convex or StronglyConvex { IsMonotone: true };
        answers = !IsFunction ? function
            : hasDomain ? $"subgradient {Own("domain")} {function}"
            : Own(kind.IsSetValued ? "subgradient" : "gradient");
        (string Predicate, string Proof)? usual = IsFunction && !hasDomain ? null : UsualDefinition(formal);
        DeclareMember(hasDomain, usual?.Predicate);
        foreach (PairFamily family in formal.Families)
        {
            State(family.Name, FormalCalls.Slack(family), calls: 2, isEquality: false, usual?.Proof);
        }
        foreach (Condition single in formal.Singles.Where(single => FormalCalls.Split(single.Name).Labels is ["1"]))
        {
            State(FormalCalls.Split(single.Name).Family, -single.Excess, calls: 1, single.IsEquality, derivation: null);
        }
    }

    public string Name { get; }

    public OracleClass Class { get; }

    public bool IsFunction => Class.IsFunction;

    public List<CoqCall> Calls { get; } = [];

    public static InputException Unfit(OracleClass kind) =>
        CoqScript.Refusal($"the class {kind.Text} is not given by conditions on one or two calls.");

    /// <summary>The one answer at x.</summary>
    public CoqTerm AnswerAt(CoqTerm x) => CoqTerm.Atom(ValueKind.Point, $"{answers} {x.Argument}");

    public CoqTerm ValueAt(CoqTerm x) => Class.HasValues
        ? CoqTerm.Atom(ValueKind.Scalar, $"{function} {x.Argument}")
        : CoqTerm.Of(0);

    /// <summary>The proposition that g is an answer at x.</summary>
    public string Says(CoqTerm x, CoqTerm g) =>
        Class.IsSetValued ? $"{answers} {x.Argument} {g.Argument}" : $"{AnswerAt(x).Text} = {g.Text}";

    /// <summary>The condition of this name on the calls, or null if it is none of this oracle's.</summary>
    public CoqFact? Find(string name)
    {
        (string family, string[] labels) = FormalCalls.Split(name);
        if (!conditions.TryGetValue(family, out var condition))
        {
            return null;
        }
        CoqCall[] calls = [.. labels.Select(Labelled)];
        IEnumerable<string> arguments = Class.IsSetValued
            ? calls.Select(_ => "_ _").Concat(calls.Select(call => call.Witness))
            : calls.Select(call => call.X.Argument);
        return new($"({condition.Name} {string.Join(' ', arguments)})", Evaluate(condition.Slack, calls).Form,
            condition.IsEquality);
    }

    private static CoqTerm Evaluate(Scalar scalar, CoqCall[] calls)
    {
        return CoqTerm.Sum(
            [
                .. scalar.Values.Entries().Select(entry => calls[entry.Index].F.Weighted(CoqTerm.Of(entry.Value))),
                .. scalar.Terms.Select(term =>
                    Point(term.Left).Dot(Point(term.Right)).Weighted(CoqTerm.Of(term.Coefficient))),
                .. scalar.Constant.IsZero ? [] : new[] { CoqTerm.Of(scalar.Constant) },
            ],
            CoqTerm.Of(0));

        CoqTerm Point(RationalVector vector) =>
            CoqTerm.Sum(vector.Entries().Select(entry => Vector(entry.Index).Weighted(CoqTerm.Of(entry.Value))),
                CoqTerm.Origin);

        CoqTerm Vector(int index) => index % 2 == 0 ? calls[index / 2].X : calls[index / 2].G;
    }

    private string Own(string part) => script.Name($"{part} {Name}", $"{function}_{part}");

    private CoqCall Labelled(string label)
    {
        int number =
            label == "*" ? 1 : int.Parse(label.TrimStart('*'), System.Globalization.CultureInfo.InvariantCulture);
        return Calls.Where(call => call.IsSolution == label.StartsWith('*')).ElementAtOrDefault(number - 1)
            ?? throw CoqScript.Refusal($"the proof uses a call of {Name} that the recurrence does not state.");
    }

    /// <summary>
    /// The prelude's definition of the class, and a term that gives the condition on two calls from it.
    /// </summary>
    private (string Predicate, string Proof)? UsualDefinition(ConditionSet formal)
    {
        // The class's constant is read off the squares of the first call's point and answer in its condition.
        Rational Weight(int vector) => FormalCalls.Slack(formal.Families[0]).Terms
            .Aggregate(Rational.Zero, (sum, term) => sum + term.Coefficient * term.Left[vector] * term.Right[vector]);
        static string Text(Rational constant) => CoqTerm.Of(constant).Argument;

        string member = Own("class");
        return Class switch
        {
            Convex => ($"convex {Own("domain")} {function}", $"convex_pair' {member} first' second'"),
            StronglyConvex =>
                ($"strongly_convex {Text(-2 * Weight(0))} {Own("domain")} {function}",
                    $"convex_pair' {member} first' second'"),
            Monotone => ($"monotone {function}", $"{member} _ _ _ _ first' second'"),
            StronglyMonotone =>
                ($"strongly_monotone {Text(-Weight(0))} {function}", $"{member} _ _ _ _ first' second'"),
            Lipschitz =>
                ($"lipschitz {Text(Factoring.SquareRoot(Weight(0))!.Value)} {function}", $"lipschitz_pair' a' b' {member}"),
            Cocoercive => ($"cocoercive {Text(-Weight(1))} {function}", $"{member} a' b'"),
            _ => null,
        };
    }

    private void DeclareMember(bool hasDomain, string? predicate)
    {
        string type = Class.IsSetValued ? "E -> E -> Prop" : "E -> E";
        string variables = !IsFunction ? $"({function} : {type})"
            : $"({function} : E -> R) " + (hasDomain ? $"({Own("domain")} : E -> Prop)" : $"({answers} : {type})");
        string origin = predicate is null
            ? "Its condition is taken as the definition of the class."
            : "Its condition is derived from the usual definition.";
        string kind = string.Concat(Class.Text.Where(letter =>
            char.IsAsciiLetterOrDigit(letter) || " _=/,-".Contains(letter) || letter == '(')).Replace('(', ' ');
        script.Declare($"member {Name}", $"(* {function} : {kind.Trim()}. {origin} *)\nVariables {variables}."
            + (predicate is null ? "" : $"\nHypothesis {Own("class")} : {predicate}."));
    }

    private void State(string family, Scalar slack, int calls, bool isEquality, string? derivation)
    {
        string name = script.Name($"condition {family}", $"{function}_condition");
        conditions[family] = (name, slack, isEquality);
        CoqCall[] formal =
            [.. new[] { ("a'", "u'"), ("b'", "v'") }.Take(calls).Select(names => FormalCall(names.Item1, names.Item2))];
        string binders =
            string.Join(' ', formal.Select(call => Class.IsSetValued ? $"{call.X.Text} {call.G.Text}" : call.X.Text));
        string premises = Class.IsSetValued ? string.Concat(formal.Select(call => $"{Says(call.X, call.G)} -> ")) : "";
        string statement =
            $"{name} : forall {binders}, {premises}\n  0 {(isEquality ? "=" : "<=")} {Evaluate(slack, formal).Text}.";
        if (derivation is null)
        {
            script.Declare(name, $"Hypothesis {statement}");
            return;
        }
        string intros = Class.IsSetValued ? $"{binders} first' second'" : binders;
        script.Derive(name, $"Lemma {statement}\nProof. intros {intros}. "
            + $"apply (take' 1 (slack' ({derivation}))); [lra | apply Req_le; identity']. Qed.");
    }

    private CoqCall FormalCall(string point, string answer)
    {
        CoqTerm x = CoqTerm.Atom(ValueKind.Point, point);
        return new(x, Class.IsSetValued ? CoqTerm.Atom(ValueKind.Point, answer) : AnswerAt(x), ValueAt(x), "",
            IsSolution: false);
    }
}
