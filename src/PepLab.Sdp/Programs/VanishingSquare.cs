using PepLab.Numerics;
using PepLab.Sdp.InteriorPoint;

namespace PepLab.Sdp;

/// <summary>
/// A row c·vᵀXv = 0, as the balance of a graph's partition is. It forces X·v = 0, so that no point is strictly feasible
/// and the interior-point method stalls. With one coordinate k of the block solved for, X = P·X'·Pᵀ and the row goes.
/// </summary>
internal sealed class VanishingSquare
{
    /// <summary>The share of its size by which rounding may keep an entry from c·v_i·v_j.</summary>
    private const double Rounding = 1e-15;

    private readonly SdpProblem problem;
    private readonly int row, block, pivot;
    private readonly double factor;

    // Row k of P, which is −v without its entry v_k = 1. The other rows are the unit vectors.
    private readonly double[] pivotRow;

    private VanishingSquare(SdpProblem problem, int row, SdpTerm diagonal, double[] v)
    {
        (this.problem, this.row) = (problem, row);
        (block, pivot, _, factor) = diagonal;
        pivotRow = Array.ConvertAll(WithoutPivot(v), entry => -entry);
        Matrix units = Dense.Identity(pivotRow.Length);
        List<double[]> vectors = [.. Enumerable.Range(0, units.Rows).Select(i => units.Row(i).ToArray())];
        vectors.Insert(pivot, pivotRow);
        Reduced = problem with
        {
            Blocks = [.. problem.Blocks.Select((given, b) => b == block ? new(pivotRow.Length, vectors) : given)],
            Rows = [.. problem.Rows.Where((_, r) => r != row)],
        };
    }

    public SdpProblem Reduced { get; }

    /// <summary>The first such row of a problem whose terms are single entries, if it has one.</summary>
    public static VanishingSquare? Find(SdpProblem problem)
    {
        for (int r = 0; r < problem.Rows.Count; r++)
        {
            if (problem.Rows[r] is not { Bound: 0, Form: { Scalars: [], Terms: [_, ..] terms } } candidate)
            {
                continue;
            }
            SdpTerm diagonal = LargestOnDiagonal(terms);
            bool forcesZero = diagonal.Coefficient > 0 || (candidate.IsEquality && diagonal.Coefficient < 0);
            int order = problem.Blocks[diagonal.Block].Order;
            if (forcesZero && order > 1 && RootOf(terms, diagonal, order) is double[] v)
            {
                return new(problem, r, diagonal, v);
            }
        }
        return null;
    }

    /// <summary>A point of the reduced problem, with the whole block and a multiplier for the row.</summary>
    /// <param name="solution">The point.</param>
    /// <param name="tolerance">The relative dual residual that is allowed.</param>
    /// <returns>Its dual residual is infinite if no multiplier brings the slack near enough to the cone.</returns>
    public SdpSolution Restore(SdpSolution solution, double tolerance)
    {
        double[] multipliers = [.. solution.Multipliers[..row], 0, .. solution.Multipliers[row..]];
        (Matrix slack, double costSize) = SlackWithoutRow(multipliers);
        // The less of the tolerance is used, the larger the multiplier gets.
        double residual = tolerance / 2;
        double? weight = LeastWeight(slack, residual * costSize);
        multipliers[row] = (weight ?? 0) / factor;
        return solution with
        {
            Blocks = [.. solution.Blocks.Select((x, b) => b == block ? Lifted(x) : x)],
            Multipliers = multipliers,
            DualResidual = weight is null ? double.PositiveInfinity : Math.Max(solution.DualResidual, residual),
        };
    }

    private static SdpTerm LargestOnDiagonal(SdpTerm[] terms)
    {
        SdpTerm largest = terms[0] with { Coefficient = 0 };
        foreach (SdpTerm term in terms)
        {
            bool isLarger = term.Left == term.Right && Math.Abs(term.Coefficient) > Math.Abs(largest.Coefficient);
            largest = isLarger ? term : largest;
        }
        return largest;
    }

    /// <summary>The v with 1 at the diagonal term's place, if the terms are each entry of c·vvᵀ once.</summary>
    private static double[]? RootOf(SdpTerm[] terms, SdpTerm diagonal, int order)
    {
        (int block, int k, _, double c) = diagonal;
        var v = new double[order];
        foreach ((int b, int i, int j, double coefficient) in terms)
        {
            if (b != block)
            {
                return null;
            }
            if (i == k || j == k)
            {
                v[i + j - k] = coefficient / (i == j ? c : 2 * c);
            }
        }
        long support = v.Count(entry => entry != 0);
        if (terms.Length != support * (support + 1) / 2)
        {
            return null;
        }
        var isSeen = new bool[order, order];
        foreach ((_, int i, int j, double coefficient) in terms)
        {
            double expected = (i == j ? c : 2 * c) * v[i] * v[j];
            if (isSeen[i, j] || !(Math.Abs(coefficient - expected) < Rounding * Math.Abs(expected)))
            {
                return null;
            }
            isSeen[i, j] = isSeen[j, i] = true;
        }
        return v;
    }

    private double[] WithoutPivot(ReadOnlySpan<double> entries) => [.. entries[..pivot], .. entries[(pivot + 1)..]];

    /// <summary>The block's Σ y·A − C, and 1 + the largest entry of the objective.</summary>
    private (Matrix Slack, double CostSize) SlackWithoutRow(double[] multipliers)
    {
        var form = new StandardForm(problem with
        {
            Rows = [.. problem.Rows.Select((given, r) => r == row ? given with { Form = new([], []) } : given)],
        });
        ConePoint slack = form.NewPoint();
        form.Adjoint(multipliers, slack);
        slack.Add(-1, form.Cost);
        return (slack.Blocks[block], 1 + form.Cost.Largest());
    }

    /// <summary>
    /// The least t ≥ 0 with S + shift·I + t·vvᵀ ⪰ 0. In the basis of P's columns and e_k, t adds to the last entry
    /// alone, which must reach what the Cholesky factor of the rest takes from it.
    /// </summary>
    private double? LeastWeight(Matrix slack, double shift)
    {
        Dense.AddToDiagonal(slack, shift);
        double corner = slack[pivot, pivot];
        double[] edge = WithoutPivot(slack.Row(pivot)), coupling = [.. edge];
        Dense.AddScaled(corner, pivotRow, coupling);
        var rest = new Matrix(pivotRow.Length, pivotRow.Length);
        for (int i = 0; i < rest.Rows; i++)
        {
            WithoutPivot(slack.Row(i < pivot ? i : i + 1)).CopyTo(rest.Row(i));
            Dense.AddScaled(pivotRow[i], coupling, rest.Row(i));
            Dense.AddScaled(edge[i], pivotRow, rest.Row(i));
        }
        if (!Cholesky.TryFactor(rest))
        {
            return null;
        }
        Cholesky.Forward(rest, coupling);
        return Math.Max(0, Dense.Dot(coupling, coupling) - corner);
    }

    /// <summary>P·X'·Pᵀ.</summary>
    private double[] Lifted(double[] entries)
    {
        var x = new Matrix(pivotRow.Length, pivotRow.Length, entries);
        double[] image = [.. Enumerable.Range(0, x.Rows).Select(i => Dense.Dot(pivotRow, x.Row(i)))];
        var whole = new Matrix(x.Rows + 1, x.Rows + 1);
        for (int i = 0; i < x.Rows; i++)
        {
            Insert(x.Row(i), image[i], whole.Row(i < pivot ? i : i + 1));
        }
        Insert(image, Dense.Dot(pivotRow, image), whole.Row(pivot));
        return whole.Data;

        void Insert(ReadOnlySpan<double> others, double atPivot, Span<double> target)
        {
            others[..pivot].CopyTo(target);
            target[pivot] = atPivot;
            others[pivot..].CopyTo(target[(pivot + 1)..]);
        }
    }
}
