using PepLab.Analysis.Formulation;
using PepLab.Modeling;

namespace PepLab.Analysis.Reduction;

/// <summary>The coefficient of a row's multiplier in an equation, in floating point. It is not 0.</summary>
internal readonly record struct RowCoefficient(int Row, double Value);

/// <summary>
/// Σ Entries · multipliers = Value: a value variable cancels, or one entry of S·v is 0. It is a free scalar of the
/// primal.
/// </summary>
/// <param name="coefficients">The entries in floating point, which is all that a solver needs.</param>
/// <param name="exactly">Works out the entries in rationals.</param>
internal sealed class DualEquation(
    List<RowCoefficient> coefficients, Func<List<(int Index, Rational Coefficient)>> exactly)
{
    public List<RowCoefficient> Coefficients => coefficients;

    public List<(int Index, Rational Coefficient)> Entries => field ??= exactly();

    public Rational Value { get; init; }

    /// <summary>The value variable that cancels, or else the coordinate of S·v.</summary>
    public required int Position { get; init; }

    /// <summary>The vector v, if it belongs to the Gram block.</summary>
    public RationalVector? GramKernelVector { get; init; }

    public bool IsValueVariable { get; init; }

    /// <summary>The coefficient that a row without a matrix condition's terms would have.</summary>
    public double CoefficientOf(ExactRow row, VectorTable factors)
    {
        if (GramKernelVector is null)
        {
            return IsValueVariable ? row.Values[Position].ToDouble() : 0;
        }
        IReadOnlyList<Rational> products = factors.Products(GramKernelVector);
        return row.Terms.Sum(term => Half(term, term.Left, term.Right) + Half(term, term.Right, term.Left));

        double Half(ExactTerm term, int factor, int other) =>
            products[other].IsZero
                ? 0
                : term.Coefficient.ToDouble() * products[other].ToDouble() * factors.Approximate[factor][Position] / 2;
    }
}
