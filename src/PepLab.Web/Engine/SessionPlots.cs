using System.Text.Json.Nodes;
using PepLab.Analysis;
using PepLab.Analysis.Sweeps;
using PepLab.Analysis.Writing;
using PepLab.Modeling;
using PepLab.Reports.Plotting;

namespace PepLab.Web;

/// <summary>The pictures of certify --plot and of sweep --plot, as SVG.</summary>
internal sealed class SessionPlots(Job job, IProgress<CertifyProgress> progress)
{
    /// <summary>The plot against N goes at least this far, and otherwise as far as the model's own N.</summary>
    private const int LeastReach = 5;

    /// <summary>They thin out, since the cost of a point grows quickly with N.</summary>
    private static readonly int[] Horizons = [1, 2, 3, 4, 5, 7, 10, 14, 20, 28, 40];

    private readonly List<PointResult> points = [];
    private (PepProblem Problem, CertifyResult Result)? atOwnHorizon;
    private Queue<int>? pendingHorizons;

    private CertifyOptions Options => new() { TimeLimit = job.TimeLeft, Progress = progress };

    /// <summary>Certifies the model at its own N, and keeps the result for both plots.</summary>
    public CertifyResult CertifyWithWorstCase(PepProblem problem)
    {
        CertifyResult result = Certifier.Certify(problem, Options with { FindWorstCase = true });
        atOwnHorizon = (problem, result);
        return result;
    }

    /// <exception cref="InputException">There is none that can be drawn.</exception>
    public string WorstCase()
    {
        if (atOwnHorizon is null)
        {
            CertifyWithWorstCase(job.Build(print: _ => { }));
        }
        (PepProblem problem, CertifyResult result) = atOwnHorizon!.Value;
        return result.WorstCase switch
        {
            null => throw new InputException("No worst case was found that could be drawn."),
            { Dimension: > WorstCasePlot.MaxDimension and int dimension } => throw new InputException(
                $"The worst case that was found has dimension {dimension}, and only 1 or 2 can be drawn."),
            WorstCase worst => WorstCasePlot.Draw(problem, worst),
        };
    }

    /// <summary>Certifies the model at one more N, and draws the points so far.</summary>
    /// <exception cref="InputException">No N gave a point.</exception>
    public JsonObject ExtendRate()
    {
        pendingHorizons ??= ChooseHorizons();
        try
        {
            AddPoint(pendingHorizons.Dequeue());
        }
        catch (InputException) when (pendingHorizons.Count > 0 || points.Count > 0)
        {
            // A model may rule out some values of N.
        }
        return new() { ["svg"] = points.Count > 0 ? DrawRate() : null, ["isComplete"] = pendingHorizons.Count == 0 };
    }

    private Queue<int> ChooseHorizons()
    {
        if (atOwnHorizon?.Problem.Origin!.Parameters.ContainsKey("N") == false)
        {
            throw new InputException("The model has no parameter N.");
        }
        int reach = Math.Max(LeastReach, OwnHorizon() ?? 0);
        return new(Horizons.Where(horizon => horizon < reach).Append(reach));
    }

    private int? OwnHorizon() =>
        atOwnHorizon?.Problem.Origin!.Parameters["N"] is { IsInteger: true } n && n > 0 && n <= int.MaxValue
            ? (int)n.Numerator
            : null;

    private void AddPoint(int horizon)
    {
        CertifyResult result = horizon == OwnHorizon()
            ? atOwnHorizon!.Value.Result
            : Certifier.Certify(job.BuildAt(horizon), Options);
        points.Add(PointResult.From(new() { ["N"] = horizon }, result, ResultFields.ExitCode(result, Options)));
    }

    private string DrawRate()
    {
        Grid grid = Grid.Parse().With("N", points.Select(point => point.Point["N"]));
        return SweepPlot.Draw(job.Name, grid, points, [.. RateFit.All(points)]);
    }
}
