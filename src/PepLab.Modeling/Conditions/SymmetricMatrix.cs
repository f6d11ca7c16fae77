namespace PepLab.Modeling;

/// <summary>Reads a matrix that a user wrote in full or as its lower triangle.</summary>
internal static class SymmetricMatrix
{
    public static Scalar[][] LowerTriangle(PepProblem problem, IReadOnlyList<IReadOnlyList<Scalar>> rows)
    {
        int order = rows.Count;
        problem.CountConditions((long)order * (order + 1) / 2);
        for (int i = 0; i < order; i++)
        {
            for (int j = 0; j < rows[i].Count; j++)
            {
                if (j > i && !IsZero(problem, rows[i][j] - rows[j][i]))
                {
                    throw new InputException(
                        $"The matrix is not symmetric: entries ({i + 1}, {j + 1}) and ({j + 1}, {i + 1}) differ.");
                }
            }
        }
        return [.. rows.Select((row, i) => row.Take(i + 1).ToArray())];
    }

    /// <summary>Multiplies the inner products out, unless they already cancel as ⟨p, q⟩ − ⟨q, p⟩.</summary>
    private static bool IsZero(PepProblem problem, Scalar difference)
    {
        Scalar swapped = difference.Terms.Aggregate((Scalar)0, (sum, term) =>
            sum + term.Coefficient * new Point(null, term.Right).Dot(new Point(null, term.Left)));
        var rows = new Dictionary<int, RationalVector>();
        foreach ((Rational coefficient, RationalVector left, RationalVector right) in (difference + swapped).Terms)
        {
            // A hundred products cost about as much as one condition.
            problem.CountConditions((long)left.Count * right.Count / 100 + 1);
            foreach ((int index, Rational weight) in left.Entries())
            {
                rows[index] = rows.GetValueOrDefault(index, RationalVector.Zero).AddScaled(coefficient * weight, right);
            }
        }
        return difference.Constant.IsZero && difference.Values.IsZero && rows.Values.All(row => row.IsZero);
    }
}
