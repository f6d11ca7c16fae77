using PepLab.Analysis.Algebra;
using PepLab.Analysis.Formulation;
using PepLab.Analysis.Reduction;
using PepLab.Modeling;
using PepLab.Numerics;
using PepLab.Sdp;
using PepLab.Sdp.InteriorPoint;
using PepLab.Sdp.Pooling;

namespace PepLab.Analysis.Scaling;

/// <summary>
/// A face in floating point, with vectors, rows, scalars and the objective brought to about unit size; and the way
/// back.
/// </summary>
/// <remarks>
/// Row k of the solver's problem is row Face.Rows[k] of the program, and scalar e belongs to equation e of the face.
/// </remarks>
internal sealed class ScaledProgram
{
    private readonly double[] rowSizes;
    private readonly double[] scalarSizes;

    // Per block, each vector of the program in the scaling, over its length. Rows that come later bring more.
    private readonly List<double[]>[] vectors;
    private readonly List<double>[] lengths;
    private StandardForm? standard;

    public ScaledProgram(Face face, ProgramScaling scaling)
    {
        (Face, Scaling, Blocks) = (face, scaling, scaling.BlocksFor(face));
        ExactProgram program = face.Program;
        vectors = [.. Blocks.Select(_ => new List<double[]>())];
        lengths = [.. Blocks.Select(_ => new List<double>())];
        TakeNewVectors();
        Vectors = [.. vectors.Select(table => table.ToArray())];
        var terms = new SdpTerm[face.RowCount][];
        var scalars = new List<SdpScalarTerm>[face.RowCount];
        rowSizes = new double[face.RowCount];
        foreach (int r in face.Rows)
        {
            terms[r] = TermsOf(program.Rows[r]);
            scalars[r] = [];
            rowSizes[r] = Math.Abs(SparseVector.InRange(program.Rows[r].Constant.ToDouble()));
            foreach (SdpTerm term in terms[r])
            {
                rowSizes[r] += Math.Abs(term.Coefficient);
            }
        }
        for (int e = 0; e < face.Equations.Count; e++)
        {
            foreach ((int r, double coefficient) in face.Equations[e].Coefficients)
            {
                scalars[r].Add(new(e, SparseVector.InRange(coefficient)));
            }
        }
        scalarSizes = ScalarSizes.Fit(face, rowSizes, scalars, scaling.ObjectiveSize);
        var rows = new SdpRow[face.Rows.Length];
        for (int k = 0; k < rows.Length; k++)
        {
            int r = face.Rows[k];
            double size = rowSizes[r];
            var form = new SdpForm(
                Array.ConvertAll(terms[r], term => term with { Coefficient = term.Coefficient / size }),
                [
                    .. scalars[r]
                        .ConvertAll(term =>
                            term with
                            {
                                Coefficient = term.Coefficient * scalarSizes[term.Index] / size,
                            }),
                ]);
            rows[k] = new(form, program.Rows[r].IsEquality, -program.Rows[r].Constant.ToDouble() / size);
        }
        Problem = new(
            [.. Blocks.Select((block, b) => new SdpBlock(block.Dimension, Vectors[b]))],
            scalarSizes.Length,
            0,
            new([], [new(0, 1)]),
            rows);
    }

    public Face Face { get; }

    public ProgramScaling Scaling { get; }

    public BlockScaling[] Blocks { get; }

    /// <summary>Per block, the program's vectors in the scaling, each of length 1 or 0.</summary>
    public double[][][] Vectors { get; }

    public SdpProblem Problem { get; }

    /// <summary>The solver's objective times this is the measure.</summary>
    public double ObjectiveSize => scalarSizes[0];

    /// <summary>
    /// Where the Gram problem's second space starts in the first block; 0 if the scaling may mix the two.
    /// </summary>
    public int SecondSpace =>
        Blocks[0].Mixing is null ? Blocks[0].Coordinates.Count(k => k < Face.Program.GramProblem.SecondSpace) : 0;

    /// <summary>
    /// The structural face of a program whose measure is the constant 1, so that only its conditions count.
    /// </summary>
    public static ScaledProgram ForFeasibility(ExactProgram program, ProgramScaling scaling)
    {
        GramProblem feasibility = program.GramProblem with { Measures = [1] };
        return new(
            Face.Structural(program.For(feasibility), scaling.PivotSizes),
            scaling with { GramProblem = feasibility, ObjectiveSize = 1 });
    }

    /// <summary>What a row of the program was divided by.</summary>
    public double RowSize(int row) => rowSizes[row];

    /// <summary>What a solver's scalar of 1 stands for.</summary>
    public double ScalarSize(int equation) => scalarSizes[equation];

    /// <summary>What a solver's multiplier of 1 on this row of the program stands for.</summary>
    public double MultiplierSize(int row) => ObjectiveSize / rowSizes[row];

    /// <summary>The multipliers of the program's rows.</summary>
    public double[] Unscale(double[] multipliers)
    {
        var unscaled = new double[Face.RowCount];
        for (int k = 0; k < multipliers.Length; k++)
        {
            unscaled[Face.Rows[k]] = multipliers[k] * MultiplierSize(Face.Rows[k]);
        }
        return unscaled;
    }

    public double[] Scale(Rational[] multipliers) =>
        [.. Face.Rows.Select(row => multipliers[row].ToDouble() / MultiplierSize(row))];

    /// <summary>The slack matrix of each block for the solver's multipliers.</summary>
    public Matrix[] Slacks(double[] multipliers)
    {
        standard ??= new(Problem);
        ConePoint slacks = standard.NewPoint();
        standard.Adjoint(multipliers, slacks);
        return slacks.Blocks;
    }

    /// <summary>Bound − Form for each row of the solver's problem.</summary>
    public double[] RowSlacks(SdpSolution solution) =>
        [.. RowSides(solution.Blocks, solution.Scalars).Select((side, row) => Problem.Rows[row].Bound - side)];

    /// <summary>The Form of each row of the solver's problem.</summary>
    public double[] RowSides(double[][] blocks, double[] scalars)
    {
        standard ??= new(Problem);
        ConePoint point = standard.NewPoint();
        scalars.CopyTo(point.Scalars, 0);
        for (int b = 0; b < Blocks.Length; b++)
        {
            blocks[b].CopyTo(point.Blocks[b].Data, 0);
        }
        var sides = new double[Problem.Rows.Count];
        standard.AddImage(point, sides);
        return sides;
    }

    /// <summary>
    /// The solver's point in the problem's own basis. Inner products with a kernel vector v are free scalars on the
    /// face, and |v|² is left out as if infinite, so the matrix is semidefinite only when the face has no kernel
    /// equations.
    /// </summary>
    public GramInstance Instance(double[] gramBlock, ReadOnlySpan<double> scalars)
    {
        Matrix gram = Blocks[0].Lift(gramBlock);
        var values = new double[Face.Program.Objective + 1];
        for (int e = 0; e < Face.Equations.Count; e++)
        {
            DualEquation equation = Face.Equations[e];
            double value = scalars[e] * scalarSizes[e];
            if (equation.IsValueVariable)
            {
                values[equation.Position] = value;
            }
            foreach ((int index, Rational entry) in equation.GramKernelVector?.Entries() ?? [])
            {
                gram[equation.Position, index] += value * entry.ToDouble() / 2;
                gram[index, equation.Position] += value * entry.ToDouble() / 2;
            }
        }
        return new(gram, values);
    }

    public double[] Vector(int block, int index) => vectors[block][index];

    /// <summary>An inequality that the program lacks, as a row on the same blocks and scalars.</summary>
    public PoolRow Extra(int number, ExactRow row)
    {
        TakeNewVectors();
        SdpTerm[] terms = TermsOf(row);
        var scalars = new List<SdpScalarTerm>();
        foreach ((int e, DualEquation equation) in Face.Equations.Index())
        {
            double coefficient = equation.CoefficientOf(row, Face.Program.Blocks[0]) * scalarSizes[e];
            if (coefficient != 0)
            {
                scalars.Add(new(e, coefficient));
            }
        }
        double constant = row.Constant.ToDouble();
        double size = Math.Abs(constant) + terms.Sum(term => Math.Abs(term.Coefficient));
        size = size > 0 ? size : scalars.Select(term => Math.Abs(term.Coefficient)).DefaultIfEmpty(1).Max();
        var form = new SdpForm(
            Array.ConvertAll(terms, term => term with { Coefficient = term.Coefficient / size }),
            [.. scalars.ConvertAll(term => term with { Coefficient = term.Coefficient / size })]);
        return new(number, new(form, IsEquality: false, -constant / size), size);
    }

    private void TakeNewVectors()
    {
        for (int b = 0; b < Blocks.Length; b++)
        {
            foreach (double[] vector in Blocks[b].Apply([.. Face.Program.Blocks[b].Approximate.Skip(vectors[b].Count)]))
            {
                double length = Dense.Norm(vector);
                for (int k = 0; k < vector.Length && length > 0; k++)
                {
                    vector[k] /= length;
                }
                vectors[b].Add(vector);
                lengths[b].Add(length);
            }
        }
    }

    private SdpTerm[] TermsOf(ExactRow row)
    {
        var terms = new List<SdpTerm>(row.Terms.Length);
        foreach ((int block, int left, int right, Rational exact) in row.Terms)
        {
            double coefficient = SparseVector.InRange(exact.ToDouble()) * lengths[block][left] * lengths[block][right];
            if (coefficient != 0)
            {
                terms.Add(new(block, left, right, coefficient));
            }
        }
        return [.. terms];
    }
}
