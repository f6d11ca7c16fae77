using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Rates;

/// <summary>
/// The model after each of its first few passes, from which the search guesses what holds after all of them.
/// </summary>
internal sealed class FirstPasses(SymbolicModel model)
{
    private const int MostPasses = 8, LargeN = 1000, MostDegree = 3, SpareSamples = 2;

    /// <summary>
    /// A closed form's values are at most this many times as long as its first ones, or as short ones.
    /// </summary>
    private const int MostGrowth = 8, ShortBits = 16;

    private readonly Dictionary<int, SymbolicRun?> runs = [];

    /// <summary>
    /// The name of a number that has no closed form, and cannot be the one sequence that a state may hold; or null.
    /// </summary>
    public string? Recursion { get; set; }

    /// <summary>Null if the passes cannot be run exactly.</summary>
    public SymbolicRun? After(int passes)
    {
        if (!runs.ContainsKey(passes))
        {
            try
            {
                // A number whose digits multiply in each pass must end only this sample, not the whole search.
                using var work = new Work(model.Cancellation);
                runs[passes] = passes > 0 && After(passes - 1) is null
                    ? null
                    : GenericRuns.Start(model, new(LargeN, passes, 0));
            }
            catch (InputException)
            {
                runs[passes] = null;
            }
        }
        return runs[passes];
    }

    public object? Read(Cell cell, int passes) =>
        After(passes)?.Memory.Fact(cell.Map(index => index.Substitute(Symbol.K, passes)));

    /// <summary>
    /// What the cell holds from this many passes on, or null if that is no number, point or scalar.
    /// </summary>
    public ValueKind? KindOf(Cell cell, int start)
    {
        start = Math.Max(start, 1);
        object? value = Read(cell, start) ?? After(start)?.Memory.Latest(cell.Name, cell.Indices.Count)
            ?? Read(cell, 0);
        value = value is Formula { IsZero: true } ? Read(cell, start + 2) ?? value : value;
        return value switch
        {
            Formula => ValueKind.Number,
            SymbolicPoint => ValueKind.Point,
            SymbolicScalar => ValueKind.Scalar,
            _ => null
        };
    }

    /// <summary>
    /// A rational function of k of low degree that has the number's values from this many passes on, with some to
    /// spare; or null.
    /// </summary>
    public Formula? ClosedForm(Cell cell, int start)
    {
        (int K, Formula Value)[] samples =
        [
            .. from k in Enumerable.Range(Math.Max(start, 1), MostPasses)
               let value = Read(cell, k) as Formula
               where value is not null
               select (k, value),
        ];
        if (HasGrowingDigits(samples))
        {
            return null;
        }
        Form Column(Func<Formula, Formula, Formula> entry) =>
            Form.From(samples.Select(sample => (Term.Of($"{sample.K}"), entry(sample.K, sample.Value))));

        IEnumerable<(int Top, int Bottom)> degrees =
            from top in Enumerable.Range(0, MostDegree + 1)
            from bottom in Enumerable.Range(0, MostDegree + 1)
            where top + bottom + 1 + SpareSamples <= samples.Length
            orderby top + bottom
            select (top, bottom);
        foreach ((int top, int bottom) in degrees)
        {
            // value·(k^bottom + Σ qⱼ·kʲ) = Σ pᵢ·kⁱ is linear in p and q.
            var span = new FormSpan();
            Enumerable.Range(0, top + 1).ToList().ForEach(i => span.Add($"p{i}", Column((k, _) => k.Pow(i))));
            Enumerable
                .Range(0, bottom)
                .ToList()
                .ForEach(j => span.Add($"q{j}", Column((k, value) => -value * k.Pow(j))));
            if (span.Express(Column((k, value) => value * k.Pow(bottom))) is Form fit)
            {
                Formula Sum(string name, int count) =>
                    Enumerable.Range(0, count)
                        .Aggregate(Formula.Zero, (sum, i) => sum + fit[Term.Of($"{name}{i}")] * Formula.K.Pow(i));
                return Sum("p", top + 1) / (Formula.K.Pow(bottom) + Sum("q", bottom));
            }
        }
        return null;
    }

    /// <summary>
    /// A nonlinear recursion multiplies the digits in each pass, which no formula of low degree does.
    /// </summary>
    private static bool HasGrowingDigits((int K, Formula Value)[] samples)
    {
        long[] lengths = [.. samples.Select(sample => sample.Value.Constant?.Denominator.GetBitLength() ?? 0)];
        return lengths is [long first, long second, .., long last]
            && last > MostGrowth * Math.Max(ShortBits, first + second);
    }
}
