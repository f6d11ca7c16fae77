using PepLab.Modeling;

namespace PepLab.Proofs.Induction;

/// <summary>
/// A symmetric matrix of scalar expressions that is positive semidefinite, or a single expression that is ≥ 0 or = 0.
/// </summary>
/// <param name="Family">The name without its brackets, such as f.growth or assume.</param>
/// <param name="Name">The name by which a certificate refers to it.</param>
/// <param name="Order">The number of rows.</param>
/// <param name="Entry">The entry in row i and column j ≤ i.</param>
internal sealed record SymbolicCondition(string Family, string Name, int Order, Func<int, int, Form> Entry)
{
    public bool IsEquality { get; init; }

    public bool IsMatrix { get; init; }

    /// <summary>The calls that a class's condition is about; for a matrix, those of its rows, if it has such.</summary>
    public IReadOnlyList<SymbolicCall> Calls { get; init; } = [];

    /// <summary>
    /// A class's scalar condition as the class writes it, with its inner products not multiplied out.
    /// </summary>
    public IEnumerable<PotentialTerm> AsWritten { get; init; } = [];

    /// <summary>The part of the run that stated it.</summary>
    public int Phase { get; init; }
}

/// <summary>
/// A class's conditions on symbolic calls. The class states them itself, on formal calls that are then replaced.
/// </summary>
internal static class ClassConditions
{
    private const int MaxCalls = 200;

    /// <summary>Gives the formal oracle a call for each that the run has made since this was last done.</summary>
    public static void RecordCalls(this FormalProblem formal, SymbolicOracle oracle)
    {
        if (oracle.Calls.Count + oracle.AdjointCalls.Count > MaxCalls)
        {
            throw new LimitException($"{oracle.Name} is over the limit of {MaxCalls} calls in one part of a proof.");
        }
        Oracle declared = oracle.Declared;
        foreach (SymbolicCall call in oracle.Calls.Skip(declared.Samples.Count))
        {
            formal.Bind(declared.Record(formal.StandIn(call.X), formal.Closest(call.G), call.Origin).F, call.F);
        }
        foreach (SymbolicCall call in oracle.AdjointCalls.Skip(declared.AdjointSamples.Count))
        {
            declared.Adjoint(formal.StandIn(call.X), formal.StandIn(call.G));
        }
    }

    public static IEnumerable<SymbolicCondition> ConditionsOf(this FormalProblem formal, SymbolicOracle oracle)
    {
        (List<Condition> singles, List<PairFamily> families, List<MatrixCondition> matrices) = ([], [], []);
        oracle.Class.AddConditions(oracle.Declared, singles, families, matrices);
        IEnumerable<Condition> pairs =
            families.SelectMany(family => family.Pairs().Select(pair => family.At(pair.First, pair.Second)));
        foreach (Condition condition in pairs.Concat(singles))
        {
            Work.Spend(oracle.Calls.Count);
            SymbolicCondition symbolic = formal.Meaning(condition);
            string[] labels = condition.Name[(symbolic.Family.Length + 1)..^1].Split(',');
            bool endsOnAdjoint = symbolic.Family == $"{oracle.Name}.adjoint";
            yield return symbolic with
            {
                Calls = [.. labels.Select((label, position) => Find(label, endsOnAdjoint && position == 1))],
            };
        }
        foreach (MatrixCondition matrix in matrices)
        {
            bool isAdjoint = matrix.Name == $"{oracle.Name}.adjoint_norm";
            yield return new(matrix.Name, matrix.Name, matrix.Order, (i, j) => formal.Meaning(matrix.Entry(i, j)))
            {
                IsMatrix = true,
                Calls = [.. matrix.Form?.Calls.Select(sample => Find(sample.Label, isAdjoint)) ?? []],
            };
        }

        SymbolicCall Find(string label, bool isAdjoint) => oracle.Side(isAdjoint).First(call => call.Label == label);
    }

    public static SymbolicCondition Meaning(this FormalProblem formal, Condition condition)
    {
        var slack = new Lazy<Form>(() => -formal.Meaning(condition.Excess));
        return new(condition.Name[..condition.Name.LastIndexOf('(')], condition.Name, 1, (_, _) => slack.Value)
        {
            IsEquality = condition.IsEquality,
            AsWritten = formal.Terms(-condition.Excess),
        };
    }
}
