using PepLab.Numerics;
using PepLab.Sdp.InteriorPoint;

namespace PepLab.Sdp;

/// <summary>
/// Mehrotra's predictor-corrector method on the homogeneous embedding: A(X) = bτ, A*(y) − S = Cτ, ⟨C, X⟩ − bᵀy = κ.
/// Where τ goes to 0, the iterate is a ray that shows infeasibility.
/// </summary>
internal static class InteriorPointSolver
{
    public static long EstimateBytes(long rows, long freeScalars, IEnumerable<(long Order, long Vectors)> blocks) =>
        (long)Math.Min(9e18, 8.0 * rows * (rows + freeScalars) + blocks.Sum(block => 8.0 * (3.0 * block.Vectors * (block.Vectors + 3 * block.Order) + 60.0 * block.Order * block.Order)));

    public static SdpSolution Solve(SdpProblem problem, SdpOptions options, CancellationToken cancellation)
    {
        var form = new StandardForm(problem);
        var schur = new Matrix(form.Bounds.Length, form.Bounds.Length);
        var point = new Iterate(form.Identity, new double[form.Bounds.Length], form.Identity, 1, 1);
        double boundSize = 1 + Dense.LargestOf(form.Bounds), costSize = 1 + form.Cost.Largest, bestMerit = double.PositiveInfinity, bestResidual = bestMerit;
        SdpSolution? best = null;
        for (int iteration = 0, idle = 0; ; iteration++)
        {
            double[] rows = form.Apply(point.X), primalResidual = ConePoint.Sum(rows, -point.Tau, form.Bounds);
            ConePoint columns = form.Adjoint(point.Y).Plus(-1, point.S), dualResidual = columns.Plus(-point.Tau, form.Cost);
            double primal = form.Cost.Dot(point.X), dual = Dense.Dot(form.Bounds, point.Y);
            double primalError = Dense.LargestOf(primalResidual) / point.Tau / boundSize, dualError = dualResidual.Largest / point.Tau / costSize;
            double gap = Math.Max(Math.Abs(primal - dual), point.X.Dot(point.S) / point.Tau / 10) / Math.Max(options.ObjectiveFloor * point.Tau, Math.Abs(dual));
            double merit = Math.Max(gap / options.GapTolerance, Math.Max(primalError, dualError) / options.FeasibilityTolerance);
            double unbounded = primal > 0 ? Dense.LargestOf(rows) * costSize / primal : double.PositiveInfinity;
            double infeasible = dual < 0 ? columns.Largest * boundSize / -dual : double.PositiveInfinity;
            double ray = point.Tau < point.Kappa ? Math.Min(unbounded, infeasible) : double.PositiveInfinity;
            options.Progress?.Invoke(new(iteration, dual / point.Tau, Math.Max(gap, Math.Max(primalError, dualError))));
            // While τ shrinks towards a large solution or a ray, only the embedding's own residual shows the progress.
            double residual = Math.Max(primalError, dualError) * point.Tau;
            idle = merit < 0.9 * bestMerit || residual < 0.85 * bestResidual ? 0 : idle + 1;
            bestResidual = idle == 0 ? Math.Min(bestResidual, residual) : bestResidual;
            if (best is null || merit < bestMerit)
            {
                bool isNear = Math.Max(gap, Math.Max(primalError, dualError)) < 1e-4;
                (bestMerit, best) = (merit, Snapshot(merit <= 1 ? SdpStatus.Optimal : isNear ? SdpStatus.Inaccurate : SdpStatus.Failed, point.Tau));
            }
            if (merit <= 1 || cancellation.IsCancellationRequested)
            {
                return merit <= 1 ? best : best with { Status = SdpStatus.Stopped };
            }
            Iterate? next = ray < 1e-9 || idle >= (best.Status == SdpStatus.Inaccurate ? 5 : 25) || iteration >= (options.MaxIterations ?? 150)
                ? null
                : Step(form, point, schur, primalResidual, dualResidual, primal - dual - point.Kappa);
            if (next is null)
            {
                return ray > 1e-6 ? best : unbounded < infeasible ? Snapshot(SdpStatus.Unbounded, primal) : Snapshot(SdpStatus.Infeasible, -dual);
            }
            point = next;

            SdpSolution Snapshot(SdpStatus status, double scale) => new()
            {
                Status = status,
                Blocks = [.. point.X.Blocks.Select(block => Divided(block.Data, scale))],
                Scalars = Divided(point.X.Scalars[..(problem.FreeScalars + problem.NonnegativeScalars)], scale),
                Multipliers = Divided(point.Y, scale),
                PrimalObjective = primal / scale,
                DualObjective = dual / scale,
                PrimalResidual = primalError,
                DualResidual = dualError,
                Iterations = iteration,
            };
        }
    }

    private static double[] Divided(double[] entries, double scale) => ConePoint.Sum(new double[entries.Length], 1 / scale, entries);

    /// <summary>The next iterate, or null where rounding leaves no step.</summary>
    private static Iterate? Step(StandardForm form, Iterate point, Matrix schur, double[] primalResidual, ConePoint dualResidual, double gapResidual)
    {
        Matrix[] factors = [.. point.S.Blocks.Select(block => block.Clone())];
        if (!factors.All(Cholesky.TryFactor))
        {
            return null;
        }
        var inverse = new ConePoint(
            [.. factors.Select(Cholesky.InverseTransposed).Select(root => Dense.TimesTransposed(root, root))],
            [.. point.S.Scalars.Select((entry, j) => j < form.Free ? 0 : 1 / entry)]);
        var system = new NewtonSystem(form, point.X, inverse, schur);
        ConePoint zero = inverse.Plus(-1, inverse), conePart = point.X.Plus(0, zero);
        Array.Clear(conePart.Scalars, 0, form.Free);
        double mu = (point.X.Dot(point.S) + point.Tau * point.Kappa) / (form.Identity.Dot(form.Identity) + 1);
        double accuracy = 1e-3 * Dense.LargestOf(primalResidual) + 1e-15;

        // The direction for Δτ = 1 is the iterate over τ plus a correction, which keeps large terms from cancelling.
        (ConePoint X, double[] Y, ConePoint S) shift = system.Solve(
            Divided(primalResidual, -point.Tau), zero.Plus(-1 / point.Tau, dualResidual), zero.Plus(-2 / point.Tau, conePart), accuracy);
        var along = new Iterate(shift.X.Plus(1 / point.Tau, point.X), ConePoint.Sum(shift.Y, 1 / point.Tau, point.Y), shift.S.Plus(1 / point.Tau, point.S), 1, -point.Kappa / point.Tau);
        double alongGap = form.Cost.Dot(along.X) - Dense.Dot(form.Bounds, along.Y) - along.Kappa;

        Iterate predictor = Direction(1, zero.Plus(-1, conePart), -point.Tau * point.Kappa);
        double reach = Math.Min(1, LongestStep(form, point, predictor)), centring = Math.Max(Math.Pow(1 - reach, 2), 1e-3);
        Iterate corrector = Direction(
            1 - centring,
            zero.Plus(centring * mu, inverse).Plus(-1, conePart).Plus(-1, system.Scale(predictor.X, predictor.S)),
            centring * mu - point.Tau * point.Kappa - predictor.Tau * predictor.Kappa);
        double step = Math.Min(1, (0.88 + 0.09 * reach) * LongestStep(form, point, corrector));
        return step > 1e-6 ? point.Plus(step, corrector) : null;

        Iterate Direction(double share, ConePoint target, double tauTarget)
        {
            (ConePoint x, double[] y, ConePoint s) = system.Solve(Divided(primalResidual, -1 / share), zero.Plus(-share, dualResidual), target, accuracy);
            double kappa = tauTarget / point.Tau;
            return new Iterate(x, y, s, 0, kappa).Plus((-share * gapResidual - form.Cost.Dot(x) + Dense.Dot(form.Bounds, y) + kappa) / alongGap, along);
        }
    }

    /// <summary>A step of at most 1.15 that stays in the cone, within a few percent of the longest.</summary>
    private static double LongestStep(StandardForm form, Iterate point, Iterate direction)
    {
        double step = Limit(Limit(1.15, point.Tau, direction.Tau), point.Kappa, direction.Kappa);
        foreach ((ConePoint from, ConePoint change) in new[] { (point.X, direction.X), (point.S, direction.S) })
        {
            for (int j = form.Free; j < from.Scalars.Length; j++)
            {
                step = Limit(step, from.Scalars[j], change.Scalars[j]);
            }
            for (int b = 0; b < from.Blocks.Length; b++)
            {
                Matrix start = from.Blocks[b];
                for (double shrink = 0.97; step > 1e-7 && !Cholesky.TryFactor(new(start.Rows, start.Rows, ConePoint.Sum(start.Data, step, change.Blocks[b].Data))); shrink = Math.Max(0.6, shrink - 0.04))
                {
                    step *= shrink;
                }
            }
        }
        return double.IsFinite(direction.Tau) ? step : 0;

        static double Limit(double step, double value, double change) => change < 0 ? Math.Min(step, -value / change) : step;
    }

    private sealed record Iterate(ConePoint X, double[] Y, ConePoint S, double Tau, double Kappa)
    {
        public Iterate Plus(double step, Iterate other) =>
            new(X.Plus(step, other.X), ConePoint.Sum(Y, step, other.Y), S.Plus(step, other.S), Tau + step * other.Tau, Kappa + step * other.Kappa);
    }
}
