using PepLab.Analysis.Algebra;
using PepLab.Analysis.Formulation;
using PepLab.Modeling;

namespace PepLab.Analysis.Reduction;

/// <summary>
/// The directions v that nothing bounds and that show without solving: each row is 0 on vvᵀ, mostly since one factor
/// of every term vanishes on v. Then vᵀSv = 0 for all multipliers, so S·v = 0,
/// and adding vvᵀ to a Gram matrix changes no row.
/// </summary>
/// <remarks>
/// Right factors vanish on translations, on subgradients that nothing bounds, and on a linear term moved from one
/// summand to another. Left factors vanish on a minimizer whose distance no assumption limits.
/// </remarks>
internal static class NullDirections
{
    private static readonly Comparer<RationalVector> SparseFirst =
        Comparer<RationalVector>.Create((left, right) => left.Count.CompareTo(right.Count));

    /// <summary>Those of a program. They need not be independent.</summary>
    public static List<RationalVector> Of(ExactProgram program)
    {
        if (program.GramProblem.NullCandidates is { } candidates)
        {
            return [.. candidates.Where(direction => IsNull(direction, program))];
        }
        List<Product> terms = Products(program, 0, program.Rows.Count);
        int order = program.GramProblem.Order;
        NullSpace right = new(Enumerable.Range(0, order)), left = new(Enumerable.Range(0, order));
        Exclude(left, terms.Select(term => term.Left));
        Exclude(right, Products(program, program.MeasureCount, program.Rows.Count).Select(term => term.Right));
        List<RationalVector> unseenByConditions = right.Basis;
        Exclude(right, Products(program, 0, program.MeasureCount).Select(term => term.Right));
        // The terms of a saddle function's gap see a translation one by one, but not in their sum.
        IEnumerable<RationalVector> cancelling =
            unseenByConditions.Except(right.Basis).Where(direction => IsNull(direction, program));
        return [.. right.Basis.Concat(left.Basis).Concat(Units(order, terms)).Concat(cancelling).Distinct()];
    }

    /// <summary>
    /// The directions among which those of every larger working set are found. Where neighbours are missing, as between
    /// two runs, the ones that remain with them are sums of the others, and are listed too.
    /// </summary>
    public static List<RationalVector> Candidates(ExactProgram first)
    {
        if (CallStructure.AcrossRuns(first.GramProblem).Count == 0)
        {
            return Of(first);
        }
        ExactProgram wider = first.For(first.GramProblem);
        WorkingSet.AddNeighbours(wider, band: 1);
        return [.. Of(first).Union(Of(wider))];
    }

    /// <summary>
    /// Whether the program compares runs step by step, and is blind to a common shift at each step. A large one, along
    /// a run on strict members of the classes, makes every other pair slack, so that none of them can lower the bound.
    /// </summary>
    public static bool LetRunsDrift(ExactProgram program)
    {
        int steps = CallStructure.AcrossRuns(program.GramProblem).Count;
        return steps > 0 && program.MissingPairs > 0 && Of(program).Count > steps;
    }

    private static void Exclude(NullSpace kernel, IEnumerable<RationalVector> factors)
    {
        foreach (RationalVector factor in factors.Distinct().Order(SparseFirst))
        {
            kernel.Exclude(factor);
        }
    }

    /// <summary>The basis vectors that no term holds on both sides.</summary>
    private static IEnumerable<RationalVector> Units(int order, List<Product> terms)
    {
        var isSquared = new bool[order];
        foreach ((RationalVector left, RationalVector right) in terms)
        {
            foreach (int index in left.Indices)
            {
                isSquared[index] = isSquared[index] || right.Indices.BinarySearch(index) >= 0;
            }
        }
        return Enumerable.Range(0, order).Select(RationalVector.Unit).Where(unit => !isSquared[unit.Indices[0]]);
    }

    /// <summary>The inner products of points in a range of rows.</summary>
    private static List<Product> Products(ExactProgram program, int first, int end)
    {
        IReadOnlyList<RationalVector> vectors = program.Blocks[0].Exact;
        var products = new List<Product>();
        for (int row = first; row < end; row++)
        {
            foreach (ExactTerm term in program.Rows[row].Terms)
            {
                if (term.Block == 0)
                {
                    products.Add(new(vectors[term.Left], vectors[term.Right]));
                }
            }
        }
        return products;
    }

    private static bool IsNull(RationalVector direction, ExactProgram program)
    {
        IReadOnlyList<Rational> products = program.Blocks[0].Products(direction);
        foreach (ExactRow row in program.Rows)
        {
            Rational sum = 0;
            foreach ((int block, int left, int right, Rational coefficient) in row.Terms)
            {
                bool counts = block == 0 && !products[left].IsZero && !products[right].IsZero;
                sum = counts ? sum + coefficient * products[left] * products[right] : sum;
            }
            if (!sum.IsZero)
            {
                return false;
            }
        }
        return true;
    }

    private sealed record Product(RationalVector Left, RationalVector Right);
}
