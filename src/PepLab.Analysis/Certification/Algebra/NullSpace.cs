using PepLab.Modeling;
using PepLab.Numerics;

namespace PepLab.Analysis.Algebra;

/// <summary>
/// An exact basis of the vectors on some coordinates that are orthogonal to every vector excluded so far.
/// </summary>
internal sealed class NullSpace(IEnumerable<int> coordinates)
{
    // Coordinates that no excluded vector has touched: their unit vectors are in the basis.
    private readonly SortedSet<int> untouched = [.. coordinates];
    private readonly List<RationalVector> touched = [];

    public int Dimension => untouched.Count + touched.Count;

    public List<RationalVector> Basis => [.. touched, .. untouched.Select(RationalVector.Unit)];

    public void Exclude(RationalVector normal)
    {
        foreach (int index in normal.Indices)
        {
            if (untouched.Remove(index))
            {
                touched.Add(RationalVector.Unit(index));
            }
        }
        var products = new Rational[touched.Count];
        int pivot = -1;
        for (int k = 0; k < products.Length; k++)
        {
            products[k] = touched[k].Dot(normal);
            if (!products[k].IsZero && (pivot < 0 || touched[k].Count <= touched[pivot].Count))
            {
                pivot = k;
            }
        }
        if (pivot < 0)
        {
            return;
        }
        for (int k = 0; k < products.Length; k++)
        {
            if (k != pivot)
            {
                touched[k] = touched[k].AddScaled(-products[k] / products[pivot], touched[pivot]);
            }
        }
        touched.RemoveAt(pivot);
    }

    /// <summary>
    /// Null vectors as a certificate lists them: each is 0 at the first positions of those before it.
    /// </summary>
    public static Dictionary<int, Rational>[] Listed(IEnumerable<RationalVector> vectors) =>
        [.. Echelon(vectors, vector => vector.Indices[0]).Select(member => member.Vector.Entries().ToDictionary())];

    /// <summary>A basis of the same span in which every vector is 0 at the pivots of those before it.</summary>
    public static List<(int Pivot, RationalVector Vector)> Echelon(
        IEnumerable<RationalVector> vectors,
        Func<RationalVector, int> choosePivot)
    {
        var echelon = new List<(int Pivot, RationalVector Vector)>();
        foreach (RationalVector vector in vectors)
        {
            KernelCancellation.Check();
            RationalVector reduced = vector;
            foreach ((int pivot, RationalVector earlier) in echelon)
            {
                reduced = reduced.AddScaled(-reduced[pivot], earlier);
            }
            if (!reduced.IsZero)
            {
                int pivot = choosePivot(reduced);
                echelon.Add((pivot, 1 / reduced[pivot] * reduced));
            }
        }
        return echelon;
    }
}
