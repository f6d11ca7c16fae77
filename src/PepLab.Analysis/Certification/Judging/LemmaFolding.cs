using System.Numerics;
using PepLab.Analysis.Solving;
using PepLab.Modeling;
using PepLab.Proofs;

namespace PepLab.Analysis.Judging;

/// <summary>
/// Adds the lemmas' multipliers to a proof, with weights so large that the slack matrix is definite along their points
/// too. Where the problem has multipliers at all, that often gives a proof in one step, which is all that format 1
/// holds.
/// </summary>
internal static class LemmaFolding
{
    /// <summary>Every lemma is added this many bits heavier than the proof's largest multiplier.</summary>
    private const int ExtraBits = 100;

    /// <summary>The proof in one step, not yet checked; null where it is not worth a try.</summary>
    public static Proof? Fold(Proof proof, IReadOnlyList<Lemma> lemmas, int order)
    {
        if (order > SizeLimits.OrderToFoldLemmas)
        {
            return null;
        }
        var multipliers = new Dictionary<string, Rational>(proof.Combination.Multipliers);
        var matrices = new Dictionary<string, IReadOnlyList<IReadOnlyList<Rational>>>(
            proof.Combination.MatrixMultipliers);
        Rational weight =
            BigInteger.One
            << (ExtraBits + (int)multipliers.Values.Select(Rational.Abs).DefaultIfEmpty().Max().Floor().GetBitLength());
        foreach (Combination lemma in lemmas.Select(lemma => lemma.Combination))
        {
            foreach ((string name, Rational multiplier) in lemma.Multipliers)
            {
                multipliers[name] = multipliers.GetValueOrDefault(name) + weight * multiplier;
            }
            foreach ((string name, IReadOnlyList<IReadOnlyList<Rational>> rows) in lemma.MatrixMultipliers)
            {
                IReadOnlyList<IReadOnlyList<Rational>>? held = matrices.GetValueOrDefault(name);
                matrices[name] =
                [
                    .. rows.Select((row, i) => row.Select((entry, j) => (held?[i][j] ?? 0) + weight * entry).ToList()),
                ];
            }
        }
        return proof with { Combination = new(multipliers, matrices, proof.Combination.Kernel) };
    }
}
