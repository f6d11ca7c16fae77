using PepLab.Numerics;

namespace PepLab.Sdp.Pooling;

/// <summary>
/// A problem's own rows and those taken from its pool, in a basis G = T·X·Tᵀ that follows the iterate.
/// </summary>
internal sealed class WorkingRows
{
    /// <summary>So many vectors change their basis at a time.</summary>
    private const int PanelRows = 64;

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
    /// <param name="balancesOf">The blocks' balances, from their weights and the number of rows.</param>
    public SdpProblem<double> Build(Func<double[][], int, NesterovToddBasis[]>? balancesOf)
    {
        IEnumerable<SdpRow> rows = problem.Rows.Concat(Taken.Select(taken => taken.Row));
        SdpProblem current = problem with { Rows = [.. rows.Select(Spaces.Of)] };
        current = current with { Blocks = [.. bases.Select((_, b) => BlockFor(current, b))] };
        var built = SdpProblem<double>.From(current);
        NesterovToddBasis[]? balances = balancesOf?.Invoke([.. bases.Select((_, b) => Weights(b))], current.Rows.Count);
        return built with { Blocks = [.. built.Blocks.Select((block, b) => block with { Balance = balances?[b] })] };
    }

    /// <summary>For each coordinate, the mean of the vectors' squares.</summary>
    public double[] Weights(int block)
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
        using var columns = new PackedRows<double>(Dense.Transposed(factor));
        double[][][] panels = [.. rows.Chunk(PanelRows)];
        Product.For(panels.Length, (long)rows.Count * factor.Data.Length, p =>
        {
            double[][] panel = panels[p];
            DenseMatrix<double> stacked = Rented.Matrix<double>(panel.Length, factor.Rows);
            DenseMatrix<double> product = Rented.Matrix<double>(panel.Length, factor.Rows);
            for (int k = 0; k < panel.Length; k++)
            {
                panel[k].CopyTo(stacked.Row(k));
            }
            product.Clear();
            columns.AddProduct(stacked, factor.Rows, product);
            for (int k = 0; k < panel.Length; k++)
            {
                product.Row(k).CopyTo(panel[k]);
            }
            Rented.Return(stacked, product);
        });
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
