namespace PepLab.Sdp;

/// <summary>
/// Maximize Objective(X, u) subject to Rows[r].Form(X, u) ≤ or = Rows[r].Bound, over semidefinite blocks X and scalars
/// u.
/// </summary>
/// <remarks>
/// The dual minimizes Σ y_r Bound_r. In Σ y_r Form_r − Objective, the matrix S of every block is positive semidefinite,
/// the coefficient of a free scalar is 0 and that of a nonnegative scalar is at least 0. Inequality rows have y_r ≥ 0.
/// </remarks>
/// <param name="Blocks">The semidefinite blocks.</param>
/// <param name="FreeScalars">Scalars 0 to FreeScalars − 1 have no sign.</param>
/// <param name="NonnegativeScalars">How many nonnegative scalars follow the free ones.</param>
/// <param name="Objective">What is maximized.</param>
/// <param name="Rows">The constraints.</param>
internal sealed record SdpProblem(
    IReadOnlyList<SdpBlock> Blocks, int FreeScalars, int NonnegativeScalars,
    SdpForm Objective, IReadOnlyList<SdpRow> Rows)
{
    /// <summary>
    /// Keeps the dual this far inside its cone: S ⪰ Margin·I, and every signed multiplier and coefficient is at least
    /// Margin. That is, the objective gains Margin × (traces + nonnegative scalars + slacks).
    /// </summary>
    public double Margin { get; init; }
}

/// <summary>A semidefinite block, with the vectors that its terms refer to.</summary>
/// <param name="Order">The number of rows of the block.</param>
/// <param name="Vectors">Each of length <paramref name="Order"/>; null stands for the unit vectors.</param>
internal sealed record SdpBlock(int Order, IReadOnlyList<double[]>? Vectors = null);

/// <summary>
/// Coefficient · pᵀXq for vectors Left and Right of a block. Its matrix is Coefficient · (pqᵀ + qpᵀ)/2.
/// </summary>
internal readonly record struct SdpTerm(int Block, int Left, int Right, double Coefficient);

/// <summary>Coefficient · u[Index].</summary>
internal readonly record struct SdpScalarTerm(int Index, double Coefficient);

/// <summary>A linear function of the blocks and scalars. Repeated terms add up.</summary>
internal sealed record SdpForm(SdpTerm[] Terms, SdpScalarTerm[] Scalars)
{
    /// <summary>What the scalars add to the function where they have these values.</summary>
    public double ScalarPart(double[] values) => Scalars.Sum(term => term.Coefficient * values[term.Index]);
}

/// <summary>Form ≤ Bound, or Form = Bound.</summary>
internal sealed record SdpRow(SdpForm Form, bool IsEquality, double Bound);
