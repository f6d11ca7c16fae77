using PepLab.Analysis.Algebra;
using PepLab.Modeling;
using PepLab.Proofs.Instances;

namespace PepLab.Analysis.Formulation;

/// <summary>
/// The multiples of the identity that an oracle's conditions allow, from Least to Most, or without end.
/// </summary>
/// <param name="Least">The least slope.</param>
/// <param name="Most">The greatest, if there is one.</param>
/// <param name="IsLinear">Whether the class holds only linear maps.</param>
internal sealed record SlopeRange(Rational Least, Rational? Most, bool IsLinear)
{
    public bool IsOnePoint => Most <= Least;

    /// <summary>The part without negative slopes, unless that is all there is.</summary>
    public SlopeRange Convex => Least.Sign < 0 && !(Most <= 0) ? this with { Least = 0 } : this;

    /// <summary>1 / (Most − Least), and 0 without a greatest slope or with only one.</summary>
    public Rational Compliance => Most > Least ? 1 / (Most.Value - Least) : 0;

    /// <summary>On x ↦ z·x, with a call at 1 and one at 0, each condition reads a + b·z + c·z² ≤ 0.</summary>
    public static SlopeRange Of(GramProblem gramProblem, OracleCalls calls)
    {
        CallForm[] linear =
        [
            .. gramProblem
                .Conditions.Matrices.Select(matrix => matrix.Form)
                .OfType<CallForm>()
                .Where(form => form.Oracle == calls.Oracle),
        ];
        IEnumerable<PairFamily> families = gramProblem
            .Conditions.Families.Where(family =>
                family.Samples is [Sample first, ..] && calls.Samples is [Sample own, ..] && ReferenceEquals(first, own)
            )
            .Concat(
                linear.Select(form => new PairFamily("", form.Calls, IsSymmetric: true, (call, _) =>
                    -form.Entry(call, call))));
        (Rational? least, Rational? most) = (null, null);
        foreach (PairFamily family in families)
        {
            var form = new PairForm(family);
            (Rational? low, Rational? high) = Solve(
                form.Products[0, 0],
                form.Products[0, 1] + form.FirstValue / 2,
                form.Products[1, 1]);
            least = least is null || low > least ? low : least;
            most = most is null || high < most ? high : most;
        }
        // Between two spaces, the sign of a slope is a matter of how one of them is reflected.
        least = calls.AdjointSamples.Count > 0 ? Rational.Zero : least;
        return new(least ?? Rational.Min(0, most ?? 0), most, linear.Length > 0);
    }

    private static (Rational? Low, Rational? High) Solve(Rational a, Rational b, Rational c)
    {
        if (c.Sign > 0)
        {
            Rational root = Fractions.RootFromBelow(Rational.Max(0, b * b - 4 * a * c));
            return ((-b - root) / (2 * c), (-b + root) / (2 * c));
        }
        Rational? edge = b.IsZero ? null : c.IsZero ? -a / b : 0;
        return b.Sign < 0 ? (edge, null) : (null, edge);
    }
}
