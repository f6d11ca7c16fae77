using PepLab.Analysis.Scaling;
using PepLab.Numerics;

namespace PepLab.Analysis.Search;

/// <summary>
/// The natural size of each basis vector and value variable, so that a change of units in a model does not change its
/// search. A <see cref="UnitGuess"/> is for one program. These serve all coefficients, so they ignore whatever vanishes
/// only at the start, and multipliers keep their meaning from one round to the next.
/// </summary>
/// <param name="Basis">The length of each basis vector; 0 for one that can be taken as the origin.</param>
/// <param name="Values">The size of each value variable; 0 for one that can be fixed at 0.</param>
internal sealed record FixedUnits(double[] Basis, double[] Values)
{
    /// <summary>A number that moves by this share between two nearby snapshots is 0 at the start.</summary>
    private const double LargestDrift = 0.01;

    private const double LargestLogarithm = 100;

    /// <summary>The size of τ.</summary>
    public double Measure => Values[^1];

    /// <summary>Things that are added should be of like size.</summary>
    public static FixedUnits Fit(Snapshot snapshot, Snapshot nearby)
    {
        int order = snapshot.Order;
        var fit = new LogFit(order + snapshot.Variables, earlier: null);
        LogSize?[] vectors =
        [
            .. snapshot.Vectors
                .Select(start => Equate(Enumerable.Range(0, order).Select(j => Scaled(start + j, [new(j, 1)])))),
        ];
        foreach (SnapshotRow row in snapshot.Rows.Where(row => row.Pair != PairKind.Far))
        {
            IEnumerable<LogSize?> values =
                row.Values.Select(term => Scaled(term.Number, [new(order + term.Variable, 1)]));
            Equate([.. row.Products.Select(OfProduct), .. values, Scaled(row.Constant, [])]);
        }
        double[] sizes = [.. fit.Solve().Select(log => Math.Exp(Math.Clamp(log, -LargestLogarithm, LargestLogarithm)))];
        var units = new FixedUnits(sizes[..order], sizes[order..]);
        units.RemoveIdle(snapshot);
        return units;

        LogSize? OfProduct(ProductTerm product) =>
            (vectors[product.Left], vectors[product.Right]) is (LogSize left, LogSize right)
                ? Scaled(product.Number, [.. left.Shares, .. right.Shares], left.Offset + right.Offset)
                : null;

        // Null for a number that is 0 at the start, which has no size.
        LogSize? Scaled(int number, Share[] shares, double offset = 0)
        {
            double size = Math.Abs(snapshot.Numbers[number]);
            bool isSteady = Math.Abs(snapshot.Numbers[number] - nearby.Numbers[number]) < LargestDrift * size;
            return isSteady ? new(offset + Math.Log(size), shares) : null;
        }

        LogSize? Equate(IEnumerable<LogSize?> parts) =>
            parts.OfType<LogSize>().ToList() is { Count: > 0 } sized ? fit.Equate(sized) : null;
    }

    /// <summary>Clears the size of each column that the later ones span, by Gram and Schmidt's method.</summary>
    private static void ClearDependent(double[][] columns, double[] sizes)
    {
        var kept = new List<double[]>();
        for (int j = columns.Length - 1; j >= 0; j--)
        {
            double length = Dense.Norm(columns[j]);
            foreach (double[] other in kept.Concat(kept))
            {
                Dense.AddScaled(-Dense.Dot(other, columns[j]) / Dense.Dot(other, other), other, columns[j]);
            }
            if (Dense.Norm(columns[j]) > 1e-13 * length)
            {
                kept.Add(columns[j]);
            }
            else
            {
                sizes[j] = 0;
            }
        }
    }

    /// <summary>No row sees a translation of all points, or a constant added to a function.</summary>
    private void RemoveIdle(Snapshot snapshot)
    {
        double[] lengths = [.. snapshot.Vectors.Select(
            start => Basis.Select((size, j) => Math.Abs(size * snapshot.Numbers[start + j])).Append(1e-300).Max())];
        ClearDependent(
            [.. Basis.Select((_, j) =>
                snapshot.Vectors.Select((start, v) => snapshot.Numbers[start + j] / lengths[v]).ToArray())], Basis);
        double[][] columns = [.. Values.Select(_ => new double[snapshot.Rows.Length])];
        foreach ((int r, SnapshotRow row) in snapshot.Rows.Index())
        {
            foreach (ValueTerm term in row.Values)
            {
                columns[term.Variable][r] += snapshot.Numbers[term.Number];
            }
        }
        // τ is left out: a variable that only a measure holds is not idle, it makes the measure unbounded.
        ClearDependent(columns[..^1], Values);
    }
}
