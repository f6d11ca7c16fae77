using PepLab.Numerics;
using PepLab.Numerics.Generic;

namespace PepLab.Sdp.InteriorPoint;

/// <summary>M·y + E·u = rows and Eᵀy = columns, for the Schur matrix M and the columns E of the free scalars.</summary>
/// <remarks>
/// Near a degenerate optimum, the part of M from a block's r dominant coordinates is 1/μ² times the part that tells
/// dependent rows apart, which its rounding would swamp. That part is D·Dᵀ for r² columns D. So they join E in the
/// border instead, with the equations Dᵀy = u.
/// </remarks>
internal sealed class SchurSystem<T>
{
    /// <summary>A column with more than this share of the rows is quicker in a matrix product.</summary>
    private const double DenseShare = 0.15;

    private readonly StandardForm<T> form;
    private readonly int rows, border;

    // M, with Eᵀ below it: factoring M's columns turns that into Eᵀ·L⁻ᵀ, and the corner into −Eᵀ·M⁻¹·E.
    private readonly DenseMatrix<T> bordered, borderFactor;
    private readonly T[] weights;

    /// <param name="form">The problem.</param>
    /// <param name="retired">A system of the same run that is no longer needed. It hands on its memory.</param>
    public SchurSystem(StandardForm<T> form, SchurSystem<T>? retired)
    {
        (this.form, rows, border) = (form, form.Bounds.Length, form.Free);
        foreach (SdpBlock<T> block in form.Problem.Blocks)
        {
            border += block.Dominant * block.Dominant;
        }
        bordered = new(rows + border, rows + border, Room((rows + border) * (rows + border), retired?.bordered.Data));
        (borderFactor, weights) = (new(border, border), new T[border]);
    }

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
        T ridge = Real.Of<T>(border > form.Free ? Thresholds.RidgeBesideBorder : Thresholds.Ridge<T>());
        for (int i = 0; i < rows; i++)
        {
            // An empty row gets the ridge alone.
            bordered[i, i] = bordered[i, i].ToDouble() == 0 ? ridge : bordered[i, i] * (Real.Of<T>(1) + ridge);
        }
        Cholesky.FactorDroppingPivots(bordered, rows);
        for (int j = 0; j < border; j++)
        {
            Dense.SetScaled(Real.Of<T>(-1), bordered.Row(rows + j)[rows..], borderFactor.Row(j));
        }
        Cholesky.FactorDroppingPivots(borderFactor);
    }

    /// <summary>What was left of a row's diagonal entry when the last factorization reached it.</summary>
    public T Pivot(int row) => bordered[row, row] * bordered[row, row];

    /// <summary>The right-hand side (rows, columns) becomes (y, u).</summary>
    public void Solve(T[] sides)
    {
        Span<T> y = sides.AsSpan(0, rows), u = new T[border];
        sides.AsSpan(rows).CopyTo(u);
        for (int j = 0; j < form.Free; j++)
        {
            foreach ((int row, T value) in form.Columns[j])
            {
                y[row] += weights[j] * value * u[j];
            }
        }
        Cholesky.Forward(bordered, y);
        for (int j = 0; j < border; j++)
        {
            u[j] = Dense.Dot(y, bordered.Row(rows + j)) - u[j];
        }
        Cholesky.Solve(borderFactor, u);
        for (int j = 0; j < border; j++)
        {
            Dense.AddScaled(-u[j], bordered.Row(rows + j)[..rows], y);
        }
        Cholesky.Backward(bordered, y);
        u[..form.Free].CopyTo(sides.AsSpan(rows));
    }

    /// <summary>
    /// A run whose rows have outgrown one array will grow further. Only pages that are used cost time.
    /// </summary>
    private static T[] Room(int length, T[]? old) =>
        old?.Length >= length
            ? old
            : GC.AllocateUninitializedArray<T>(old is null ? length : (int)Math.Min(2L * length, Array.MaxLength));

    /// <summary>Adds a block's part of M, and returns the number of rows of the border that it took.</summary>
    private int AddBlock(int block, DenseMatrix<T> x, DenseMatrix<T> z, int firstRow)
    {
        (RowOperator<T> terms, int dominant) = (form.Operators[block], form.Problem.Blocks[block].Dominant);
        if (dominant == 0)
        {
            terms.AddSchur(x, z, bordered);
            return 0;
        }
        terms.AddSchur(new(x, dominant), new(z, dominant), z, bordered, firstRow);
        return dominant * dominant;
    }

    /// <summary>
    /// Adds w·eeᵀ for each column e of the border, which covers rows that hold nothing else. For a free column that
    /// changes no solution, and a dominant one has 1 − w of itself left.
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
        for (int j = 0; j < border; j++)
        {
            if (j < form.Free && form.Columns[j].Count <= DenseShare * rows)
            {
                AddOuter(form.Columns[j], weights[j]);
                continue;
            }
            dense.Add(j);
            bordered[rows + j, rows + j] = j < form.Free ? Real.Of<T>(0) : -1 / (Real.Of<T>(1) - weights[j]);
        }
        if (dense.Count > 0)
        {
            AddOuters(dense);
        }
    }

    /// <summary>Each weight swamps none of the column's rows.</summary>
    private void ChooseWeights()
    {
        var diagonal = new double[rows];
        for (int i = 0; i < rows; i++)
        {
            diagonal[i] = bordered[i, i].ToDouble();
        }
        for (int j = 0; j < border; j++)
        {
            double least = j < form.Free ? double.PositiveInfinity : 0.5;
            Span<T> column = bordered.Row(rows + j);
            for (int i = 0; i < rows; i++)
            {
                double square = column[i].ToDouble() * column[i].ToDouble();
                least = diagonal[i] > 0 && diagonal[i] < least * square ? diagonal[i] / square : least;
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
