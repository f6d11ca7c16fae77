using System.Collections.Immutable;
using System.Diagnostics;
using PepLab.Modeling.Numbers;
using static PepLab.Modeling.Language.Values;

namespace PepLab.Modeling.Language;

/// <summary>Holds a running model's variables, and gives expressions their values.</summary>
internal sealed partial class Evaluator(Source source, Arithmetic arithmetic, Recorder recorder, Variables variables)
{
    /// <summary>
    /// Bounds recursion, and with it the stack: each running call counts the deepest nesting in its body.
    /// </summary>
    private const int MaxCallNesting = 600;

    private const string PiName = "pi";

    private readonly Scope model = new(variables);
    private readonly Holdings holdings = new();
    private Scope? local;

    /// <summary>Runs the body of a function that the model defines.</summary>
    public required Func<UserFunction, object?[], object> RunFunction { get; init; }

    public Concave Concave { get; } = new(arithmetic, recorder);

    public IdleRanges IdleRanges { get; } = new(source);

    /// <summary>Whether the body of a def, or the rule of a class, is running.</summary>
    public bool IsInBody => local is not null;

    /// <summary>
    /// Whether the rule of a class is running. Its points are formal, and must not reach the problem.
    /// </summary>
    public bool IsInClass { get; set; }

    public Recorder Recorder => recorder;

    public Arithmetic Arithmetic => arithmetic;

    public Provenance Provenance { get; } = new(source);

    public Budget Budget => arithmetic.Budget;

    /// <summary>What a new unknown is called: after the variable that is being assigned.</summary>
    public string NewName { get; set; } = "x";

    /// <summary>The call of the built-in that is running, once its arguments are evaluated.</summary>
    public Call? RunningCall { get; private set; }

    private Scope Scope => local ?? model;

    private ITraceWatcher? Watcher => recorder.Trace.Watcher;

    public object Evaluate(Expression expression)
    {
        object value = EvaluateInFull(expression);
        return value is StepOutputs outputs ? outputs.Items[0] : value;
    }

    /// <summary>Keeps all the outputs of a step.</summary>
    public object EvaluateInFull(Expression expression)
    {
        try
        {
            Budget.Spend(1);
            object value = expression switch
            {
                Literal literal => literal.Value,
                Variable variable => Read(variable),
                Call call => Invoke(call),
                Chain chain => Fold(chain),
                Comparison comparison => Holds(comparison),
                ListOf list => list.Clauses.Count == 0 ? list.Items.Select(Evaluate).ToImmutableList() : Collect(list),
                PartialMinimum minimum => Least.Of(AsList(Evaluate(minimum.Items))),
                _ => throw new UnreachableException(),
            };
            return value is Unknown unknown && Source.NeedsPlace(unknown.Refusal)
                ? new Unknown(source.Error(expression.Place, unknown.Refusal))
                : value;
        }
        catch (Exception error) when (Source.NeedsPlace(error))
        {
            throw source.Error(expression.Place, error);
        }
    }

    /// <summary>The value as it enters the problem, where it must be of this kind.</summary>
    public Quantity Entered(ValueKind kind, object? value) => arithmetic.As(kind, arithmetic.Enter(value!));

    /// <summary>Runs a body, which has these names and all that it assigns to itself.</summary>
    public void InScope(int nesting, IEnumerable<(string Name, object? Value)> names, Action body)
    {
        Budget.Enter(1);
        Scope? caller = local;
        int depth = Scope.Depth + nesting;
        local = depth <= MaxCallNesting
            ? new(variables.NewLocal(), variables) { Depth = depth }
            : throw new LimitException(
                $"The calls are over the limit of {MaxCallNesting} levels of nesting. Does a recursion never end?");
        try
        {
            foreach ((string name, object? value) in names)
            {
                Store(new(name, []), value!);
            }
            body();
        }
        finally
        {
            local = caller;
        }
    }

    public bool IsDefined(string name) => Scope.Whole(name) is UserFunction;

    /// <summary>The value of an index or of the end of a range: a whole number, or unknown.</summary>
    public object Index(Expression expression)
    {
        object value = Evaluate(expression);
        try
        {
            return value as Unknown ?? arithmetic.Index(value)
                ?? throw new InputException("An index or loop bound must be a whole number.");
        }
        catch (Exception error) when (Source.NeedsPlace(error))
        {
            throw source.Error(expression.Place, error);
        }
    }

    public Address Locate(Variable variable)
    {
        Budget.Spend(variable.Name.Length / 50 + variable.Indices.Count);
        object[] indices = variable.Indices.Count == 0 ? [] : [.. variable.Indices.Select(Index)];
        return indices.OfType<Unknown>().FirstOrDefault() is Unknown unknown
            ? throw unknown.Refusal
            : new(variable.Name, indices);
    }

    public List<(string? Name, object Value)> Arguments(Call call) =>
        [.. call.Arguments.Select(given => (given.Name, Evaluate(given.Value)))];

    public void Store(Address address, object value)
    {
        if (IsInBody)
        {
            holdings.Store(address with { Name = $"{Scope.Depth} {address.Name}" }, value);
        }
        else
        {
            value = recorder.Define(address, value);
            holdings.Store(address, value);
            Watcher?.Note(new VariableDefined(address, Shown(value)));
            Provenance.NoteAssignment(Scope.Holder(address).ToString());
        }
        Scope.Write(address, value);
    }

    /// <summary>One of + − * / ^, on any values.</summary>
    public object Apply(string symbol, object left, object right) => Concave.Apply(symbol, left, right);

    /// <summary>The value of a condition: true, false or unknown.</summary>
    public object Truth(Expression condition) => Truth(Evaluate(condition));

    private static object Truth(object value) => value is Unknown ? value : AsTruth(value);

    /// <summary>A watcher sees stand-ins only.</summary>
    private static object Shown(object value) => value switch
    {
        ImmutableList<object> list => list.ConvertAll(Shown),
        StepOutputs outputs => new StepOutputs([.. outputs.Items.Select(Shown)]),
        _ => InexactForm.Bare(value),
    };

    private object Fold(Chain chain)
    {
        object value = Evaluate(chain.First);
        foreach ((string symbol, Expression operand) in chain.Rest)
        {
            value = symbol switch
            {
                "and" => Truth(value) is true ? Truth(operand) : Truth(value),
                "or" => Truth(value) is false ? Truth(operand) : Truth(value),
                _ => Apply(symbol, value, Evaluate(operand)),
            };
        }
        return value;
    }

    private object Holds(Comparison comparison)
    {
        object left = Operand(comparison.First);
        foreach ((string symbol, Expression operand) in comparison.Rest)
        {
            object right = Operand(operand);
            object verdict = left as Unknown ?? right as Unknown ?? arithmetic.Holds(symbol, left, right);
            if (verdict is not true)
            {
                return verdict;
            }
            left = right;
        }
        return true;
    }

    private object Operand(Expression expression) =>
        Evaluate(expression) is var number && (IsNumber(number) || number is Unknown)
            ? number
            : throw source.Error(
                expression.Place,
                "A condition compares numbers. To restrict points or scalar expressions, write assume.");

    private void NoteReading(Variable variable, Address address)
    {
        if (Provenance.IsInPassage && Scope.IsOfModel(address))
        {
            Provenance.NoteReading(variable.Place, Scope.Holder(address).ToString());
        }
    }

    private void NoteRedefinition(Address address)
    {
        if (Scope.IsOfModel(address))
        {
            Provenance.NoteRedefinition(address.Name);
        }
    }

    private object Read(Variable variable)
    {
        Address address = Locate(variable);
        if (address is { Name: PiName, Indices: [] })
        {
            if (Scope.Read(address) is null)
            {
                return arithmetic.Pi();
            }
            if (Provenance.IsInPassage)
            {
                NoteRedefinition(address);
            }
        }
        NoteReading(variable, address);
        object value = arithmetic.Read(Look(address));
        if (Watcher is null)
        {
            return value;
        }
        object shown = Shown(value);
        if (IsInBody)
        {
            if (Scope.IsOfModel(address))
            {
                Watcher.Note(new ReadInFunction(address, shown));
            }
            return value;
        }
        object answer = Watcher.Read(recorder.Problem, address, shown);
        return ReferenceEquals(answer, shown) ? value : answer;
    }

    private object Look(Address address) =>
        Scope.Read(address) ?? variables.Missing(address) ?? throw new InputException(
            address.Indices.Length > 0 ? $"{address} is not set." : Advice.OnName(address.Name, Scope.Names));
}
