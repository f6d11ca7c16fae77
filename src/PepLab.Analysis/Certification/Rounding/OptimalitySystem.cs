using System.Numerics;
using PepLab.Analysis.Formulation;
using PepLab.Analysis.Scaling;
using PepLab.Modeling;
using PepLab.Numerics;

namespace PepLab.Analysis.Rounding;

/// <summary>
/// The optimality conditions once it is known which rows are tight and what rank each block has, in the solver's units.
/// They say that the gradient of the Lagrangian τ − Σ y·row(VVᵀ, u) is 0, in the roots V, the scalars u and the
/// multipliers y, which are the unknowns in that order.
/// </summary>
internal sealed class OptimalitySystem
{
    private readonly ScaledProgram scaled;
    private readonly int[] ranks, rootStarts;
    private readonly List<Row> rows = [];
    private readonly Dictionary<(int Block, int Vector), Entry[]> vectors = [];
    private readonly int scalarStart;

    /// <param name="scaled">A program in a scaling without mixing.</param>
    /// <param name="support">Its idle rows and ranges.</param>
    public OptimalitySystem(ScaledProgram scaled, SolutionSupport support)
    {
        (this.scaled, ranks, rootStarts) = (
            scaled,
            [.. support.Ranges.Select(range => range.Values.Length)],
            new int[support.Ranges.Length]);
        for (int block = 0; block < ranks.Length; block++)
        {
            rootStarts[block] = scalarStart;
            scalarStart += ranks[block] * scaled.Blocks[block].Dimension;
        }
        TightRows = [.. scaled.Face.Rows.Except(support.Rows)];
        ILookup<int, Entry> scalars = scaled
            .Face.Equations.SelectMany(
                (equation, e) => equation.Entries.Select(entry => (Row: entry.Index, Scalar: e, entry.Coefficient)))
            .ToLookup(
                part => part.Row,
                part => new Entry(scalarStart + part.Scalar, new(part.Coefficient * Units(part.Scalar, part.Row))));
        rows.AddRange(TightRows.Select(r => ScaledRow(r, [.. scalars[r]])));
    }

    /// <summary>The program's rows that have a multiplier among the unknowns.</summary>
    public int[] TightRows { get; }

    public int MultiplierStart => scalarStart + scaled.Face.Equations.Count;

    public int Count => MultiplierStart + rows.Count;

    /// <summary>Where column d of a block's root starts among the unknowns.</summary>
    public int RootStart(int block, int d) => rootStarts[block] + d * scaled.Blocks[block].Dimension;

    /// <summary>The gradient of Σ y·row − τ, with all numbers in units of 2^−bits.</summary>
    public BigInteger[] Gradient(BigInteger[] z, int bits)
    {
        var gradient = new BigInteger[Count];
        gradient[scalarStart] = -BigInteger.One << bits;
        foreach ((int k, Row row) in rows.Index())
        {
            BigInteger y = z[MultiplierStart + k], value = row.Constant.At(bits);
            foreach ((int index, Number coefficient) in row.Scalars)
            {
                value += (coefficient.At(bits) * z[index]) >> bits;
                gradient[index] += (coefficient.At(bits) * y) >> bits;
            }
            foreach ((Number coefficient, Entry[] left, Entry[] right, int start) in row.Products)
            {
                (BigInteger p, BigInteger q, BigInteger weight) = (
                    Locate(left, start),
                    Locate(right, start),
                    (coefficient.At(bits) * y) >> bits);
                value += (coefficient.At(bits) * p * q) >> (2 * bits);
                Spread(left, start, (weight * q) >> bits);
                Spread(right, start, (weight * p) >> bits);
            }
            gradient[MultiplierStart + k] = value;
        }
        return gradient;

        BigInteger Locate(Entry[] vector, int start) =>
            vector.Aggregate(BigInteger.Zero, (sum, entry) => sum + entry.Value.At(bits) * z[start + entry.Index])
            >> bits;

        void Spread(Entry[] vector, int start, BigInteger factor) =>
            Array.ForEach(vector, entry => gradient[start + entry.Index] += (factor * entry.Value.At(bits)) >> bits);
    }

    /// <summary>The derivative of that gradient, in floating point.</summary>
    public Matrix Hessian(double[] z)
    {
        var half = new Matrix(Count, Count);
        foreach ((int k, Row row) in rows.Index())
        {
            int y = MultiplierStart + k;
            Array.ForEach(row.Scalars, entry => half[y, entry.Index] += entry.Value.Rounded);
            foreach ((Number coefficient, Entry[] left, Entry[] right, int start) in row.Products)
            {
                (double c, double p, double q) = (coefficient.Rounded, Locate(left, start), Locate(right, start));
                Array.ForEach(left, entry => half[y, start + entry.Index] += c * q * entry.Value.Rounded);
                Array.ForEach(right, entry => half[y, start + entry.Index] += c * p * entry.Value.Rounded);
                foreach ((int i, Number first) in left)
                {
                    Array.ForEach(right, entry =>
                        half[start + i, start + entry.Index] += z[y] * c * first.Rounded * entry.Value.Rounded);
                }
            }
        }
        Dense.AddScaled(1, Dense.Transposed(half).Data, half.Data);
        return half;

        double Locate(Entry[] vector, int start) => vector.Sum(entry => entry.Value.Rounded * z[start + entry.Index]);
    }

    private Rational Units(int scalar, int row) =>
        Rational.FromDouble(scaled.ScalarSize(scalar)) / Rational.FromDouble(scaled.RowSize(row));

    private Row ScaledRow(int r, Entry[] scalars)
    {
        ExactRow row = scaled.Face.Program.Rows[r];
        Rational size = Rational.FromDouble(scaled.RowSize(r));
        IEnumerable<Product> products =
            from term in row.Terms
            let coefficient = new Number(term.Coefficient / size)
            from d in Enumerable.Range(0, ranks[term.Block])
            select new Product(
                coefficient,
                VectorOf(term.Block, term.Left),
                VectorOf(term.Block, term.Right),
                RootStart(term.Block, d));
        return new([.. products], scalars, new(row.Constant / size));
    }

    private Entry[] VectorOf(int block, int vector)
    {
        if (!vectors.TryGetValue((block, vector), out Entry[]? entries))
        {
            (BlockScaling scaling, RationalVector exact) = (
                scaled.Blocks[block],
                scaled.Face.Program.Blocks[block].Exact[vector]);
            IEnumerable<Entry> all = scaling.Coordinates.Select(
                (i, k) => new Entry(k, new(exact[i] * Rational.FromDouble(scaling.Sizes[k]))));
            entries = vectors[(block, vector)] = [.. all.Where(entry => entry.Value.Rounded != 0)];
        }
        return entries;
    }

    private sealed record Entry(int Index, Number Value);

    /// <summary>Coefficient · ⟨left, v⟩ · ⟨right, v⟩ for the column v of a root that starts at this unknown.</summary>
    private sealed record Product(Number Coefficient, Entry[] Left, Entry[] Right, int Start);

    private sealed record Row(Product[] Products, Entry[] Scalars, Number Constant);

    /// <summary>A rational, as a double and in the fixed point that was last asked for.</summary>
    private sealed class Number(Rational exact)
    {
        private (int Bits, BigInteger Units) fixedPoint;

        public double Rounded { get; } = exact.ToDouble();

        public BigInteger At(int bits)
        {
            fixedPoint = fixedPoint.Bits == bits ? fixedPoint : (bits, (exact.Numerator << bits) / exact.Denominator);
            return fixedPoint.Units;
        }
    }
}
