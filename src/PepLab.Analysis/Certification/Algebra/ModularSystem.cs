using System.Numerics;
using PepLab.Modeling;
using static PepLab.Analysis.Algebra.Modular;

namespace PepLab.Analysis.Algebra;

/// <summary>An unknown, and the residue of its coefficient.</summary>
internal readonly record struct ModularEntry(int Index, ulong Residue);

/// <summary>
/// Rational linear equations modulo a prime. That shows which are independent and which unknowns they force to 0.
/// A wrong answer costs a proof, never its truth.
/// </summary>
internal sealed class ModularSystem(int unknowns)
{
    // Each is 1 at its first index, its pivot, and 0 at the pivots before it. The index past the unknowns holds the
    // negated right-hand side.
    private readonly List<Equation> equations = [];
    private readonly ulong[] reduced = new ulong[unknowns + 1];
    private readonly Dictionary<BigInteger, ulong> inverses = [];

    public bool IsConsistent { get; private set; } = true;

    /// <summary>Adds Σ coefficient · unknown = value, and says whether that is new.</summary>
    public bool Add(IReadOnlyList<(int Index, Rational Coefficient)> entries, Rational value)
    {
        var residues = new List<ModularEntry>(entries.Count);
        for (int k = 0; k < entries.Count; k++)
        {
            residues.Add(new(entries[k].Index, Residue(entries[k].Coefficient)));
        }
        return Add(residues, value);
    }

    /// <summary>The same for coefficients that are residues already. An unknown may come more than once.</summary>
    public bool Add(List<ModularEntry> entries, Rational value)
    {
        Array.Clear(reduced);
        reduced[unknowns] = Residue(-value);
        foreach ((int index, ulong residue) in entries)
        {
            reduced[index] = MultiplyAdd(1, residue, reduced[index]);
        }
        foreach ((int[] indices, ulong[] residues) in equations)
        {
            ulong factor = Prime - reduced[indices[0]];
            for (int k = 0; k < indices.Length && factor != Prime; k++)
            {
                reduced[indices[k]] = MultiplyAdd(factor, residues[k], reduced[indices[k]]);
            }
        }
        var support = new List<int>();
        for (int index = 0; index <= unknowns; index++)
        {
            if (reduced[index] != 0)
            {
                support.Add(index);
            }
        }
        if (support.Count == 0 || support[0] == unknowns)
        {
            IsConsistent &= support.Count == 0;
            return false;
        }
        ulong scale = Inverse(reduced[support[0]]);
        var scaled = new ulong[support.Count];
        for (int k = 0; k < scaled.Length; k++)
        {
            scaled[k] = MultiplyAdd(scale, reduced[support[k]], 0);
        }
        equations.Add(new(support.ToArray(), scaled));
        return true;
    }

    /// <summary>Per unknown, whether it is 0 in a random solution, and so in all.</summary>
    public bool[] ForcedZeros()
    {
        var random = new Random(1);
        var solution = new ulong[unknowns + 1];
        for (int k = 0; k <= unknowns; k++)
        {
            solution[k] = k == unknowns ? 1 : (ulong)random.NextInt64(1, (long)Prime);
        }
        for (int e = equations.Count - 1; e >= 0; e--)
        {
            (int[] indices, ulong[] residues) = equations[e];
            ulong sum = 0;
            for (int k = 1; k < indices.Length; k++)
            {
                sum = MultiplyAdd(residues[k], solution[indices[k]], sum);
            }
            solution[indices[0]] = (Prime - sum) % Prime;
        }
        var isZero = new bool[unknowns];
        for (int k = 0; k < unknowns; k++)
        {
            isZero[k] = solution[k] == 0;
        }
        return isZero;
    }

    public ulong Residue(Rational value)
    {
        if (!inverses.TryGetValue(value.Denominator, out ulong inverse))
        {
            inverses[value.Denominator] = inverse = Inverse(Modular.Residue(value.Denominator));
        }
        return MultiplyAdd(Modular.Residue(value.Numerator), inverse, 0);
    }

    private sealed record Equation(int[] Indices, ulong[] Residues);
}
