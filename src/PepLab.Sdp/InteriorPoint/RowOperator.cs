using PepLab.Numerics;
using PepLab.Numerics.Generic;

namespace PepLab.Sdp.InteriorPoint;

/// <summary>Coefficient · pᵀXq in one row.</summary>
internal readonly record struct BlockTerm<T>(int Row, int Left, int Right, T Coefficient);

/// <summary>
/// The terms of one block, kept as their factors: the map X ↦ (⟨A_r, X⟩), its adjoint, and its part of the Schur
/// matrix.
/// </summary>
internal sealed class RowOperator<T>
{
    private readonly int order;

    // The terms of the light rows come first. With a table, Left and Right are slots and Left is the sparse one, if
    // either is.
    private readonly BlockTerm<T>[] terms;
    private readonly FactorTable<T>? factors;

    // Where each heavy row starts, and the end. Such a row has so many terms that matrix products beat pairs of terms,
    // and cancel less.
    private readonly List<int> heavyStarts = [];

    // Of a term with two dense factors, only the right one is multiplied by a matrix. These are those factors, with
    // the row of each slot. A factor that many terms share goes on the right, so that they are few.
    private readonly DenseMatrix<T>? rightFactors, transposedFactors, denseScratch;
    private readonly int[] rightRows = [];

    /// <summary>The terms are in the order of their rows.</summary>
    public RowOperator(SdpBlock<T> block, List<BlockTerm<T>> given, Workspace<T> workspace)
    {
        order = block.Order;
        terms = new BlockTerm<T>[given.Count];
        // In cycles: the products of a heavy row and a pass over all terms, against one term paired with half of them.
        double productCost =
            order * (double)order * (order / 6.0 + 8) + 3000 + given.Count * (block.Vectors is null ? 1.5 : order);
        double mostLightTerms = Math.Min(8.0 * order, productCost / (1.5 * given.Count));
        int placed = 0;
        for (int pass = 0; pass < 2; pass++)
        {
            for (int start = 0, end = 0; start < given.Count; start = end)
            {
                while (end < given.Count && given[end].Row == given[start].Row)
                {
                    end++;
                }
                if (end - start > Math.Max(3, mostLightTerms) == (pass == 1))
                {
                    if (pass == 1)
                    {
                        heavyStarts.Add(placed);
                    }
                    given.CopyTo(start, terms, placed, end - start);
                    placed += end - start;
                }
            }
        }
        heavyStarts.Add(placed);
        if (block.Vectors is null)
        {
            return;
        }
        factors = new(block, block.Vectors, terms, workspace);
        var uses = new int[factors.Count];
        for (int t = 0; t < terms.Length; t++)
        {
            int left = factors.SlotOf(terms[t].Left), right = factors.SlotOf(terms[t].Right);
            terms[t] = terms[t] with { Left = Math.Max(left, right), Right = Math.Min(left, right) };
            uses[left]++;
            uses[right]++;
        }
        if (factors.DenseCount > 0)
        {
            (rightRows, rightFactors) = ChooseRightFactors(factors, uses, workspace);
            denseScratch = workspace.Room(rightFactors.Rows, order);
            transposedFactors = workspace.Room(order, rightFactors.Rows);
            Dense.Transpose(rightFactors, transposedFactors);
        }
    }

    /// <summary>
    /// Twenty products of the block's order, two more for each heavy row, and 50 multiplications' time for a pair of
    /// terms.
    /// </summary>
    public double IterationWork =>
        (20 + 2.0 * (heavyStarts.Count - 1)) * Math.Pow(order, 3) + 50 * Math.Pow(heavyStarts[0], 2);

    private TermSchur<T> LightSchur => field ??= new(order, terms, heavyStarts[0], factors);

    /// <summary>values[r] += ⟨A_r, X⟩ for a symmetric X.</summary>
    public void AddImage(DenseMatrix<T> x, T[] values) => AddImage(terms, x, values);

    /// <summary>sum = Σ weights[r] · A_r.</summary>
    public void Adjoint(T[] weights, DenseMatrix<T> sum) => Adjoint(terms, weights, sum);

    /// <summary>Adds ⟨A_r, X·A_c·Z⟩ to the lower triangle.</summary>
    public void AddSchur(DenseMatrix<T> x, DenseMatrix<T> z, DenseMatrix<T> schur)
    {
        if (factors is null)
        {
            LightSchur.Add(x, z, schur);
            new HeavySchur<T>(order, terms, heavyStarts).Add(x, z, schur);
            return;
        }
        if (heavyStarts[0] > 0)
        {
            using var products = new GeneralProducts<T>(factors, x, z);
            LightSchur.Add(1, products, schur);
        }
        DenseMatrix<T> scratch = Rented.Matrix<T>(order, order);
        AddHeavyRows(schur, image => Dense.SymmetricProduct(x, image, z, scratch, image));
        Rented.Return(scratch);
    }

    /// <summary>
    /// Adds ⟨A_r, A_c⟩/μ, without the entries on the dominant coordinates. Each of those gets a row of the border.
    /// </summary>
    public void AddSchur(NesterovToddBasis balance, DenseMatrix<T> schur, int firstOfBorder)
    {
        (double mu, int dominant, _) = balance;
        using (var products = new BalancedProducts<T>(factors!, balance))
        {
            LightSchur.Add(1 / mu, products, schur);
        }
        AddHeavyRows(schur, image =>
        {
            Dense.SetScaled(Real.Of<T>(1 / mu), image.Data, image.Data);
            for (int a = 0; a < dominant; a++)
            {
                for (int b = a; b < balance.DominantEnd(a, order); b++)
                {
                    image[a, b] = image[b, a] = Real.Of<T>(0);
                }
            }
        });
        DenseMatrix<T> vectors = factors!.DenseRows;
        Product.For(dominant, 20L * terms.Length * balance.DominantEntries(dominant, order), a =>
        {
            int first = firstOfBorder + balance.DominantEntries(a, order) - a, end = balance.DominantEnd(a, order);
            // An entry off the diagonal counts twice in ⟨A_r, A_c⟩.
            double onDiagonal = Math.Sqrt(1 / mu) / 2, offDiagonal = Math.Sqrt(2 / mu) / 2;
            foreach ((int row, int left, int right, T coefficient) in terms)
            {
                Span<T> p = vectors.Row(left), q = vectors.Row(right);
                for (int b = a; b < end; b++)
                {
                    schur[first + b, row] +=
                        (a == b ? onDiagonal : offDiagonal) * coefficient * (p[a] * q[b] + q[a] * p[b]);
                }
            }
        });
    }

    /// <summary>Adds ⟨A_r, scale(A_c)⟩ for each heavy row c.</summary>
    private void AddHeavyRows(DenseMatrix<T> schur, Action<DenseMatrix<T>> scale)
    {
        if (heavyStarts.Count == 1)
        {
            return;
        }
        var image = new DenseMatrix<T>(order, order);
        T[] unit = new T[schur.Rows], column = new T[schur.Rows];
        for (int h = 1; h < heavyStarts.Count; h++)
        {
            int heavy = terms[heavyStarts[h - 1]].Row;
            unit[heavy] = Real.Of<T>(1);
            Adjoint(terms.AsSpan(heavyStarts[h - 1], heavyStarts[h] - heavyStarts[h - 1]), unit, image);
            scale(image);
            AddImage(terms.AsSpan(0, heavyStarts[h]), image, column);
            for (int row = 0; row < column.Length; row++)
            {
                schur[Math.Max(row, heavy), Math.Min(row, heavy)] += column[row];
                column[row] = Real.Of<T>(0);
            }
        }
    }

    private (int[] Rows, DenseMatrix<T> Factors) ChooseRightFactors(
        FactorTable<T> table, int[] uses, Workspace<T> workspace)
    {
        var rows = new int[table.DenseCount];
        Array.Fill(rows, -1);
        var chosen = new List<int>();
        foreach (ref BlockTerm<T> term in terms.AsSpan())
        {
            if (term.Left >= table.DenseCount)
            {
                continue;
            }
            if (rows[term.Right] < 0 && (rows[term.Left] >= 0 || uses[term.Left] > uses[term.Right]))
            {
                term = term with { Left = term.Right, Right = term.Left };
            }
            if (rows[term.Right] < 0)
            {
                rows[term.Right] = chosen.Count;
                chosen.Add(term.Right);
            }
        }
        DenseMatrix<T> stacked = workspace.Room(chosen.Count, order);
        for (int k = 0; k < chosen.Count; k++)
        {
            table.DenseRows.Row(chosen[k]).CopyTo(stacked.Row(k));
        }
        return (rows, stacked);
    }

    private void AddImage(ReadOnlySpan<BlockTerm<T>> part, DenseMatrix<T> x, T[] values)
    {
        if (factors is null)
        {
            for (int t = 0; t < part.Length;)
            {
                int row = part[t].Row;
                T sum = Real.Of<T>(0);
                for (; t < part.Length && part[t].Row == row; t++)
                {
                    sum += part[t].Coefficient * x[part[t].Left, part[t].Right];
                }
                values[row] += sum;
            }
            return;
        }
        if (denseScratch is not null)
        {
            Product.Set(rightFactors!, x, denseScratch);
        }
        foreach ((int row, int left, int right, T coefficient) in part)
        {
            T form = left < factors.DenseCount
                ? factors.Dot(left, denseScratch!.Row(rightRows[right]))
                : factors.Form(left, x, right);
            values[row] += coefficient * form;
        }
    }

    private void Adjoint(ReadOnlySpan<BlockTerm<T>> part, T[] weights, DenseMatrix<T> sum)
    {
        Array.Clear(sum.Data);
        denseScratch?.Clear();
        foreach ((int row, int left, int right, T coefficient) in part)
        {
            if (factors is null)
            {
                sum[left, right] += weights[row] * coefficient;
            }
            else if (left < factors.DenseCount)
            {
                Span<T> partner = denseScratch!.Row(rightRows[right]);
                Dense.AddScaled(weights[row] * coefficient, factors.DenseRows.Row(left), partner);
            }
            else
            {
                factors.AddOuter(weights[row] * coefficient, left, right, sum);
            }
        }
        if (denseScratch is not null)
        {
            Product.Add(1, transposedFactors!, denseScratch, sum, order, order, denseScratch.Rows, transposeB: false);
        }
        Dense.Symmetrize(sum);
    }
}
