using PepLab.Analysis.Sweeps;
using PepLab.Modeling;
using PepLab.Output;

namespace PepLab.Reports.Plotting;

/// <summary>
/// The certified bounds as SVG: curves against the claim, or a heat map when two parameters both take many values.
/// </summary>
internal static class SweepPlot
{
    /// <summary>As many as there are colours before black, which marks the failures.</summary>
    private const int MaxCurves = Plots.Black;

    /// <summary>Values that span more than this factor get a logarithmic scale.</summary>
    private const double WideSpan = 10;

    private const string Failure = "the claim does not stand";

    public static string Draw(string model, Grid grid, IReadOnlyList<PointResult> results, IReadOnlyList<RateFit> rates)
    {
        GridAxis[] varying = [.. grid.Axes.Where(axis => axis.Values.Length > 1)];
        string constants = string.Concat(
            grid.Axes.Except(varying).Select(axis => $", {axis.Name}={Grid.Text(axis.Values[0])}"));
        int failures = results.Count(result => result.FailsClaim);
        string verdict = failures == 0 ? "" : $"; {Failure} at {failures} of {results.Count} points";
        if (varying is [GridAxis first, GridAxis second] && second.Values.Length > MaxCurves)
        {
            if (first.Values.Length > MaxCurves)
            {
                return HeatMap($"Certified bound of {model}{constants}{verdict}", first, second, results);
            }
            varying = [second, first];
        }
        return Curves(model + constants + verdict, varying.Concat(grid.Axes).FirstOrDefault(), varying, results, rates);
    }

    private static string HeatMap(string title, GridAxis across, GridAxis up, IReadOnlyList<PointResult> results)
    {
        (int Column, int Row) Cell(PointResult result) =>
            (Array.BinarySearch(across.Values, result.Point[across.Name]),
                Array.BinarySearch(up.Values, result.Point[up.Name]));

        var bounds = results.ToDictionary(Cell, result => Plotted(result.Bound));
        var cells = new double[across.Values.Length, up.Values.Length];
        for (int i = 0; i < across.Values.Length; i++)
        {
            for (int j = 0; j < up.Values.Length; j++)
            {
                cells[i, j] = bounds.GetValueOrDefault((i, j), double.NaN);
            }
        }
        return Plots.HeatMap(
            title, across.Name, [.. across.Values.Select(Grid.Text)], up.Name, [.. up.Values.Select(Grid.Text)], cells,
            IsWide(bounds.Values), [.. results.Where(result => result.FailsClaim).Select(Cell)], Failure);
    }

    private static string Curves(
        string title, GridAxis? across, GridAxis[] varying, IReadOnlyList<PointResult> results,
        IReadOnlyList<RateFit> rates)
    {
        Curve Draw(string name, IEnumerable<PointResult> points, Func<PointResult, Rational?> value, CurveStyle style,
            int colour)
        {
            double[] x = [.. points.Select(result => across is null ? 0 : result.Point[across.Name].ToDouble())];
            return new(name, x, [.. points.Select(result => Plotted(value(result)))], style) { Colour = colour };
        }

        var groups = results.GroupBy(result => string.Concat(
            varying.Skip(1).Select(axis => $", {axis.Name}={Grid.Text(result.Point[axis.Name])}"))).ToList();
        int count = Math.Min(groups.Count, MaxCurves);
        var shown = Enumerable.Range(0, count).Select(k => groups[k * (groups.Count - 1) / Math.Max(1, count - 1)])
            .ToList();
        bool hasClaim = results.Any(result => result.ClaimedBound is not null);
        var curves = new List<Curve>();
        foreach ((int k, IGrouping<string, PointResult> group) in shown.Index())
        {
            curves.Add(Draw($"certified bound{group.Key}", group, result => result.Bound, CurveStyle.MarkedLine, k));
            if (hasClaim)
            {
                // A lone claim has a colour of its own, so that it shows where it meets the bound.
                curves.Add(Draw(
                    $"claim{group.Key}", group, result => result.ClaimedBound, CurveStyle.Dashed, count == 1 ? 1 : k));
            }
        }
        if (shown.SelectMany(group => group).Where(result => result.FailsClaim).ToList() is [_, ..] failed)
        {
            curves.Add(
                Draw(Failure, failed, result => result.Bound ?? result.ClaimedBound, CurveStyle.Crosses, Plots.Black));
        }
        return Plots.Lines(
            count < groups.Count ? $"{title} ({count} of {groups.Count} curves)" : title,
            new(across?.Name ?? "", across is not null && IsLogarithmic(across, rates)),
            new("worst case", IsWide(curves.SelectMany(curve => curve.Y))),
            curves);
    }

    /// <summary>An evenly spaced grid stays so, and C·qᴺ is a straight line only against N itself.</summary>
    private static bool IsLogarithmic(GridAxis axis, IReadOnlyList<RateFit> rates)
    {
        bool isEven = axis.Values.Zip(axis.Values.Skip(1), (low, high) => high - low).Distinct().Count() <= 1;
        bool isGeometric = axis.Name == "N" && rates.Count > 0 && rates.All(rate => rate.IsGeometric);
        return !isEven && !isGeometric && IsWide(axis.Values.Select(value => value.ToDouble()));
    }

    private static double Plotted(Rational? value) => value?.ToDouble() ?? double.NaN;

    private static bool IsWide(IEnumerable<double> values)
    {
        double[] finite = [.. values.Where(double.IsFinite)];
        return finite.Length > 0 && finite.Min() > 0 && finite.Max() >= WideSpan * finite.Min();
    }
}
