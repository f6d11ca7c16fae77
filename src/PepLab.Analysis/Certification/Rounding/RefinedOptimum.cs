using System.Numerics;
using PepLab.Analysis.Algebra;
using PepLab.Analysis.Scaling;
using PepLab.Analysis.Solving;
using PepLab.Modeling;
using PepLab.Numerics;

namespace PepLab.Analysis.Rounding;

/// <summary>
/// An optimum to any number of digits, so that fractions with long denominators can be read from it. Newton's method
/// runs on the optimality conditions with exact residuals and a matrix in doubles, and gains about ten digits a step.
/// </summary>
internal sealed class RefinedOptimum
{
    /// <summary>The matrix is formed anew for this many steps, by which it has stopped changing.</summary>
    private const int FreshSteps = 4;

    /// <summary>
    /// The optimum is seldom unique, so the matrix is singular. Eigenvalues below the root of the residual, or this,
    /// count as 0.
    /// </summary>
    private const double LeastEigenvalue = 1e-10;

    /// <summary>A step that gains fewer bits shows a wrong guess of the tight rows or the rank.</summary>
    private const int LeastGain = 3;

    /// <summary>
    /// These many of the last bits are rounding, and as many again set a true fraction apart from one that fits by
    /// chance.
    /// </summary>
    private const int GuardBits = 48;

    private readonly ScaledProgram scaled;
    private readonly SolutionSupport support;
    private readonly OptimalitySystem system;
    private BigInteger[] unknowns;
    private SymmetricEigen? hessian;
    private double cut;
    private int bits = 64, steps;

    private RefinedOptimum(ScaledSolution solved, SolutionSupport support, OptimalitySystem system)
    {
        (scaled, this.support, this.system) = (solved.Scaled, support, system);
        double[] y = solved.Solution.Multipliers;
        IEnumerable<double> roots = support.Ranges.SelectMany(range =>
            range.Values.SelectMany(
                (value, d) => range.Vectors.Row(d).ToArray().Select(entry => entry * Math.Sqrt(value))));
        IEnumerable<double> start =
        [
            .. roots,
            .. solved.Solution.Scalars,
            .. system.TightRows.Select(row => y[Array.IndexOf(scaled.Face.Rows, row)]),
        ];
        unknowns = [.. start.Select(entry => new BigInteger(Math.ScaleB(entry, bits)))];
    }

    /// <summary>Null where the system is too large, or the scaling is mixed.</summary>
    public static RefinedOptimum? From(ScaledSolution solved, SolutionSupport support)
    {
        int roots = support.Ranges.Sum(range => range.Vectors.Data.Length);
        int tightRows = solved.Face.Rows.Length - support.Rows.Length;
        bool isSmall = roots + solved.Face.Equations.Count + tightRows <= SizeLimits.NewtonUnknowns;
        return isSmall && solved.IsNearOptimum && solved.Scaling.Learned is null
            ? new(solved, support, new(solved.Scaled, support))
            : null;
    }

    /// <summary>Refines to this many bits, and says whether the steps converged.</summary>
    public bool TryRefine(int wanted, CancellationToken cancellation)
    {
        (unknowns, bits) = ([.. unknowns.Select(entry => entry << (wanted - bits))], wanted);
        for (long before = long.MaxValue; ; steps++)
        {
            cancellation.ThrowIfCancellationRequested();
            BigInteger[] residual = system.Gradient(unknowns, bits);
            long size = residual.Max(entry => BigInteger.Abs(entry).GetBitLength());
            bool hasStalled = steps > FreshSteps && size > before - LeastGain;
            if (size <= GuardBits / 2 || hasStalled || size > bits)
            {
                return size <= GuardBits / 2;
            }
            before = size;
            Step(residual, (int)size);
        }
    }

    /// <summary>
    /// The multipliers of the program's rows, if all are fractions that the present digits show. They are where the
    /// proof is unique.
    /// </summary>
    public Rational[]? Multipliers()
    {
        var y = new Rational[scaled.Face.RowCount];
        foreach ((int k, int row) in system.TightRows.Index())
        {
            Rational unit = Rational.FromDouble(scaled.ObjectiveSize) / Rational.FromDouble(scaled.RowSize(row));
            if (Recognize(unknowns[system.MultiplierStart + k], unit) is not Rational multiplier)
            {
                return null;
            }
            y[row] = multiplier;
        }
        return y;
    }

    /// <summary>For each block, a basis of its range, if the present digits show one in rationals.</summary>
    public List<List<RationalVector>>? Ranges()
    {
        List<List<RationalVector>?> bases =
        [
            .. support.Ranges.Select((range, block) => RangeOf(block, range.Values.Length)),
        ];
        return bases.Contains(null) ? null : [.. bases.OfType<List<RationalVector>>()];
    }

    private void Step(BigInteger[] residual, int size)
    {
        if (steps < FreshSteps || hessian is null)
        {
            hessian = new(system.Count);
            system
                .Hessian([.. unknowns.Select(entry => FloatingPoint.Quotient(entry, BigInteger.One << bits))])
                .Data.CopyTo(hessian.Matrix.Data, 0);
            cut = hessian.TryDecompose()
                ? Math.Max(LeastEigenvalue, Math.Sqrt(Math.ScaleB(1, size - bits)) / 10)
                : double.PositiveInfinity;
        }
        const int Mantissa = 52;
        double[] leading = [.. residual.Select(entry => (double)(entry << (Mantissa - size)))];
        double[] change = new double[system.Count];
        foreach (int k in Enumerable.Range(0, system.Count).Where(k => Math.Abs(hessian.Values[k]) > cut))
        {
            Dense.AddScaled(
                Dense.Dot(leading, hessian.Vectors.Row(k)) / hessian.Values[k],
                hessian.Vectors.Row(k),
                change);
        }
        unknowns = [.. unknowns.Select((entry, k) => entry - (new BigInteger(change[k]) << (size - Mantissa)))];
    }

    /// <summary>
    /// The reduced echelon form of the root's columns, which is the same for every root with that range.
    /// </summary>
    private List<RationalVector>? RangeOf(int block, int rank)
    {
        BlockScaling scaling = scaled.Blocks[block];
        BigInteger[][] rows =
        [
            .. Enumerable
                .Range(0, rank)
                .Select(d => unknowns[system.RootStart(block, d)..system.RootStart(block, d + 1)]),
        ];
        var pivots = new int[rank];
        for (int d = 0; d < rank; d++)
        {
            int pivot = pivots[d] = Enumerable.Range(0, scaling.Dimension).MaxBy(k => BigInteger.Abs(rows[d][k]));
            BigInteger lead = rows[d][pivot];
            BigInteger[] unit = [.. rows[d].Select(entry => lead.IsZero ? 0 : (entry << bits) / lead)];
            rows =
            [
                .. rows.Select(
                    (row, other) =>
                        other == d ? unit : [.. row.Select((entry, k) => entry - ((row[pivot] * unit[k]) >> bits))]),
            ];
        }
        var basis = new List<RationalVector>();
        foreach ((BigInteger[] row, int pivot) in rows.Zip(pivots))
        {
            Rational?[] entries =
            [
                .. row.Select(
                    (entry, k) =>
                        Recognize(
                            entry, Rational.FromDouble(scaling.Sizes[k]) / Rational.FromDouble(scaling.Sizes[pivot]))
                ),
            ];
            if (entries.Contains(null))
            {
                return null;
            }
            basis.Add(RationalVector.From(entries.Select((entry, k) => (scaling.Coordinates[k], entry!.Value))));
        }
        return basis;
    }

    /// <summary>
    /// The fraction that a fixed-point number of this unit stands for. Any number has one within ε with a denominator
    /// near 1/√ε.
    /// </summary>
    private Rational? Recognize(BigInteger units, Rational unit)
    {
        Rational error = new Rational(1, BigInteger.One << (bits - GuardBits)) * unit;
        Rational fraction = Fractions.Convergent(new Rational(units, BigInteger.One << bits) * unit, error);
        return fraction.IsZero || error * (fraction.Denominator * fraction.Denominator << GuardBits) < 1
            ? fraction
            : null;
    }
}
