using System.Numerics;
using PepLab.Modeling;

namespace PepLab.Proofs.Instances;

/// <summary>
/// Decides whether an instance, or a curve for all large t, meets a problem's conditions. Each method gives the first
/// flaw, or null.
/// </summary>
/// <remarks>
/// Conditions are affine in the metric and the values, so on a curve each is a polynomial in t, whose sign for large t
/// is that of its leading coefficient. An instance is a curve with one term.
/// </remarks>
internal sealed class InstanceChecker(PepProblem problem, ConditionSet conditions, CancellationToken cancellation)
{
    /// <summary>The most that the coordinates of all points, on all terms, may take.</summary>
    private const double MaxBytes = 4L << 30;

    public string? FindFlaw(Attainment attainment) =>
        FindFlaw(attainment.Instance, out Rational measure)
        ?? (measure == attainment.Value ? null : "the least measure on it is not the value that it states");

    public string? FindFlaw(Instance instance, out Rational leastMeasure)
    {
        string? flaw = FindFlawInConditions(
            new(instance.Coordinates, [new(0, instance.Metric, instance.Values)]),
            out Evaluation[] terms);
        leastMeasure = flaw is null ? problem.Measures.Min(terms[0].Of) : 0;
        return flaw;
    }

    public string? FindFlaw(Curve curve)
    {
        return FindFlawInConditions(curve, out Evaluation[] terms)
            ?? (problem.Measures.All(Grows) ? null : "a measure does not grow without bound on it");

        bool Grows(Scalar measure) => LeadingSign(terms.Length - 1, k => terms[k + 1].Of(measure).Sign) > 0;
    }

    /// <summary>The last sign that is not 0, if any.</summary>
    private static int LeadingSign(int terms, Func<int, int> signOfTerm)
    {
        int sign = 0;
        for (int k = terms - 1; k >= 0 && sign == 0; k--)
        {
            sign = signOfTerm(k);
        }
        return sign;
    }

    private string? FindFlawInConditions(Curve curve, out Evaluation[] terms)
    {
        terms = [];
        if (FindFlawInShape(curve) is string flaw)
        {
            return flaw;
        }
        RefuseOversized(curve);
        int[] powers = [.. curve.Terms.Select(term => term.Power)];
        if (!new PolynomialMatrix(powers, [.. curve.Terms.Select(term => term.Metric)]).IsEventuallySemidefinite(
                cancellation))
        {
            return "its metric is not shown to be positive semidefinite";
        }
        terms = [.. curve.Terms.Select(term => new Evaluation(curve.Coordinates, term))];
        string? broken = BrokenSingle(conditions.Singles, terms)
            ?? (curve.KeptPairs is null ? BrokenPair(terms) : BrokenKeptPair(curve.KeptPairs, terms))
            ?? BrokenMatrix(powers, terms);
        return broken is null ? null : $"it does not meet the condition {broken}";
    }

    private string? FindFlawInShape(Curve curve)
    {
        IReadOnlyList<CurveTerm> terms = curve.Terms;
        if (terms is not [{ Power: 0 }, ..]
            || Enumerable.Range(1, terms.Count - 1).Any(k => terms[k].Power <= terms[k - 1].Power))
        {
            return "its powers do not rise from 0";
        }
        int dimension = terms[0].Metric.Count;
        if (terms.Any(term => term.Metric.Count != dimension || term.Metric.Where((row, i) => row.Count != i + 1).Any())
        )
        {
            return $"its metric is not the lower triangle of a matrix of order {dimension}";
        }
        if (curve.Coordinates.Count != problem.BasisNames.Count
            || curve.Coordinates.Any(row => !row.IsZero && row.Indices[^1] >= dimension))
        {
            return $"it does not give {problem.BasisNames.Count} basis vectors in terms of its {dimension} generators";
        }
        return terms.All(term => term.Values.Count == problem.ValueNames.Count)
            ? null
            : $"it does not give {problem.ValueNames.Count} values";
    }

    /// <summary>Each term holds every basis vector and call over the common denominator of the coordinates.</summary>
    private void RefuseOversized(Curve curve)
    {
        const int EntryBytes = 64;
        BigInteger denominator = BigInteger.One;
        foreach (RationalVector row in curve.Coordinates)
        {
            denominator = IntegerMatrix.CommonDenominator(denominator, new Rational(1, row.Denominator), order: 1);
        }
        int points = curve.Coordinates.Count;
        foreach (PairFamily family in conditions.Families)
        {
            points = Math.Max(points, family.Samples.Count);
        }
        double entries = (double)curve.Terms.Count * points * (curve.Terms[0].Metric.Count + 1);
        if (entries * (EntryBytes + denominator.GetBitLength() / 8) > MaxBytes)
        {
            throw new LimitException(
                $"The points of the instance or curve are over the checker's limit of {MaxBytes / (1 << 30)} GiB.");
        }
    }

    private string? BrokenSingle(IEnumerable<Condition> singles, Evaluation[] terms)
    {
        foreach (Condition condition in singles)
        {
            cancellation.ThrowIfCancellationRequested();
            int sign = LeadingSign(terms.Length, k => terms[k].Of(condition.Excess).Sign);
            if (condition.IsEquality ? sign != 0 : sign > 0)
            {
                return condition.Name;
            }
        }
        return null;
    }

    private string? BrokenPair(Evaluation[] terms)
    {
        foreach (PairFamily family in conditions.Families)
        {
            PairSigns[] signs = [.. terms.Select(term => new PairSigns(family, term, cancellation))];
            foreach ((int first, int second) in family.Pairs())
            {
                cancellation.ThrowIfCancellationRequested();
                if (LeadingSign(signs.Length, k => signs[k].Of(first, second)) > 0)
                {
                    return family.At(first, second).Name;
                }
            }
        }
        return null;
    }

    private string? BrokenKeptPair(IReadOnlyList<string> names, Evaluation[] terms) =>
        names.FirstOrDefault(name => conditions.Find(name) is null)
        ?? BrokenSingle(names.Select(name => conditions.Find(name)!), terms);

    private string? BrokenMatrix(int[] powers, Evaluation[] terms)
    {
        return conditions.Matrices.FirstOrDefault(matrix => !Holds(matrix))?.Name;

        bool Holds(MatrixCondition matrix) =>
            new PolynomialMatrix(
                powers,
                [.. terms.Select(term => LowerTriangle(matrix, term))]).IsEventuallySemidefinite(cancellation);
    }

    private List<Rational>[] LowerTriangle(MatrixCondition matrix, Evaluation term)
    {
        var rows = new List<Rational>[matrix.Order];
        for (int i = 0; i < rows.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            rows[i] = [.. Enumerable.Range(0, i + 1).Select(j => term.Of(matrix.Entry(i, j)))];
        }
        return rows;
    }
}
