using PepLab.Analysis.Formulation;
using PepLab.Analysis.Reduction;
using PepLab.Analysis.Rounding;
using PepLab.Analysis.Scaling;
using PepLab.Analysis.Solving;
using PepLab.Modeling;
using PepLab.Proofs;

namespace PepLab.Analysis.Instances;

/// <summary>
/// Finds what several conditions force together, as |x| ≤ 1, |y| ≤ 1 and ⟨x, y⟩ ≥ 1 force x = y. No instance is then
/// strictly feasible, so none survives rounding until that is stated. It is a guess in floating point, and serves
/// only to find instances, which the checker tests against the problem as it was.
/// </summary>
/// <remarks>
/// Where the deepest point has depth 0, its multipliers add the conditions up to ⟨S, G⟩ + Σ y·slack = 0. So each row
/// with a multiplier is tight, and each point in the range of S is 0.
/// </remarks>
internal sealed class HiddenEqualities(SolveContext context, GramProblem original)
{
    private const int MaxRounds = 4;

    /// <summary>The cap on the point's mean eigenvalue, which must not be what limits its depth.</summary>
    private const double Size = 100;

    private readonly List<Condition> zeros = [];
    private readonly HashSet<string> tight = [];
    private readonly List<Pair> tightPairs = [];

    /// <summary>The program on all pairs with the hidden equalities stated; null if none was found.</summary>
    /// <param name="context">How to solve.</param>
    /// <param name="original">The problem's own Gram problem, in its own basis.</param>
    public static ExactProgram? State(SolveContext context, GramProblem original)
    {
        var found = new HiddenEqualities(context, original);
        for (int round = 0; round < MaxRounds && context.Runner.HasTime(); round++)
        {
            ExactProgram program = found.Restate();
            bool hasLearned = found.Learn(program);
            if (!hasLearned)
            {
                return round > 0 ? program : null;
            }
        }
        return null;
    }

    private ExactProgram Restate()
    {
        ConditionSet conditions = original.Conditions;
        IEnumerable<Condition> pairs = tightPairs
            .Select(ConditionOf)
            .Select(pair => new Condition($"tight {pair.Name}", pair.Excess, IsEquality: true));
        IEnumerable<Condition> singles = conditions.Singles.Select(single =>
            tight.Contains(single.Name) ? single with { IsEquality = true } : single);
        GramProblem stated = original with
        {
            Conditions = new([.. zeros, .. singles, .. pairs], conditions.Families, conditions.Matrices),
        };
        GramProblem reduced = ForcedZeroPoints.Reduce(stated, context.Runner.Cancellation).GramProblem;
        var program = new ExactProgram(reduced with { SettledPairs = [.. reduced.SettledPairs, .. tightPairs] });
        WorkingSet.AddAll(program, context.Runner.Cancellation);
        return program;
    }

    /// <summary>Says whether the program has no interior, and something new was found to explain that.</summary>
    private bool Learn(ExactProgram program)
    {
        program = program.For(program.GramProblem with { Measures = [1] });
        var scaled = ScaledProgram.ForFeasibility(program, new(program.GramProblem, UnitGuess.BasisSizes(program)));
        if (DeepestPoint.OfPoints(context, scaled, Size) is not { IsInterior: false } deepest)
        {
            return false;
        }
        int known = zeros.Count + tight.Count;
        var dual = SolutionSupport.OfDual(deepest);
        HashSet<string> names = [.. dual.Rows.Select(row => program.Rows[row].Name).OfType<string>()];
        tight.UnionWith(names);
        tightPairs.AddRange(program.Pairs.Where(pair => names.Contains(ConditionOf(pair).Name)));
        var inProblem = new RationalMatrix(program.GramProblem.Definitions);
        foreach (RationalVector point in FacialReduction.ZeroPoints(scaled, dual))
        {
            Scalar square = new Point(null, inProblem.Combine(point)).SquaredNorm;
            zeros.Add(new($"hidden zero {zeros.Count + 1}", square, IsEquality: false));
        }
        return zeros.Count + tight.Count > known;
    }

    private Condition ConditionOf(Pair pair) => original.Conditions.Families[pair.Family].At(pair.First, pair.Second);
}
