namespace PepLab.Modeling;

/// <summary>An unknown split of the space into orthogonal subspaces, its blocks.</summary>
/// <remarks>
/// Basis vectors are split, not points, so taking a block is linear by construction and only orthogonality needs
/// conditions. Two partitions need not share coordinates: nothing makes their projections commute.
/// </remarks>
public sealed class BlockPartition
{
    private readonly Dictionary<int, Point[]> blocksOf = [];
    private readonly List<(string Name, Point[] Blocks)> splits = [];
    private readonly HashSet<int> written = [];

    internal BlockPartition(PepProblem problem, int count, string name, string code) =>
        (Problem, Count, Name, Code) = (problem, count, name, code);

    /// <summary>The number of blocks.</summary>
    public int Count { get; }

    internal PepProblem Problem { get; }

    internal string Name { get; }

    /// <summary>Its name in a transcript.</summary>
    internal string Code { get; }

    /// <summary>The projection of a point on a block. Blocks are numbered from 1.</summary>
    public Point Block(int number, Point x)
    {
        Ownership.Shared(Problem, x.Owner);
        if (number < 1 || number > Count)
        {
            throw new InputException($"Blocks are numbered from 1 to {Count}, and this one is {number}.");
        }
        Point block = Split(x)[number - 1];
        foreach ((int index, _) in x.Coordinates.Entries().Where(entry => written.Add(entry.Index)))
        {
            foreach ((int k, Point piece) in blocksOf[index].Index().SkipLast(1))
            {
                written.Add(piece.Coordinates.Indices[0]);
                Problem.Recorder.Trace.Add(new BlockMade(this, k + 1, index, piece));
            }
        }
        return block;
    }

    /// <summary>Every block of a point, without a word in the transcript.</summary>
    internal Point[] Split(Point x)
    {
        (Rational Weight, Point[] Blocks)[] parts =
        [
            .. x
                .Coordinates.Entries()
                .Select(entry =>
                    (entry.Value, blocksOf.GetValueOrDefault(entry.Index) ?? SplitBasisVector(entry.Index))),
        ];
        return
        [
            .. Enumerable
                .Range(0, Count)
                .Select(k => new Point(
                    Problem,
                    RationalVector.From(
                        parts
                            .SelectMany(part =>
                                part.Blocks[k]
                                    .Coordinates.Entries()
                                    .Select(entry => (entry.Index, Value: part.Weight * entry.Value)))
                            .GroupBy(
                                entry => entry.Index,
                                (index, same) =>
                                    (index, same.Aggregate(Rational.Zero, (sum, entry) => sum + entry.Value)))))),
        ];
    }

    internal IEnumerable<Condition> Orthogonality() =>
        from k in Enumerable.Range(0, Count)
        from l in Enumerable.Range(0, k)
        from a in splits
        from b in splits
        select new Condition(
            $"{Name}.orthogonal{l + 1}_{k + 1}({a.Name},{b.Name})",
            a.Blocks[l].Dot(b.Blocks[k]),
            IsEquality: true);

    private Point[] SplitBasisVector(int index)
    {
        Problem.CountConditions((2L * splits.Count + 1) * Count * (Count - 1) / 2);
        var blocks = new Point[Count];
        Point rest = new(Problem, RationalVector.Unit(index));
        for (int k = 0; k < Count - 1; k++)
        {
            Point piece = blocks[k] = Problem.NewBasisVector($"{Name}{k + 1}({Problem.BasisNames[index]})");
            blocksOf[piece.Coordinates.Indices[0]] =
            [
                .. Enumerable.Range(0, Count).Select(other => other == k ? piece : Point.Zero),
            ];
            rest -= piece;
        }
        blocks[^1] = rest;
        splits.Add(($"{splits.Count + 1}", blocks));
        return blocksOf[index] = blocks;
    }
}
