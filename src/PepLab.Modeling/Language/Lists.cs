using System.Collections.Immutable;

namespace PepLab.Modeling.Language;

/// <summary>A name with the values of its indices, which are whole numbers of the run's own type.</summary>
internal readonly record struct Address(string Name, object[] Indices)
{
    public override string ToString() => Indices.Length == 0 ? Name : $"{Name}[{string.Join(",", Indices)}]";
}

/// <summary>
/// Lists count from 1 and are values: changing an entry under one name leaves every other name as it was.
/// </summary>
internal static class Lists
{
    private const int MaxDepth = 200;

    public static object At(ImmutableList<object> list, Address address) =>
        address.Indices.Aggregate((object)list, (inner, index) =>
            Values.AsList(inner)[Position(Values.AsList(inner), Values.AsCount(index), address)]);

    /// <summary>The list with one entry replaced, or added right after the last.</summary>
    public static ImmutableList<object> With(ImmutableList<object> list, Address address, object value, int depth = 0)
    {
        int index = Values.AsCount(address.Indices[depth]);
        bool isLast = depth == address.Indices.Length - 1;
        if (isLast && index == list.Count + 1)
        {
            Budget.CheckLength(index);
            return list.Add(value);
        }
        int position = depth < MaxDepth
            ? Position(list, index, address)
            : throw new LimitException($"Over the limit of {MaxDepth} levels of nesting.");
        return list.SetItem(position, isLast ? value : With(Values.AsList(list[position]), address, value, depth + 1));
    }

    private static int Position(ImmutableList<object> list, int index, Address address) =>
        index >= 1 && index <= list.Count
            ? index - 1
            : throw new InputException(
                $"{address} is outside the list, which has {list.Count} entries, counted from 1.");
}
