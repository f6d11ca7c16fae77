using PepLab.Analysis.Formulation;
using PepLab.Analysis.Scaling;
using PepLab.Analysis.Solving;
using PepLab.Modeling;
using PepLab.Proofs;

namespace PepLab.Analysis.Rounding;

/// <summary>
/// Proves that no instance exists, as a bound. The constants that keep the zero instance out are multiplied by a new
/// scalar θ, which is maximized. The real problem has θ = 1, so the multipliers of a bound below 1 are a contradiction.
/// </summary>
internal static class ContradictionFinder
{
    /// <summary>A second measure of this size keeps the problem bounded where instances do exist.</summary>
    private const int Cap = 2;

    /// <param name="runner">The solver.</param>
    /// <param name="program">The first working set.</param>
    /// <param name="scaling">Its scaling.</param>
    /// <param name="isContradiction">Asks the exact checker.</param>
    public static Combination? Find(
        SolverRunner runner,
        ExactProgram program,
        ProgramScaling scaling,
        Func<Combination, bool> isContradiction)
    {
        // A bound of 1 or more shows nothing, so it needs no check.
        var context = new SolveContext(runner, proof => proof.Bound >= 1 || isContradiction(proof.Combination));
        ProgramScaling withTheta =
            scaling with { GramProblem = WithScaledConstants(scaling.GramProblem), ObjectiveSize = 1 };
        var search = new BoundSearch(context, program, withTheta, mayGrow: true);
        runner.Log.Follow([search.Solve, search.Round, search.Stretch, search.DoubleDouble], until: IsFound);
        return IsFound() ? search.Best!.Proof!.Combination : null;

        bool IsFound() => search.Best?.Proof?.Bound < 1;
    }

    private static GramProblem WithScaledConstants(GramProblem gramProblem)
    {
        Scalar theta = Scalar.Variable(null, gramProblem.ValueCount);
        ConditionSet conditions = gramProblem.Conditions;
        Condition[] singles =
        [
            .. conditions.Singles.Select(single =>
                HoldsAtZero(single) ? single : single with { Excess = Scaled(single.Excess) }),
        ];
        MatrixCondition[] matrices =
        [
            .. conditions.Matrices.Select(matrix =>
                HoldsAtZero(matrix) ? matrix : matrix with { Entry = (i, j) => Scaled(matrix.Entry(i, j)) }),
        ];
        return gramProblem with
        {
            ValueCount = gramProblem.ValueCount + 1,
            Measures = [theta, Cap],
            Conditions = new(singles, conditions.Families, matrices),
        };

        Scalar Scaled(Scalar scalar) => scalar + scalar.Constant * (theta - 1);
    }

    private static bool HoldsAtZero(Condition condition) =>
        condition.IsEquality ? condition.Excess.Constant.IsZero : condition.Excess.Constant.Sign <= 0;

    private static bool HoldsAtZero(MatrixCondition matrix)
    {
        List<Rational>[] constants =
        [
            .. Enumerable
                .Range(0, matrix.Order)
                .Select(i => Enumerable.Range(0, i + 1).Select(j => matrix.Entry(i, j).Constant).ToList()),
        ];
        return Semidefiniteness.Holds(IntegerMatrix.FromLowerTriangle(constants), [], CancellationToken.None);
    }
}
