using PepLab.Analysis.Formulation;
using PepLab.Analysis.Reduction;

namespace PepLab.Analysis.Scaling;

/// <summary>The basis and the units in which a face is handed to a solver.</summary>
/// <param name="GramProblem">The Gram problem, in the exact working basis.</param>
/// <param name="BasisSizes">The expected length of each vector of that basis.</param>
internal sealed record ProgramScaling(GramProblem GramProblem, double[] BasisSizes)
{
    /// <summary>
    /// An anchor counts as this much shorter than it is, so that a kernel vector that holds it has its pivot there.
    /// </summary>
    private const double AnchorShare = 1e-60;

    /// <summary>
    /// The basis vectors that the sizes take to be 0, as a solution is where nothing depends on the origin.
    /// </summary>
    public IReadOnlyList<int> Anchors { get; init; } = [];

    /// <summary>The expected size of the worst case, if known.</summary>
    public double? ObjectiveSize { get; init; }

    /// <summary>
    /// Scalings fitted to an earlier solution. Each serves as long as its block keeps the same coordinates.
    /// </summary>
    public BlockScaling[]? Learned { get; init; }

    /// <summary>The sizes by which a face chooses the coordinates that it leaves out.</summary>
    public double[] PivotSizes
    {
        get
        {
            double[] sizes = [.. BasisSizes];
            foreach (int anchor in Anchors)
            {
                sizes[anchor] *= AnchorShare;
            }
            return sizes;
        }
    }

    /// <summary>The program itself if it is in this scaling's basis, and otherwise a copy that is.</summary>
    public ExactProgram Adopt(ExactProgram program) =>
        ReferenceEquals(program.GramProblem, GramProblem) ? program : program.For(GramProblem);

    public Face Adopt(Face face) => face.In(GramProblem, PivotSizes);

    public BlockScaling[] BlocksFor(Face face)
    {
        ExactProgram program = face.Program;
        var scalings = new BlockScaling[program.Blocks.Count];
        for (int block = 0; block < scalings.Length; block++)
        {
            int[] coordinates = face.Coordinates[block];
            scalings[block] =
                Learned?[block] is BlockScaling learned && learned.Coordinates.AsSpan().SequenceEqual(coordinates)
                    ? learned
                    : new(
                        program.Blocks[block].Order,
                        coordinates,
                        [.. coordinates.Select(i => SizeOf(program, block, i))]);
        }
        return scalings;
    }

    /// <summary>In the block of a matrix condition, the square root of the expected size of a diagonal entry.</summary>
    private double SizeOf(ExactProgram program, int block, int i)
    {
        if (block == 0)
        {
            return BasisSizes[i];
        }
        ExactRow row = program.Rows[program.MatrixRow(block - 1, i, i)];
        double size =
            Math.Abs(row.Constant.ToDouble())
            + row.Terms.Where(term => term.Block == 0)
                .Sum(term => Math.Abs(term.Coefficient.ToDouble()) * Length(term.Left) * Length(term.Right));
        return size > 0 ? Math.Sqrt(size) : 1;

        double Length(int vector) => program.Blocks[0].Approximate[vector].Length(BasisSizes);
    }
}
