using PepLab.Numerics;
using PepLab.Sdp.Admm;
using static PepLab.Numerics.Dense;

namespace PepLab.Sdp;

/// <summary>ADMM on the homogeneous embedding. Every status rests on residuals of the unscaled data.</summary>
internal sealed class AdmmSolver
{
    private const int DefaultIterations = 100_000, CheckInterval = 10, FirstRebalancing = 50;
    private const double RayTolerance = 1e-9, NearlyOptimal = 1e-3;
    private readonly SdpProblem problem;
    private readonly SdpOptions options;
    private readonly ConicForm form;
    private readonly double[] y, z, s, image, adjoint;
    private SdpSolution best;
    private int iteration, rebalanceAt = FirstRebalancing;

    private AdmmSolver(SdpProblem problem, SdpOptions options)
    {
        this.problem = problem;
        this.options = options;
        form = new ConicForm(problem);
        (y, image) = (new double[form.Rows.Length], new double[form.Rows.Length]);
        (z, s, adjoint) = (new double[form.Length], new double[form.Length], new double[form.Length]);
        LoadWarmStart();
        best = Measure(1);
    }

    public static SdpSolution Solve(SdpProblem problem, SdpOptions options, CancellationToken cancellation = default)
    {
        using var kernels = new KernelCancellation(cancellation);
        try
        {
            return new AdmmSolver(problem, options).Run();
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return SdpSolution<double>.AtZero(SdpStatus.Stopped, SdpProblem<double>.From(problem)).Rounded();
        }
    }

    /// <summary>
    /// An estimate that takes the factor to be dense among the rows. The true fill is known only after ordering.
    /// </summary>
    public static long EstimateBytes(SdpProblem problem)
    {
        double rows = problem.Rows.Count, squares = problem.Blocks.Sum(block => (double)block.Order * block.Order);
        double entries = problem.Rows.Sum(row => 1 + row.Form.Scalars.Length + row.Form.Terms.Sum(term =>
            (double)ConicForm.Support(problem.Blocks[term.Block], term.Left).Length
            * ConicForm.Support(problem.Blocks[term.Block], term.Right).Length));
        double length = 2 * rows + problem.FreeScalars + problem.NonnegativeScalars + squares / 2;
        return (long)(8 * rows * rows + 120 * entries + 40 * squares + 8 * (2 * Anderson.Memory + 30) * length);
    }

    private SdpSolution Run()
    {
        try
        {
            return Iterate(new SelfDualEmbedding(form));
        }
        catch (OperationCanceledException) when (KernelCancellation.Token.IsCancellationRequested)
        {
            return best with { Status = SdpStatus.Stopped, Iterations = iteration };
        }
        catch (ArithmeticException)
        {
            // The linear system has a zero pivot.
            return best with { Status = SdpStatus.Failed };
        }
    }

    private SdpSolution Iterate(SelfDualEmbedding embedding)
    {
        var anderson = new Anderson(embedding.Length);
        double[] w = new double[embedding.Length], next = new double[embedding.Length];
        embedding.Write(y, z, s, 1, w);
        int limit = options.MaxIterations ?? DefaultIterations;
        while (iteration < limit)
        {
            KernelCancellation.Check();
            embedding.Step(w, next);
            iteration++;
            if (iteration % CheckInterval == 0 || iteration == limit)
            {
                embedding.Read(y, z, s);
                SdpSolution point = Measure(embedding.Tau);
                if (point.Status != SdpStatus.Failed)
                {
                    return point;
                }
                Record(point);
                if (!double.IsFinite(Norm(w)))
                {
                    break;
                }
                if (TryRebalance(embedding))
                {
                    embedding.Write(y, z, s, embedding.Tau, w);
                    anderson.Reset();
                    continue;
                }
            }
            anderson.Advance(w, next);
        }
        SdpStatus status = Error(best) <= NearlyOptimal ? SdpStatus.Inaccurate : SdpStatus.Failed;
        return best with { Status = status, Iterations = iteration };
    }

    /// <summary>Any finite iterate replaces the start, whose residuals can be small by accident.</summary>
    private void Record(SdpSolution point)
    {
        if (Error(point) < Error(best) || (best.Iterations == 0 && double.IsFinite(Error(point))))
        {
            best = point;
        }
        options.Progress?.Invoke(new SdpProgress(iteration, best.DualObjective, Error(best)));
    }

    /// <summary>The intervals grow, since each new penalty costs the acceleration its memory.</summary>
    private bool TryRebalance(SelfDualEmbedding embedding)
    {
        if (iteration < rebalanceAt || !(embedding.Tau > 0))
        {
            return false;
        }
        rebalanceAt = iteration + iteration / 2;
        return embedding.Rebalance();
    }

    private void LoadWarmStart()
    {
        if (options.WarmStart is not { Status: not (SdpStatus.Infeasible or SdpStatus.Unbounded) } start
            || start.Multipliers.Length != y.Length
            || start.Scalars.Length != problem.FreeScalars + problem.NonnegativeScalars
            || !start.Blocks.Select(block => block.Length).SequenceEqual(
                form.Cones.Select(cone => cone.Order * cone.Order)))
        {
            return;
        }
        start.Multipliers.CopyTo(y, 0);
        start.Scalars.CopyTo(z, 0);
        for (int b = 0; b < form.Cones.Length; b++)
        {
            form.Cones[b].Pack(start.Blocks[b], z);
        }
        form.Apply(z, y, image, s);
        for (int r = 0, slack = start.Scalars.Length; r < y.Length; r++)
        {
            if (!problem.Rows[r].IsEquality)
            {
                z[slack++] = Math.Max(form.Bounds[r] - image[r], 0);
            }
        }
        AddScaled(-1, form.Gain, s);
        form.Project(s);
        Array.Clear(s, 0, form.FreeLength);
    }

    private double Gap(double primal, double dual) =>
        Math.Abs(primal - dual) / Math.Max(options.ObjectiveFloor, Math.Abs(dual));

    private double Error(SdpSolution point) => point.RelativeError(options.ObjectiveFloor);

    /// <summary>Judges (y, z, s)/τ. The status is Failed while it shows nothing.</summary>
    private SdpSolution Measure(double tau)
    {
        form.Apply(z, y, image, adjoint);
        AddScaled(-1, s, adjoint);
        double primal = Dot(form.Gain, z), dual = Dot(form.Bounds, y);
        double bounds = LargestOf(form.Bounds), gains = LargestOf(form.Gain);

        // A ray must also dwarf τ: a bounded problem with a huge optimum passes the first test alone.
        bool infeasible = LargestOf(adjoint) * bounds < RayTolerance * -dual
            && tau * gains <= RayTolerance * LargestOf(y);
        bool unbounded =
            LargestOf(image) * gains < RayTolerance * primal && tau * bounds <= RayTolerance * LargestOf(z);
        AddScaled(-tau, form.Bounds, image);
        AddScaled(-tau, form.Gain, adjoint);
        double divisor = infeasible ? -dual : unbounded ? primal : tau;
        double primalResidual = LargestOf(image) / divisor / (1 + bounds);
        double dualResidual = LargestOf(adjoint) / divisor / (1 + gains);

        // The gap is a sum of these two, which can cancel while both objectives are still off.
        double drift = Math.Max(Math.Abs(Dot(y, image)), Math.Abs(Dot(z, adjoint))) / (tau * tau);
        bool optimal = Math.Max(primalResidual, dualResidual) <= options.FeasibilityTolerance
            && Math.Max(Gap(primal / tau, dual / tau), Gap(dual / tau + drift, dual / tau)) <= options.GapTolerance;
        optimal |= dualResidual <= options.FeasibilityTolerance && dual / tau <= options.Target;
        double[] point = Array.ConvertAll(z, value => value / divisor);
        return new SdpSolution
        {
            Status = infeasible
                ? SdpStatus.Infeasible
                : unbounded ? SdpStatus.Unbounded : optimal ? SdpStatus.Optimal : SdpStatus.Failed,
            Blocks = Array.ConvertAll(form.Cones, cone =>
            {
                var full = new double[cone.Order * cone.Order];
                cone.Unpack(point, full);
                return full;
            }),
            Scalars = point[..(problem.FreeScalars + problem.NonnegativeScalars)],
            Multipliers = Array.ConvertAll(y, value => value / divisor),
            PrimalObjective = primal / divisor,
            DualObjective = dual / divisor,
            PrimalResidual = primalResidual,
            DualResidual = dualResidual,
            Iterations = iteration,
        };
    }
}
