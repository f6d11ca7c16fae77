using PepLab.Numerics;

namespace PepLab.Sdp;

/// <summary>Finds a problem's free scalars from what they must add to some of its rows, by least squares.</summary>
internal static class FreeScalarFit
{
    /// <summary>
    /// The normal equations square the condition number, and each further pass wins those digits back.
    /// </summary>
    private const int Passes = 3;

    public static double[] Solve(SdpProblem problem, IReadOnlyList<(int Row, double Target)> targets)
    {
        SdpScalarTerm[][] rows =
        [
            .. targets.Select(target =>
                Array.FindAll(problem.Rows[target.Row].Form.Scalars, term => term.Index < problem.FreeScalars)),
        ];
        var normal = new Matrix(problem.FreeScalars, problem.FreeScalars);
        foreach (SdpScalarTerm[] row in rows)
        {
            foreach ((int i, double left) in row)
            {
                foreach ((int j, double right) in row)
                {
                    normal[i, j] += left * right;
                }
            }
        }
        Cholesky.FactorDroppingPivots(normal);

        var scalars = new double[problem.FreeScalars];
        for (int pass = 0; pass < Passes; pass++)
        {
            var change = new double[scalars.Length];
            for (int r = 0; r < rows.Length; r++)
            {
                double missing = targets[r].Target - rows[r].Sum(term => term.Coefficient * scalars[term.Index]);
                Array.ForEach(rows[r], term => change[term.Index] += missing * term.Coefficient);
            }
            Cholesky.Solve(normal, change);
            Dense.AddScaled(1, change, scalars);
        }
        return scalars;
    }
}
