using PepLab.Numerics;
using PepLab.Numerics.Generic;

namespace PepLab.Sdp.InteriorPoint;

/// <summary>
/// How XS = μI is made linear at an iterate: as ΔX + sym(X·ΔS·S⁻¹) = target, which is the HKM direction, or in a block
/// with a <see cref="NesterovToddBasis"/> as ΔX + ΔS/μ = target, which is Nesterov and Todd's.
/// </summary>
internal sealed class Linearization<T>(StandardForm<T> form)
{
    private readonly ConePoint<T> half = form.NewPoint();

    /// <summary>S⁻¹, and 0 on the free scalars.</summary>
    public ConePoint<T> Inverse { get; } = form.NewPoint();

    /// <summary>(X + I)⁻¹ in the balanced blocks.</summary>
    private ConePoint<T> ShiftedInverse => field ??= form.NewPoint();

    /// <param name="point">The iterate.</param>
    /// <param name="dualRoots">The Cholesky factors of its S.</param>
    public void MoveTo(Iterate<T> point, ConePoint<T> dualRoots)
    {
        for (int b = 0; b < half.Blocks.Length; b++)
        {
            Invert(dualRoots.Blocks[b], half.Blocks[b], Inverse.Blocks[b]);
            if (form.Problem.Blocks[b].Balance is not null)
            {
                DenseMatrix<T> shifted = ShiftedInverse.Blocks[b];
                point.X.Blocks[b].Data.CopyTo(shifted.Data, 0);
                Dense.AddToDiagonal(shifted, 1);
                Cholesky.FactorDroppingPivots(shifted);
                Invert(shifted, half.Blocks[b], shifted);
            }
        }
        for (int j = form.Free; j < Inverse.Scalars.Length; j++)
        {
            Inverse.Scalars[j] = 1 / point.S.Scalars[j];
        }
    }

    /// <summary>What a change of S takes from ΔX.</summary>
    public void Scale(Iterate<T> point, ConePoint<T> change, ConePoint<T> result)
    {
        for (int b = 0; b < half.Blocks.Length; b++)
        {
            if (form.Problem.Blocks[b].Balance is NesterovToddBasis balance)
            {
                Dense.SetScaled(Real.Of<T>(1 / balance.Mu), change.Blocks[b].Data, result.Blocks[b].Data);
            }
            else
            {
                ScaleBlock(b, point.X, change, result);
            }
        }
        ScaleScalars(point.X, change, result);
    }

    /// <summary>What the product ΔX·ΔS of a direction takes from the target: sym(ΔX·ΔS·S⁻¹) for HKM.</summary>
    /// <remarks>
    /// In a balanced basis it is the U with X·U + U·X = 2·sym(ΔX·ΔS)/μ. That divides by the mean of two eigenvalues of
    /// X, for which (1 + λ)(1 + λ')/4 stands in. It is exact where either is 1, and is never below 1/4.
    /// </remarks>
    public void SecondOrder(Iterate<T> direction, ConePoint<T> result)
    {
        for (int b = 0; b < half.Blocks.Length; b++)
        {
            if (form.Problem.Blocks[b].Balance is not NesterovToddBasis balance)
            {
                ScaleBlock(b, direction.X, direction.S, result);
                continue;
            }
            Product.Set(direction.X.Blocks[b], direction.S.Blocks[b], result.Blocks[b]);
            Product.Set(ShiftedInverse.Blocks[b], result.Blocks[b], half.Blocks[b]);
            Product.Set(half.Blocks[b], ShiftedInverse.Blocks[b], result.Blocks[b]);
            Dense.Symmetrize(result.Blocks[b]);
            Dense.SetScaled(Real.Of<T>(4 / balance.Mu), result.Blocks[b].Data, result.Blocks[b].Data);
        }
        ScaleScalars(direction.X, direction.S, result);
    }

    private static void Invert(DenseMatrix<T> root, DenseMatrix<T> scratch, DenseMatrix<T> inverse)
    {
        Cholesky.InvertTransposed(root, scratch);
        Product.SetSquare(scratch, inverse);
    }

    private void ScaleBlock(int block, ConePoint<T> p, ConePoint<T> d, ConePoint<T> result) =>
        Dense.SymmetricProduct(
            p.Blocks[block], d.Blocks[block], Inverse.Blocks[block], half.Blocks[block], result.Blocks[block]);

    private void ScaleScalars(ConePoint<T> p, ConePoint<T> d, ConePoint<T> result)
    {
        for (int j = 0; j < result.Scalars.Length; j++)
        {
            result.Scalars[j] = p.Scalars[j] * d.Scalars[j] * Inverse.Scalars[j];
        }
    }
}
