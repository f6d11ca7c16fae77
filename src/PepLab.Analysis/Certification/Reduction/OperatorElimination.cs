using PepLab.Analysis.Algebra;
using PepLab.Analysis.Formulation;
using PepLab.Modeling;
using PepLab.Proofs;
using PepLab.Proofs.Instances;

namespace PepLab.Analysis.Reduction;

/// <summary>
/// Takes a linear operator of norm at most L out of a Gram problem, with its conditions, whose number grows like N².
/// </summary>
/// <remarks>
/// Write y ↦ v and x ↦ w for the calls in the two directions. The conditions are ⟨w, y⟩ = ⟨x, v⟩, L²·YᵀY ⪰ VᵀV and
/// L²·XᵀX ⪰ WᵀW. Where nothing else reads a ⟨w, w⟩, the last can be met with equality. All instances then have the
/// inner products of w = L·x and y = v/L + z, with every z orthogonal to the x and v: the operator is a direct sum of L
/// and 0. An extra point counts as an input whose v was never asked for.
/// </remarks>
internal sealed class OperatorElimination : IPresolve
{
    private readonly OperatorSide side;
    private readonly Rational norm;
    private readonly Func<Sample, Sample, string> equalityOf;
    private readonly RationalVector[] placement;

    // The sign of ⟨w, y⟩ in the operator's equalities.
    private readonly int orientation;

    private OperatorElimination(OperatorSide side, Rational norm, string name, bool leavesByAdjoint)
    {
        (this.side, this.norm, orientation) = (side, norm, leavesByAdjoint ? 1 : -1);
        equalityOf = (leaving, arriving) =>
            leavesByAdjoint ? EqualityName(name, arriving, leaving) : EqualityName(name, leaving, arriving);

        int extras = side.FirstOutput - side.FirstExtra, firstZ = side.FirstInput + extras;
        OracleCalls calls = side.GramProblem.Oracles.Single(calls => calls.AdjointSamples.Count > 0);
        (IReadOnlyList<Sample> leaving, IReadOnlyList<Sample> arriving) =
            leavesByAdjoint ? (calls.AdjointSamples, calls.Samples) : (calls.Samples, calls.AdjointSamples);
        RationalVector[] answers =
        [
            .. side.Leaving.Kept.Select(k => 1 / norm * leaving[k].G.Coordinates),
            .. Enumerable.Range(side.FirstInput, extras).Select(RationalVector.Unit),
        ];
        RationalVector[] images =
        [
            .. Enumerable.Range(0, side.FirstInput).Select(RationalVector.Unit),
            .. answers.Select((answer, k) => answer + RationalVector.Unit(firstZ + k)),
            .. side.Arriving.Kept.Select(k => norm * arriving[k].X.Coordinates),
        ];
        // No point of the problem stands for a z, so the result is a problem of its own, with its own basis.
        RationalVector[] units = [.. Enumerable.Range(0, firstZ + answers.Length).Select(RationalVector.Unit)];
        GramProblem substituted = side.GramProblem.Substitute(images, definitions: []);
        placement = [.. substituted.Placement];
        GramProblem = substituted with { Placement = units, Definitions = units, SecondSpace = firstZ };
    }

    public StepName Name => StepName.OperatorElimination;

    public GramProblem GramProblem { get; }

    /// <summary>
    /// Null unless the Gram problem has one linear operator with an adjoint, and one of its sides allows it.
    /// </summary>
    public static OperatorElimination? Find(GramProblem gramProblem)
    {
        if (gramProblem.Oracles.Where(calls => calls.AdjointSamples.Count > 0).ToList() is not [OracleCalls calls]
            || gramProblem.Conditions.Matrices is not [{ Form: CallForm form } direct, { Form: CallForm other } adjoint]
            || form.Oracle != calls.Oracle
            || other.Oracle != calls.Oracle)
        {
            return null;
        }
        string name = calls.Oracle.Name;
        HashSet<string> equalities =
            [.. calls.Samples.SelectMany(_ => calls.AdjointSamples, (a, b) => EqualityName(name, a, b))];
        List<Condition> singles =
            [.. gramProblem.Conditions.Singles.Where(single => !equalities.Contains(single.Name))];
        GramProblem rest = gramProblem with { Conditions = new(singles, gramProblem.Conditions.Families, []) };
        (LinearCalls forth, LinearCalls back) = (CallsOf(gramProblem, direct), CallsOf(gramProblem, adjoint));
        Rational norm = NormOf(form);
        if (OperatorSide.Find(rest, back, forth) is OperatorSide range)
        {
            return new(range, norm, name, leavesByAdjoint: true);
        }
        return OperatorSide.Find(rest, forth, back) is OperatorSide domain
            ? new(domain, norm, name, leavesByAdjoint: false)
            : null;
    }

    public PresolvedSizes Sizes(GramProblem source, Func<GramProblem, double[]> guess)
    {
        double[] sizes = guess(GramProblem);
        var places = new RationalMatrix(placement);
        return new(
            sizes, [.. source.Definitions.Select(vector => SparseVector.From(places.Combine(vector)).Length(sizes))]);
    }

    public Instance Lift(Instance instance) =>
        instance with { Coordinates = [.. placement.Select(new RationalMatrix(instance.Coordinates).Combine)] };

    /// <summary>
    /// Adds the operator's multipliers, which cancel all of the side's slack but its squares. What they add in the
    /// other space makes the slack there a Schur complement of the one that was solved for.
    /// </summary>
    public Combination Lift(IReadOnlyList<Rational> measureWeights, Combination combination)
    {
        var slack = new SideSlack(side, [
            .. measureWeights.Zip(side.GramProblem.Measures, (weight, measure) => (-weight, measure)),
            .. combination.Multipliers.Select(entry => (entry.Value, ExcessOf(entry.Key))),
        ]);
        var multipliers = new Dictionary<string, Rational>(combination.Multipliers);
        for (int i = 0; i < side.Leaving.Count; i++)
        {
            foreach (int j in Enumerable.Range(0, side.Arriving.Count).Where(j => !slack.C(i, j).IsZero))
            {
                multipliers[equalityOf(side.Leaving[i], side.Arriving[j])] = -2 * orientation * slack.C(i, j);
            }
        }
        var matrices = new Dictionary<string, IReadOnlyList<IReadOnlyList<Rational>>>
        {
            [side.Leaving.Matrix] = Multiplier(side.Leaving, (i, j) => slack.D(i, j) / (norm * norm)),
            [side.Arriving.Matrix] = Multiplier(side.Arriving, slack.K),
        };
        return new(multipliers, matrices, NullSpace.Listed(OtherKernel(combination).Concat(SideKernel(slack))));
    }

    private static string EqualityName(string oracle, Sample call, Sample adjointCall) =>
        $"{oracle}.adjoint({call.Label},{adjointCall.Label})";

    private static LinearCalls CallsOf(GramProblem gramProblem, MatrixCondition matrix) => new(
        matrix.Name,
        matrix.Form!.Calls,
        gramProblem.CutMatrices.GetValueOrDefault(matrix.Name)?.Kept ?? [.. Enumerable.Range(0, matrix.Order)]);

    /// <summary>On a call with argument e₀ and answer 0, the form is L²·|e₀|².</summary>
    private static Rational NormOf(CallForm form)
    {
        Sample call = Sample.Formal(0) with { G = Point.Zero };
        (Rational coefficient, RationalVector left, RationalVector right) = form.Entry(call, call).Terms.Single();
        return Fractions.RootFromBelow(coefficient * left.Dot(right));
    }

    private static Rational[][] Multiplier(LinearCalls calls, Func<int, int, Rational> entry)
    {
        Rational[][] rows = [.. Enumerable.Range(1, calls.All.Count).Select(length => new Rational[length])];
        for (int i = 0; i < calls.Count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                rows[calls.Kept[i]][calls.Kept[j]] = entry(i, j);
            }
        }
        return rows;
    }

    /// <summary>The second of two opposite inequalities is known here only as minus the first.</summary>
    private Scalar ExcessOf(string name) =>
        side.GramProblem.Conditions.Find(name)?.Excess
        ?? -ExcessOf(side.GramProblem.Opposites.Single(pair => pair.Value == name).Key);

    private IEnumerable<RationalVector> OtherKernel(Combination combination) =>
        combination.Kernel
            .Select(vector => vector.Where(entry => entry.Key < side.FirstInput))
            .Select(entries => RationalVector.From(entries.Select(entry => (entry.Key, entry.Value))))
            .Select(side.GramProblem.DirectionInProblem);

    private List<RationalVector> SideKernel(SideSlack slack)
    {
        IReadOnlyList<RationalVector> definitions = side.GramProblem.Definitions;
        var kernel = new NullSpace(definitions.Skip(side.FirstInput).SelectMany(vector => vector.Indices.ToArray()));
        var inProblem = new RationalMatrix(definitions);
        slack.Squares.ForEach(square => kernel.Exclude(inProblem.Combine(square)));
        return kernel.Basis;
    }
}
