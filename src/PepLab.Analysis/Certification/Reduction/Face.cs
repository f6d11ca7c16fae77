using PepLab.Analysis.Algebra;
using PepLab.Analysis.Formulation;
using PepLab.Modeling;

namespace PepLab.Analysis.Reduction;

/// <summary>
/// A face of the dual cone: some multipliers are 0, and the slack matrices vanish on some vectors. Directions that
/// nothing bounds force every proof onto such a face, and only inside the smallest one is there room to round.
/// </summary>
/// <remarks>
/// With S·v = 0 as equations, S ⪰ 0 needs testing only on the coordinates that are not the pivot of a v.
/// </remarks>
internal sealed class Face
{
    /// <summary>
    /// Values whose rows differ in size by less than this factor count as alike when one is chosen to be 0.
    /// </summary>
    private const double LikeSizes = 1e4;

    private readonly bool[] isActive;
    private readonly double[] basisSizes;
    private Face? withoutForcedZeros;

    private Face(
        ExactProgram program,
        double[] basisSizes,
        bool[] isActive,
        IReadOnlyList<IEnumerable<RationalVector>> kernels)
    {
        (Program, this.basisSizes, this.isActive) = (program, basisSizes, isActive);
        Rows = [.. Enumerable.Range(0, isActive.Length).Where(row => isActive[row])];
        Kernels = new List<RationalVector>[kernels.Count];
        (Pivots, Coordinates) = (new int[kernels.Count][], new int[kernels.Count][]);
        for (int block = 0; block < kernels.Count; block++)
        {
            double[]? sizes = block == 0 ? basisSizes : null;
            List<(int Pivot, RationalVector Vector)> echelon = NullSpace.Echelon(kernels[block], vector =>
                LargestEntry(vector, sizes));
            List<int> pivots = echelon.ConvertAll(member => member.Pivot);
            (Kernels[block], Pivots[block]) = (echelon.ConvertAll(member => member.Vector), [.. pivots]);
            Coordinates[block] = [.. Enumerable.Range(0, program.Blocks[block].Order).Where(k => !pivots.Contains(k))];
        }
        System = new ModularSystem(isActive.Length);
        Equations = [.. ValueEquations().Where(equation => System.Add(equation.Entries, equation.Value))];
        for (int block = 0; block < kernels.Count; block++)
        {
            foreach (RationalVector vector in Kernels[block])
            {
                var equations = new KernelEquations(program, Rows, block, vector);
                Equations.AddRange(
                    equations.AddTo(System, Coordinates[block], Pivots[block], block == 0 ? basisSizes : null));
            }
        }
    }

    public ExactProgram Program { get; }

    /// <summary>The rows whose multipliers may differ from 0.</summary>
    public int[] Rows { get; }

    /// <summary>The number of rows that the program had when the face was made.</summary>
    public int RowCount => isActive.Length;

    /// <summary>Per block, the vectors v with S·v = 0.</summary>
    public List<RationalVector>[] Kernels { get; }

    /// <summary>Per block, the coordinate at which each v is 1 and the later ones are 0.</summary>
    public int[][] Pivots { get; }

    /// <summary>Per block, the coordinates on which S is still to be made semidefinite.</summary>
    public int[][] Coordinates { get; }

    /// <summary>Independent equations. The first is that the weights of the measures sum to 1.</summary>
    public List<DualEquation> Equations { get; }

    /// <summary>No multipliers meet the equations, so these rows prove no bound.</summary>
    public bool IsEmpty => !System.IsConsistent;

    /// <summary>Whether the solver, or the signs, narrowed it. Otherwise its primal points meet every row.</summary>
    public bool IsNarrowed { get; private init; }

    private ModularSystem System { get; }

    /// <summary>
    /// The face that shows without solving: every row, with the <see cref="NullDirections"/> in the kernel.
    /// </summary>
    public static Face Structural(ExactProgram program, double[] basisSizes) =>
        Whole(program, basisSizes, NullDirections.Of(program));

    /// <summary>Every row, with only these vectors of the Gram block taken out.</summary>
    public static Face Whole(ExactProgram program, double[] basisSizes, List<RationalVector> gramKernel) =>
        new(
            program,
            basisSizes,
            [.. program.Rows.Select(_ => true)],
            [gramKernel, .. program.Blocks.Skip(1).Select(_ => new List<RationalVector>())]);

    /// <summary>The same face with the program in another basis, whose vectors have these sizes.</summary>
    public Face In(GramProblem gramProblem, double[] sizes)
    {
        if (ReferenceEquals(gramProblem, Program.GramProblem))
        {
            return new(Program, sizes, isActive, Kernels) { IsNarrowed = IsNarrowed };
        }
        IEnumerable<RationalVector> gramKernel = Kernels[0]
            .Select(vector => gramProblem.DirectionFrom(Program.GramProblem, vector));
        return new(Program.For(gramProblem), sizes, isActive, [gramKernel, .. Kernels.Skip(1)])
        {
            IsNarrowed = IsNarrowed,
        };
    }

    /// <summary>The same face for a program that has more rows, whose multipliers may all differ from 0.</summary>
    public Face For(ExactProgram grown) =>
        new(grown, basisSizes, [.. isActive, .. grown.Rows.Skip(RowCount).Select(_ => true)], Kernels)
        {
            IsNarrowed = IsNarrowed,
        };

    /// <summary>The face without these rows, on which the slack matrices vanish on these vectors too.</summary>
    public Face Narrow(IEnumerable<int> idleRows, IReadOnlyList<List<RationalVector>>? moreKernels = null)
    {
        bool[] stillActive = [.. isActive];
        foreach (int row in idleRows)
        {
            stillActive[row] = false;
        }
        return new(
            Program,
            basisSizes,
            stillActive,
            [.. Kernels.Select((kernel, block) => kernel.Concat(moreKernels?[block] ?? []))])
        {
            IsNarrowed = true,
        };
    }

    /// <summary>Whether a solver's blocks mean the same on both faces.</summary>
    public bool HasCoordinatesOf(Face other) =>
        Coordinates.Zip(other.Coordinates).All(block => block.First.AsSpan().SequenceEqual(block.Second));

    /// <summary>The least face: no inequality has a multiplier, and each slack matrix vanishes everywhere.</summary>
    public Face Least() =>
        Narrow(
            Rows.Where(row => !Program.Rows[row].IsEquality),
            [.. Coordinates.Select(kept => kept.Select(RationalVector.Unit).ToList())]);

    /// <summary>The face without the inequalities whose multipliers the equations and signs alone force to 0.</summary>
    public Face WithoutForcedZeros() =>
        withoutForcedZeros ??= IsEmpty || ForcedZeros() is not { Count: > 0 } forced
            ? this
            : Narrow(forced).WithoutForcedZeros();

    private HashSet<int> ForcedZeros()
    {
        bool[] isZero = System.ForcedZeros();
        HashSet<int> forced = [.. Rows.Where(row => !Program.Rows[row].IsEquality && isZero[row])];
        // Each row that goes can leave another equation with a single sign.
        for (int before = -1; before < forced.Count;)
        {
            before = forced.Count;
            foreach (DualEquation equation in Equations)
            {
                if (equation.Value.IsZero && HasOneSign(equation, forced))
                {
                    equation.Coefficients.ForEach(entry => forced.Add(entry.Row));
                }
            }
        }
        return forced;
    }

    private bool HasOneSign(DualEquation equation, HashSet<int> leftOut)
    {
        (bool hasPositive, bool hasNegative) = (false, false);
        foreach ((int row, double value) in equation.Coefficients)
        {
            if (!leftOut.Contains(row))
            {
                bool hasNoSign = Program.Rows[row].IsEquality;
                hasPositive |= hasNoSign || value >= 0;
                hasNegative |= hasNoSign || value <= 0;
            }
            if (hasPositive && hasNegative)
            {
                return false;
            }
        }
        return true;
    }

    private static int LargestEntry(RationalVector vector, double[]? sizes)
    {
        (int position, double largest) = (vector.Indices[0], 0);
        foreach ((int index, Rational value) in vector.Entries())
        {
            double size = Math.Abs(value.ToDouble()) / (sizes?[index] ?? 1);
            (position, largest) = size > largest ? (index, size) : (position, largest);
        }
        return position;
    }

    /// <summary>
    /// τ first, and then from large rows to small and from last to first. The equation found dependent is then that of
    /// a solution's value, or of the value where a converging run ends, and the others are measured from it.
    /// </summary>
    private IEnumerable<DualEquation> ValueEquations()
    {
        var entries = new List<(int Index, Rational Coefficient)>[Program.Objective + 1];
        for (int value = 0; value < entries.Length; value++)
        {
            entries[value] = [];
        }
        foreach (int row in Rows)
        {
            foreach ((int value, Rational coefficient) in Program.Rows[row].Values.Entries())
            {
                entries[value].Add((row, coefficient));
            }
        }
        DualEquation[] equations = [.. entries.Select(ValueEquation)];
        if (equations.Length == 1)
        {
            return equations;
        }
        double[] lengths = [.. Program.Blocks[0].Approximate.Select(vector => vector.Length(basisSizes))];
        double[] sizes = [.. equations.Select(equation => LeastRowSize(equation, lengths))];
        double least = sizes.Min();
        return Enumerable.Reverse(equations).OrderByDescending(Magnitude);

        double Magnitude(DualEquation equation) => equation.Position == Program.Objective
            ? double.PositiveInfinity
            : Math.Floor(Math.Log(sizes[equation.Position] / least, LikeSizes));
    }

    private DualEquation ValueEquation(List<(int Index, Rational Coefficient)> entries, int value)
    {
        var coefficients = new List<RowCoefficient>(entries.Count);
        foreach ((int row, Rational coefficient) in entries)
        {
            coefficients.Add(new(row, coefficient.ToDouble()));
        }
        return new(coefficients, () => entries)
        {
            Value = value == Program.Objective ? 1 : 0,
            Position = value,
            IsValueVariable = true,
        };
    }

    private double LeastRowSize(DualEquation equation, double[] lengths)
    {
        double least = double.MaxValue;
        foreach ((int row, _) in equation.Coefficients)
        {
            double size = 0;
            foreach (ExactTerm term in Program.Rows[row].Terms)
            {
                size += term.Block == 0 ? lengths[term.Left] * lengths[term.Right] : 0;
            }
            least = size > 0 ? Math.Min(least, size) : least;
        }
        return least;
    }
}
