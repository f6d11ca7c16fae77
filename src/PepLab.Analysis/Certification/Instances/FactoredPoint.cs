using PepLab.Numerics;
using PepLab.Sdp;

namespace PepLab.Analysis.Instances;

/// <summary>
/// A primal point of a problem with one block and no equality, held as X = RᵀR so that it can be moved without gaining
/// rank.
/// </summary>
/// <param name="Root">R: a row for each dimension.</param>
/// <param name="Scalars">The free scalars.</param>
internal sealed record FactoredPoint(Matrix Root, double[] Scalars)
{
    private const int MaxSteps = 40;

    /// <summary>
    /// The damping of a step is this share of the largest violation, plus the rounding of the normal matrix.
    /// </summary>
    private const double Damping = 1e-3, Rounding = 1e-14;

    /// <summary>
    /// Levenberg-Marquardt steps of least norm on the violated rows. Returns the largest violation that is left.
    /// </summary>
    public double Restore(SdpProblem problem, double accuracy)
    {
        SdpBlock block = problem.Blocks[0];
        var vectors = new Matrix(block.Vectors!.Count, block.Order, [.. block.Vectors.SelectMany(vector => vector)]);
        // A row that was once violated is held still from then on, which stops the steps from zigzagging.
        var held = new SortedSet<int>();
        for (int step = 0; ; step++)
        {
            Matrix located = Dense.TimesTransposed(vectors, Root);
            double[] violations = [.. problem.Rows.Select(row => Violation(row, located))];
            double worst = Dense.LargestOf(violations);
            if (!(worst > accuracy && worst < 1) || step == MaxSteps)
            {
                return worst;
            }
            held.UnionWith(Enumerable.Range(0, violations.Length).Where(row => violations[row] != 0));
            var jacobian = new Matrix(held.Count, Scalars.Length + Root.Data.Length);
            foreach ((int k, int row) in held.Index())
            {
                Differentiate(problem.Rows[row].Form, vectors, located, jacobian.Row(k));
            }
            Step(jacobian, [.. held.Select(row => violations[row])], worst);
        }
    }

    private void Step(Matrix jacobian, double[] violations, double worst)
    {
        Matrix normal = Dense.TimesTransposed(jacobian, jacobian);
        Dense.AddToDiagonal(normal, Damping * worst + Rounding * Dense.LargestOf(normal.Data));
        Cholesky.FactorDroppingPivots(normal);
        Cholesky.Solve(normal, violations);
        Span<double> change = Dense.Times(new(1, violations.Length, violations), jacobian).Data;
        Dense.AddScaled(-1, change[..Scalars.Length], Scalars);
        Dense.AddScaled(-1, change[Scalars.Length..], Root.Data);
    }

    private double Violation(SdpRow row, Matrix located)
    {
        double products = row.Form.Terms.Sum(term =>
            term.Coefficient * Dense.Dot(located.Row(term.Left), located.Row(term.Right)));
        return Math.Max(0, products + row.Form.Scalars.Sum(term => term.Coefficient * Scalars[term.Index]) - row.Bound);
    }

    /// <summary>By the scalars, and then by the entries of the root.</summary>
    private void Differentiate(SdpForm form, Matrix vectors, Matrix located, Span<double> gradient)
    {
        foreach ((int index, double coefficient) in form.Scalars)
        {
            gradient[index] += coefficient;
        }
        foreach ((_, int left, int right, double coefficient) in form.Terms)
        {
            for (int d = 0; d < Root.Rows; d++)
            {
                Span<double> byRow = gradient[(Scalars.Length + d * Root.Columns)..];
                Dense.AddScaled(coefficient * located[right, d], vectors.Row(left), byRow);
                Dense.AddScaled(coefficient * located[left, d], vectors.Row(right), byRow);
            }
        }
    }
}
