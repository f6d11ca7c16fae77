using static PepLab.Modeling.Language.Values;

namespace PepLab.Modeling.Language;

/// <summary>
/// The conjugate f* of a convex function. Its calls are those of f, since x ∈ ∂f*(u) just when u ∈ ∂f(x).
/// </summary>
internal sealed class Conjugate(OracleSum function)
{
    public OracleSum Function => function;

    public static object Of(object? value)
    {
        if (value is Conjugate twice)
        {
            return twice.Function;
        }
        AsFunction(value).RequireConvex("A conjugate");
        return new Conjugate(AsFunction(value));
    }

    /// <summary>f*(u) = ⟨u, x⟩ − f(x) for x ∈ ∂f*(u).</summary>
    public object Value(Evaluator evaluator, Quantity u)
    {
        Quantity x = function.ShiftedMinimizer(u, evaluator.NewName);
        NoteCall();
        return evaluator.Apply("-", u.Dot(x).Value, evaluator.Arithmetic.Weigh(function, function.Values(x)));
    }

    /// <summary>A built-in whose first argument is this conjugate. The proximal step is Moreau's identity.</summary>
    public object Run(Evaluator evaluator, string builtIn, object?[] arguments)
    {
        object OnFunction(string name, params object[] rest) =>
            BuiltIns.ByName[name].Invoke(evaluator, [function, .. rest]);
        switch (builtIn)
        {
            case "grad":
                NoteCall();
                return OnFunction("shifted_min", arguments[1]!);
            case "minimizer":
                return OnFunction("grad", Rational.Zero);
            default:
                (object step, object y) = (arguments[1]!, arguments[2]!);
                object x = OnFunction("prox", evaluator.Apply("/", Rational.One, step), evaluator.Apply("/", y, step));
                return evaluator.Apply("-", y, evaluator.Apply("*", step, x));
        }
    }

    /// <summary>f*(u) can be finite where its supremum is not attained, and a call rules such a u out.</summary>
    private void NoteCall() =>
        function.Problem.NoteImplicitAssumption("each conjugate has a subgradient wherever it is called");
}
