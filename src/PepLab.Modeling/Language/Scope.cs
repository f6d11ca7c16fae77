using System.Collections.Immutable;

namespace PepLab.Modeling.Language;

/// <summary>A function that the model defines.</summary>
internal sealed class UserFunction(Definition definition)
{
    public Definition Definition => definition;

    public Signature Signature { get; } = new(definition.Name, string.Join(", ", definition.Parameters));
}

/// <summary>The variables of the model, or of one call of a function, which also sees the model's.</summary>
/// <param name="own">The scope's own variables.</param>
/// <param name="model">The model's variables, where they are not the scope's own.</param>
internal sealed class Scope(Variables own, Variables? model = null)
{
    /// <summary>The counters of the list rules that are being run, innermost last. They hide other names.</summary>
    private readonly List<(string Name, object Value)> counters = [];

    /// <summary>The levels of nesting in all the calls that led here.</summary>
    public int Depth { get; init; }

    public IEnumerable<string> Names =>
        own.Names.Concat(counters.Select(counter => counter.Name)).Concat(model?.Names ?? []);

    /// <summary>What the name holds without indices, or null.</summary>
    public object? Whole(string name) => Counter(name) ?? own.Whole(name) ?? model?.Whole(name);

    /// <summary>Indices go into a list if the name holds one, and are part of the name otherwise.</summary>
    public object? Read(Address address)
    {
        CheckReadable(address);
        return Whole(address.Name) switch
        {
            object whole when address.Indices is [] || whole is Unknown => whole,
            ImmutableList<object> list => Lists.At(list, address),
            null => own.Find(address) ?? model?.Find(address),
            _ => own.FindBesideList(address) ?? model?.FindBesideList(address),
        };
    }

    public void Write(Address address, object value)
    {
        Address holder = Holder(address);
        bool isEntry = holder.Indices.Length < address.Indices.Length;
        own.Set(holder, isEntry ? Lists.With(Values.AsList(Read(holder)), address, value) : value);
    }

    /// <inheritdoc cref="Variables.CheckReadable"/>
    public void CheckReadable(Address address)
    {
        if (IsOfModel(address))
        {
            (model ?? own).CheckReadable(address);
        }
    }

    /// <summary>The variable that an address is part of: a list counts as one.</summary>
    public Address Holder(Address address) =>
        address.Indices.Length > 0 && Whole(address.Name) is ImmutableList<object> ? new(address.Name, []) : address;

    /// <summary>
    /// Whether the address means one of the model's variables, and neither a rule's counter nor a function's own.
    /// </summary>
    public bool IsOfModel(Address address)
    {
        Address holder = Holder(address);
        bool isCounter = holder.Indices is [] && Counter(holder.Name) is not null;
        return !isCounter && (model is null || own.Find(holder) is null);
    }

    /// <summary>Runs one pass of a rule, in which the counter has this value.</summary>
    public void WithCounter(string name, object value, Action pass)
    {
        counters.Add((name, value));
        try
        {
            pass();
        }
        finally
        {
            counters.RemoveAt(counters.Count - 1);
        }
    }

    private object? Counter(string name) =>
        counters.Count == 0 ? null : counters.FindLast(counter => counter.Name == name).Value;
}
