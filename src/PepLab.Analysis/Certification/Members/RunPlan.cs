using PepLab.Analysis.Formulation;
using PepLab.Modeling;

namespace PepLab.Analysis.Members;

/// <summary>
/// A call whose answer is known + Weight·u for a new basis vector u, and whose argument moves by −Step times that new
/// part.
/// </summary>
internal sealed record PlannedCall(int Oracle, Sample Sample, Rational Weight, Rational Step);

/// <summary>
/// How to run a model on real members, with its solutions at the origin: each basis vector is a start, a solution or an
/// answer.
/// </summary>
internal sealed class RunPlan
{
    public RunPlan(GramProblem gramProblem, SlopeRange[] ranges)
    {
        (GramProblem, Definers) = (gramProblem, new PlannedCall?[gramProblem.Order]);
        Ranges = ranges;
        IsAtOrigin = new bool[gramProblem.Order];
        for (int oracle = 0; oracle < gramProblem.Oracles.Count; oracle++)
        {
            OracleCalls calls = gramProblem.Oracles[oracle];
            foreach (Sample sample in calls.Samples.Concat(calls.AdjointSamples))
            {
                Plan(oracle, sample);
            }
        }
        Starts = [.. Enumerable.Range(0, gramProblem.Order).Where(k => Definers[k] is null && !IsAtOrigin[k])];
    }

    public GramProblem GramProblem { get; }

    /// <summary>For each oracle, the slopes of its class.</summary>
    public SlopeRange[] Ranges { get; }

    /// <summary>For each basis vector, the call that it is the answer of, if any.</summary>
    public PlannedCall?[] Definers { get; }

    /// <summary>For each basis vector, whether it is part of a solution or of an answer there.</summary>
    public bool[] IsAtOrigin { get; }

    /// <summary>The basis vectors that are free to choose.</summary>
    public int[] Starts { get; }

    /// <summary>The calls that have a function value of their own.</summary>
    public List<PlannedCall> Valued { get; } = [];

    private void Plan(int oracle, Sample sample)
    {
        (RationalVector x, RationalVector g) = (sample.X.Coordinates, sample.G.Coordinates);
        var call = new PlannedCall(oracle, sample, 1, 0);
        if (sample.Origin == SampleOrigin.Solution)
        {
            Array.ForEach([.. x.Indices, .. g.Indices], index => IsAtOrigin[index] = true);
        }
        else if (g.Indices is [.., int newest] && (x.IsZero || x.Indices[^1] <= newest))
        {
            Definers[newest] ??= call with { Weight = g[newest], Step = -x[newest] / g[newest] };
        }
        if (sample.F.Values.Count == 1)
        {
            Valued.Add(call);
        }
    }
}

/// <summary>A member's kind and size.</summary>
internal sealed record Pick(MemberKind Kind, double Size = 0);

/// <summary>One member for each oracle, and a place on the real line for each start.</summary>
internal sealed record MemberChoice(Pick[] Members, double[] Starts)
{
    public MemberChoice With(int oracle, Pick member)
    {
        Pick[] members = [.. Members];
        members[oracle] = member;
        return this with { Members = members };
    }

    public MemberChoice WithStart(int start, double place)
    {
        double[] starts = [.. Starts];
        starts[start] = place;
        return this with { Starts = starts };
    }
}
