namespace PepLab.Modeling.Language;

/// <summary>
/// The values of a scope's variables, by name and indices. A run in symbols has a subclass, since it may not know
/// whether two indices are the same.
/// </summary>
internal class Variables
{
    private readonly Dictionary<string, object> values = [];

    public virtual IEnumerable<string> Names => values.Keys;

    /// <summary>An empty store of the same kind, for a call of a function.</summary>
    public virtual Variables NewLocal() => new();

    /// <summary>The value that was stored under the name without indices, or null.</summary>
    public virtual object? Whole(string name) => values.GetValueOrDefault(name);

    /// <summary>The value of a variable that is no entry of a list, or null if it is not here.</summary>
    public virtual object? Find(Address address) => values.GetValueOrDefault(address.ToString());

    /// <summary>
    /// The same, where the name alone stands for something that is no list, and so hides any list here.
    /// </summary>
    public virtual object? FindBesideList(Address address) => Find(address);

    public virtual void Set(Address address, object value) => values[address.ToString()] = value;

    /// <summary>What reading a variable gives that is not here: null if it is surely not set.</summary>
    public virtual Unknown? Missing(Address address) => null;

    /// <summary>Whether the name may hold a value that the run does not know.</summary>
    public virtual bool IsInDoubt(string name) => false;

    /// <summary>Refuses a reading whose value may not be the one that the model has there.</summary>
    public virtual void CheckReadable(Address address)
    {
    }
}
