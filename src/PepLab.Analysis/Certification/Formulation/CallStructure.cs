using PepLab.Modeling;

namespace PepLab.Analysis.Formulation;

/// <summary>
/// How the calls depend on each other, read from a basis that is still in the order in which it was made.
/// </summary>
internal static class CallStructure
{
    /// <summary>More free points than this are a method's own, such as those of a line search.</summary>
    private const int MaxReferences = 2;

    /// <summary>
    /// Where the model is several runs of one method, the pairs of calls at the same step of two runs; otherwise none.
    /// A call's step is the length of the longest chain of answers that its argument depends on.
    /// </summary>
    public static List<Pair> AcrossRuns(GramProblem gramProblem)
    {
        if (!HasSeveralStarts(gramProblem))
        {
            return [];
        }
        int[] depths = Depths(gramProblem);
        var pairs = new List<Pair>();
        foreach ((int family, PairFamily members) in gramProblem.Conditions.Families.Index())
        {
            int[][] steps =
            [
                .. Enumerable.Range(0, members.Samples.Count)
                    .Where(k => members.Samples[k].Origin != SampleOrigin.Solution)
                    .GroupBy(k => DepthOf(members.Samples[k], depths), (_, calls) => calls.ToArray()),
            ];
            bool areAlike = Array.TrueForAll(steps, calls => calls.Length > 1 && calls.Length == steps[0].Length);
            if (steps.Length < 2 || !areAlike)
            {
                return [];
            }
            pairs.AddRange(steps.SelectMany(calls => calls.Zip(calls.Skip(1), (a, b) => new Pair(family, a, b))));
        }
        return pairs;
    }

    /// <summary>
    /// In a family without a solution, the calls at a free point from which no other call starts.
    /// Such a point is what the method is compared with, as a saddle point that is stated by assumptions.
    /// </summary>
    public static int[] References(PairFamily family)
    {
        IReadOnlyList<Sample> calls = family.Samples;
        if (calls.Any(call => call.Origin == SampleOrigin.Solution))
        {
            return [];
        }
        int[] found = [.. Enumerable.Range(0, calls.Count).Where(IsReference).Take(MaxReferences + 1)];
        return found.Length <= MaxReferences ? found : [];

        bool IsReference(int k) =>
            calls[k].X.Coordinates.Indices is [int point]
            && calls.Count(call => call.X.Coordinates.Indices.BinarySearch(point) >= 0) == 1;
    }

    /// <summary>
    /// Where a step makes calls of two kinds, as a trial step and the real one, the consecutive calls of each kind.
    /// The answer to the real one stays in every later argument, and that of a trial does not.
    /// </summary>
    public static List<Pair> OfOneKind(PairFamily family, int number)
    {
        IReadOnlyList<Sample> samples = family.Samples;
        RationalVector end = samples.LastOrDefault(call => call.Origin == SampleOrigin.Call)?.X.Coordinates
            ?? RationalVector.Zero;
        List<int> trials = [], others = [];
        for (int k = 0; k < samples.Count; k++)
        {
            if (samples[k].Origin == SampleOrigin.Call)
            {
                (end.Indices.BinarySearch(AnswerOf(samples[k])) < 0 ? trials : others).Add(k);
            }
        }
        bool hasTwoKinds = Math.Min(trials.Count, others.Count) > MaxReferences;
        return hasTwoKinds ? [.. Consecutive(trials), .. Consecutive(others)] : [];

        IEnumerable<Pair> Consecutive(List<int> calls) => calls.Zip(calls.Skip(1), (a, b) => new Pair(number, a, b));
    }

    /// <summary>Each run has a start of its own, which is neither a call's answer nor a solution.</summary>
    private static bool HasSeveralStarts(GramProblem gramProblem)
    {
        int made = 0;
        foreach (Sample call in gramProblem.Oracles.SelectMany(oracle => oracle.Samples))
        {
            made += call.Origin == SampleOrigin.Solution || call.G.Coordinates.Count == 1 ? 1 : 0;
        }
        return gramProblem.Order - made != 1;
    }

    private static int[] Depths(GramProblem gramProblem)
    {
        var depths = new int[gramProblem.Order];
        IEnumerable<Sample> calls =
            gramProblem.Oracles.SelectMany(oracle => oracle.Samples.Concat(oracle.AdjointSamples));
        foreach (Sample call in calls.Where(call => call.G.Coordinates.Count == 1).OrderBy(AnswerOf))
        {
            depths[AnswerOf(call)] = 1 + DepthOf(call, depths);
        }
        return depths;
    }

    private static int AnswerOf(Sample call) => call.G.Coordinates.Indices is [int answer] ? answer : -1;

    /// <summary>The argument of an implicit step holds its own answer, which does not count.</summary>
    private static int DepthOf(Sample call, int[] depths)
    {
        int depth = 0, own = AnswerOf(call);
        foreach (int index in call.X.Coordinates.Indices)
        {
            depth = index == own ? depth : Math.Max(depth, depths[index]);
        }
        return depth;
    }
}
