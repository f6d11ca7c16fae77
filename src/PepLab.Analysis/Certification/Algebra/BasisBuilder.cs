using PepLab.Modeling;
using PepLab.Numerics;

namespace PepLab.Analysis.Algebra;

/// <summary>Collects independent vectors as a new basis, and writes the old basis in it.</summary>
/// <remarks>
/// The pivot is a vector's last coordinate. A method's next point has a new one, and so needs no work.
/// </remarks>
internal sealed class BasisBuilder
{
    private readonly List<RationalVector> members = [];

    // For each pivot, a combination of the members that ends there, and its weights.
    private readonly SortedDictionary<int, (RationalVector Vector, RationalVector Weights)> pivots = [];

    public IReadOnlyList<RationalVector> Members => members;

    /// <summary>Makes the vector the next member, unless it is a combination of those before it.</summary>
    public void Offer(RationalVector candidate)
    {
        (RationalVector rest, RationalVector weights) = (candidate, RationalVector.Unit(members.Count));
        while (rest.Indices is [.., int last])
        {
            KernelCancellation.Check();
            if (!pivots.TryGetValue(last, out (RationalVector Vector, RationalVector Weights) known))
            {
                pivots[last] = (rest, weights);
                members.Add(candidate);
                return;
            }
            Rational factor = -rest[last] / known.Vector[last];
            (rest, weights) = (rest.AddScaled(factor, known.Vector), weights.AddScaled(factor, known.Weights));
        }
    }

    /// <summary>Each old basis vector as a combination of the members, which must span them all.</summary>
    public RationalVector[] Inverse()
    {
        var images = new RationalVector[members.Count];
        foreach ((int pivot, (RationalVector vector, RationalVector weights)) in pivots)
        {
            KernelCancellation.Check();
            RationalVector sum = weights;
            foreach ((int index, Rational entry) in vector.Entries().SkipLast(1))
            {
                sum = sum.AddScaled(-entry, images[index]);
            }
            images[pivot] = 1 / vector[pivot] * sum;
        }
        return images;
    }
}
