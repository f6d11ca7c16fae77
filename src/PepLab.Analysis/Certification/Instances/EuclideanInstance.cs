using PepLab.Modeling;
using PepLab.Numerics;
using PepLab.Numerics.Generic;
using PepLab.Proofs.Instances;

namespace PepLab.Analysis.Instances;

/// <summary>
/// An exact instance in Euclidean coordinates. A point is located exactly among the generators, and only then rounded
/// to doubles.
/// </summary>
internal sealed class EuclideanInstance
{
    private readonly Evaluation evaluation;

    // A row for each generator: the Cholesky factor of the metric, without its zero columns.
    private readonly List<double>[] places;

    public EuclideanInstance(Instance instance)
    {
        evaluation = new(instance);
        int order = evaluation.Dimension;
        places = [.. Enumerable.Range(0, order).Select(_ => new List<double>())];
        var rest = new DoubleDouble[order, order];
        for (int i = 0; i < order; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                Rational entry = instance.Metric[i][j];
                rest[i, j] = rest[j, i] =
                    (DoubleDouble)entry.ToDouble() + (entry - Rational.FromDouble(entry.ToDouble())).ToDouble();
            }
        }
        for (int pivot = 0; pivot < order; pivot++)
        {
            Eliminate(rest, pivot);
        }
    }

    public int Dimension => Math.Max(1, places.FirstOrDefault()?.Count ?? 0);

    public double[] Locate(RationalVector point)
    {
        var place = new double[Dimension];
        foreach ((int generator, Rational weight) in evaluation.Locate(point).Entries())
        {
            Dense.AddScaled(weight.ToDouble(), [.. places[generator]], place);
        }
        return place;
    }

    public double Evaluate(Scalar scalar) => evaluation.Of(scalar).ToDouble();

    private void Eliminate(DoubleDouble[,] rest, int pivot)
    {
        if (rest[pivot, pivot].ToDouble() <= 0)
        {
            return;
        }
        double length = Math.Sqrt(rest[pivot, pivot].ToDouble());
        for (int i = 0; i < places.Length; i++)
        {
            places[i].Add(i < pivot ? 0 : rest[i, pivot].ToDouble() / length);
            DoubleDouble factor = rest[i, pivot] / rest[pivot, pivot];
            for (int j = pivot + 1; j <= i; j++)
            {
                rest[i, j] -= factor * rest[j, pivot];
            }
        }
    }
}
