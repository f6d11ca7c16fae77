using PepLab.Analysis.Algebra;
using PepLab.Analysis.Formulation;
using PepLab.Modeling;

namespace PepLab.Analysis.Scaling;

/// <summary>
/// Guesses the length of each basis vector by dimensional analysis: things that are added should be of like size.
/// A change of units in the model changes the guess in step.
/// </summary>
/// <remarks>
/// The unknowns are the logarithms of one size per oracle, one per other basis vector and one for all values.
/// </remarks>
internal sealed class UnitGuess
{
    /// <summary>
    /// A part of a vector that has faded to this share of the others, as the start does in a long average, says nothing
    /// about units.
    /// </summary>
    private const double FadedShare = 1e-2;

    private const double LargestLogarithm = 100;

    private readonly int[] groups;
    private readonly int unknowns;

    private UnitGuess(GramProblem gramProblem)
    {
        groups = new int[gramProblem.Order];
        Array.Fill(groups, -1);
        int count = 0;
        foreach (OracleCalls oracle in gramProblem.Oracles)
        {
            foreach (Sample sample in oracle.Samples.Concat(oracle.AdjointSamples))
            {
                RationalVector answer = sample.G.Coordinates;
                if (answer.Count == 1 && groups[answer.Indices[0]] < 0 && !answer.Equals(sample.X.Coordinates))
                {
                    groups[answer.Indices[0]] = count;
                }
            }
            count++;
        }
        for (int k = 0; k < groups.Length; k++)
        {
            groups[k] = groups[k] < 0 ? count++ : groups[k];
        }
        unknowns = count + 1;
    }

    public static double[] BasisSizes(ExactProgram program)
    {
        var guess = new UnitGuess(program.GramProblem);
        var first = new LogFit(guess.unknowns, earlier: null);
        double[] logarithms = guess.Fit(program, first);
        if (first.HasNegligiblePart(logarithms))
        {
            logarithms = guess.Fit(program, new(guess.unknowns, logarithms));
        }
        return Array.ConvertAll(guess.groups, group =>
            Math.Exp(Math.Clamp(logarithms[group], -LargestLogarithm, LargestLogarithm)));
    }

    private static double Log(Rational value) =>
        Math.Log(Math.Max(Math.Abs(SparseVector.InRange(value.ToDouble())), double.Epsilon));

    private static List<LogSize> PartsOf(double[] weights, double[] peaks)
    {
        var shares = new double[weights.Length];
        for (int group = 0; group < shares.Length; group++)
        {
            shares[group] = weights[group] > 0 ? weights[group] / Math.Max(weights[group], peaks[group]) : 0;
        }
        double least = FadedShare * shares.Max();
        var parts = new List<LogSize>();
        for (int group = 0; group < weights.Length; group++)
        {
            if (shares[group] > least)
            {
                parts.Add(new(Math.Log(weights[group]), [new(group, 1)]));
            }
        }
        return parts;
    }

    private double[] Fit(ExactProgram program, LogFit fit)
    {
        double[][] weights = [.. program.Blocks[0].Approximate.Select(WeightsOf)];
        double[] peaks = Peaks(weights);
        LogSize[] vectors = [.. weights.Select(own => fit.Equate(PartsOf(own, peaks)))];
        foreach (ExactRow row in program.Rows.Skip(program.MeasureCount))
        {
            fit.Equate(PartsOf(row, vectors));
        }
        return fit.Solve();
    }

    private List<LogSize> PartsOf(ExactRow row, LogSize[] vectors)
    {
        var parts = new List<LogSize>();
        foreach ((int block, int left, int right, Rational coefficient) in row.Terms)
        {
            if (block == 0)
            {
                parts.Add(
                    new(
                        Log(coefficient) + vectors[left].Offset + vectors[right].Offset,
                        [.. vectors[left].Shares, .. vectors[right].Shares]));
            }
        }
        if (!row.Values.IsZero)
        {
            parts.Add(new(Log(row.Values[row.Values.Indices[0]]), [new(unknowns - 1, 1)]));
        }
        if (!row.Constant.IsZero)
        {
            parts.Add(new(Log(row.Constant), []));
        }
        return parts;
    }

    /// <summary>For each group, the sum of the vector's coefficients on it, in size.</summary>
    private double[] WeightsOf(SparseVector vector)
    {
        var sums = new double[unknowns];
        for (int k = 0; k < vector.Indices.Length; k++)
        {
            sums[groups[vector.Indices[k]]] += Math.Abs(vector.Values[k]);
        }
        return sums;
    }

    /// <summary>For each group, its largest weight in a vector that holds other groups too.</summary>
    private double[] Peaks(double[][] weights)
    {
        var peaks = new double[unknowns];
        foreach (double[] mixed in weights.Where(own => Array.FindAll(own, weight => weight > 0).Length > 1))
        {
            for (int group = 0; group < peaks.Length; group++)
            {
                peaks[group] = Math.Max(peaks[group], mixed[group]);
            }
        }
        return peaks;
    }
}
