using PepLab.Analysis.Algebra;
using PepLab.Numerics;

namespace PepLab.Analysis.Scaling;

/// <summary>
/// A change of basis G = T·X·Tᵀ on some coordinates of a block, meant to bring the solver's X near the identity.
/// </summary>
/// <param name="Order">The order of the whole block.</param>
/// <param name="Coordinates">The coordinates kept.</param>
/// <param name="Sizes">T = diag(Sizes) · Mixing.</param>
/// <param name="Mixing">Null stands for the identity, which keeps sparse vectors sparse.</param>
internal sealed record BlockScaling(int Order, int[] Coordinates, double[] Sizes, Matrix? Mixing = null)
{
    public int Dimension => Coordinates.Length;

    /// <summary>Tᵀp for each vector p.</summary>
    public double[][] Apply(IReadOnlyList<SparseVector> vectors)
    {
        var slots = new int[Order];
        Array.Fill(slots, -1);
        for (int k = 0; k < Dimension; k++)
        {
            slots[Coordinates[k]] = k;
        }
        var images = new double[vectors.Count][];
        for (int v = 0; v < images.Length; v++)
        {
            (int[] indices, double[] values) = vectors[v];
            images[v] = new double[Dimension];
            for (int k = 0; k < indices.Length; k++)
            {
                if (slots[indices[k]] is >= 0 and int slot)
                {
                    images[v][slot] = values[k] * Sizes[slot];
                }
            }
        }
        if (Mixing is null)
        {
            return images;
        }
        var stacked = new Matrix(images.Length, Dimension);
        for (int v = 0; v < images.Length; v++)
        {
            images[v].CopyTo(stacked.Row(v));
        }
        Matrix mixed = Dense.Times(stacked, Mixing);
        for (int v = 0; v < images.Length; v++)
        {
            mixed.Row(v).CopyTo(images[v]);
        }
        return images;
    }

    /// <summary>T·x for each row x, on all the block's coordinates.</summary>
    public Matrix LiftRows(Matrix rows)
    {
        Matrix mixed = Mixing is null ? rows : Dense.TimesTransposed(rows, Mixing);
        var lifted = new Matrix(rows.Rows, Order);
        for (int i = 0; i < rows.Rows; i++)
        {
            for (int k = 0; k < Dimension; k++)
            {
                lifted[i, Coordinates[k]] = mixed[i, k] * Sizes[k];
            }
        }
        return lifted;
    }

    /// <summary>T·X·Tᵀ on all the block's coordinates.</summary>
    public Matrix Lift(double[] block) => LiftRows(Dense.Transposed(LiftRows(new Matrix(Dimension, Dimension, block))));

    /// <summary>The scaling in which X + floor · I becomes the identity.</summary>
    public BlockScaling CentredOn(double[] block, double floor)
    {
        var root = new Matrix(Dimension, Dimension, [.. block]);
        double largest = Enumerable.Range(0, Dimension).Select(i => root[i, i]).DefaultIfEmpty().Max();
        Dense.AddToDiagonal(root, floor + 1e-10 * largest);
        bool isDefinite = Cholesky.TryFactor(root);
        return isDefinite ? this with { Mixing = Mixing is null ? root : Dense.Times(Mixing, root) } : this;
    }
}
