using System.Collections.Immutable;
using PepLab.Modeling.Numbers;
using static PepLab.Modeling.Language.Values;

namespace PepLab.Modeling.Language;

/// <summary>A require line does not hold.</summary>
internal sealed class RequirementException(string message) : InputException(message)
{
    public static bool IsCauseOf(Exception error) => (error.InnerException ?? error) is RequirementException;
}

/// <summary>
/// Runs a model's statements. It is the language's only interpreter: its numbers are those of an
/// <see cref="Arithmetic"/>, and all that it makes goes to a <see cref="Recorder"/>.
/// </summary>
/// <remarks>
/// A run in symbols stands for many real runs. Where those may differ, its arithmetic gives <see cref="Unknown"/>, and
/// a statement that needs such a value refuses the model.
/// </remarks>
internal sealed partial class Interpreter
{
    private readonly Source source;
    private readonly Arithmetic arithmetic;
    private readonly Recorder recorder;
    private readonly Parameters parameters;

    public Interpreter(
        Source source, IReadOnlyDictionary<string, object> overrides, Arithmetic arithmetic, Recorder recorder,
        Variables variables)
    {
        (this.source, this.arithmetic, this.recorder) = (source, arithmetic, recorder);
        Evaluator = new(source, arithmetic, recorder, variables) { RunFunction = RunFunction };
        parameters = new(Evaluator, overrides);
    }

    public Evaluator Evaluator { get; }

    /// <summary>Without one, print statements are skipped, so that what they call is no part of the problem.</summary>
    public Printout? Printout { get; init; }

    /// <summary>Runs the statements that no text has, which a rewriting of the model has put in.</summary>
    public Action<Directive>? RunDirective { get; init; }

    /// <summary>Runs a whole model for one N, into the arithmetic's problem.</summary>
    public static PepProblem Build(
        Source source, List<Statement> statements, IReadOnlyDictionary<string, Rational> overrides,
        RationalArithmetic arithmetic, Printout? printout = null)
    {
        Parameters.CheckNames(source, statements, overrides.Keys);
        PepProblem problem = arithmetic.Problem;
        var given = overrides.ToDictionary(setting => setting.Key, setting => (object)setting.Value);
        var run = new Interpreter(source, given, arithmetic, problem.Recorder, new()) { Printout = printout };
        problem.Provenance = run.Evaluator.Provenance;
        run.Execute(statements);
        arithmetic.Finish();
        problem.Warnings = [.. run.Evaluator.IdleRanges.Warnings];
        problem.Origin = new(source.Text, run.parameters.Listed, problem.Transcript.Count);
        return problem.Measures.Count > 0 ? problem : throw NoMeasure(source);
    }

    public static InputException NoMeasure(Source source) =>
        new($"{source.Name}: the model has no measure; add a 'maximize' statement.");

    public void Execute(IEnumerable<Statement> statements)
    {
        foreach (Statement statement in statements.TakeWhile(_ => returned is null))
        {
            Execute(statement);
        }
    }

    private static bool OnlyClaims(Statement statement) =>
        statement is Claim or Hint or Print
        || (statement is Branch branch && branch.Then.Concat(branch.Otherwise).All(OnlyClaims));

    private void Execute(Statement statement)
    {
        Trace trace = recorder.Trace;
        Place outer = trace.Place;
        trace.Place = statement.Place;
        try
        {
            Evaluator.Budget.Spend(1);
            // A body is part of the statement that called it.
            if (!Evaluator.IsInBody)
            {
                trace.Watcher?.Note(new StatementBegun(statement));
                Evaluator.Provenance.Begin(statement);
            }
            Dispatch(statement);
        }
        catch (Exception error) when (Source.NeedsPlace(error))
        {
            throw source.Error(statement.Place, error);
        }
        finally
        {
            trace.Place = outer;
        }
    }

    private void Dispatch(Statement statement)
    {
        switch (statement)
        {
            case Assignment assignment:
                Assign(assignment);
                break;
            case Definition definition:
                Evaluator.Store(new(definition.Name, []), new UserFunction(definition));
                break;
            case Return result:
                returned = Evaluator.EvaluateInFull(result.Value);
                break;
            case ClassDefinition definition:
                Define(definition);
                break;
            case Print print:
                Show(print);
                break;
            case Unpacking unpacking:
                Unpack(unpacking);
                break;
            case Loop loop:
                Evaluator.Repeat(loop, () => Pass(loop));
                break;
            case Branch branch:
                Choose(branch);
                break;
            case Requirement requirement:
                Require(requirement);
                break;
            case Assumption assumption:
                Assume(assumption.Value);
                break;
            case Measure measure:
                Evaluator.Concave.Maximize(Evaluator.Evaluate(measure.Value));
                break;
            case Claim claim:
                recorder.Claim(Claimed(claim));
                break;
            case Hint hint:
                NoteHint(hint);
                break;
            case Directive directive:
                RunDirective!(directive);
                break;
        }
    }

    private void Pass(Loop loop)
    {
        if (!Evaluator.IsInBody)
        {
            Evaluator.Provenance.NotePass(loop);
        }
        Execute(loop.Body);
    }

    /// <summary>An undecided branch that holds nothing but claims leaves just the claim undecided.</summary>
    private void Choose(Branch branch)
    {
        object verdict = Evaluator.Truth(branch.Condition);
        if (verdict is Unknown && OnlyClaims(branch))
        {
            recorder.Claim(verdict);
            return;
        }
        Execute(AsTruth(verdict) ? branch.Then : branch.Otherwise);
    }

    /// <summary>
    /// A requirement that is not decided is left out: a proof then covers more than the model allows.
    /// </summary>
    private void Require(Requirement requirement)
    {
        if (Evaluator.Truth(requirement.Condition) is not false)
        {
            return;
        }
        string[] given =
        [
            .. Lexer.Split(source with { Text = source.At(requirement.Place) }).Select(token => token.Text).Distinct()
                .Where(parameters.Listed.ContainsKey).Select(name => $"{name} = {parameters.Listed[name]}"),
        ];
        throw new RequirementException(
            $"The model requires this, and it does not hold{(given is [] ? "" : " for ")}{string.Join(", ", given)}.");
    }

    /// <summary>A claim that a run in symbols cannot work out does not stand in the way of a bound.</summary>
    private object Claimed(Claim claim)
    {
        try
        {
            object bound = Evaluator.Evaluate(claim.Value);
            return IsNumber(bound) || bound is Unknown ? arithmetic.EnterClaim(bound) : throw Expected("a number", bound);
        }
        catch (ModelException error) when (arithmetic is not RationalArithmetic)
        {
            return new Unknown(error);
        }
    }

    /// <summary>The error of a hint's value does not matter, since it only guides a proof.</summary>
    private void NoteHint(Hint hint)
    {
        Evaluator.Budget.Spend(10 + hint.Condition.Length / 10 + hint.Labels.Count);
        string labels = string.Join(",", hint.Labels.Select(label => label is null ? "*" : Evaluator.Index(label)));
        recorder.Problem.Hints[$"{hint.Condition}({labels})"] = Reals.StandIn(Evaluator.Evaluate(hint.Value));
    }

    private void Assign(Assignment assignment)
    {
        Address address = Evaluator.Locate(assignment.Target);
        NameUnknowns(address);
        Evaluator.Store(address, assignment switch
        {
            { Keyword: "param" } => parameters.Declare(address, assignment.Value),
            Tune tune => parameters.Coefficient(address, tune),
            { Keyword: "function" or "operator" } => Declare(assignment.Keyword, assignment.Value, address),
            _ => arithmetic.Assigned(() => Evaluator.Evaluate(assignment.Value)),
        });
    }

    /// <summary>
    /// The names in a body are its own, so its unknowns are called after the assignment that it serves.
    /// </summary>
    private void NameUnknowns(Address target) =>
        Evaluator.NewName = Evaluator.IsInBody ? Evaluator.NewName : recorder.NameFor(target, arithmetic.Spell(target));

    private void Unpack(Unpacking unpacking)
    {
        Address[] addresses = [.. unpacking.Targets.Select(Evaluator.Locate)];
        Evaluator.Budget.Spend(addresses.Length);
        NameUnknowns(addresses[0]);
        object value = Evaluator.EvaluateInFull(unpacking.Value);
        IReadOnlyList<object> items = value switch
        {
            StepOutputs outputs => outputs.Items,
            ImmutableList<object> list => list,
            Unknown unknown => throw unknown.Refusal,
            _ => [value],
        };
        if (value is StepOutputs ? addresses.Length > items.Count : addresses.Length != items.Count)
        {
            throw new InputException(
                $"There are {addresses.Length} names for {items.Count} {(items.Count == 1 ? "value" : "values")}.");
        }
        foreach ((Address address, object item) in addresses.Zip(items))
        {
            Evaluator.Store(address, item);
        }
    }
}
