using PepLab.Analysis.Formulation;
using PepLab.Analysis.Reduction;
using PepLab.Analysis.Scaling;
using PepLab.Numerics;
using PepLab.Sdp;
using PepLab.Sdp.Pooling;

namespace PepLab.Analysis.Solving;

/// <summary>
/// Inequalities that a scaled program has, but that are too many to solve with. Rows are alike if they start with the
/// same two scalars, or else the same two vectors.
/// </summary>
internal sealed class ListedPool : IRowPool
{
    /// <summary>
    /// Single conditions are a class's own where there are more than this many for each basis vector.
    /// </summary>
    private const int SinglesPerVector = 4;

    private readonly ScaledProgram scaled;
    private readonly int[] own;

    public ListedPool(ScaledProgram scaled, int[] own)
    {
        (this.scaled, this.own) = (scaled, own);
        Bounds = [.. scaled.Problem.Rows.Select(row => row.Bound)];
        Array.ForEach(own, row => Bounds[row] = double.PositiveInfinity);
    }

    public double[] Bounds { get; }

    public int SecondSpace => scaled.SecondSpace;

    public int GroupCount => 2 * Math.Max(scaled.Problem.FreeScalars, scaled.Vectors.Max(table => table.Length));

    /// <summary>The problem without these inequalities.</summary>
    public SdpProblem Rest => scaled.Problem with { Rows = [.. own.Select(row => scaled.Problem.Rows[row])] };

    /// <summary>The positions of a face's rows that stay in every solve; null where few would be spared.</summary>
    /// <param name="face">The face.</param>
    /// <param name="firstSpared">The first row of its program that is not known to be needed.</param>
    public static int[]? OwnRows(Face face, int firstSpared)
    {
        ExactProgram program = face.Program;
        int firstPair = program.Rows.Count - program.Pairs.Count(pair => program.RowOf(pair) is not null);
        bool hasManySingles =
            Enumerable.Range(0, firstPair).Count(IsPlain) > SinglesPerVector * program.GramProblem.Order;
        int[] own = [.. Enumerable.Range(0, face.Rows.Length).Where(k => !IsSpared(face.Rows[k]))];
        return face.Rows.Length - own.Length >= SizeLimits.LeastPooledRows ? own : null;

        bool IsSpared(int row) => row >= firstSpared || (hasManySingles && row < firstPair && IsPlain(row));

        bool IsPlain(int row) => program.Rows[row] is { Name: not null, IsEquality: false, Constant.IsZero: true };
    }

    public (int First, int Second) GroupsOf(int inequality) =>
        scaled.Problem.Rows[inequality].Form switch
        {
            { Scalars: [SdpScalarTerm a, SdpScalarTerm b, ..] } => (GroupOf(a), GroupOf(b)),
            { Terms: [SdpTerm term, ..] } => (2 * term.Left, 2 * term.Right + 1),
            { Scalars: [SdpScalarTerm a] } => (GroupOf(a), GroupOf(a)),
            _ => (0, 0),
        };

    public double[] Evaluate(IReadOnlyList<Matrix> blocks, double[] scalars) =>
        scaled.RowSides([.. blocks.Select(block => block.Data)], scalars);

    public PoolRow Fetch(int inequality) => new(inequality, scaled.Problem.Rows[inequality], Size: 1);

    public double[] Vector(int block, int index) => scaled.Vector(block, index);

    /// <summary>A solution of the rest, with a multiplier of 0 for each row that it did not take.</summary>
    public SdpSolution OnAllRows(SdpSolution solution)
    {
        var multipliers = new double[Bounds.Length];
        foreach ((int k, int row) in own.Concat(solution.PoolRows.Select(taken => taken.Number)).Index())
        {
            multipliers[row] = solution.Multipliers[k];
        }
        return solution with
        {
            Multipliers = multipliers,
            FeasiblePath = solution.FeasiblePath.Count > 0 ? [multipliers] : [],
        };
    }

    private static int GroupOf(SdpScalarTerm term) => 2 * term.Index + (term.Coefficient > 0 ? 1 : 0);
}
