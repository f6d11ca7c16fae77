using PepLab.Analysis.Algebra;
using PepLab.Analysis.Formulation;
using PepLab.Analysis.Reduction;
using PepLab.Analysis.Scaling;
using PepLab.Analysis.Solving;
using PepLab.Modeling;
using PepLab.Numerics;

namespace PepLab.Analysis.Rounding;

/// <summary>Makes a solver's multipliers exact on a face, and hands them to the checker.</summary>
internal sealed class MultiplierRounder
{
    private readonly SolveContext context;
    private readonly ScaledProgram scaled;
    private readonly Face face;
    private readonly EqualitySystem system;

    /// <param name="context">The problem.</param>
    /// <param name="solved">The numerical solution.</param>
    /// <param name="face">Its face, or a smaller one.</param>
    /// <param name="bound">A value that the bound must equal exactly.</param>
    public MultiplierRounder(SolveContext context, ScaledSolution solved, Face face, Rational? bound = null)
    {
        (this.context, scaled, this.face) = (context, solved.Scaled, face);
        IReadOnlyList<ExactRow> rows = face.Program.Rows;
        system = new([
            .. scaled
                .Unscale(solved.Solution.Multipliers)
                .Select((y, r) => rows[r].IsEquality ? scaled.MultiplierSize(r) : Math.Abs(y)),
        ]);
        face.Equations.ForEach(equation => system.Add(equation.Entries, equation.Value));
        if (bound is not null)
        {
            system.Add([.. face.Rows.Select(r => (r, -rows[r].Constant))], bound.Value);
        }
    }

    /// <summary>
    /// Rationals within this much of the solver's multipliers, but for the pivots, which meet the equations exactly.
    /// </summary>
    public Rational[] Repair(double[] multipliers, double slip = 0)
    {
        double[] unscaled = scaled.Unscale(multipliers);
        var exact = new Rational[face.RowCount];
        foreach (int r in face.Rows.Where(r => double.IsFinite(unscaled[r])))
        {
            double y = face.Program.Rows[r].IsEquality ? unscaled[r] : Math.Max(0, unscaled[r]);
            exact[r] = slip > 0 ? Fractions.Convergent(y, slip * scaled.MultiplierSize(r)) : Rational.FromDouble(y);
        }
        system.Complete(exact);
        return exact;
    }

    /// <summary>
    /// A proof from the least share of the interior point that brings the optimal one inside the cone.
    /// </summary>
    public Proof? Mix(double[] optimal, double[] interior)
    {
        double[] outer = scaled.Scale(Repair(optimal));
        double[] inner = ReferenceEquals(optimal, interior) ? outer : scaled.Scale(Repair(interior));
        Matrix[] outerSlacks = scaled.Slacks(outer), innerSlacks = inner == outer ? outerSlacks : scaled.Slacks(inner);
        if (!IsInside(1))
        {
            return null;
        }
        double low = -45, high = inner == outer ? low : 0;
        while (high - low > 0.2)
        {
            double middle = (low + high) / 2;
            (low, high) = IsInside(Math.Pow(2, middle)) ? (low, middle) : (middle, high);
        }
        for (double share = 1.1 * Math.Pow(2, high); ; share *= 8)
        {
            Proof? proof = Check(Repair(Dense.Blend(outer, inner, Math.Min(1, share))));
            if (proof is not null || share >= 1 || inner == outer)
            {
                return proof;
            }
        }

        bool IsInside(double share) =>
            !Dense.Blend(outer, inner, share).Where((y, k) => y < 0 && !scaled.Problem.Rows[k].IsEquality).Any()
            && outerSlacks
                .Select((slack, b) => Dense.Blend(slack, innerSlacks[b], share))
                .All(Cholesky.TryFactor);
    }

    /// <summary>The proof with these multipliers, if the checker accepts it.</summary>
    public Proof? Check(Rational[] y)
    {
        Proof proof = ProofWriter.Write(face, y);
        return context.Accepts(proof) ? proof : null;
    }
}
