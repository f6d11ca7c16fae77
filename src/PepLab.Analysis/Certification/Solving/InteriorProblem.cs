using PepLab.Analysis.Formulation;
using PepLab.Analysis.Scaling;
using PepLab.Numerics;
using PepLab.Sdp;

namespace PepLab.Analysis.Solving;

/// <summary>
/// Maximizes the depth δ of a primal point inside the cone: its blocks are X + δI and its slacks s + δ, with tr X + Σ s
/// limited. Scalar 0 is δ in place of τ; the slacks follow the free scalars. Both this problem and its dual have an
/// interior.
/// </summary>
internal static class InteriorProblem
{
    /// <summary>The deepest ray along which no measure falls, with eigenvalues and slacks of mean 1.</summary>
    public static SdpProblem OfRays(ScaledProgram scaled) => Build(scaled, _ => 0, fixesTrace: true);

    /// <summary>
    /// The deepest point whose measures reach a level. Its trace is only capped, since the assumptions may fix it.
    /// </summary>
    /// <param name="scaled">The program.</param>
    /// <param name="level">The level, in the solver's units.</param>
    /// <param name="size">The cap on the mean of the eigenvalues and slacks, and the unit of the solution.</param>
    public static SdpProblem OfPoints(ScaledProgram scaled, double level, double size) =>
        Build(
            scaled,
            row =>
                (row.Bound - level * row.Form.Scalars.Where(term => term.Index == 0).Sum(term => term.Coefficient))
                / size,
            fixesTrace: false);

    /// <summary>The point or ray that a solution stands for, in the working basis.</summary>
    public static GramInstance Instance(ScaledProgram scaled, SdpSolution solution, double size)
    {
        var gram = new Matrix(scaled.Blocks[0].Dimension, scaled.Blocks[0].Dimension, [.. solution.Blocks[0]]);
        Dense.AddToDiagonal(gram, solution.Scalars[0]);
        return scaled.Instance(
            [.. gram.Data.Select(entry => entry * size)],
            [.. solution.Scalars.Select(entry => entry * size)]);
    }

    private static SdpProblem Build(ScaledProgram scaled, Func<SdpRow, double> rightSide, bool fixesTrace)
    {
        SdpProblem problem = scaled.Problem;
        var rows = new List<SdpRow>();
        var slacks = new List<SdpScalarTerm>();
        foreach (SdpRow row in problem.Rows)
        {
            double trace = row.Form.Terms.Sum(TraceOf);
            List<SdpScalarTerm> scalars =
            [
                new(0, trace + (row.IsEquality ? 0 : 1)),
                .. row.Form.Scalars.Where(term => term.Index > 0),
            ];
            if (!row.IsEquality)
            {
                slacks.Add(new(problem.FreeScalars + slacks.Count, 1));
                scalars.Add(slacks[^1]);
            }
            rows.Add(new(new(row.Form.Terms, [.. scalars]), true, rightSide(row)));
        }
        SdpTerm[] traces =
        [
            .. problem.Blocks.SelectMany(
                (block, b) => Enumerable.Range(block.Vectors!.Count, block.Order).Select(i => new SdpTerm(b, i, i, 1))),
        ];
        rows.Add(new(new(traces, [.. slacks]), fixesTrace, traces.Length + slacks.Count));
        return new(
            [.. problem.Blocks.Select(WithUnitVectors)],
            problem.FreeScalars,
            slacks.Count,
            problem.Objective,
            rows);

        double TraceOf(SdpTerm term) =>
            term.Coefficient * Dense.Dot(scaled.Vectors[term.Block][term.Left], scaled.Vectors[term.Block][term.Right]);
    }

    private static SdpBlock WithUnitVectors(SdpBlock block)
    {
        Matrix identity = Dense.Identity(block.Order);
        return block with
        {
            Vectors = [.. block.Vectors!, .. Enumerable.Range(0, block.Order).Select(i => identity.Row(i).ToArray())],
        };
    }
}
