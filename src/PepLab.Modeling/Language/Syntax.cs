namespace PepLab.Modeling.Language;

internal abstract record Expression(Place Place);

internal sealed record Literal(Place Place, Rational Value) : Expression(Place);

internal sealed record Variable(Place Place, string Name, List<Expression> Indices) : Expression(Place);

internal sealed record Call(Place Place, Variable Target, List<(string? Name, Expression Value)> Arguments)
    : Expression(Place);

/// <summary>Operators applied from left to right. A long sum is a list, not a deep tree.</summary>
internal sealed record Chain(Place Place, Expression First, List<(string Operator, Expression Operand)> Rest)
    : Expression(Place);

/// <summary>a &lt; b &lt;= c holds when each link does.</summary>
internal sealed record Comparison(Place Place, Expression First, List<(string Operator, Expression Operand)> Rest)
    : Expression(Place);

/// <summary>Counter in From..To, or in the list From when To is null.</summary>
internal record Domain(string Counter, Expression From, Expression? To);

internal sealed record Clause(Domain Domain, Expression? Filter);

/// <summary>The items, or the one item at every pass of the clauses.</summary>
internal sealed record ListOf(Place Place, List<Expression> Items, List<Clause> Clauses) : Expression(Place);

/// <summary>
/// A minimum of measures of which only these items are known. No text has it; a rewriting of the model puts it in.
/// </summary>
internal sealed record PartialMinimum(Place Place, ListOf Items) : Expression(Place);

internal abstract record Statement(Place Place);

/// <summary>A statement that no text has. A rewriting of the model puts it in, and knows how to run it.</summary>
internal abstract record Directive(Place Place) : Statement(Place);

/// <summary>Keyword is "param", "tune", "function", "operator", or "" for a plain assignment.</summary>
internal record Assignment(Place Place, string Keyword, Variable Target, Expression Value) : Statement(Place);

/// <summary>tune Target = Value in Lower..Upper. The text of the value ends at ValueEnd.</summary>
internal sealed record Tune(
    Place Place,
    Variable Target,
    Expression Value,
    int ValueEnd,
    Expression? Lower,
    Expression? Upper) : Assignment(Place, "tune", Target, Value);

internal sealed record Unpacking(Place Place, List<Variable> Targets, Expression Value) : Statement(Place);

internal sealed record Loop(Place Place, Domain Domain, List<Statement> Body) : Statement(Place);

internal sealed record Branch(Expression Condition, List<Statement> Then, List<Statement> Otherwise)
    : Statement(Condition.Place);

internal sealed record Requirement(Place Place, Expression Condition) : Statement(Place);

/// <summary>The value is a comparison, whose one link may be "in", or a call of psd.</summary>
internal sealed record Assumption(Place Place, Expression Value) : Statement(Place);

internal sealed record Measure(Expression Value) : Statement(Value.Place);

internal sealed record Claim(Expression Value) : Statement(Value.Place);

/// <summary>A null label is the solution, *.</summary>
internal sealed record Hint(Place Place, string Condition, List<Expression?> Labels, Expression Value)
    : Statement(Place);

/// <summary>Counter in From..To by Stride.</summary>
internal sealed record StridedDomain(string Counter, Expression From, Expression To, Expression Stride)
    : Domain(Counter, From, To);

/// <summary>def Name(Parameters). Depth is the deepest nesting in its body.</summary>
internal sealed record Definition(Place Place, string Name, List<string> Parameters, List<Statement> Body, int Depth)
    : Statement(Place);

internal sealed record Return(Place Place, Expression Value) : Statement(Place);

internal sealed record Print(Place Place, List<Expression> Items) : Statement(Place);

/// <summary>class Keyword Name(Parameters), where Keyword is "function" or "operator".</summary>
internal sealed record ClassDefinition(
    Place Place,
    string Keyword,
    string Name,
    List<string> Parameters,
    List<RuleDefinition> Rules,
    int Depth) : Statement(Place);

/// <summary>The names of the parts of one or two calls, and the statements that assume something of them.</summary>
internal sealed record RuleDefinition(RuleReach Reach, List<List<string>> Calls, List<Statement> Body);
