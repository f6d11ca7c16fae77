using PepLab.Analysis.Formulation;
using PepLab.Analysis.Scaling;
using PepLab.Numerics;
using PepLab.Sdp.Pooling;

namespace PepLab.Analysis.Solving;

/// <summary>
/// The pairs that a scaled program lacks, for the solver to draw on. Each family is numbered as a square of its calls,
/// and the pairs with the same first or second call are a group.
/// </summary>
internal sealed class PairPool : IRowPool
{
    private readonly ScaledProgram scaled;
    private readonly ExactProgram program;
    private readonly int[] calls, firstNumbers, firstGroups;

    public PairPool(ScaledProgram scaled)
    {
        (this.scaled, program) = (scaled, scaled.Face.Program);
        calls = [.. program.Conditions.Families.Select(family => family.Samples.Count)];
        (firstNumbers, firstGroups) = (new int[calls.Length + 1], new int[calls.Length + 1]);
        for (int family = 0; family < calls.Length; family++)
        {
            firstNumbers[family + 1] = firstNumbers[family] + calls[family] * calls[family];
            firstGroups[family + 1] = firstGroups[family] + 2 * calls[family];
        }
        Bounds = new double[firstNumbers[^1]];
        Array.Fill(Bounds, double.PositiveInfinity);
        for (int family = 0; family < calls.Length; family++)
        {
            foreach ((int first, int second) in program.Conditions.Families[family].Pairs())
            {
                if (!program.HasPair(family, first, second))
                {
                    int number = firstNumbers[family] + first * calls[family] + second;
                    Bounds[number] = -program.Scanners[family].ConstantOf(first, second);
                }
            }
        }
    }

    public double[] Bounds { get; }

    public int SecondSpace => scaled.SecondSpace;

    public int GroupCount => firstGroups[^1];

    public (int First, int Second) GroupsOf(int inequality)
    {
        (int family, int first, int second) = PairOf(inequality);
        return (firstGroups[family] + first, firstGroups[family] + calls[family] + second);
    }

    public double[] Evaluate(IReadOnlyList<Matrix> blocks, double[] scalars)
    {
        GramInstance instance = scaled.Instance(blocks[0].Data, scalars);
        var sides = new double[Bounds.Length];
        for (int family = 0; family < calls.Length; family++)
        {
            program.Scanners[family].Evaluate(instance, sides.AsSpan(firstNumbers[family]));
        }
        return sides;
    }

    public PoolRow? Fetch(int inequality)
    {
        if (program.RowOf(PairOf(inequality)) is ExactRow row)
        {
            return scaled.Extra(inequality, row);
        }
        Bounds[inequality] = double.PositiveInfinity;
        return null;
    }

    public double[] Vector(int block, int index) => scaled.Vector(block, index);

    /// <summary>The scaled program's own rows, and then these.</summary>
    public ExactProgram ProgramWith(IEnumerable<PoolRow> taken) =>
        program.With(taken.Select(row => PairOf(row.Number)));

    private Pair PairOf(int inequality)
    {
        int family = 0;
        while (firstNumbers[family + 1] <= inequality)
        {
            family++;
        }
        (int first, int second) = Math.DivRem(inequality - firstNumbers[family], calls[family]);
        return new(family, first, second);
    }
}
