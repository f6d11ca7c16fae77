using PepLab.Numerics;
using PepLab.Numerics.Generic;

namespace PepLab.Sdp.InteriorPoint;

/// <summary>For each factor of a block, its products with the roots U of X's leading part, and V of Z's.</summary>
internal sealed record LeadingDots<T>(DenseMatrix<T> Primal, DenseMatrix<T> Dual);

/// <summary>
/// A positive definite matrix as Rootsᵀ·Roots + Rest, where the rest is exactly 0 on its first few coordinates.
/// </summary>
internal sealed class LeadingPart<T>
{
    public LeadingPart(DenseMatrix<T> matrix, int count)
    {
        (Roots, Rest) = (new(count, matrix.Rows), new(matrix.Rows, matrix.Rows, [.. matrix.Data]));
        for (int k = 0; k < count; k++)
        {
            Span<T> root = Roots.Row(k);
            Dense.SetScaled(1 / Real.Sqrt(Rest[k, k]), Rest.Row(k), root);
            Rest.Row(k).Clear();
            for (int i = k + 1; i < matrix.Rows; i++)
            {
                Dense.AddScaled(-root[i], root, Rest.Row(i));
                Rest[i, k] = Real.Of<T>(0);
            }
        }
    }

    public DenseMatrix<T> Roots { get; }

    public DenseMatrix<T> Rest { get; }

    /// <summary>Rootsᵀ·Roots.</summary>
    public DenseMatrix<T> Leading()
    {
        DenseMatrix<T> columns = Dense.Transposed(Roots), product = new(Rest.Rows, Rest.Rows);
        Product.Set(columns, columns, product);
        return product;
    }
}
