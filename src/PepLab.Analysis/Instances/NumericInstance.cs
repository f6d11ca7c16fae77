using PepLab.Analysis.Formulation;
using PepLab.Modeling;
using PepLab.Numerics;

namespace PepLab.Analysis.Instances;

/// <summary>Inner products and values in floating point.</summary>
/// <param name="Metric">The Gram matrix.</param>
/// <param name="Values">The value variables.</param>
internal sealed record NumericInstance(Matrix Metric, double[] Values)
{
    /// <summary>A row of coordinates for each vector.</summary>
    private Matrix Locate(IReadOnlyList<SparseVector> vectors)
    {
        var located = new Matrix(vectors.Count, Metric.Rows);
        for (int v = 0; v < vectors.Count; v++)
        {
            (int[] indices, double[] entries) = vectors[v];
            for (int k = 0; k < indices.Length; k++)
            {
                located[v, indices[k]] = entries[k];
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
