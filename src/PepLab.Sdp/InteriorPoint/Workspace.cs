using PepLab.Numerics;

namespace PepLab.Sdp.InteriorPoint;

/// <summary>
/// The matrices of a problem's solver. A run whose problem changes at each step asks for the same ones in the same
/// order again, and gets the old memory back, since touching new pages costs more than most of what is done in them.
/// </summary>
internal sealed class Workspace<T>
{
    /// <summary>An array that was outgrown will be again, and pages that are not used cost nothing.</summary>
    private const double Growth = 2;

    private readonly List<T[]> exact = [], roomy = [];
    private int nextExact, nextRoomy;

    /// <summary>One that keeps nothing, so that each matrix lives only as long as it is used.</summary>
    public static Workspace<T> None => new() { IsKeeping = false };

    private bool IsKeeping { get; init; } = true;

    /// <summary>Takes back every matrix that was given out.</summary>
    public void Reclaim() => (nextExact, nextRoomy) = (0, 0);

    /// <summary>A square matrix of zeros.</summary>
    public DenseMatrix<T> Square(int order)
    {
        int place = nextExact++, length = checked(order * order);
        if (place < exact.Count && exact[place].Length == length)
        {
            Array.Clear(exact[place]);
            return new(order, order, exact[place]);
        }
        return new(order, order, Keep(exact, place, LargeArray.Zeros<T>(length)));
    }

    /// <summary>A matrix with any entries, in an array that may be longer.</summary>
    public DenseMatrix<T> Room(int rows, int columns)
    {
        int place = nextRoomy++, length = checked(rows * columns);
        if (place < roomy.Count && roomy[place].Length >= length)
        {
            return new(rows, columns, roomy[place]);
        }
        int capacity = place < roomy.Count ? (int)Math.Min(Growth * length, Array.MaxLength) : length;
        return new(rows, columns, Keep(roomy, place, LargeArray.Uninitialized<T>(capacity)));
    }

    private T[] Keep(List<T[]> arrays, int place, T[] array)
    {
        if (!IsKeeping)
        {
            return array;
        }
        if (place == arrays.Count)
        {
            arrays.Add(array);
        }
        return arrays[place] = array;
    }
}
