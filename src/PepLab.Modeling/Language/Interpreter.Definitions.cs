using System.Collections.Immutable;

namespace PepLab.Modeling.Language;

/// <summary>Runs the functions and classes that a model defines.</summary>
internal sealed partial class Interpreter
{
    private readonly Dictionary<string, ClassDefinition> classes = [];

    /// <summary>What the running function has returned. Its remaining statements are skipped.</summary>
    private object? returned;

    /// <summary>Where the assumptions of a class's rule go while it runs.</summary>
    private List<Relation>? ruleRelations;

    private object RunFunction(UserFunction function, object?[] arguments)
    {
        Definition definition = function.Definition;
        Evaluator.InScope(definition.Depth, definition.Parameters.Zip(arguments), () => Execute(definition.Body));
        object result = returned ?? throw new InputException($"{definition.Name} ended without 'return'.");
        returned = null;
        return result;
    }

    private void Define(ClassDefinition definition)
    {
        if (ClassCatalog.All.Any(entry => entry.Name == definition.Name)
            || !classes.TryAdd(definition.Name, definition))
        {
            throw new InputException($"There is already a class '{definition.Name}'; give this one another name.");
        }
    }

    private OracleSum Declare(string keyword, Expression written, Address address)
    {
        recorder.RequirePrologue("a function or an operator");
        OracleClass kind =
            written is Chain chain && chain.Rest.All(link => link.Operator == "and")
                ? new Intersection([
                    .. chain
                        .Rest.Select(link => link.Operand)
                        .Prepend(chain.First)
                        .Select(part => ClassOf(keyword, part)),
                ])
                : ClassOf(keyword, written);
        if (!kind.IsInFormat1)
        {
            arithmetic.RequireFormat2();
        }
        return recorder.Declare(kind, arithmetic.Spell(address));
    }

    private OracleClass ClassOf(string keyword, Expression written)
    {
        Call call = written as Call ?? throw new InputException("Expected a class, such as convex() or monotone().");
        List<(string? Name, object Value)> arguments = Evaluator.Arguments(call);
        Evaluator.Budget.Spend(arguments.Sum(given => 10L * (given.Value as IReadOnlyList<object>)?.Count ?? 0));
        if (!classes.TryGetValue(call.Target.Name, out ClassDefinition? own))
        {
            return ClassCatalog.Create(
                keyword, call.Target.Name, arguments.ConvertAll(given => (given.Name, Formal(given.Value))), arithmetic);
        }
        if (own.Keyword != keyword)
        {
            throw new InputException(
                $"{own.Name} is a class of {own.Keyword}s; declare its member with '{own.Keyword}'.");
        }
        object?[] bound = new Signature(own.Name, string.Join(", ", own.Parameters)).Bind(arguments);
        return new UserClass(
            own.Name, keyword == "function", [.. own.Rules.SelectMany(rule => RulesOf(own, rule, bound))]);
    }

    /// <summary>A class takes its arguments in the terms of the problem that it states its conditions in.</summary>
    private object Formal(object argument) => argument switch
    {
        ISymbolic { Kind: ValueKind.Number, Constant: null } => recorder.Argument(new(argument, arithmetic)),
        ISymbolic => recorder.Formal(new(argument, arithmetic)).Value,
        ImmutableList<object> list when list.Exists(entry => entry is ISymbolic) => list.ConvertAll(Formal),
        _ => argument,
    };

    /// <summary>Runs a rule once, on formal calls.</summary>
    private List<ClassRule> RulesOf(ClassDefinition own, RuleDefinition rule, object?[] arguments)
    {
        IEnumerable<(string, object?)> calls = rule.Calls.SelectMany((names, k) =>
            names.Zip(new Quantity[] { ClassRule.Formal(k).X, ClassRule.Formal(k).G, ClassRule.Formal(k).F }
                .Select(part => (object?)recorder.Meaning(part).Value)));
        List<Relation> relations = ruleRelations = [];
        Evaluator.IsInClass = true;
        Evaluator.InScope(own.Depth, own.Parameters.Zip(arguments).Concat(calls), () => Execute(rule.Body));
        (ruleRelations, Evaluator.IsInClass) = (null, false);
        return relations.ConvertAll(relation => new ClassRule(rule.Reach, relation));
    }

    private void Show(Print print)
    {
        foreach (Expression item in print.Items.TakeWhile(_ => Printout is { IsFull: false }))
        {
            Printout!.Add(recorder.Problem, Evaluator.Provenance.Excerpt(item.Place), Evaluator.Evaluate(item));
        }
    }
}
