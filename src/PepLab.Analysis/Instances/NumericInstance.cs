using PepLab.Analysis.Formulation;
using PepLab.Analysis.Scaling;
using PepLab.Modeling;
using PepLab.Numerics;

namespace PepLab.Analysis.Instances;

/// <summary>Inner products and values in floating point: ⟨p, q⟩ = (pᵀ·Coordinates) · Metric · (qᵀ·Coordinates)ᵀ.</summary>
/// <param name="Coordinates">A row per basis vector; null stands for the identity.</param>
/// <param name="Metric">The inner product on the coordinates.</param>
/// <param name="Values">The value variables.</param>
internal sealed record NumericInstance(Matrix? Coordinates, Matrix Metric, double[] Values)
{
    /// <summary>A row of coordinates for each vector.</summary>
    public Matrix Locate(IReadOnlyList<SparseVector> vectors)
    {
        var located = new Matrix(vectors.Count, Metric.Rows);
        for (int v = 0; v < vectors.Count; v++)
        {
            (int[] indices, double[] entries) = vectors[v];
            for (int k = 0; k < indices.Length; k++)
            {
                if (Coordinates is null)
                {
                    located[v, indices[k]] = entries[k];
                }
                else
                {
                    Dense.AddScaled(entries[k], Coordinates.Row(indices[k]), located.Row(v));
                }
            }
        }
        return located;
    }

    public Matrix InnerProducts(IReadOnlyList<SparseVector> vectors)
    {
        Matrix located = Locate(vectors);
        return Dense.TimesTransposed(Dense.Times(located, Metric), located);
    }

    public double ValueOf(Scalar scalar) => scalar.Constant.ToDouble() + SparseVector.From(scalar.Values).Dot(Values);
}
