using PepLab.Numerics;
using PepLab.Numerics.Generic;

namespace PepLab.Sdp.InteriorPoint;

/// <summary>The Newton equations at one iterate (X, S), and how far their solutions can be followed.</summary>
internal sealed class NewtonSystem<T>(StandardForm<T> form, Residuals<T> residuals)
{
    private readonly SchurSystem<T> schur = new(form);
    private readonly ConePoint<T> primalRoots = form.NewPoint(), dualRoots = form.NewPoint();
    private readonly ConePoint<T> scaledResidual = form.NewPoint();
    private readonly ConePoint<T> primalChange = form.NewPoint(), dualChange = form.NewPoint();
    private readonly T[] factoredScalars = new T[form.Columns.Count];

    public Linearization<T> Linearization { get; } = new(form);

    /// <inheritdoc cref="SchurSystem{T}.LeastPivotShare"/>
    public double LeastPivotShare => schur.LeastPivotShare;

    private T FreeDamping => Real.Of<T>(form.Problem.FreeDamping);

    private ConePoint<T> Inverse => Linearization.Inverse;

    /// <summary>The longest step, up to the limit, that keeps one number from becoming negative.</summary>
    public static double LongestStep(T from, T direction, double limit) =>
        direction.ToDouble() >= 0 ? limit : Math.Min(limit, -from.ToDouble() / direction.ToDouble());

    /// <summary>
    /// Whether the point that this step leads to is inside the cone. If so, its Cholesky factors are kept.
    /// </summary>
    public bool TryStep(ConePoint<T> from, double step, ConePoint<T> direction, bool isDual)
    {
        ConePoint<T> roots = isDual ? dualRoots : primalRoots;
        roots.Set(step, direction, 1, from);
        return Array.TrueForAll(roots.Blocks, Cholesky.TryFactor);
    }

    /// <summary>About the longest step, up to the limit, from the point of the last <see cref="TryStep"/>.</summary>
    public double LongestStep(ConePoint<T> from, ConePoint<T> direction, bool isDual, double limit)
    {
        for (int j = form.Free; j < from.Scalars.Length; j++)
        {
            limit = LongestStep(from.Scalars[j], direction.Scalars[j], limit);
        }
        for (int b = 0; b < from.Blocks.Length; b++)
        {
            limit = StepToBoundary.Estimate((isDual ? dualRoots : primalRoots).Blocks[b], direction.Blocks[b], limit);
        }
        return limit;
    }

    public void Factor(Iterate<T> point)
    {
        Linearization.MoveTo(point, dualRoots);
        schur.Factor(point.X, Inverse);
        point.X.Scalars.CopyTo(factoredScalars, 0);
        // A residual that is rounding beside S hardly turns the direction, and scaling it costs as much as a solve.
        bool isFaint = residuals.Dual.Largest() * Inverse.Largest() * form.Degree < Thresholds.FaintResidual;
        if (isFaint)
        {
            scaledResidual.Set(Real.Of<T>(0), residuals.Dual);
        }
        else
        {
            Linearization.Scale(point, residuals.Dual, scaledResidual);
        }
    }

    /// <summary>The share of a row's pivot, in the last factorization, that came from its own slack.</summary>
    public double ShareOfPivot(int row, int slack) =>
        (factoredScalars[slack] * Inverse.Scalars[slack] / schur.Pivot(row)).ToDouble();

    /// <summary><see cref="Estimate"/>, and then <see cref="Refine"/>.</summary>
    public double Solve(Iterate<T> point, T share, Iterate<T> direction, double accuracy, double roughness = 1)
    {
        Estimate(point, share, direction);
        return Refine(point, share, direction, accuracy, roughness);
    }

    /// <summary>The direction that removes this share of both residuals, as far as the factor shows it.</summary>
    /// <param name="point">The iterate that was factored.</param>
    /// <param name="share">The share.</param>
    /// <param name="direction">Its X holds the target on entry.</param>
    public void Estimate(Iterate<T> point, T share, Iterate<T> direction)
    {
        Array.Clear(direction.X.Scalars, 0, form.Free);
        direction.X.Add(-share, scaledResidual);
        direction.S.Set(share, residuals.Dual);
        Array.Clear(direction.Y);
        T[] change = Errors(direction, share);
        schur.Solve(change);
        FindChanges(point, change);
        Apply(change, direction);
    }

    /// <summary>Refines an estimate, or a sum of them, against the true operator.</summary>
    /// <param name="point">The iterate that was factored.</param>
    /// <param name="share">The share of the residuals that the direction is to remove.</param>
    /// <param name="direction">The direction.</param>
    /// <param name="accuracy">Of the rows.</param>
    /// <param name="roughness">The factor by which a direction that is not followed may miss that.</param>
    /// <returns>The largest error that is left in the rows.</returns>
    public double Refine(Iterate<T> point, T share, Iterate<T> direction, double accuracy, double roughness = 1)
    {
        // The target and the change can be far larger than their sum, whose rounding only a new look shows.
        T[] residual = Errors(direction, share);
        double[] allowances = Allowances(point, accuracy);
        Dense.SetScaled(roughness, allowances, allowances);
        double error = Dense.LargestOf(ConjugateResiduals.Over(residual, allowances));
        (Iterate<T> Direction, double Error, T[] Residual)? fallback = null;
        for (int pass = 0; pass < Thresholds.Refinements && error > 1; pass++)
        {
            (T[] change, bool isComplete) =
                ConjugateResiduals.Solve(residual, schur.Solve, guess => Effect(point, guess), allowances);
            T[] rest = [.. residual];
            double next = Reduce(rest, point, change, allowances);
            // What a complete pass leaves is the rounding of its own change, which a far smaller one may remove.
            bool leftOnlyRounding = isComplete && pass == 0;
            bool isWorthAnother = leftOnlyRounding || next < error / Thresholds.RefinementGain;
            if (leftOnlyRounding && !(next < error))
            {
                fallback = (direction.Clone(), error, residual);
            }
            if (next < error || leftOnlyRounding)
            {
                Apply(change, direction);
                (error, residual) = (next, rest);
            }
            if (!isWorthAnother)
            {
                break;
            }
        }
        if (fallback is { } earlier && !(error < earlier.Error))
        {
            direction.Set(earlier.Direction);
            (error, residual) = (earlier.Error, earlier.Residual);
        }
        Absorb(residual, point, direction);
        Array.Clear(direction.S.Scalars, 0, form.Free);
        return error * accuracy;
    }

    /// <summary>
    /// A y with A*(y) = 0, found from the bounds by the Schur matrix of X = S = I, which is the rows' Gram matrix. Its
    /// ridge magnifies the bounds' part in its null space, and what is left of the rest is then projected away.
    /// </summary>
    public T[] NullPartOfBounds()
    {
        var centre = Iterate<T>.OnCentre(form, 1, 1, onEmbedding: false);
        TryStep(centre.S, 0, centre.S, isDual: true);
        Factor(centre);
        T[] y = [.. form.Bounds, .. new T[form.Free]];
        schur.Solve(y);
        for (int pass = 0; pass < Thresholds.Refinements; pass++)
        {
            Array.Clear(y, form.Bounds.Length, form.Free);
            T[] rangePart = Effect(centre, y);
            schur.Solve(rangePart);
            Dense.AddScaled(Real.Of<T>(-1), rangePart, y);
        }
        return y[..form.Bounds.Length];
    }

    /// <summary>The errors of the rows, and then those of the free scalars' equations.</summary>
    private T[] Errors(Iterate<T> direction, T share)
    {
        int rows = residuals.Primal.Length;
        var errors = new T[rows + form.Free];
        Dense.SetScaled(share, residuals.Primal, errors);
        form.AddImage(direction.X, errors);
        Dense.SetScaled(Real.Of<T>(-1), direction.S.Scalars.AsSpan(0, form.Free), errors.AsSpan(rows));
        Dense.AddScaled(-FreeDamping, direction.X.Scalars.AsSpan(0, form.Free), errors.AsSpan(rows));
        return errors;
    }

    /// <summary>The error that does no harm in each row. An inequality's slack can take up a share of itself.</summary>
    private double[] Allowances(Iterate<T> point, double accuracy)
    {
        var allowances = new double[form.Bounds.Length + form.Free];
        Array.Fill(allowances, accuracy);
        for (int slack = form.GivenScalars; slack < form.Columns.Count; slack++)
        {
            int row = form.Columns[slack][0].Row;
            allowances[row] = Math.Max(accuracy, Thresholds.HarmlessSlackShare * point.X.Scalars[slack].ToDouble());
        }
        return allowances;
    }

    /// <summary>
    /// Moves each inequality's error into its slack, where it costs a little centrality instead of feasibility.
    /// </summary>
    private void Absorb(T[] residual, Iterate<T> point, Iterate<T> direction)
    {
        for (int slack = form.GivenScalars; slack < form.Columns.Count; slack++)
        {
            double error = residual[form.Columns[slack][0].Row].ToDouble();
            double most = Thresholds.AbsorbedSlackShare * point.X.Scalars[slack].ToDouble();
            direction.X.Scalars[slack] -= Real.Of<T>(Math.Min(error, most));
        }
    }

    /// <summary>Takes the change's effect from the residual, and gives the most allowances that are left.</summary>
    private double Reduce(T[] residual, Iterate<T> point, T[] change, double[] allowances)
    {
        Dense.AddScaled(Real.Of<T>(-1), Effect(point, change), residual);
        return Dense.LargestOf(ConjugateResiduals.Over(residual, allowances));
    }

    /// <summary>Adds the change whose effect was found last.</summary>
    private void Apply(T[] change, Iterate<T> direction)
    {
        direction.X.Add(-1, primalChange);
        direction.S.Add(1, dualChange);
        Dense.AddScaled(Real.Of<T>(1), change.AsSpan(0, direction.Y.Length), direction.Y);
    }

    /// <summary>
    /// (M·y + E·u, Eᵀy) for the change (y, u), without the rounding in M. It leaves −ΔX and ΔS behind.
    /// </summary>
    private T[] Effect(Iterate<T> point, T[] change)
    {
        var effect = new T[change.Length];
        FindChanges(point, change);
        form.AddImage(primalChange, effect);
        int rows = residuals.Primal.Length;
        Dense.Combine(-FreeDamping, change.AsSpan(rows), Real.Of<T>(1), dualChange.Scalars, effect.AsSpan(rows));
        return effect;
    }

    private void FindChanges(Iterate<T> point, T[] change)
    {
        form.Adjoint(change, dualChange);
        Linearization.Scale(point, dualChange, primalChange);
        change.AsSpan(residuals.Primal.Length).CopyTo(primalChange.Scalars);
    }
}
