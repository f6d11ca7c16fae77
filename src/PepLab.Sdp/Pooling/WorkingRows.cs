using PepLab.Numerics;

namespace PepLab.Sdp.Pooling;

/// <summary>
/// A problem's own rows and those taken from its pool, in a basis G = T·X·Tᵀ that follows the iterate.
/// </summary>
internal sealed class WorkingRows
{
    /// <summary>
    /// Coordinates dominate only once some slack is below this share of the greatest weight. Until then, the Schur
    /// matrix holds both in one sum.
    /// </summary>
    private const double SwampedSlack = 1e-7;

    /// <summary>A dominant coordinate has this many times the weight of the first one that is not.</summary>
    private const double Dominance = 30;

    /// <summary>r dominant coordinates add r² columns to the border, and each needs this many rows to pay.</summary>
    private const double RowsPerBorderColumn = 3;

    private readonly SdpProblem problem;
    private readonly Matrix[] bases;

    // Per block, Tᵀp for each vector p in use. They are updated, and not formed anew, so that their rounding shrinks
    // with them.
    private readonly Dictionary<int, double[]>[] vectors;

    public WorkingRows(SdpProblem problem, IRowPool pool)
    {
        (this.problem, Spaces) = (problem, new(problem, pool));
        bases = [.. Spaces.Orders.Select(Dense.Identity)];
        vectors = [.. bases.Select(_ => new Dictionary<int, double[]>())];
    }

    public Spaces Spaces { get; }

    public int OwnCount => problem.Rows.Count;

    /// <summary>The rows that follow the problem's own.</summary>
    public IReadOnlyList<PoolRow> Taken { get; set; } = [];

    /// <summary>The problem with the rows that are taken, in the present basis.</summary>
    /// <param name="leastSlack">The least slack of the last iterate.</param>
    public SdpProblem<double> Build(double leastSlack)
    {
        IEnumerable<SdpRow> rows = problem.Rows.Concat(Taken.Select(taken => taken.Row));
        SdpProblem current = problem with { Rows = [.. rows.Select(Spaces.Of)] };
        current = current with { Blocks = [.. bases.Select((_, b) => BlockFor(current, b))] };
        var built = SdpProblem<double>.From(current);
        int most = (int)Math.Sqrt(current.Rows.Count / RowsPerBorderColumn);
        return built with
        {
            Blocks = [.. built.Blocks.Select((block, b) => block with { Dominant = Dominant(b, most, leastSlack) })],
        };
    }

    /// <summary>How many leading coordinates, up to a limit, outweigh the rest so far as to swamp it.</summary>
    private int Dominant(int block, int most, double leastSlack)
    {
        double[] weights = Weights(block);
        for (int k = weights.Length - 2; k >= 0; k--)
        {
            weights[k] = Math.Max(weights[k], weights[k + 1]);
        }
        if (weights.Length == 0 || leastSlack > SwampedSlack * weights[0])
        {
            return 0;
        }
        double floor = Dominance * weights[Math.Min(most, weights.Length - 1)];
        return weights.Count(weight => weight > floor);
    }

    /// <summary>For each coordinate, the mean of the vectors' squares.</summary>
    private double[] Weights(int block)
    {
        var weights = new double[bases[block].Rows];
        foreach (double[] vector in vectors[block].Values)
        {
            for (int k = 0; k < weights.Length; k++)
            {
                weights[k] += vector[k] * vector[k];
            }
        }
        Dense.SetScaled(1.0 / Math.Max(1, vectors[block].Count), weights, weights);
        return weights;
    }

    /// <summary>
    /// An R with X = R·Rᵀ, or null. Each of its columns holds only coordinates of less weight than those before it,
    /// so that step by step the weight gathers on the first few, as in the QR algorithm.
    /// </summary>
    public Matrix? GradedRoot(DenseMatrix<double> x, int block)
    {
        double[] weights = Weights(block);
        int[] order = [.. Enumerable.Range(0, x.Rows).OrderByDescending(k => weights[k] * x[k, k])];
        Matrix sorted = new(x.Rows, x.Rows), root = new(x.Rows, x.Rows);
        for (int i = 0; i < x.Rows; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                sorted[i, j] = x[order[i], order[j]];
            }
        }
        if (!Cholesky.TryFactor(sorted))
        {
            return null;
        }
        for (int i = 0; i < x.Rows; i++)
        {
            sorted.Row(i).CopyTo(root.Row(order[i]));
        }
        return root;
    }

    /// <summary>Changes to the basis in which each R·Rᵀ is the identity.</summary>
    public void Rebase(Matrix[] roots)
    {
        for (int b = 0; b < bases.Length; b++)
        {
            bases[b] = Dense.Times(bases[b], roots[b]);
            MultiplyInPlace([.. vectors[b].Values], roots[b]);
        }
    }

    /// <summary>T·X·Tᵀ for each block.</summary>
    public Matrix[] Lift(DenseMatrix<double>[] blocks) =>
        Spaces.Join([
            .. bases.Zip(blocks, (basis, x) =>
                Dense.TimesTransposed(Dense.Times(basis, new(x.Rows, x.Rows, x.Data)), basis)),
        ]);

    private static void MultiplyInPlace(List<double[]> rows, Matrix factor)
    {
        var stacked = new Matrix(rows.Count, factor.Rows);
        for (int k = 0; k < rows.Count; k++)
        {
            rows[k].CopyTo(stacked.Row(k));
        }
        Matrix product = Dense.Times(stacked, factor);
        for (int k = 0; k < rows.Count; k++)
        {
            product.Row(k).CopyTo(rows[k]);
        }
    }

    private SdpBlock BlockFor(SdpProblem current, int block)
    {
        Dictionary<int, double[]> known = vectors[block], used = [];
        var fresh = new List<double[]>();
        foreach (SdpForm form in current.Rows.Select(row => row.Form).Append(current.Objective))
        {
            foreach (SdpTerm term in form.Terms)
            {
                if (term.Block == block)
                {
                    Use(term.Left);
                    Use(term.Right);
                }
            }
        }
        MultiplyInPlace(fresh, bases[block]);
        vectors[block] = used;

        var table = new double[used.Keys.DefaultIfEmpty(-1).Max() + 1][];
        Array.Fill(table, []);
        foreach ((int index, double[] vector) in used)
        {
            table[index] = vector;
        }
        return new(bases[block].Rows, table);

        void Use(int index)
        {
            if (!known.TryGetValue(index, out double[]? vector))
            {
                known[index] = vector = Spaces.Vector(block, index);
                fresh.Add(vector);
            }
            used[index] = vector;
        }
    }
}
