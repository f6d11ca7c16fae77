using PepLab.Analysis.Algebra;
using PepLab.Modeling;
using PepLab.Numerics;

namespace PepLab.Analysis.Formulation;

/// <summary>Inner products and values in floating point.</summary>
/// <param name="Values">The value variables.</param>
internal abstract record NumericInstance(double[] Values)
{
    public abstract Matrix InnerProducts(IReadOnlyList<SparseVector> vectors);

    /// <summary>The part of a scalar that holds no inner product.</summary>
    public double ValueOf(Scalar scalar) => scalar.Constant.ToDouble() + SparseVector.From(scalar.Values).Dot(Values);

    /// <summary>For each vector, that combination of the rows.</summary>
    protected static Matrix Combine(IReadOnlyList<SparseVector> vectors, Matrix rows)
    {
        var weights = new Matrix(vectors.Count, rows.Rows);
        for (int v = 0; v < vectors.Count; v++)
        {
            (int[] indices, double[] entries) = vectors[v];
            for (int k = 0; k < indices.Length; k++)
            {
                weights[v, indices[k]] = entries[k];
            }
        }
        return Dense.Times(weights, rows);
    }
}

/// <summary>An instance known by its Gram matrix.</summary>
internal sealed record GramInstance(Matrix Metric, double[] Values) : NumericInstance(Values)
{
    public override Matrix InnerProducts(IReadOnlyList<SparseVector> vectors) =>
        Combine(vectors, Dense.Transposed(Images(vectors)));

    /// <summary>For each vector, its inner product with each basis vector.</summary>
    public Matrix Images(IReadOnlyList<SparseVector> vectors) => Combine(vectors, Metric);

    /// <summary>(1 − share) · this + share · other.</summary>
    public GramInstance Towards(GramInstance other, double share) =>
        new(Dense.Blend(Metric, other.Metric, share), Dense.Blend(Values, other.Values, share));
}

/// <summary>An instance known by a row of coordinates for each basis vector.</summary>
internal sealed record PlacedInstance(Matrix Coordinates, double[] Values) : NumericInstance(Values)
{
    public override Matrix InnerProducts(IReadOnlyList<SparseVector> vectors)
    {
        Matrix located = Combine(vectors, Coordinates);
        return Dense.TimesTransposed(located, located);
    }
}
