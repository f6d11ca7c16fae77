using PepLab.Analysis.Scaling;
using PepLab.Numerics;
using PepLab.Sdp;

namespace PepLab.Analysis.Solving;

/// <summary>
/// Maximizes the depth δ of a primal point inside the cone: its blocks are X + δI and its slacks s + δ, with tr X + Σ s limited.
/// Scalar 0 is δ in place of τ; the slacks follow the free scalars. Both this problem and its dual have an interior.
/// </summary>
internal static class InteriorProblem
{
    /// <param name="scaled">The program.</param>
    /// <param name="level">The scaled value that the measures must reach; null asks for a ray along which they do not fall.</param>
    /// <param name="size">The limit on the mean of the eigenvalues and slacks.</param>
    public static SdpProblem For(ScaledProgram scaled, double? level, double size)
    {
        SdpProblem problem = scaled.Problem;
        var rows = new List<SdpRow>();
        var slacks = new List<SdpScalarTerm>();
        foreach ((SdpForm form, bool isEquality, double bound) in problem.Rows)
        {
            double trace = form.Terms.Sum(term => term.Coefficient * Dense.Dot(scaled.Vectors[term.Block][term.Left], scaled.Vectors[term.Block][term.Right]));
            List<SdpScalarTerm> scalars = [new(0, trace + (isEquality ? 0 : 1)), .. form.Scalars.Where(term => term.Index > 0)];
            if (!isEquality)
            {
                slacks.Add(new(problem.FreeScalars + slacks.Count, 1));
                scalars.Add(slacks[^1]);
            }
            double right = level is null ? 0 : bound - level.Value * form.Scalars.Where(term => term.Index == 0).Sum(term => term.Coefficient);
            rows.Add(new(new(form.Terms, [.. scalars]), true, right / size));
        }
        SdpTerm[] traces = [.. problem.Blocks.SelectMany((block, b) => Enumerable.Range(block.Vectors!.Count, block.Order).Select(i => new SdpTerm(b, i, i, 1)))];
        // A ray is normalized by its trace. A point's trace is only capped, since the assumptions may fix it.
        rows.Add(new(new(traces, [.. slacks]), IsEquality: level is null, traces.Length + slacks.Count));
        SdpBlock[] blocks = [.. problem.Blocks.Select(block => block with { Vectors = [.. block.Vectors!, .. Enumerable.Range(0, block.Order).Select(i => Unit(i, block.Order))] })];
        return new(blocks, problem.FreeScalars, slacks.Count, problem.Objective, rows);
    }

    private static double[] Unit(int index, int order)
    {
        var unit = new double[order];
        unit[index] = 1;
        return unit;
    }
}
