using PepLab.Analysis.Reduction;
using PepLab.Analysis.Scaling;
using PepLab.Analysis.Solving;
using PepLab.Numerics;
using PepLab.Sdp;

namespace PepLab.Analysis.Instances;

/// <summary>
/// Brings back the rows that a face left out since its equations force their multipliers to 0.
/// Free scalars alone can make such a row slack, without moving any other.
/// </summary>
internal static class WithEveryRow
{
    /// <summary>The least slack that those rows get, in the solver's units.</summary>
    private const double Slack = 1;

    /// <summary>
    /// The same point on the structural face; null where the free scalars cannot take it there. Rounding moves the kept
    /// rows a little, and the check of the instance decides whether their slacks can bear that.
    /// </summary>
    public static ScaledSolution? Of(ScaledSolution solved)
    {
        if (!solved.Face.IsNarrowed)
        {
            return solved;
        }
        Face face = Face.Structural(solved.Program, solved.Scaling.PivotSizes);
        if (face.RowCount != solved.Face.RowCount || !face.HasCoordinatesOf(solved.Face))
        {
            return null;
        }
        var scaled = new ScaledProgram(face, solved.Scaling with { ObjectiveSize = solved.Scaled.ObjectiveSize });
        SdpSolution point = solved.Solution with { Scalars = new double[face.Equations.Count] };
        double[] bare = scaled.RowSlacks(point);
        // What the free scalars add to each row that was kept.
        (int Row, double Part)[] parts =
        [
            .. solved.Face.Rows.Zip(solved.Scaled.RowSlacks(solved.Solution), (row, slack) =>
                (row, bare[row] - slack * solved.Scaled.RowSize(row) / scaled.RowSize(row))),
        ];
        double[] scalars = FreeScalarFit.Solve(scaled.Problem, parts);
        double[] opening = Opening(scaled.Problem, solved.Face.Rows);

        double length = 0;
        foreach (int row in face.Rows.Except(solved.Face.Rows))
        {
            double gain = -PartOf(scaled.Problem, row, opening);
            if (!(gain > 0))
            {
                return null;
            }
            length = Math.Max(length, (Slack - bare[row] + PartOf(scaled.Problem, row, scalars)) / gain);
        }
        Dense.AddScaled(length, opening, scalars);
        (int, double)[] misses =
            [.. parts.Select(kept => (kept.Row, kept.Part - PartOf(scaled.Problem, kept.Row, scalars)))];
        Dense.AddScaled(1, FreeScalarFit.Solve(scaled.Problem, misses), scalars);
        return solved with { Scaled = scaled, Solution = point with { Scalars = scalars } };
    }

    /// <summary>Free scalars that leave the kept rows as they are, and lower each other one by about 1.</summary>
    private static double[] Opening(SdpProblem problem, int[] kept)
    {
        HashSet<int> isKept = [.. kept];
        double[] opening =
            FreeScalarFit.Solve(problem, [.. problem.Rows.Select((_, row) => (row, isKept.Contains(row) ? 0.0 : -1))]);
        double[] excess = FreeScalarFit.Solve(problem, [.. kept.Select(row => (row, PartOf(problem, row, opening)))]);
        Dense.AddScaled(-1, excess, opening);
        return opening;
    }

    private static double PartOf(SdpProblem problem, int row, double[] scalars) =>
        problem.Rows[row].Form.ScalarPart(scalars);
}
