using PepLab.Analysis.Algebra;
using PepLab.Analysis.Formulation;
using PepLab.Analysis.Reduction;
using PepLab.Analysis.Solving;
using PepLab.Modeling;

namespace PepLab.Analysis.Rounding;

/// <summary>
/// States the multipliers of a program's rows in the checker's terms: the problem's own conditions and basis.
/// </summary>
internal static class ProofWriter
{
    public static Proof Write(Face face, Rational[] y)
    {
        ExactProgram program = face.Program;
        var named = new Dictionary<string, Rational>();
        Rational bound = 0;
        foreach (int r in face.Rows.Where(r => !y[r].IsZero))
        {
            bound -= y[r] * program.Rows[r].Constant;
            if (program.Rows[r].Name is string name)
            {
                string? opposite = y[r].Sign < 0 ? program.GramProblem.Opposites.GetValueOrDefault(name) : null;
                named[opposite ?? name] = opposite is null ? y[r] : -y[r];
            }
        }
        var matrices = new Dictionary<string, IReadOnlyList<IReadOnlyList<Rational>>>();
        foreach ((int index, MatrixCondition matrix) in program.Conditions.Matrices.Index())
        {
            matrices[matrix.Name] = Multiplier(program, index, y);
        }
        IEnumerable<RationalVector> kernel = face.Kernels[0].Select(program.GramProblem.DirectionInProblem);
        return new(bound, y[..program.MeasureCount], new(named, matrices, NullSpace.Listed(kernel)));
    }

    /// <summary>
    /// An entry off the diagonal has one row for its two places. Rows that were cut from the matrix weigh 0.
    /// </summary>
    private static Rational[][] Multiplier(ExactProgram program, int matrix, Rational[] y)
    {
        MatrixCondition condition = program.Conditions.Matrices[matrix];
        (int order, int[] kept) = program.GramProblem.CutMatrices.GetValueOrDefault(condition.Name)
            ?? new(condition.Order, [.. Enumerable.Range(0, condition.Order)]);
        Rational[][] rows = [.. Enumerable.Range(1, order).Select(length => new Rational[length])];
        for (int i = 0; i < kept.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                rows[kept[i]][kept[j]] = y[program.MatrixRow(matrix, i, j)] / (i == j ? 1 : 2);
            }
        }
        return rows;
    }
}
