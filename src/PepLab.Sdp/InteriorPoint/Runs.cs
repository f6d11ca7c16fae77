using PepLab.Numerics;
using PepLab.Numerics.Generic;

namespace PepLab.Sdp.InteriorPoint;

/// <summary>The ways to attack one problem in one number type. They share their workspace.</summary>
/// <remarks>A run that is cancelled before its first iterate throws <see cref="OperationCanceledException"/>.</remarks>
internal sealed class Runs<T>
{
    private readonly SdpOptions options;
    private readonly Residuals<T> residuals;
    private readonly NewtonSystem<T> system;

    public Runs(SdpProblem<T> problem, SdpOptions options)
    {
        (Form, this.options) = (new(problem), options);
        residuals = new(Form, options);
        system = new(Form, residuals);
    }

    public StandardForm<T> Form { get; }

    /// <summary>The iterate at which rounding first spoiled a direction of the last run, if it did.</summary>
    public Iterate<T>? LastSoundIterate { get; private set; }

    public SolveOutcome<T> Solve() => Rescue(Direct());

    /// <summary>
    /// Follows the problem's own path. With many rows, the embedding first finds the solution's scale, in fewer steps.
    /// </summary>
    /// <param name="canBeResumed">Whether more digits are at hand, so that a stall need not be waited out.</param>
    public SolveOutcome<T> Direct(bool canBeResumed = false) =>
        Follow(Start(Form, Form.HasManyRows), Form.HasManyRows, mayLeaveEmbedding: true, canBeResumed);

    /// <summary>Goes on along the problem's own path, from an iterate that was found in double.</summary>
    public SolveOutcome<T> Resume(Iterate<double> start) =>
        Follow(Iterate<T>.CopyOf(start, Form), onEmbedding: false, mayLeaveEmbedding: false);

    /// <summary>
    /// What is left to try after a direct run: a contradiction among the equalities, and the embedding, which finds
    /// rays.
    /// </summary>
    public SolveOutcome<T> Rescue(SolveOutcome<T> direct) => direct.IsSettled(options) ? direct : direct.OrElse(() =>
        DependentRows.FindContradiction(Form, system, options) is SdpSolution<T> ray
            ? new(ray, double.PositiveInfinity)
            : Follow(Iterate<T>.OnCentre(Form, 1, 1, onEmbedding: true), onEmbedding: true, mayLeaveEmbedding: false));

    private SolveOutcome<T> Follow(
        Iterate<T> start, bool onEmbedding, bool mayLeaveEmbedding, bool canBeResumed = false)
    {
        var path = new PathFollower<T>(Form, system, residuals, start, onEmbedding);
        var record = new RunRecord<T>(Form, path, residuals, options);
        try
        {
            while (true)
            {
                residuals.Measure(path.Point);
                record.Add();
                if (record.IsFinished)
                {
                    return new(record.Best!, record.BestMerit);
                }
                KernelCancellation.Check();
                bool givesWay = canBeResumed && record.IsStalledByRounding;
                if (givesWay || !record.IsPromising || !path.TryAdvance())
                {
                    LastSoundIterate = path.LastSoundIterate;
                    return new(record.RayOrBest(), record.BestMerit);
                }
                if (mayLeaveEmbedding && path.IsOnEmbedding && path.HasFoundScale(options.ObjectiveFloor))
                {
                    path.LeaveEmbedding();
                }
            }
        }
        catch (OperationCanceledException)
            when (KernelCancellation.Token.IsCancellationRequested && record.Best is not null)
        {
            return new(record.Best with { Status = SdpStatus.Stopped }, record.BestMerit);
        }
    }

    /// <summary>A central point that is somewhat larger than the data.</summary>
    public static Iterate<T> Start(StandardForm<T> form, bool onEmbedding)
    {
        double primal = Math.Max(1, Dense.LargestOf(form.Bounds)), dual = Math.Max(1, form.Cost.Largest());
        for (int j = 0; j < form.Columns.Count; j++)
        {
            double largest = 0;
            foreach (ColumnEntry<T> entry in form.Columns[j])
            {
                largest = Math.Max(largest, Math.Abs(entry.Value.ToDouble()));
            }
            if (largest > 0)
            {
                dual = Math.Max(dual, Math.Abs(form.Cost.Scalars[j].ToDouble()) / largest);
            }
        }
        return Iterate<T>.OnCentre(
            form,
            Thresholds.StartOverData * primal,
            Thresholds.StartOverData * dual,
            onEmbedding);
    }
}
