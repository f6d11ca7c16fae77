using System.Runtime.CompilerServices;
using PepLab.Numerics;

namespace PepLab.Sdp.InteriorPoint;

/// <summary>The terms of one block, kept as their factors: the map X ↦ (⟨A_r, X⟩), its adjoint, and its part of the Schur matrix.</summary>
internal sealed class RowOperator
{
    private readonly (int Row, int Left, int Right, double Coefficient)[] terms, lightTerms;
    private readonly int[] rowStarts;

    // Rows with so many terms that matrix products are faster than pairs of terms, and lose less to cancellation. rowStarts leaves them out.
    private readonly HashSet<int> heavyRows = [];
    private readonly Matrix? vectors, transposed;

    /// <summary>The forms are the rows, and then the objective.</summary>
    public RowOperator(SdpBlock block, int index, IReadOnlyList<SdpForm> forms)
    {
        Order = block.Order;
        var found = new List<(int, int, int, double)>();
        rowStarts = new int[forms.Count + 1];
        for (int row = 0; row < forms.Count; row++)
        {
            int before = found.Count;
            foreach (SdpTerm term in forms[row].Terms)
            {
                if (term.Block == index)
                {
                    found.Add((row, term.Left, term.Right, term.Coefficient));
                }
            }
            bool isHeavy = found.Count - before > 8 * Order && row < forms.Count - 1 && heavyRows.Add(row);
            rowStarts[row + 1] = rowStarts[row] + (isHeavy ? 0 : found.Count - before);
        }
        terms = [.. found];
        lightTerms = Array.FindAll(terms, term => !heavyRows.Contains(term.Row));
        if (block.Vectors is not null)
        {
            vectors = new Matrix(block.Vectors.Count, Order);
            for (int v = 0; v < vectors.Rows; v++)
            {
                block.Vectors[v].CopyTo(vectors.Row(v));
            }
            transposed = Dense.Transposed(vectors);
        }
    }

    public int Order { get; }

    /// <summary>values[r] += ⟨A_r, X⟩ for a symmetric X.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Matrix x, double[] values)
    {
        Matrix images = Images(x);
        foreach ((int row, int left, int right, double coefficient) in terms)
        {
            values[row] += coefficient * (vectors is null ? x[left, right] : Dense.Dot(vectors.Row(left), images.Row(right)));
        }
    }

    /// <summary>Σ weights[r] · A_r.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix Adjoint(double[] weights)
    {
        var sum = new Matrix(vectors?.Rows ?? Order, Order);
        foreach ((int row, int left, int right, double coefficient) in terms)
        {
            if (vectors is null)
            {
                sum[left, right] += weights[row] * coefficient;
            }
            else
            {
                Dense.AddScaled(weights[row] * coefficient, vectors.Row(right), sum.Row(left));
            }
        }
        return Symmetrized(transposed is null ? sum : Dense.Times(transposed, sum));
    }

    /// <summary>Adds ⟨A_r, X·A_c·Z⟩ to the lower triangle, from the products pᵀXq and pᵀZq of the factors.</summary>
    public void AddSchur(Matrix x, Matrix z, Matrix schur)
    {
        Matrix primal = vectors is null ? x : Dense.TimesTransposed(Images(x), vectors), dual = vectors is null ? z : Dense.TimesTransposed(Images(z), vectors);
        Product.For(schur.Rows, 4L * lightTerms.Length * lightTerms.Length, row => AddSchurRow(primal, dual, row, schur.Row(row)));
        foreach (int heavy in heavyRows)
        {
            double[] unit = new double[schur.Rows + 1], column = new double[schur.Rows + 1];
            unit[heavy] = 1;
            Apply(Symmetrized(Dense.TimesTransposed(Dense.TimesTransposed(x, Adjoint(unit)), z)), column);
            for (int row = 0; row < schur.Rows; row++)
            {
                schur[Math.Max(row, heavy), Math.Min(row, heavy)] += row <= heavy || !heavyRows.Contains(row) ? column[row] : 0;
            }
        }
    }

    public static Matrix Symmetrized(Matrix matrix)
    {
        var mean = new Matrix(matrix.Rows, matrix.Rows);
        Dense.AddScaled(0.5, matrix.Data, mean.Data);
        Dense.AddScaled(0.5, Dense.Transposed(matrix).Data, mean.Data);
        return mean;
    }

    private Matrix Images(Matrix symmetric) => vectors is null ? symmetric : Dense.TimesTransposed(vectors, symmetric);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSchurRow(Matrix primal, Matrix dual, int row, Span<double> target)
    {
        for (int t = rowStarts[row]; t < rowStarts[row + 1]; t++)
        {
            Span<double> xp = primal.Row(lightTerms[t].Left), xq = primal.Row(lightTerms[t].Right), zp = dual.Row(lightTerms[t].Left), zq = dual.Row(lightTerms[t].Right);
            double quarter = lightTerms[t].Coefficient / 4;
            foreach ((int column, int p, int q, double coefficient) in lightTerms.AsSpan(0, rowStarts[row + 1]))
            {
                target[column] += quarter * coefficient * (xp[p] * zq[q] + xp[q] * zq[p] + xq[p] * zp[q] + xq[q] * zp[p]);
            }
        }
    }
}
