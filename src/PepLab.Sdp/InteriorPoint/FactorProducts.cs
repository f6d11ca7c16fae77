using PepLab.Numerics;
using PepLab.Numerics.Generic;

namespace PepLab.Sdp.InteriorPoint;

/// <summary>Some factors of a block, and the ends of the dense and sparse slots that they meet.</summary>
internal sealed record FactorGroup(int[] Slots, int DenseEnd, int SparseEnd);

/// <summary>The products pᵀXq and pᵀZq of a block's factors, for two symmetric matrices X and Z.</summary>
internal abstract class FactorProducts<T>(FactorTable<T> factors) : IDisposable
{
    protected FactorTable<T> Factors => factors;

    protected PackedRows<T> DenseFactors { get; } = new(factors.DenseRows);

    /// <summary>
    /// A row for X with each p of the group, and below those the rows for Z. Column q is filled up to the group's ends.
    /// The table's array is rented.
    /// </summary>
    public DenseMatrix<T> Of(FactorGroup group)
    {
        DenseMatrix<T> table = Rented.Matrix<T>(2 * group.Slots.Length, factors.Count);
        Fill(group, table);
        return table;
    }

    public virtual void Dispose() => DenseFactors.Dispose();

    protected abstract void Fill(FactorGroup group, DenseMatrix<T> table);
}

/// <summary>For any X and Z.</summary>
internal sealed unsafe class GeneralProducts<T>(FactorTable<T> factors, DenseMatrix<T> x, DenseMatrix<T> z)
    : FactorProducts<T>(factors)
{
    private readonly PackedRows<T>? packedX = factors.DenseCount > 0 ? new(x) : null;
    private readonly PackedRows<T>? packedZ = factors.DenseCount > 0 ? new(z) : null;

    public override void Dispose()
    {
        packedX?.Dispose();
        packedZ?.Dispose();
        base.Dispose();
    }

    protected override void Fill(FactorGroup group, DenseMatrix<T> table)
    {
        DenseMatrix<T> images = Images(group.Slots);
        fixed (T* image = images.Data, product = table.Data)
        {
            for (int row = 0; row < table.Rows; row++)
            {
                table.Row(row)[..group.DenseEnd].Clear();
                Factors.SparseDots(image + row * images.Columns, group.SparseEnd, product + row * table.Columns);
            }
        }
        DenseFactors.AddProduct(images, group.DenseEnd, table);
        Rented.Return(images);
    }

    /// <summary>X·p for each p, and then Z·p. The slots ascend, so the dense ones come first.</summary>
    private DenseMatrix<T> Images(int[] slots)
    {
        int dense = slots.Count(slot => slot < Factors.DenseCount);
        DenseMatrix<T> images = Rented.Matrix<T>(2 * slots.Length, x.Rows);
        DenseMatrix<T> stacked = Rented.Matrix<T>(dense, x.Rows);
        images.Clear();
        for (int place = 0; place < dense; place++)
        {
            Factors.DenseRows.Row(slots[place]).CopyTo(stacked.Row(place));
        }
        packedX?.AddProduct(stacked, x.Rows, images);
        packedZ?.AddProduct(stacked, z.Rows, images, firstRow: slots.Length);
        for (int place = dense; place < slots.Length; place++)
        {
            Factors.AddImage(slots[place], x, images.Row(place));
            Factors.AddImage(slots[place], z, images.Row(slots.Length + place));
        }
        Rented.Return(stacked);
        return images;
    }
}

/// <summary>
/// For dense factors in a balanced basis, without the part of the Schur matrix that lies wholly on the first few
/// coordinates. With P the projection onto those and R = I − P, the rest is R ⊗ (R + 2P), so X = R and Z = R + 2P.
/// </summary>
internal sealed class BalancedProducts<T>(
    FactorTable<T> factors, NesterovToddBasis balance) : FactorProducts<T>(factors)
{
    protected override void Fill(FactorGroup group, DenseMatrix<T> table)
    {
        (int count, int dominant) = (group.Slots.Length, balance.Dominant);
        DenseMatrix<T> rest = Rented.Matrix<T>(count, Factors.DenseRows.Columns);
        DenseMatrix<T> leading = Rented.Matrix<T>(count, dominant);
        for (int place = 0; place < count; place++)
        {
            Factors.DenseRows.Row(group.Slots[place]).CopyTo(rest.Row(place));
            Dense.SetScaled(Real.Of<T>(2), rest.Row(place)[..dominant], leading.Row(place));
            leading.Row(place)[..balance.Heaviest].Clear();
            rest.Row(place)[..dominant].Clear();
            table.Row(place)[..group.DenseEnd].Clear();
        }
        DenseFactors.AddProduct(rest, group.DenseEnd, table);
        for (int place = 0; place < count; place++)
        {
            table.Row(place)[..group.DenseEnd].CopyTo(table.Row(count + place));
        }
        DenseFactors.AddProduct(leading, group.DenseEnd, table, firstRow: count);
        Rented.Return(rest, leading);
    }
}
