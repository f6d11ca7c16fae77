namespace PepLab.Modeling;

/// <summary>
/// The operators on the whole space that meet two quadratic conditions at once. Each can be extended alone, but not
/// both together, so pairs are sufficient only for two calls: Ryu, Taylor, Bergeling and Giselsson, "Operator splitting
/// performance estimation".
/// </summary>
/// <remarks>
/// The refinement asks that one more call z can be added to any three, after Rubbens, Hendrickx and Taylor, "A
/// constructive approach to strengthen algebraic descriptions of function and operator classes". Scale the slacks p, q
/// ≥ 0, as forms in (Δx, Δg), to the same determinant −δ, so that det(p + ωq) = −δ(1 + 2κω + ω²). The sum p(c, z) +
/// ω·(λ·q(a, z) + (1 − λ)·q(b, z)) is nonnegative, and so is its saddle value in z. At the best ω, with Λ = λ(1 − λ),
/// that reads
/// <code>Λ·(p_ab − 2κ·q_ab) ≤ λ·p_ac + (1 − λ)·p_bc + 2√(Λ·q_ab·(λ·q_ac + (1 − λ)·q_bc)),</code>
/// and so with p and q swapped. It is used at given λ. A sum of squares that implied it for all λ would cut real
/// members off.
/// </remarks>
/// <param name="Forms">The two excesses −p and −q, with their names.</param>
/// <param name="Cosine">κ, in [−1, 1].</param>
/// <param name="Mixes">The λ that are used.</param>
internal sealed record TwoConditions(
    (string Name, Func<Sample, Sample, Scalar> Excess)[] Forms,
    Constant Cosine,
    Rational[] Mixes)
{
    public Rational[] Mixes { get; } =
        Mixes.All(share => share > 0 && share < 1)
            ? Mixes
            : throw new InputException("Each mix must lie strictly between 0 and 1.");

    public string Suffix => Mixes.Length > 0 ? $", mixes = [{string.Join(", ", Mixes)}]" : "";

    /// <summary>
    /// Each new triple has three corners, and each corner a geometric mean and an inequality for either form and every
    /// λ.
    /// </summary>
    public void Observe(Oracle oracle)
    {
        long earlier = oracle.Samples.Count - 1, means = 3 * earlier * (earlier - 1) * Mixes.Length;
        oracle.Reserve(conditions: 4 * means, unknowns: means);
    }

    /// <summary>Adds what goes beyond the pairs of the first form.</summary>
    public void Add(Oracle oracle, List<Condition> singles, List<PairFamily> families, List<MatrixCondition> matrices)
    {
        Sample[] calls = [.. oracle.Samples];
        families.Add(new($"{oracle.Name}.{Forms[1].Name}", calls, IsSymmetric: true, Forms[1].Excess));
        int unknown = 0;
        foreach ((int c, int a, int b) in Mixes.Length > 0 ? oracle.Corners() : [])
        {
            (Scalar AB, Scalar AC, Scalar BC)[] slacks =
            [
                .. Forms.Select(form =>
                    (
                        -form.Excess(calls[a], calls[b]),
                        -form.Excess(calls[a], calls[c]),
                        -form.Excess(calls[b], calls[c]))),
            ];
            for (int form = 0; form < 2; form++)
            {
                ((Scalar AB, Scalar AC, Scalar BC) p, (Scalar AB, Scalar AC, Scalar BC) q) = (
                    slacks[form],
                    slacks[1 - form]);
                foreach ((int mix, Rational share) in Mixes.Index())
                {
                    Rational rest = 1 - share;
                    Scalar mean = oracle.Unknowns[unknown++], reach = share * p.AC + rest * p.BC + 2 * mean;
                    string name = $"{oracle.Name}.{Forms[form].Name}",
                        labels = $"{mix + 1}({calls[a].Label},{calls[b].Label},{calls[c].Label})";
                    matrices.Add(
                        MatrixCondition.TwoByTwo(
                            $"{name}_mean{labels}",
                            share * rest * q.AB,
                            mean,
                            share * q.AC + rest * q.BC));
                    singles.Add(
                        new(
                            $"{name}_triangle{labels}",
                            share * rest * (p.AB - 2 * Cosine * q.AB) - reach,
                            IsEquality: false));
                }
            }
        }
    }
}
