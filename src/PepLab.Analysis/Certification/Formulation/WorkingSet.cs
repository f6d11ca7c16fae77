using PepLab.Modeling;

namespace PepLab.Analysis.Formulation;

/// <summary>Ways to choose pair conditions. Any choice gives a valid upper bound.</summary>
internal static class WorkingSet
{
    /// <summary>A pair that is not slack by this share of its size could fail in exact arithmetic.</summary>
    public const double Clearance = 1e-15;

    /// <summary>
    /// The neighbours, among all calls and among those of one kind, and every pair with a point of reference. Runs that
    /// are compared only with each other get the pairs at the same step alone: their mean is free to drift, so no proof
    /// can use another.
    /// </summary>
    /// <param name="program">The program that grows.</param>
    /// <param name="source">Its Gram problem in a basis that shows how the calls depend on each other.</param>
    public static void AddFirst(ExactProgram program, GramProblem source)
    {
        List<Pair> across = CallStructure.AcrossRuns(source);
        across.ForEach(pair => AddBothWays(program, pair.Family, pair.First, pair.Second));
        IEnumerable<Sample> calls = source.Oracles.SelectMany(oracle => oracle.Samples);
        if (across.Count > 0 && calls.All(call => call.Origin == SampleOrigin.Call))
        {
            return;
        }
        AddNeighbours(program, band: 1);
        foreach ((int family, PairFamily members) in source.Conditions.Families.Index())
        {
            CallStructure.OfOneKind(members, family)
                .ForEach(pair => AddBothWays(program, family, pair.First, pair.Second));
            foreach (int reference in CallStructure.References(members))
            {
                for (int call = 0; call < members.Samples.Count; call++)
                {
                    AddBothWays(program, family, call, reference);
                }
            }
        }
    }

    /// <summary>
    /// Calls at most <paramref name="band"/> apart, every pair with a solution, and every pair that reads a
    /// subgradient which only such pairs can pin down. From a band of 2 on, also every pair with the last call.
    /// </summary>
    public static void AddNeighbours(ExactProgram program, int band)
    {
        HashSet<Sample> unpinned = Unpinned(program.GramProblem);
        for (int family = 0; family < program.Conditions.Families.Count; family++)
        {
            IReadOnlyList<Sample> samples = program.Conditions.Families[family].Samples;
            // The calls that a new one is paired with. An unpinned call does not keep its neighbours apart.
            var recent = new List<int>();
            for (int i = 0; i < samples.Count; i++)
            {
                bool isHub = samples[i].Origin == SampleOrigin.Solution || (band > 1 && i == samples.Count - 1);
                foreach (int other in isHub ? Enumerable.Range(0, samples.Count) : recent)
                {
                    AddBothWays(program, family, other, i);
                }
                if (!isHub)
                {
                    recent.Add(i);
                }
                while (recent.Skip(1).Count(call => !unpinned.Contains(samples[call])) >= band)
                {
                    recent.RemoveAt(0);
                }
            }
        }
        foreach ((int family, int first, int second) in WithUnpinnedAnswer(program.GramProblem))
        {
            program.AddPair(family, first, second);
        }
    }

    public static void AddAll(ExactProgram program, CancellationToken cancellation)
    {
        for (int family = 0; family < program.Conditions.Families.Count; family++)
        {
            foreach ((int first, int second) in program.Conditions.Families[family].Pairs())
            {
                cancellation.ThrowIfCancellationRequested();
                program.AddPair(family, first, second);
            }
        }
    }

    /// <summary>
    /// Adds, for each call, the few missing pairs that the instance violates most. Returns how many there were.
    /// </summary>
    /// <param name="program">The program that grows.</param>
    /// <param name="instance">A point, or a ray.</param>
    /// <param name="threshold">The share of its size by which a condition must be violated.</param>
    /// <param name="isRay">A ray is judged without the conditions' constants.</param>
    public static int AddViolated(ExactProgram program, NumericInstance instance, double threshold, bool isRay = false)
    {
        int before = program.Pairs.Count;
        for (int family = 0; family < program.Scanners.Count; family++)
        {
            double constant = isRay ? 0 : program.Scanners[family].Constant;
            int calls = program.Conditions.Families[family].Samples.Count;
            // The worst pair that each call is the first of, and then the worst that it is the second of.
            var worst = new Violation?[2 * calls];
            program.Scanners[family].Scan(instance, (first, second, excess, size) =>
            {
                double share = (excess + constant) / (size + Math.Abs(constant));
                Record(first, share, first, second);
                Record(calls + second, share, first, second);
            });
            foreach (Violation violation in worst.OfType<Violation>())
            {
                program.AddPair(family, violation.First, violation.Second);
            }

            void Record(int slot, double share, int first, int second)
            {
                if (share > (worst[slot]?.Share ?? threshold) && !program.HasPair(family, first, second))
                {
                    worst[slot] = new(share, first, second);
                }
            }
        }
        return program.Pairs.Count - before;
    }

    /// <summary>Kim's (24): consecutive calls, and the last call with the zero.</summary>
    /// <exception cref="InputException">The model is not about one monotone operator with one zero.</exception>
    public static void AddChain(ExactProgram program)
    {
        const string Needs = "The chain relaxation needs one monotone operator with one zero";
        if (program.GramProblem.Oracles is not [{ Oracle.IsMonotoneOperator: true }]
            || program.Conditions.Families is not [PairFamily family])
        {
            throw new InputException($"{Needs}, and no other function or operator. Use --constraints auto or all.");
        }
        ILookup<bool, int> positions = Enumerable
            .Range(0, family.Samples.Count)
            .ToLookup(i => family.Samples[i].Origin == SampleOrigin.Solution);
        if (positions[true].ToList() is not [int zero])
        {
            throw new InputException(
                $"{Needs}, and this model has {positions[true].Count()} zeros. Use --constraints auto or all.");
        }
        List<int> chain = [.. positions[false], zero];
        for (int k = 1; k < chain.Count; k++)
        {
            program.AddPair(0, chain[k - 1], chain[k]);
        }
    }

    /// <summary>The names of the program's pairs with a subgradient that nothing but such pairs mentions.</summary>
    public static HashSet<string> UnpinnedPairs(ExactProgram program) =>
    [
        .. WithUnpinnedAnswer(program.GramProblem).Intersect(program.Pairs)
            .Select(pair => program.RowOf(pair)?.Name).OfType<string>(),
    ];

    private static List<Pair> WithUnpinnedAnswer(GramProblem gramProblem)
    {
        HashSet<Sample> unpinned = Unpinned(gramProblem);
        var pairs = new List<Pair>();
        for (int family = 0; family < gramProblem.Conditions.Families.Count && unpinned.Count > 0; family++)
        {
            PairFamily members = gramProblem.Conditions.Families[family];
            (bool readsFirst, bool readsSecond) = (ReadsAnswer(members, call: 0), ReadsAnswer(members, call: 1));
            pairs.AddRange(
                from pair in members.Pairs()
                where (readsFirst && unpinned.Contains(members.Samples[pair.First]))
                    || (readsSecond && unpinned.Contains(members.Samples[pair.Second]))
                select new Pair(family, pair.First, pair.Second));
        }
        return pairs;
    }

    private static HashSet<Sample> Unpinned(GramProblem gramProblem) => new(
        gramProblem.Oracles.Where(calls => calls.Oracle.IsSetValued).SelectMany(calls => calls.Samples)
            .Where(sample => sample.Origin == SampleOrigin.ValueOnly),
        ReferenceEqualityComparer.Instance);

    private static bool ReadsAnswer(PairFamily family, int call)
    {
        RationalVector answer = Sample.Formal(call).G.Coordinates;
        return family.Excess(Sample.Formal(0), Sample.Formal(1)).Terms
            .Any(term => !term.Left.Dot(answer).IsZero || !term.Right.Dot(answer).IsZero);
    }

    private static void AddBothWays(ExactProgram program, int family, int first, int second)
    {
        program.AddPair(family, first, second);
        program.AddPair(family, second, first);
    }

    private sealed record Violation(double Share, int First, int Second);
}
