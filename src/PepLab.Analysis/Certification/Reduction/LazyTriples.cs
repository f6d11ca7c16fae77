using PepLab.Analysis.Algebra;
using PepLab.Analysis.Formulation;
using PepLab.Modeling;
using PepLab.Proofs;

namespace PepLab.Analysis.Reduction;

/// <summary>
/// Keeps the conditions on triples of calls out of a Gram problem until its worst case violates them. There are N³, and
/// a proof needs few.
/// </summary>
/// <remarks>
/// Each is a matrix [p, m; m, q] ⪰ 0 and an inequality a ≤ c·m, with an unknown m that nothing else holds. Some m meets
/// both just when p, q ≥ 0 and a ≤ |c|·√(pq).
/// </remarks>
internal sealed class LazyTriples : IPresolve
{
    /// <summary>A round takes in the worst triples, up to this many for each vector of the basis.</summary>
    private const int TriplesPerVector = 3;

    private readonly GramProblem source;
    private readonly List<Triple> missing;
    private readonly Lazy<ExactProgram> whole;

    private LazyTriples(GramProblem source, List<Triple> missing, Lazy<ExactProgram> whole)
    {
        (this.source, this.missing, this.whole) = (source, missing, whole);
        HashSet<int> matrices = [.. missing.Select(triple => triple.Matrix)];
        HashSet<string> singles = [.. missing.Select(triple => triple.Inequality.Name)];
        GramProblem = source with
        {
            Conditions = new(
                [.. source.Conditions.Singles.Where(single => !singles.Contains(single.Name))],
                source.Conditions.Families,
                [.. source.Conditions.Matrices.Where((_, matrix) => !matrices.Contains(matrix))]),
        };
    }

    public StepName Name => StepName.LazyTriples;

    public GramProblem GramProblem { get; }

    /// <summary>The Gram problem without any triple; null where they are few.</summary>
    public static LazyTriples? Find(GramProblem gramProblem)
    {
        IReadOnlyList<MatrixCondition> matrices = gramProblem.Conditions.Matrices;
        if (matrices.Count < SizeLimits.FewTriples)
        {
            return null;
        }
        ILookup<int, Condition> holders = gramProblem.Conditions.Singles
            .SelectMany(single => single.Excess.Values.Indices.ToArray(), (single, value) => (single, value))
            .ToLookup(entry => entry.value, entry => entry.single);
        var triples = new List<Triple>();
        foreach ((int index, MatrixCondition matrix) in matrices.Index().Where(matrix => matrix.Item.Order == 2))
        {
            if (matrix.Entry(1, 0) is { Terms: [], Values.Indices: [int mean] } entry
                && holders[mean].ToList() is [{ IsEquality: false } inequality])
            {
                double factor = (inequality.Excess.Values[mean] / entry.Values[mean]).ToDouble();
                triples.Add(new(index, inequality, Math.Abs(factor)));
            }
        }
        return triples.Count < SizeLimits.FewTriples ? null : new(gramProblem, triples, new(() => new(gramProblem)));
    }

    /// <summary>The Gram problem with the triples that an instance violates most; null if it violates none.</summary>
    /// <param name="instance">The instance.</param>
    /// <param name="basis">The Gram problem in whose basis it is written.</param>
    /// <param name="threshold">The violation that counts.</param>
    public LazyTriples? Widened(GramInstance instance, GramProblem basis, double threshold)
    {
        var places = new RationalMatrix(basis.Placement);
        SparseVector[] vectors = [.. source.Definitions.Select(vector => SparseVector.From(places.Combine(vector)))];
        ExactProgram program = whole.Value;
        double[] excesses = program.Evaluate(new(instance.InnerProducts(vectors), instance.Values));
        Dictionary<string, double> byName = program.Rows.Zip(excesses).Where(row => row.First.Name is not null)
            .ToDictionary(row => row.First.Name!, row => row.Second);
        HashSet<Triple> worst =
        [
            .. missing.Where(triple => Violation(triple) > threshold).OrderByDescending(Violation)
                .Take(TriplesPerVector * source.Order),
        ];
        return worst.Count == 0 ? null : new(source, missing.FindAll(triple => !worst.Contains(triple)), whole);

        double Violation(Triple triple) =>
            byName[triple.Inequality.Name] - triple.Factor * Math.Sqrt(Diagonal(triple, 0) * Diagonal(triple, 1));

        double Diagonal(Triple triple, int i) => Math.Max(0, -excesses[program.MatrixRow(triple.Matrix, i, i)]);
    }

    /// <summary>The position of the matrix, the inequality, and |c|.</summary>
    private sealed record Triple(int Matrix, Condition Inequality, double Factor);
}
