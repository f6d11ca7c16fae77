using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Proofs;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Rates;

/// <summary>A call in an unrolled proof. It has no label while the model is not known to make it.</summary>
internal sealed class UnrolledCall
{
    public string? Label { get; set; }
}

/// <summary>One call, or a combination of a linear oracle's calls.</summary>
internal sealed record CallMix(IReadOnlyList<(Rational Weight, UnrolledCall Call)> Parts);

/// <summary>The multipliers of an unrolled proof, and their names in the fixed-N problem.</summary>
internal sealed class UnrolledWeights
{
    private const string MeasureFamily = "maximize";

    private readonly Dictionary<string, Rational> named = [];
    private readonly List<(string Family, UnrolledCall[] Calls, Rational Weight)> onCalls = [];
    private readonly List<(string Family, UnrolledCall Row, UnrolledCall Column, Rational Weight)> entries = [];
    private readonly List<(string Matrix, int Row, int Column, Rational Weight)> statedEntries = [];

    /// <summary>
    /// The families that are an oracle's own condition on pairs, and whether the order of the pair matters.
    /// </summary>
    private readonly Dictionary<string, bool> isDirected = [];

    public void Add(string name, Rational weight) => named[name] = named.GetValueOrDefault(name) + weight;

    /// <summary>A condition on combinations of calls is linear in each of them.</summary>
    public void Add(SymbolicCondition condition, CallMix[] calls, Rational weight)
    {
        if (condition.Family == condition.Calls[0].Oracle.Name)
        {
            isDirected[condition.Family] = condition.Calls[0].Oracle.IsFunction;
        }
        IEnumerable<(UnrolledCall[] Calls, Rational Weight)> products = [([], weight)];
        foreach (CallMix mix in calls)
        {
            products = products.SelectMany(product => mix.Parts.Select(part =>
                (product.Calls.Append(part.Call).ToArray(), product.Weight * part.Weight)));
        }
        onCalls.AddRange(products.Where(product => !product.Weight.IsZero)
            .Select(product => (condition.Family, product.Calls, product.Weight)));
    }

    public void AddEntry(string family, CallMix row, CallMix column, Rational weight) =>
        entries.AddRange(
            from a in row.Parts from b in column.Parts select (family, a.Call, b.Call, weight * a.Weight * b.Weight));

    /// <summary>Adds to an entry of the multiplier of a matrix whose rows are no calls.</summary>
    public void AddEntry(string matrix, int row, int column, Rational weight) =>
        statedEntries.Add((matrix, row, column, weight));

    /// <summary>Null if a call that the model does not make cannot be removed.</summary>
    public Certificate? ToCertificate(PepProblem problem, Rational bound)
    {
        RemoveUnmadeCalls();
        if (onCalls.Any(term => term.Calls.Any(call => call.Label is null))
            || entries.Any(entry => !entry.Weight.IsZero && (entry.Row.Label is null || entry.Column.Label is null)))
        {
            return null;
        }
        ConditionSet conditions = problem.BuildConditions();
        foreach ((string family, UnrolledCall[] calls, Rational weight) in onCalls)
        {
            string[] labels = [.. calls.Select(call => call.Label!)];
            string name = $"{family}({string.Join(',', labels)})",
                mirror = $"{family}({string.Join(',', Enumerable.Reverse(labels))})";
            // A condition that is found under neither name compares a call with itself, and says nothing.
            if (conditions.Find(name) is not null)
            {
                Add(name, weight);
            }
            else if (conditions.Find(mirror) is not null)
            {
                Add(mirror, family.EndsWith(".symmetric", StringComparison.Ordinal) ? -weight : weight);
            }
        }
        string[] measures = [.. problem.Measures.Select((_, index) => $"{MeasureFamily}({index + 1})")];
        return new()
        {
            Model = problem.Origin!.Text,
            Parameters = problem.Origin.Parameters,
            Semantics = problem.FitsFormat1 ? Semantics.Format1 : Semantics.Format2,
            Bound = bound,
            MeasureWeights = [.. measures.Select(name => named.GetValueOrDefault(name))],
            Multipliers = named
                .ExceptBy(measures, entry => entry.Key)
                .Where(entry => !entry.Value.IsZero)
                .ToDictionary(),
            MatrixMultipliers = conditions.Matrices.Where(matrix => Entries(matrix).Any())
                .ToDictionary(matrix => matrix.Name, Triangle),
        };
    }

    private IEnumerable<(int Row, int Column, Rational Weight)> Entries(MatrixCondition matrix)
    {
        Dictionary<string, int> positions =
            (matrix.Form?.Calls ?? []).Index().ToDictionary(call => call.Item.Label, call => call.Index);
        return entries
            .Where(entry => entry.Family == matrix.Name)
            .Where(entry => positions.ContainsKey(entry.Row.Label ?? "") && positions.ContainsKey(entry.Column.Label ?? ""))
            .Select(entry => (positions[entry.Row.Label!], positions[entry.Column.Label!], entry.Weight))
            .Concat(statedEntries.Where(entry => entry.Matrix == matrix.Name && entry.Row < matrix.Order)
                .Select(entry => (entry.Row, entry.Column, entry.Weight)));
    }

    private IReadOnlyList<IReadOnlyList<Rational>> Triangle(MatrixCondition matrix)
    {
        Rational[][] rows = [.. Enumerable.Range(1, matrix.Order).Select(length => new Rational[length])];
        foreach ((int i, int j, Rational weight) in Entries(matrix))
        {
            rows[Math.Max(i, j)][Math.Min(i, j)] += i == j ? weight : weight / 2;
        }
        return rows;
    }

    /// <summary>
    /// Replaces the conditions (a, z) and (z, b) of a call z that only the proof makes by (a, b), with the product of
    /// their weights over the total. That is the proof in which z's answer is a mean of its neighbours', as in an
    /// interpolation theorem.
    /// </summary>
    private void RemoveUnmadeCalls()
    {
        List<(string Family, UnrolledCall Call)> unmade = [.. onCalls.Where(term => isDirected.ContainsKey(term.Family))
            .SelectMany(term => term.Calls.Where(call => call.Label is null).Select(call => (term.Family, call)))
            .Distinct()];
        foreach ((string family, UnrolledCall z) in unmade)
        {
            var touching = onCalls.Where(term => term.Family == family && term.Calls.Contains(z)).ToList();
            onCalls.RemoveAll(term => term.Family == family && term.Calls.Contains(z));
            List<(UnrolledCall Call, Rational Weight)> Neighbours(int side) =>
            [
                .. touching
                .Where(term => term.Calls[0] != term.Calls[1] && (!isDirected[family] || term.Calls[side] != z))
                    .GroupBy(term => term.Calls.First(call => call != z))
                    .Select(same => (same.Key, same.Aggregate(Rational.Zero, (sum, term) => sum + term.Weight))),
            ];
            (var before, var after) = (Neighbours(0), Neighbours(1));
            Rational total =
                before.Aggregate(Rational.Zero, (sum, next) => sum + next.Weight) * (isDirected[family] ? 1 : 2);
            onCalls.AddRange(from a in before
                             from b in after
                             where a.Call != b.Call
                             select (family, new[] { a.Call, b.Call }, a.Weight * b.Weight / total));
        }
    }
}
