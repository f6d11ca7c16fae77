using PepLab.Analysis.Algebra;
using PepLab.Modeling;

namespace PepLab.Analysis.Formulation;

/// <summary>The factors that the terms of one block use, each stored once up to sign.</summary>
internal sealed class VectorTable(int order)
{
    private readonly Dictionary<RationalVector, int> positions = [];
    private readonly List<RationalVector> exact = [];
    private readonly List<SparseVector> approximate = [];
    private readonly Dictionary<int, ulong[]> residues = [];
    private readonly Dictionary<RationalVector, List<Rational>> products = [];

    public int Order => order;

    public IReadOnlyList<RationalVector> Exact => exact;

    public IReadOnlyList<SparseVector> Approximate => approximate;

    /// <summary>A vector's entries modulo a prime.</summary>
    public ulong[] Residues(int index) =>
        residues.TryGetValue(index, out ulong[]? known) ? known : residues[index] = Modular.Residues(exact[index]);

    /// <summary>Each vector's product with a direction. Every face of a growing program asks for them again.</summary>
    public IReadOnlyList<Rational> Products(RationalVector direction)
    {
        List<Rational> known = products[direction] = products.GetValueOrDefault(direction) ?? [];
        while (known.Count < exact.Count)
        {
            known.Add(exact[known.Count].Dot(direction));
        }
        return known;
    }

    /// <summary>The vector is Sign times entry Index.</summary>
    public (int Index, int Sign) Intern(RationalVector vector)
    {
        int sign = vector.Numerators[^1].Sign;
        RationalVector stored = sign < 0 ? -vector : vector;
        if (!positions.TryGetValue(stored, out int index))
        {
            positions.Add(stored, index = exact.Count);
            exact.Add(stored);
            approximate.Add(SparseVector.From(stored));
        }
        return (index, sign);
    }
}
