using PepLab.Numerics;
using PepLab.Numerics.Generic;

namespace PepLab.Sdp.InteriorPoint;

/// <summary>M·y + E·u = rows and Eᵀy = columns, for the Schur matrix M and the columns E of the free scalars.</summary>
/// <remarks>
/// Near a degenerate optimum, the part of M from a block's r dominant coordinates is 1/μ² times the part that tells
/// dependent rows apart, which its rounding would swamp. That part is D·Dᵀ for r·(r + 1)/2 columns D. So they join E
/// in the border instead, with the equations Dᵀy = u.
/// </remarks>
internal sealed class SchurSystem<T>
{
    /// <summary>A column with more than this share of the rows is quicker in a matrix product.</summary>
    private const double DenseShare = 0.15;

    private readonly StandardForm<T> form;
    private readonly int rows, border;

    // M, with Eᵀ below it: factoring M's columns turns that into Eᵀ·L⁻ᵀ, and the corner into −Eᵀ·M⁻¹·E.
    private readonly DenseMatrix<T> bordered;
    private readonly T[] weights;
    private readonly Border<T> factoredBorder;

    public SchurSystem(StandardForm<T> form)
    {
        (this.form, rows, border) = (form, form.Bounds.Length, form.Free);
        foreach (SdpBlock<T> block in form.Problem.Blocks)
        {
            border += block.Balance?.DominantEntries(block.Balance.Dominant, block.Order) ?? 0;
        }
        bordered = form.Workspace.Room(rows + border, rows + border);
        factoredBorder = new(bordered, form);
        weights = new T[form.Free];
    }

    /// <summary>The least share of its diagonal entry that a pivot of the last factorization kept.</summary>
    public double LeastPivotShare { get; private set; } = 1;

    /// <param name="x">The primal iterate.</param>
    /// <param name="inverse">S⁻¹.</param>
    public void Factor(ConePoint<T> x, ConePoint<T> inverse)
    {
        // The product's tiles spill over the diagonal.
        Product.For(bordered.Rows, 4L * bordered.Rows * bordered.Rows, i =>
            bordered.Row(i)[..Math.Min(bordered.Rows, i + Tile.Columns)].Clear());
        for (int b = 0, next = rows + form.Free; b < form.Operators.Length; b++)
        {
            next += AddBlock(b, x.Blocks[b], inverse.Blocks[b], next);
        }
        for (int j = form.Free; j < form.Columns.Count; j++)
        {
            AddOuter(form.Columns[j], x.Scalars[j] * inverse.Scalars[j]);
        }
        AddBorder();
        var diagonal = new double[rows];
        T ridge = Real.Of<T>(border > form.Free ? Thresholds.RidgeBesideBorder : Thresholds.Ridge<T>());
        for (int i = 0; i < rows; i++)
        {
            // An empty row gets the ridge alone.
            bordered[i, i] = bordered[i, i].ToDouble() == 0 ? ridge : bordered[i, i] * (Real.Of<T>(1) + ridge);
            diagonal[i] = bordered[i, i].ToDouble();
        }
        Cholesky.FactorDroppingPivots(bordered, rows);
        LeastPivotShare = diagonal.Select((entry, i) => Pivot(i).ToDouble() / entry).Append(1).Min();
        factoredBorder.Factor();
    }

    /// <summary>What was left of a row's diagonal entry when the last factorization reached it.</summary>
    public T Pivot(int row) => bordered[row, row] * bordered[row, row];

    /// <summary>The right-hand side (rows, columns) becomes (y, u).</summary>
    public void Solve(T[] sides)
    {
        Span<T> y = sides.AsSpan(0, rows);
        var columns = new T[border];
        sides.AsSpan(rows).CopyTo(columns);
        for (int j = 0; j < form.Free; j++)
        {
            foreach ((int row, T value) in form.Columns[j])
            {
                y[row] += weights[j] * value * columns[j];
            }
        }
        Cholesky.Forward(bordered, y);
        T[] u = factoredBorder.Project(y, columns);
        Cholesky.Backward(bordered, y);
        u.AsSpan(0, form.Free).CopyTo(sides.AsSpan(rows));
    }

    /// <summary>Adds a block's part of M, and returns the number of rows of the border that it took.</summary>
    private int AddBlock(int block, DenseMatrix<T> x, DenseMatrix<T> z, int firstRow)
    {
        if (form.Problem.Blocks[block].Balance is NesterovToddBasis balance)
        {
            form.Operators[block].AddSchur(balance, bordered, firstRow);
            return balance.DominantEntries(balance.Dominant, x.Rows);
        }
        form.Operators[block].AddSchur(x, z, bordered);
        return 0;
    }

    /// <summary>
    /// Adds w·eeᵀ for each column e of a free scalar, which changes no solution and covers rows with nothing else.
    /// </summary>
    private void AddBorder()
    {
        for (int j = 0; j < form.Free; j++)
        {
            foreach ((int row, T value) in form.Columns[j])
            {
                bordered[rows + j, row] += value;
            }
        }
        ChooseWeights();
        var dense = new List<int>();
        for (int j = 0; j < form.Free; j++)
        {
            if (form.Columns[j].Count <= DenseShare * rows)
            {
                AddOuter(form.Columns[j], weights[j]);
            }
            else
            {
                dense.Add(j);
            }
        }
        for (int j = 0; j < border; j++)
        {
            bordered[rows + j, rows + j] = Real.Of<T>(j < form.Free ? -form.Problem.FreeDamping : -1);
        }
        if (dense.Count > 0)
        {
            AddOuters(dense);
        }
    }

    /// <summary>Each weight swamps none of the column's rows.</summary>
    private void ChooseWeights()
    {
        for (int j = 0; j < form.Free; j++)
        {
            double least = double.PositiveInfinity;
            foreach ((int row, _) in form.Columns[j])
            {
                (double diagonal, double entry) = (bordered[row, row].ToDouble(), bordered[rows + j, row].ToDouble());
                least = diagonal > 0 && diagonal < least * entry * entry ? diagonal / (entry * entry) : least;
            }
            weights[j] = Real.Of<T>(double.IsFinite(least) ? least : 1);
        }
    }

    private void AddOuters(List<int> columns)
    {
        DenseMatrix<T> plain = new(rows, columns.Count), weighted = new(rows, columns.Count);
        for (int k = 0; k < columns.Count; k++)
        {
            for (int i = 0; i < rows; i++)
            {
                plain[i, k] = bordered[rows + columns[k], i];
                weighted[i, k] = weights[columns[k]] * plain[i, k];
            }
        }
        Product.Add(1, weighted, plain, bordered, rows, rows, columns.Count, lowerOnly: true);
    }

    private void AddOuter(List<ColumnEntry<T>> column, T weight)
    {
        KernelCancellation.Check();
        foreach ((int i, T left) in column)
        {
            Span<T> row = bordered.Row(i);
            foreach ((int j, T right) in column)
            {
                if (j > i)
                {
                    break;
                }
                row[j] += weight * left * right;
            }
        }
    }
}
