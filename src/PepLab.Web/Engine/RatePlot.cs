using System.Text.Json.Nodes;
using PepLab.Analysis;
using PepLab.Analysis.Sweeps;
using PepLab.Analysis.Writing;
using PepLab.Modeling;
using PepLab.Reports.Plotting;

namespace PepLab.Web;

/// <summary>What sweep --plot draws, made one point at a time so that the page can show it growing.</summary>
internal sealed class RatePlot(Job job)
{
    /// <summary>The plot goes at least to this N, and otherwise to the model's own.</summary>
    private const int LeastReach = 5;

    /// <summary>They thin out, since the cost of a point grows quickly with N.</summary>
    private static readonly int[] Horizons = [1, 2, 3, 4, 5, 7, 10, 14, 20, 30, 50];

    private readonly List<PointResult> points = [];
    private Queue<int>? pending;
    private int? ownHorizon;

    /// <summary>The result at the model's own N, where Certify has found it already.</summary>
    public CertifyResult? KnownResult { get; set; }

    /// <summary>Certifies the model at one more N, and draws the points so far.</summary>
    /// <exception cref="InputException">No N gave a point.</exception>
    public JsonObject Extend()
    {
        pending ??= ChooseHorizons();
        try
        {
            AddPoint(pending.Dequeue());
        }
        catch (InputException) when (pending.Count > 0 || points.Count > 0)
        {
            // A model may rule out some values of N.
        }
        return new() { ["svg"] = points.Count > 0 ? Draw() : null, ["isComplete"] = pending.Count == 0 };
    }

    private Queue<int> ChooseHorizons()
    {
        if (!job.Build().Origin!.Parameters.TryGetValue("N", out Rational own))
        {
            throw new InputException("The model has no parameter N.");
        }
        ownHorizon = own.IsInteger && own > 0 && own <= int.MaxValue ? (int)own.Numerator : null;
        int reach = Math.Max(LeastReach, ownHorizon ?? 0);
        return new(Horizons.Where(horizon => horizon < reach).Append(reach));
    }

    private void AddPoint(int horizon)
    {
        CertifyOptions options = job.CertifyOptions;
        CertifyResult result = horizon == ownHorizon && KnownResult is not null
            ? KnownResult
            : Certifier.Certify(job.BuildAt(horizon), options);
        points.Add(PointResult.From(new() { ["N"] = horizon }, result, ResultFields.ExitCode(result, options)));
    }

    private string Draw()
    {
        Grid grid = Grid.Parse().With("N", points.Select(point => point.Point["N"]));
        return SweepPlot.Draw(job.Name, grid, points, [.. RateFit.All(points)]);
    }
}
