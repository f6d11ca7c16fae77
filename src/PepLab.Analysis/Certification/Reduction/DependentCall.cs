using PepLab.Analysis.Algebra;
using PepLab.Analysis.Formulation;
using PepLab.Modeling;

namespace PepLab.Analysis.Reduction;

/// <summary>
/// A call of a linear map whose argument is a combination of earlier ones, so that its answer must be the same
/// combination.
/// </summary>
/// <param name="Matrix">The map's matrix condition T.</param>
/// <param name="Weights">The c with Σ c·argument = 0. The call itself is the last that it holds.</param>
/// <param name="Diagonal">cᵀTc, which has only the answers left in it.</param>
internal sealed record DependentCall(MatrixCondition Matrix, RationalVector Weights, Scalar Diagonal)
{
    public int Row => Weights.Indices[^1];

    public static List<DependentCall> FindAll(GramProblem gramProblem)
    {
        var found = new List<DependentCall>();
        foreach (MatrixCondition matrix in gramProblem.Conditions.Matrices)
        {
            if (matrix.Form is CallForm form && !AreIndependent(form.Calls, gramProblem.Order))
            {
                found.AddRange(Relations(form.Calls, gramProblem.Order).Select(weights => Of(matrix, form, weights)));
            }
        }
        return found;
    }

    private static DependentCall Of(MatrixCondition matrix, CallForm form, RationalVector weights)
    {
        Point answer = weights
            .Entries()
            .Aggregate(Point.Zero, (sum, entry) => sum + entry.Value * form.Calls[entry.Index].G);
        Sample combined = form.Calls[0] with { X = Point.Zero, G = answer };
        return new(matrix, weights, form.Entry(combined, combined));
    }

    private static bool AreIndependent(IReadOnlyList<Sample> calls, int order)
    {
        var system = new ModularSystem(order);
        return calls.Count(call => system.Add(call.X.Coordinates.Entries().ToList(), 0)) == calls.Count;
    }

    /// <summary>Gaussian elimination on the arguments, each tagged with its number past the basis.</summary>
    private static IEnumerable<RationalVector> Relations(IReadOnlyList<Sample> calls, int order)
    {
        IEnumerable<RationalVector> tagged = calls.Select(
            (call, k) => call.X.Coordinates + RationalVector.Unit(order + k));
        return NullSpace
            .Echelon(tagged, Pivot)
            .Where(member => member.Pivot >= order)
            .Select(member =>
                RationalVector.From(member.Vector.Entries().Select(entry => (entry.Index - order, entry.Value))));

        // The newest basis vector keeps the elimination triangular. Where none is left, the call's own tag is the
        // pivot.
        int Pivot(RationalVector vector) =>
            vector.Indices.ToArray().LastOrDefault(index => index < order, vector.Indices[^1]);
    }
}
