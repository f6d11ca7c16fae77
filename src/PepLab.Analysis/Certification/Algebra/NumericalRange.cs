using PepLab.Numerics;

namespace PepLab.Analysis.Algebra;

/// <summary>
/// The range of a semidefinite matrix that a solver found, as facial reduction needs it. Its reduced echelon form
/// depends on the range alone, so that is where fractions show.
/// </summary>
internal static class NumericalRange
{
    /// <summary>
    /// Gauss-Jordan elimination on the largest diagonal entries above the floor. Each row is 1 at its own pivot, and 0
    /// at the others.
    /// </summary>
    public static List<(int Pivot, DoubleDouble[] Row)> Echelon(DoubleDouble[][] matrix, double floor)
    {
        DoubleDouble[][] rows = [.. matrix];
        var pivots = new List<int>();
        while (pivots.Count < rows.Length)
        {
            int pivot = Enumerable.Range(0, rows.Length).Except(pivots).MaxBy(i => rows[i][i].High);
            DoubleDouble size = rows[pivot][pivot];
            if (size.High < floor)
            {
                break;
            }
            pivots.Add(pivot);
            DoubleDouble[] unit = [.. rows[pivot].Select(entry => entry / size)];
            for (int i = 0; i < rows.Length; i++)
            {
                DoubleDouble factor = rows[i][pivot];
                rows[i] = i == pivot ? unit : [.. rows[i].Zip(unit, (entry, other) => entry - factor * other)];
            }
        }
        return pivots.ConvertAll(pivot => (pivot, rows[pivot]));
    }
}
