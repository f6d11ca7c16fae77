using PepLab.Numerics.Generic;

namespace PepLab.Sdp;

/// <summary>
/// An <see cref="SdpProblem"/>, with all its conventions, whose numbers are doubles or double-doubles.
/// </summary>
internal sealed record SdpProblem<T>(
    IReadOnlyList<SdpBlock<T>> Blocks, int FreeScalars, int NonnegativeScalars,
    SdpForm<T> Objective, IReadOnlyList<SdpRow<T>> Rows)
{
    /// <inheritdoc cref="SdpProblem.Margin"/>
    public double Margin { get; init; }

    /// <summary>
    /// A step pays this times the square of each free scalar's change, and misses that scalar's equation by this times
    /// the change. Otherwise a scalar that only widens some slack runs away, until its rounding swamps the rows.
    /// </summary>
    public double FreeDamping { get; init; }

    public static SdpProblem<T> From(SdpProblem problem)
    {
        var blocks = new SdpBlock<T>[problem.Blocks.Count];
        for (int b = 0; b < blocks.Length; b++)
        {
            (int order, IReadOnlyList<double[]>? vectors) = problem.Blocks[b];
            blocks[b] = new(order, vectors is null ? null : Array.ConvertAll([.. vectors], Real.ArrayOf<T>));
        }
        var rows = new SdpRow<T>[problem.Rows.Count];
        for (int r = 0; r < rows.Length; r++)
        {
            (SdpForm form, bool isEquality, double bound) = problem.Rows[r];
            rows[r] = new(From(form), isEquality, Real.Of<T>(bound));
        }
        return new(blocks, problem.FreeScalars, problem.NonnegativeScalars, From(problem.Objective), rows)
        {
            Margin = problem.Margin,
        };
    }

    private static SdpForm<T> From(SdpForm form)
    {
        var copy = new SdpForm<T>(new SdpTerm<T>[form.Terms.Length], new SdpScalarTerm<T>[form.Scalars.Length]);
        for (int k = 0; k < form.Terms.Length; k++)
        {
            (int block, int left, int right, double coefficient) = form.Terms[k];
            copy.Terms[k] = new(block, left, right, Real.Of<T>(coefficient));
        }
        for (int k = 0; k < form.Scalars.Length; k++)
        {
            copy.Scalars[k] = new(form.Scalars[k].Index, Real.Of<T>(form.Scalars[k].Coefficient));
        }
        return copy;
    }
}

/// <inheritdoc cref="SdpBlock"/>
internal sealed record SdpBlock<T>(int Order, IReadOnlyList<T[]>? Vectors = null)
{
    /// <summary>Set where the basis was fitted to the one iterate that a step is taken from.</summary>
    public NesterovToddBasis? Balance { get; init; }
}

/// <summary>A basis in which S = Mu·X. A step from there has ΔX + ΔS/Mu = target, which takes no products.</summary>
/// <param name="Mu">The factor.</param>
/// <param name="Dominant">The number of leading coordinates on which the vectors are far longer.</param>
/// <param name="Heaviest">The number of those that dominate even in their products with all other coordinates.</param>
internal sealed record NesterovToddBasis(double Mu, int Dominant, int Heaviest)
{
    /// <summary>The entries (a, b), b ≥ a, of a symmetric matrix that dominate end at this b.</summary>
    public int DominantEnd(int a, int order) => a < Heaviest ? order : Dominant;

    /// <summary>The number of dominant entries in the first rows.</summary>
    public int DominantEntries(int rows, int order) => Enumerable.Range(0, rows).Sum(a => DominantEnd(a, order) - a);
}

/// <inheritdoc cref="SdpTerm"/>
internal readonly record struct SdpTerm<T>(int Block, int Left, int Right, T Coefficient);

/// <inheritdoc cref="SdpScalarTerm"/>
internal readonly record struct SdpScalarTerm<T>(int Index, T Coefficient);

/// <inheritdoc cref="SdpForm"/>
internal sealed record SdpForm<T>(SdpTerm<T>[] Terms, SdpScalarTerm<T>[] Scalars);

/// <inheritdoc cref="SdpRow"/>
internal sealed record SdpRow<T>(SdpForm<T> Form, bool IsEquality, T Bound);
