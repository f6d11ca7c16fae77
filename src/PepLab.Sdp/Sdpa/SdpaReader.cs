namespace PepLab.Sdp;

/// <summary>Reads SDPA's sparse format as its dual: maximize ⟨F₀, Y⟩ subject to ⟨Fᵢ, Y⟩ = cᵢ.</summary>
/// <remarks>Diagonal blocks and those of order 1 become nonnegative scalars, in the order of the file.</remarks>
internal sealed class SdpaReader
{
    private readonly SdpaScanner scanner;
    private readonly double[] bounds;
    private readonly int[] sizes;

    // Per block of the file: its position among the semidefinite blocks, or that of its first scalar.
    private readonly int[] starts;
    private readonly List<SdpBlock> blocks = [];
    private readonly int scalarCount;

    // A table per matrix stays in the cache, as files list one matrix after another.
    private readonly Dictionary<(int Block, int I, int J), double>?[] matrices;

    private SdpaReader(string text, string name)
    {
        scanner = new(text, name);
        int rows = Count("the number of constraints", least: 0), blockCount = Count("the number of blocks", least: 1);
        sizes = scanner.List(blockCount, "the last block size", BlockSize);
        scanner.ExpectNoNumber($"{blockCount} block sizes");
        starts = new int[blockCount];
        foreach ((int block, int size) in sizes.Index())
        {
            starts[block] = size > 1 ? blocks.Count : scalarCount;
            if (size > 1)
            {
                blocks.Add(new(size));
            }
            else if ((scalarCount += Math.Abs(size)) > SdpLimits.Count)
            {
                throw scanner.OverLimit($"the diagonal blocks are over the limit of {SdpLimits.Count} entries in all.");
            }
        }
        bounds = scanner.List(
            rows, "the last entry of the objective vector", () => scanner.Number("an entry of the objective vector"));
        scanner.ExpectNoNumber($"an objective vector of length {rows}");
        matrices = new Dictionary<(int, int, int), double>?[rows + 1];
    }

    /// <summary>
    /// The dense format lists every entry of every matrix, but only the diagonal of a diagonal block.
    /// </summary>
    private double DenseCount => (bounds.Length + 1) * sizes.Sum(size => size < 0 ? -size : (double)size * size);

    public static SdpProblem Parse(string text, string name) => new SdpaReader(text, name).ReadEntries();

    /// <summary>Whatever follows the number on its line is ignored, as in SDPLIB's description of the format.</summary>
    private int Count(string what, int least)
    {
        if (!scanner.NextLine())
        {
            throw scanner.Error($"the file ends before {what}.");
        }
        scanner.EndLineAfterNumber();
        return scanner.Whole(what, least, SdpLimits.Count);
    }

    private int BlockSize()
    {
        int size = scanner.Whole("a block size", -SdpLimits.Count, SdpLimits.Order);
        return size != 0 ? size : throw scanner.Error("a block cannot have the size 0.");
    }

    private SdpProblem ReadEntries()
    {
        SdpaScanner atEntries = scanner.Copy();
        scanner.RefuseSections();
        try
        {
            while (scanner.NextLine())
            {
                ReadEntry();
            }
        }
        catch (InputException error) when (atEntries.CountNumbersBelow() == DenseCount)
        {
            throw new InputException(
                $"{error.Message} The file has as many numbers as SDPA's dense format would, and only the sparse one "
                + "is read: write each entry as a line 'matrix block row column value'.",
                error);
        }
        SdpRow[] rows = [.. bounds.Select((bound, r) => new SdpRow(Form(r + 1), IsEquality: true, bound))];
        return new(blocks, 0, scalarCount, Form(0), rows);
    }

    private SdpForm Form(int matrix)
    {
        (List<SdpTerm> terms, List<SdpScalarTerm> scalars) = ([], []);
        foreach (((int block, int i, int j), double value) in matrices[matrix] ?? [])
        {
            if (sizes[block] <= 1)
            {
                scalars.Add(new(starts[block] + i, value));
            }
            else if (i <= j || !matrices[matrix]!.ContainsKey((block, j, i)))
            {
                terms.Add(new(starts[block], Math.Min(i, j), Math.Max(i, j), i == j ? value : 2 * value));
            }
        }
        return new([.. terms], [.. scalars]);
    }

    private void ReadEntry()
    {
        int matrix = scanner.Whole("a matrix number", 0, bounds.Length);
        int block = scanner.Whole("a block number", 1, sizes.Length) - 1;
        int size = sizes[block];
        int i = scanner.Whole("a row", 1, Math.Abs(size)) - 1, j = scanner.Whole("a column", 1, Math.Abs(size)) - 1;
        double value = scanner.Number("a value");
        scanner.ExpectNoNumber("an entry");
        if (size < 0 && i != j)
        {
            throw scanner.Error($"the entry lies off the diagonal of block {block + 1}, which is diagonal.");
        }
        Dictionary<(int, int, int), double> entries = matrices[matrix] ??= [];
        if (!entries.TryAdd((block, i, j), value))
        {
            throw scanner.Error("the entry is given twice.");
        }
        if (entries.TryGetValue((block, j, i), out double mirror) && mirror != value)
        {
            throw scanner.Error(
                $"entries ({i + 1},{j + 1}) and ({j + 1},{i + 1}) differ, but the matrices are symmetric.");
        }
    }
}
