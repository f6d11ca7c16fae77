using System.Diagnostics;

namespace PepLab.Modeling;

/// <summary>
/// The functions or operators whose calls meet a user's rules. Nothing says that such calls extend to a member.
/// </summary>
internal sealed class UserClass(string name, bool isFunction, IReadOnlyList<ClassRule> rules) : OracleClass
{
    public override bool IsExact => false;

    internal override string Text => name;

    internal override bool IsFunction => isFunction;

    internal override bool IsSetValued => true;

    internal override bool IsMonotone => false;

    /// <summary>Nothing is known of its implicit steps, so each is assumed to exist.</summary>
    internal override Constant? Weakness => 0;

    internal override IEnumerable<UserClass> UserClasses => [this];

    private string Solutions => isFunction ? "minimizer" : "zero and every fixed point";

    /// <summary>The rules in words, a sentence each, between those that explain their terms.</summary>
    internal IEnumerable<string> Sentences(Oracle oracle)
    {
        string terms = isFunction ? ", f is the value there, and a minimizer has the answer 0" : "";
        yield return $"{name} is the model's own class. All that is known of {oracle.Name} from it follows, "
            + $"where g is an answer at x{terms}.";
        foreach (ClassRule rule in rules)
        {
            string calls = rule.Reach switch
            {
                RuleReach.Call => $"Every call {Call('a')}",
                RuleReach.Pair => $"Every pair of calls {Call('a')}, {Call('b')}",
                _ => $"Every call {Call('a')}, with every {Solutions} {Call('b')},",
            };
            string condition = rule.Text(
                k => $"'{oracle.Problem.BasisNames[k]}'", k => $"'{oracle.Problem.ValueNames[k]}'", isFunction);
            yield return $"{calls} of {oracle.Name} : {name} meets {condition}.";
        }
        if (!rules.All(rule => rule.IsInCallsAlone))
        {
            yield return "A name in quotes there is an unknown of the problem, called after the assignment or the call "
                + "that made it. It need not equal the model's variable of that name.";
        }
    }

    /// <summary>The class statement of a transcript.</summary>
    internal string Definition(string code) =>
        $"class {(isFunction ? "function" : "operator")} {code}() {{\n" + string.Concat(rules.Select(rule =>
        {
            string second = rule.Reach switch
            {
                RuleReach.Call => "",
                RuleReach.Pair => $", {Call('b')}",
                _ => $", solution {Call('b')}",
            };
            return $"  for {Call('a')}{second} {{ assume {rule.Text(k => $"v[{k}]", k => $"w[{k}]", isFunction)} }}\n";
        })) + "}\n";

    internal override string Code(Transcript transcript) => $"{transcript.Name(this)}()";

    internal override void Prepare(Oracle oracle)
    {
        oracle.Reserve(rules.Count);
        foreach (ClassRule rule in rules)
        {
            Ownership.Shared(oracle.Problem, rule.Relation.Excess.Owner);
        }
    }

    internal override void Observe(Oracle oracle, Sample call)
    {
        foreach (ClassRule rule in rules)
        {
            if (rule.Reach == RuleReach.Solution)
            {
                oracle.ReserveSolutionPairs(call);
            }
            else
            {
                oracle.Reserve(rule.Reach == RuleReach.Call || rule.IsFamily ? 1 : 2 * (oracle.Samples.Count - 1));
            }
        }
    }

    internal override Scalar PairExcess(Sample a, Sample b) => throw new UnreachableException();

    internal override void AddConditions(
        Oracle oracle, List<Condition> singles, List<PairFamily> families, List<MatrixCondition> matrices)
    {
        foreach ((int k, ClassRule rule) in rules.Index())
        {
            (string label, bool isEquality) = ($"rule{k + 1}", rule.Relation.IsEquality);
            if (rule.IsFamily)
            {
                families.Add(new($"{oracle.Name}.{label}", [.. oracle.Samples], rule.IsSymmetric(), rule.At));
                continue;
            }
            singles.AddRange(
                rule.Reach == RuleReach.Call
                    ? ForEachCall(oracle, label, call => rule.At(call, call), isEquality)
                    : ForEachPair(
                        oracle,
                        rule.Reach == RuleReach.Pair ? oracle.Samples : oracle.OwnSolutions,
                        label,
                        rule.At,
                        isEquality));
        }
    }

    private string Call(char label) => isFunction ? $"(x_{label}, g_{label}, f_{label})" : $"(x_{label}, g_{label})";
}
