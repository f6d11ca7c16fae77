using PepLab.Numerics;
using PepLab.Sdp;

namespace PepLab.Analysis.Search;

/// <summary>
/// A snapshot in its units, as parts of an <see cref="SdpProblem"/>. A <see cref="Scaling.ScaledProgram"/> reduces and
/// rotates one exact program. Here every number keeps its place, so that rows can be differentiated, and a multiplier
/// is that of the row as the model states it, over the size of τ: it means the same at the next snapshot.
/// </summary>
internal sealed class DifferentiableRows
{
    private readonly Snapshot snapshot;
    private readonly FixedUnits units;
    private readonly int[] basis, variables;
    private readonly double[][] vectors, diagonals;

    public DifferentiableRows(Snapshot snapshot, FixedUnits units)
    {
        (this.snapshot, this.units) = (snapshot, units);
        basis = [.. Enumerable.Range(0, snapshot.Order).Where(j => units.Basis[j] > 0)];
        int kept = 0;
        variables = [.. units.Values.Select(size => size > 0 ? kept++ : -1)];
        Variables = kept;
        vectors = new double[snapshot.Vectors.Length][];
        for (int v = 0; v < vectors.Length; v++)
        {
            vectors[v] = new double[basis.Length];
            for (int j = 0; j < basis.Length; j++)
            {
                vectors[v][j] = snapshot.Vector(v)[basis[j]] * units.Basis[basis[j]];
            }
        }
        double[] lengths = Array.ConvertAll(vectors, vector => Dense.Norm(vector));
        Sizes = Array.ConvertAll(snapshot.Rows, row => SizeOf(row, lengths));
        diagonals = [.. snapshot.MatrixOrders.Select(order => new double[order])];
        foreach ((int r, SnapshotRow row) in snapshot.Rows.Index())
        {
            if (row.Entry is MatrixEntry entry && entry.I == entry.J)
            {
                diagonals[entry.Matrix][entry.I] = Math.Sqrt(Sizes[r]);
            }
        }
    }

    public int Order => basis.Length;

    /// <summary>The number of value variables that are kept; the last is τ.</summary>
    public int Variables { get; }

    /// <summary>What each row is divided by.</summary>
    public double[] Sizes { get; }

    /// <summary>The scaled vector, or for −1 − j the unit vector j.</summary>
    public double[] Vector(int index)
    {
        double[] vector = index >= 0 ? vectors[index] : new double[Order];
        if (index < 0)
        {
            vector[-1 - index] = 1;
        }
        return vector;
    }

    /// <summary>
    /// weight · row r, without its constant. <paramref name="place"/> gives a vector's index in the problem that is
    /// being built.
    /// </summary>
    public SdpForm Form(int r, double weight, Func<int, int> place)
    {
        SnapshotRow row = snapshot.Rows[r];
        var terms = new SdpTerm[row.Products.Length + (row.Entry is null ? 0 : 1)];
        for (int t = 0; t < row.Products.Length; t++)
        {
            terms[t] = new(0, place(row.Products[t].Left), place(row.Products[t].Right),
                weight * snapshot.Numbers[row.Products[t].Number]);
        }
        if (row.Entry is var (matrix, i, j))
        {
            terms[^1] = new(1 + matrix, i, j, weight * diagonals[matrix][i] * diagonals[matrix][j]);
        }
        return new(terms, [.. row.Values.Where(term => variables[term.Variable] >= 0).Select(term =>
            new SdpScalarTerm(
                variables[term.Variable], weight * snapshot.Numbers[term.Number] * units.Values[term.Variable]))]);
    }

    /// <summary>Each pair condition's excess on a solution, over its size; 0 for the other rows.</summary>
    public double[] Excesses(SdpSolution solution)
    {
        var images = new double[vectors.Length][];
        var excesses = new double[Sizes.Length];
        for (int r = 0; r < excesses.Length; r++)
        {
            SnapshotRow row = snapshot.Rows[r];
            if (row.Pair == PairKind.None)
            {
                continue;
            }
            double sum = snapshot.Numbers[row.Constant];
            foreach ((int left, int right, int number) in row.Products)
            {
                sum += snapshot.Numbers[number] * Dense.Dot(vectors[left], images[right] ??= Image(vectors[right]));
            }
            foreach ((int variable, int number) in row.Values)
            {
                sum += variables[variable] < 0
                    ? 0
                    : snapshot.Numbers[number] * units.Values[variable] * solution.Scalars[variables[variable]];
            }
            excesses[r] = sum / Sizes[r];
        }
        return excesses;

        double[] Image(double[] vector)
        {
            var image = new double[Order];
            for (int j = 0; j < Order; j++)
            {
                image[j] = Dense.Dot(solution.Blocks[0].AsSpan(j * Order, Order), vector);
            }
            return image;
        }
    }

    /// <summary>
    /// The derivative of Σ multiplier · row along each slope, by the product rule: Σ_j ⟨e_j, Columns[j]⟩ + Values +
    /// Constant. A step size usually multiplies one answer, so most columns are null and the derivative has rank 2,
    /// like a condition.
    /// </summary>
    public IEnumerable<(double[]?[] Columns, double[] Values, double Constant)> Derivatives(
        double[] multipliers, Slope[] slopes)
    {
        // What a unit change of each number adds: for a coordinate of p, Σ y·c·q over the terms c·⟨p, q⟩.
        var partners = new double[]?[vectors.Length];
        var owners = new Dictionary<int, int>();
        for (int r = 0; r < multipliers.Length; r++)
        {
            if (multipliers[r] != 0)
            {
                SnapshotRow row = snapshot.Rows[r];
                foreach ((int left, int right, int number) in row.Products)
                {
                    Dense.AddScaled(multipliers[r] * snapshot.Numbers[number], vectors[right],
                        partners[left] ??= new double[Order]);
                    Dense.AddScaled(multipliers[r] * snapshot.Numbers[number], vectors[left],
                        partners[right] ??= new double[Order]);
                    owners[number] = r;
                }
                Array.ForEach(row.Values, term => owners[term.Number] = r);
                owners[row.Constant] = r;
            }
        }
        return slopes.Select(slope => Derivative(slope, partners, owners, multipliers));
    }

    private (double[]?[] Columns, double[] Values, double Constant) Derivative(
        Slope slope, double[]?[] partners, Dictionary<int, int> owners, double[] multipliers)
    {
        (var columns, var values, double constant) = (new double[]?[Order], new double[Variables], 0);
        foreach ((int number, double change) in slope.Entries)
        {
            int found = Array.BinarySearch(snapshot.Vectors, number), vector = found >= 0 ? found : ~found - 1;
            if (vector >= 0 && number - snapshot.Vectors[vector] is int coordinate && coordinate < snapshot.Order)
            {
                if (partners[vector] is double[] partner && Array.BinarySearch(basis, coordinate) is >= 0 and int j)
                {
                    Dense.AddScaled(change * units.Basis[coordinate], partner, columns[j] ??= new double[Order]);
                }
            }
            else if (owners.TryGetValue(number, out int r))
            {
                (SnapshotRow row, double weight) = (snapshot.Rows[r], multipliers[r] * change);
                constant += number == row.Constant ? weight : 0;
                foreach (ValueTerm term in row.Values.Where(term =>
                    term.Number == number && variables[term.Variable] >= 0))
                {
                    values[variables[term.Variable]] += weight * units.Values[term.Variable];
                }
                foreach (ProductTerm product in row.Products.Where(product => product.Number == number))
                {
                    foreach (int j in Enumerable.Range(0, Order).Where(j => vectors[product.Left][j] != 0))
                    {
                        Dense.AddScaled(weight * vectors[product.Left][j], vectors[product.Right],
                            columns[j] ??= new double[Order]);
                    }
                }
            }
        }
        return (columns, values, constant);
    }

    private double SizeOf(SnapshotRow row, double[] lengths)
    {
        double size = Math.Abs(snapshot.Numbers[row.Constant]);
        foreach ((int left, int right, int number) in row.Products)
        {
            size = Math.Max(size, Math.Abs(snapshot.Numbers[number]) * lengths[left] * lengths[right]);
        }
        foreach ((int variable, int number) in row.Values)
        {
            size = Math.Max(size, Math.Abs(snapshot.Numbers[number]) * units.Values[variable]);
        }
        return size > 0 ? size : 1;
    }
}
