using System.Collections.Immutable;
using static PepLab.Modeling.Language.Values;

namespace PepLab.Modeling.Language;

/// <summary>Runs assume statements: relations, stated answers and matrices.</summary>
internal sealed partial class Interpreter
{
    private void Assume(Expression statement)
    {
        switch (statement)
        {
            case Comparison { Rest: [("in", _)] } or Call when Evaluator.IsInClass:
                throw new InputException("A class's rule can only assume <=, >= or ==.");
            case Comparison { Rest: [("in", Call call)] } membership:
                Include(Evaluator.Entered(ValueKind.Point, Evaluator.Evaluate(membership.First)), call);
                break;
            case Comparison chain:
                object left = Evaluator.Evaluate(chain.First);
                foreach ((string symbol, Expression operand) in chain.Rest)
                {
                    object right = Evaluator.Evaluate(operand);
                    Relate(symbol, left, right);
                    left = right;
                }
                break;
            case Call when Evaluator.IsDefined("psd"):
                throw new InputException("psd is defined by def here; give that function another name.");
            case Call matrix:
                AssumeSemidefinite(AsList(new Signature("psd", "rows").Bind(Evaluator.Arguments(matrix))[0]));
                break;
        }
    }

    private void Relate(string symbol, object left, object right)
    {
        (left, right) = Evaluator.Concave.Linearize(symbol, left, right, mayAddUnknowns: !Evaluator.IsInClass);
        (left, right) = arithmetic.EnterRelation(left, right);
        (Quantity first, Quantity second) =
            (arithmetic.As(ValueKind.Scalar, left), arithmetic.As(ValueKind.Scalar, right));
        (Quantity low, Quantity high) = symbol == ">=" ? (second, first) : (first, second);
        Evaluator.Budget.SpendOnEntries([left, right]);
        if (ruleRelations is null)
        {
            recorder.Assume("assume", low, high, isEquality: symbol == "==");
        }
        else
        {
            ruleRelations.Add(new(recorder.Formal(low - high).Scalar, isEquality: symbol == "=="));
        }
    }

    private void AssumeSemidefinite(ImmutableList<object> rows)
    {
        Budget.CheckLength(rows.Sum(row => (long)AsList(row).Count));
        Evaluator.Budget.SpendOnEntries(rows.SelectMany(AsList));
        recorder.AssumeSemidefinite([
            .. rows.Select(row =>
                AsList(arithmetic.Enter(row)).Select(entry => arithmetic.As(ValueKind.Scalar, entry)).ToArray()),
        ]);
    }

    private void Include(Quantity answer, Call call)
    {
        if (Evaluator.IsDefined(call.Target.Name))
        {
            throw new InputException($"{call.Target.Name} is defined by def, so it has no set of answers to be in.");
        }
        object[] arguments = [.. Evaluator.Arguments(call).Select(given => given.Value)];
        (OracleSum oracle, object x) = (call.Target, arguments) switch
        {
            ({ Name: "grad", Indices: [] }, [Conjugate conjugate, object slope]) => (conjugate.Function, slope),
            ({ Name: "grad", Indices: [] }, [object function, object at]) => (AsFunction(function), at),
            ({ Name: "adjoint", Indices: [] }, [object linear, object at]) => (AsOperator(linear), at),
            (_, [object at]) when Evaluator.Evaluate(call.Target) is OracleSum { IsFunction: false } map => (map, at),
            _ => throw new InputException(
                "After 'in' comes grad(f, x) for a function, or M(x) or adjoint(B, y) for an operator."),
        };
        Array.ForEach([oracle, x, answer.Value], Evaluator.Budget.Pass);
        Quantity point = Evaluator.Entered(ValueKind.Point, x);
        switch (arguments)
        {
            case [Conjugate, _]:
                oracle.Include(answer, point);
                break;
            case [OracleSum { IsFunction: false }, _]:
                oracle.IncludeAdjoint(point, answer);
                break;
            default:
                oracle.Include(point, answer);
                break;
        }
    }
}
