using PepLab.Numerics;
using PepLab.Numerics.Generic;

namespace PepLab.Sdp.InteriorPoint;

/// <summary>
/// The last step of a bordered solve: y = z − Wᵀu with W·y − J·u = g. W holds the border's columns times the inverse of
/// the Schur matrix's factor, and the diagonal J is the damping on the free scalars and 1 on the dominant entries.
/// </summary>
/// <remarks>
/// Dominant columns are long and nearly dependent, which the normal matrix J + W·Wᵀ squares. So its factor only gives a
/// basis u = Tᵀu' in which they are nearly orthogonal, and the normal matrix is formed again there.
/// </remarks>
internal sealed class Border<T>
{
    /// <summary>The share added to the diagonal of the first normal matrix, to keep it definite.</summary>
    private const double Shift = 1e-13;

    /// <summary>z can be far longer than y, so what rounding leaves of it is projected away again.</summary>
    private const int DominantPasses = 2;

    /// <summary>So many columns of W change their basis at a time.</summary>
    private const int PanelColumns = 96;

    private readonly int rows, count, free, firstColumn;
    private readonly double damping;
    private readonly DenseMatrix<T> bordered, columns, factor;

    // T and T·J·Tᵀ, where there are dominant columns.
    private readonly DenseMatrix<T>? basis, corner;

    /// <param name="bordered">Once factored, it holds W and then −(J + W·Wᵀ) below its first rows.</param>
    /// <param name="form">The problem. Its free scalars come first in the border.</param>
    public Border(DenseMatrix<T> bordered, StandardForm<T> form)
    {
        (this.bordered, rows, free, damping) = (bordered, form.Bounds.Length, form.Free, form.Problem.FreeDamping);
        (count, Workspace<T> workspace) = (bordered.Rows - rows, form.Workspace);
        (columns, firstColumn, factor) = (bordered, rows, workspace.Room(count, count));
        if (count > free)
        {
            (columns, firstColumn) = (workspace.Room(count, rows), 0);
            (basis, corner) = (workspace.Room(count, count), workspace.Room(count, count));
        }
    }

    public void Factor()
    {
        for (int j = 0; j < count; j++)
        {
            Dense.SetScaled(Real.Of<T>(-1), bordered.Row(rows + j)[rows..], factor.Row(j));
        }
        if (basis is not null && corner is not null)
        {
            FindBasis(basis, scratch: corner);
            FindCorner(basis, corner);
            Product.For((rows + PanelColumns - 1) / PanelColumns, (long)count * count * rows, panel =>
                ChangeBasis(basis, panel * PanelColumns));
            corner.Data.AsSpan(0, count * count).CopyTo(factor.Data);
            Product.Add(1, columns, columns, factor, count, count, rows, lowerOnly: true);
        }
        Cholesky.FactorDroppingPivots(factor);
    }

    /// <summary>Turns z into y, and returns u.</summary>
    public T[] Project(Span<T> z, T[] g)
    {
        g = basis is null ? g : Times(basis, g);
        T[] u = new T[count], change = new T[count];
        for (int pass = 0; pass < (basis is null ? 1 : DominantPasses); pass++)
        {
            for (int j = 0; j < count; j++)
            {
                T own = corner is null ? Real.Of<T>(0) : Dense.Dot(u, corner.Row(j));
                change[j] = Dense.Dot(z, columns.Row(firstColumn + j)) - own - g[j];
            }
            Cholesky.Solve(factor, change);
            for (int j = 0; j < count; j++)
            {
                Dense.AddScaled(-change[j], columns.Row(firstColumn + j)[..rows], z);
                u[j] += change[j];
            }
        }
        return basis is null ? u : TransposedTimes(basis, u);
    }

    private static T[] Times(DenseMatrix<T> matrix, T[] vector)
    {
        var product = new T[matrix.Rows];
        for (int j = 0; j < product.Length; j++)
        {
            product[j] = Dense.Dot(vector, matrix.Row(j));
        }
        return product;
    }

    private static T[] TransposedTimes(DenseMatrix<T> matrix, T[] vector)
    {
        var product = new T[matrix.Columns];
        for (int j = 0; j < vector.Length; j++)
        {
            Dense.AddScaled(vector[j], matrix.Row(j), product);
        }
        return product;
    }

    /// <summary>T is the inverse of the normal matrix's Cholesky factor.</summary>
    private void FindBasis(DenseMatrix<T> result, DenseMatrix<T> scratch)
    {
        for (int j = 0; j < count; j++)
        {
            factor[j, j] = (1 + Shift) * factor[j, j];
        }
        Cholesky.FactorDroppingPivots(factor);
        Cholesky.InvertTransposed(factor, scratch);
        Dense.Transpose(scratch, result);
    }

    private void FindCorner(DenseMatrix<T> change, DenseMatrix<T> result)
    {
        for (int j = 0; j < count; j++)
        {
            change.Row(j).CopyTo(factor.Row(j));
            Dense.SetScaled(Real.Of<T>(Math.Sqrt(damping)), factor.Row(j)[..free], factor.Row(j));
        }
        Product.Set(factor, factor, result);
    }

    private void ChangeBasis(DenseMatrix<T> change, int first)
    {
        int width = Math.Min(PanelColumns, rows - first);
        DenseMatrix<T> given = Rented.Matrix<T>(count, width), changed = Rented.Matrix<T>(count, width);
        for (int j = 0; j < count; j++)
        {
            bordered.Row(rows + j).Slice(first, width).CopyTo(given.Row(j));
        }
        changed.Clear();
        Product.Add(1, change, given, changed, count, width, count, transposeB: false);
        for (int j = 0; j < count; j++)
        {
            changed.Row(j).CopyTo(columns.Row(j)[first..]);
        }
        Rented.Return(given, changed);
    }
}
