using PepLab.Analysis.Formulation;
using PepLab.Modeling;

namespace PepLab.Analysis.Reduction;

/// <summary>
/// Restates the conditions that can never be strict: opposite inequalities become one equality, and a matrix loses its
/// dependent rows.
/// </summary>
internal sealed class ImpliedEqualities
{
    /// <summary>Opposite single conditions are looked for among this many, since every two are compared.</summary>
    private const int MaxCompared = 64;

    private readonly List<Condition> singles;
    private readonly List<Pair> settled = [];
    private readonly Dictionary<string, string> opposites = [];
    private readonly Dictionary<string, MatrixRows> cuts = [];

    private ImpliedEqualities(GramProblem gramProblem) => singles = [.. gramProblem.Conditions.Singles];

    public static GramProblem Settle(
        GramProblem gramProblem, List<ParallelPair> parallel, List<DependentCall> dependent)
    {
        var ties = new ImpliedEqualities(gramProblem);
        ties.JoinOppositeSingles();
        ties.JoinPairs(gramProblem, parallel.FindAll(pair => pair.Curvature.IsZero || pair.Direction.IsZero));
        MatrixCondition[] matrices =
        [
            .. gramProblem
                .Conditions.Matrices.Select(matrix => ties.Cut(matrix, dependent))
                .Where(matrix => matrix.Order > 0),
        ];
        return gramProblem with
        {
            Conditions = new(ties.singles, gramProblem.Conditions.Families, matrices),
            SettledPairs = ties.settled,
            Opposites = ties.opposites,
            CutMatrices = ties.cuts,
        };
    }

    private static bool IsZero(Scalar scalar) => scalar.IsConstant && scalar.Constant.IsZero;

    private void JoinOppositeSingles()
    {
        for (int second = Math.Min(singles.Count, MaxCompared) - 1; second > 0; second--)
        {
            Condition later = singles[second];
            int first = later.IsEquality ? -1 : singles.FindIndex(0, second, earlier => AreOpposite(earlier, later));
            if (first >= 0)
            {
                opposites[singles[first].Name] = later.Name;
                singles[first] = singles[first] with { IsEquality = true };
                singles.RemoveAt(second);
            }
        }

        static bool AreOpposite(Condition earlier, Condition later) =>
            !earlier.IsEquality
            && earlier.Excess.Constant == -later.Excess.Constant
            && IsZero(earlier.Excess + later.Excess);
    }

    /// <summary>
    /// Ties are transitive, so one equality for each call that is tied to an earlier one states them all.
    /// </summary>
    private void JoinPairs(GramProblem gramProblem, List<ParallelPair> tied)
    {
        var joined = new HashSet<(int Family, int Call)>();
        foreach (ParallelPair parallel in tied)
        {
            Pair pair = parallel.Pair;
            settled.AddRange([pair, pair with { First = pair.Second, Second = pair.First }]);
            bool isFirstTie = joined.Add((pair.Family, pair.Second));
            if (isFirstTie && parallel.Conditions(gramProblem) is [Condition forward, Condition backward])
            {
                singles.Add(forward with { IsEquality = true });
                opposites[forward.Name] = backward.Name;
            }
        }
    }

    private MatrixCondition Cut(MatrixCondition matrix, List<DependentCall> dependent)
    {
        HashSet<int> dropped =
        [
            .. dependent.Where(call => ReferenceEquals(call.Matrix, matrix)).Select(call => call.Row),
        ];
        int[] kept = [.. Enumerable.Range(0, matrix.Order).Where(i => !dropped.Contains(i) && !IsZeroRow(i))];
        if (kept.Length == matrix.Order)
        {
            return matrix;
        }
        cuts[matrix.Name] = new(matrix.Order, kept);
        return matrix with { Order = kept.Length, Entry = (i, j) => matrix.Entry(kept[i], kept[j]) };

        bool IsZeroRow(int i) =>
            Enumerable.Range(0, matrix.Order).All(j => IsZero(matrix.Entry(Math.Max(i, j), Math.Min(i, j))));
    }
}
