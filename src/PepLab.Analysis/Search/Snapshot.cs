using PepLab.Analysis.Formulation;

namespace PepLab.Analysis.Search;

/// <summary>Numbers[Number] · ⟨Left, Right⟩ for two of a snapshot's vectors.</summary>
internal readonly record struct ProductTerm(int Left, int Right, int Number);

/// <summary>Numbers[Number] · a value variable.</summary>
internal readonly record struct ValueTerm(int Variable, int Number);

/// <summary>Entry (I, J) of a matrix condition.</summary>
internal readonly record struct MatrixEntry(int Matrix, int I, int J);

/// <summary>
/// Products + Values + Numbers[Constant] ≤ 0, or = 0. A row of a matrix condition also holds that entry of a
/// semidefinite block.
/// </summary>
internal sealed record SnapshotRow(ProductTerm[] Products, ValueTerm[] Values, int Constant, bool IsEquality)
{
    public MatrixEntry? Entry { get; init; }

    /// <summary>A pair condition may be left out of a solve, which then gives an upper bound.</summary>
    public PairKind Pair { get; init; }

    /// <summary>For a pair condition, which one it is.</summary>
    public Pair Calls { get; init; }

    /// <summary>It holds numbers only, so it restricts the coefficients and not the instances.</summary>
    public bool IsNumeric => Products.Length == 0 && Values.Length == 0 && Entry is null;
}

/// <summary>From the conditions that proofs need most to those that they need least.</summary>
internal enum PairKind
{
    None,

    /// <summary>Consecutive calls, or the last call and the solution.</summary>
    Chain,

    /// <summary>Any other pair with a solution or with a call that asked only for the value.</summary>
    Hub,

    Far,
}

/// <summary>
/// A model's semidefinite program at one choice of the coefficients, in floating point: maximize τ, the last value
/// variable, under the rows. Everything that can depend on the coefficients is in <paramref name="Numbers"/>, so a
/// derivative is a difference of two such arrays.
/// </summary>
/// <param name="Order">The number of basis vectors.</param>
/// <param name="Variables">The number of value variables, with τ.</param>
/// <param name="Vectors">Where each vector's coordinates start in the numbers, ascending.</param>
/// <param name="MatrixOrders">The order of each matrix condition.</param>
/// <param name="Rows">The measures first, then the conditions.</param>
/// <param name="Numbers">Coordinates, weights and constants.</param>
internal sealed record Snapshot(
    int Order, int Variables, int[] Vectors, int[] MatrixOrders, SnapshotRow[] Rows, double[] Numbers)
{
    public ReadOnlySpan<double> Vector(int index) => Numbers.AsSpan(Vectors[index], Order);

    public bool HasShapeOf(Snapshot other) =>
        (Order, Variables, Rows.Length, Numbers.Length)
            == (other.Order, other.Variables, other.Rows.Length, other.Numbers.Length)
        && Rows.Zip(other.Rows).All(pair =>
            pair.First.Products.AsSpan().SequenceEqual(pair.Second.Products)
                && pair.First.Values.AsSpan().SequenceEqual(pair.Second.Values));
}
