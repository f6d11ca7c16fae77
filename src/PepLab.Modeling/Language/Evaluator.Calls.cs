using System.Collections.Immutable;
using static PepLab.Modeling.Language.Values;

namespace PepLab.Modeling.Language;

/// <summary>Calls built-ins, oracles and the model's own functions.</summary>
internal sealed partial class Evaluator
{
    /// <summary>The built-in that a call means. A model's own function or operator of that name comes first.</summary>
    private BuiltIn? BuiltInAt(Variable target)
    {
        if (target.Indices.Count > 0 || BuiltIns.ByName.GetValueOrDefault(target.Name) is not BuiltIn builtIn)
        {
            return null;
        }
        var name = new Address(target.Name, []);
        Scope.CheckReadable(name);
        object? own = Scope.Whole(target.Name);
        if (own is Unknown || (Scope.IsOfModel(name) && variables.IsInDoubt(target.Name)))
        {
            throw arithmetic
                .Undecided($"{target.Name} is a built-in that the model also assigns; give yours another name.").Refusal;
        }
        return builtIn.Since <= arithmetic.Semantics && !IsCallable(own) ? builtIn : null;
    }

    private static bool IsCallable(object? value) => value is OracleSum or UserFunction or Conjugate;

    private object Invoke(Call call)
    {
        if (BuiltInAt(call.Target) is BuiltIn builtIn)
        {
            return Invoke(builtIn, call);
        }
        Address address = Locate(call.Target);
        object callee = Look(address);
        if (!IsCallable(callee))
        {
            throw (callee as Unknown)?.Refusal ?? new($"{address} is not a function or an operator.");
        }
        NoteReading(call.Target, address);
        if (address.Indices is [] && BuiltIns.ByName.ContainsKey(address.Name))
        {
            NoteRedefinition(address);
        }
        if (callee is UserFunction function)
        {
            Provenance.NoteCall(function.Definition);
            return RunFunction(function, function.Signature.Bind(Arguments(call)));
        }
        RefuseInClass($"{address}");
        Quantity x = Charged(Arguments(call)) is [(null, object only)]
            ? Entered(ValueKind.Point, only)
            : throw new InputException($"{address} takes one point.");
        OracleSum oracle = (callee as Conjugate)?.Function ?? (OracleSum)callee;
        Budget.Pass(oracle);
        return callee is Conjugate dual
            ? dual.Value(this, x)
            : arithmetic.Weigh(oracle, oracle.IsFunction ? oracle.Values(x) : oracle.Answers(x));
    }

    private object Invoke(BuiltIn builtIn, Call call)
    {
        if (!builtIn.IsPure)
        {
            RefuseInClass(builtIn.Signature.Name);
        }
        long kept = Budget.Kept;
        object?[] arguments = builtIn.Signature.Bind(Charged(Arguments(call)));
        RunningCall = arguments is [Conjugate, ..] ? null : call;
        object result = builtIn.Invoke(this, arguments);
        RunningCall = null;
        Watcher?.Note(new BuiltInReturned(
            builtIn.Signature.Name, [.. arguments.Select(given => given is null ? null : Shown(given))], Shown(result)));
        // A list that was only summed or measured is gone.
        Budget.Kept = result is ImmutableList<object> or Nonlinear ? Budget.Kept : kept;
        return result;
    }

    private void RefuseInClass(string name)
    {
        if (IsInClass)
        {
            throw new InputException(
                $"A class's rule cannot call {name}: it makes no calls or unknowns. Pass what it needs as an argument."
            );
        }
    }

    private List<(string? Name, object Value)> Charged(List<(string? Name, object Value)> arguments)
    {
        arguments.ForEach(argument => Budget.Pass(argument.Value));
        return arguments;
    }
}
