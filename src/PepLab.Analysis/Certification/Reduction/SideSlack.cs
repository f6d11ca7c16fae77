using PepLab.Modeling;

namespace PepLab.Analysis.Reduction;

/// <summary>
/// The part of a slack matrix that lies in one operator's side, as a sum of squares that hold the extra points, plus
/// Σ D_ij·⟨y_i, y_j⟩ + 2·Σ C_ij·⟨y_i, w_j⟩ − Σ K_ij·⟨w_i, w_j⟩.
/// </summary>
internal sealed class SideSlack
{
    private readonly OperatorSide side;
    private readonly Rational[][] lower;

    /// <param name="side">The side.</param>
    /// <param name="sum">The weighted conditions less the weighted measures, in the side's basis.</param>
    public SideSlack(OperatorSide side, IEnumerable<(Rational Weight, Scalar Scalar)> sum)
    {
        this.side = side;
        lower = [.. Enumerable.Range(1, side.GramProblem.Order).Select(length => new Rational[length])];
        foreach ((Rational weight, Scalar scalar) in sum)
        {
            foreach (GramTerm term in scalar.Terms.Where(term => term.Left.Indices[0] >= side.FirstInput))
            {
                AddProduct(weight * term.Coefficient, term.Left, term.Right);
            }
        }
        for (int extra = side.FirstExtra; extra < side.FirstOutput; extra++)
        {
            CompleteSquare(extra);
        }
    }

    /// <summary>The points whose squares were taken out.</summary>
    public List<RationalVector> Squares { get; } = [];

    public Rational D(int i, int j) => At(side.FirstInput + i, side.FirstInput + j);

    public Rational C(int i, int j) => At(side.FirstInput + i, side.FirstOutput + j);

    public Rational K(int i, int j) => -At(side.FirstOutput + i, side.FirstOutput + j);

    private ref Rational At(int i, int j) => ref lower[Math.Max(i, j)][Math.Min(i, j)];

    private void AddProduct(Rational coefficient, RationalVector left, RationalVector right)
    {
        (int Index, Rational Value)[] rightEntries = [.. right.Entries()];
        foreach ((int i, Rational first) in left.Entries())
        {
            Rational whole = coefficient * first, half = whole / 2;
            foreach ((int j, Rational second) in rightEntries)
            {
                At(i, j) += (i == j ? whole : half) * second;
            }
        }
    }

    private void CompleteSquare(int extra)
    {
        Rational pivot = At(extra, extra);
        if (pivot.IsZero)
        {
            return;
        }
        var row = RationalVector.From(Enumerable.Range(0, lower.Length).Select(j => (j, At(extra, j))));
        Squares.Add(row);
        AddProduct(-1 / pivot, row, row);
    }
}
