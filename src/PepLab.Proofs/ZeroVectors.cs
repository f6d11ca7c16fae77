using PepLab.Modeling;

namespace PepLab.Proofs;

/// <summary>
/// Points that are 0 on every instance. Each is solved for its last basis vector, which then leaves every other point.
/// </summary>
internal sealed class ZeroVectors
{
    // Each is 1 at its last position, and 0 at the last positions of those before it.
    private readonly List<RationalVector> relations = [];

    public void Add(RationalVector zero)
    {
        RationalVector reduced = Reduce(zero);
        if (!reduced.IsZero)
        {
            relations.Add(1 / reduced[reduced.Indices[^1]] * reduced);
        }
    }

    /// <summary>Whether the point holds a basis vector that was solved for.</summary>
    public bool Moves(RationalVector point) =>
        relations.Exists(relation => point.Indices.Contains(relation.Indices[^1]));

    /// <summary>The same point, written without the basis vectors that were solved for.</summary>
    public RationalVector Reduce(RationalVector point)
    {
        foreach (RationalVector relation in relations)
        {
            point = point.AddScaled(-point[relation.Indices[^1]], relation);
            IntegerMatrix.RefuseOversized(point.Denominator.GetBitLength(), order: 1);
        }
        return point;
    }
}
