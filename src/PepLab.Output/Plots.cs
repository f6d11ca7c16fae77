using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace PepLab.Output;

internal sealed record PlotAxis(string Label, bool Logarithmic = false)
{
    public bool CanShow(double value) => double.IsFinite(value) && (!Logarithmic || value > 0);
}

/// <summary>Line plots and heat maps as SVG text.</summary>
internal static class Plots
{
    /// <summary>As many as there are colours.</summary>
    public const int MaxCurves = 8;

    /// <summary>The colour of <see cref="Curve.Colour"/> that is black.</summary>
    public const int Black = 6;

    private const int Width = 860, Height = 500, LegendLine = 20;
    private const int PanelWidth = 520, PanelHeight = 360, PanelsAcross = 2, TitleHeight = 40;

    // Okabe and Ito's palette, which colour-blind readers can tell apart.
    private static readonly string[] Colours =
    [
        "#0072B2",
        "#D55E00",
        "#009E73",
        "#CC79A7",
        "#E69F00",
        "#56B4E9",
        "#000000",
        "#999999",
    ];

    /// <summary>Points that an axis cannot show (not finite, or not positive on a log axis) leave a gap.</summary>
    public static string Lines(string title, PlotAxis x, PlotAxis y, IEnumerable<Curve> curves)
    {
        PlotModel model = LineModel(title, x, y, curves);
        return Export(model, Width, Height + (LegendLine * model.Series.Count));
    }

    /// <summary>A plot for each group of curves, under one title. Each has its own scale.</summary>
    public static string Panels(string title, PlotAxis x, PlotAxis y, IReadOnlyList<Curve[]> groups)
    {
        if (groups is [Curve[] only])
        {
            return Lines(title, x, y, only);
        }
        int height = PanelHeight + (LegendLine * groups.Max(group => group.Length));
        int rows = (groups.Count + PanelsAcross - 1) / PanelsAcross;
        XElement figure = XElement.Parse(
            Export(NewModel(title), PanelsAcross * PanelWidth, TitleHeight + (rows * height)));
        foreach ((int k, Curve[] group) in groups.Index())
        {
            XElement panel = XElement.Parse(Export(LineModel("", x, y, group), PanelWidth, height));
            // Every export numbers its clipping paths from 1.
            foreach (XAttribute name in panel.Descendants().Attributes().Where(
                name => name.Name.LocalName is "id" or "clip-path"))
            {
                name.Value = name.Value.Replace("clipPath", $"panel{k}clipPath");
            }
            string shift = $"translate({k % PanelsAcross * PanelWidth},{TitleHeight + (k / PanelsAcross * height)})";
            figure.Add(new XElement(figure.Name.Namespace + "g", new XAttribute("transform", shift), panel.Elements()));
        }
        return figure.ToString();
    }

    /// <summary>Curves in a square of the plane, with the same scale on both axes.</summary>
    public static string Plane(string title, PlaneWindow window, IEnumerable<Curve> curves)
    {
        const int Side = 600, Left = 90, Top = 10, Right = 30, Bottom = 55;
        PlotModel model = LineModel(title, new("first coordinate"), new("second coordinate"), curves);
        foreach ((Axis axis, double low) in model.Axes.Zip([window.Left, window.Bottom]))
        {
            (axis.Minimum, axis.Maximum) = (low, low + window.Side);
        }
        (model.PlotType, model.PlotMargins) = (PlotType.Cartesian, new(Left, Top, Right, Bottom));
        return Export(
            model,
            Left + Side + Right,
            TitleHeight + Top + Side + Bottom + (LegendLine * (model.Series.Count + 1)));
    }

    private static PlotModel LineModel(string title, PlotAxis x, PlotAxis y, IEnumerable<Curve> curves)
    {
        PlotModel model = NewModel(title);
        model.Axes.Add(NewAxis(x, AxisPosition.Bottom));
        model.Axes.Add(NewAxis(y, AxisPosition.Left));
        model.Legends.Add(NewLegend());
        foreach (Curve curve in curves)
        {
            OxyColor colour = OxyColor.Parse(Colours[(curve.Colour ?? model.Series.Count) % Colours.Length]);
            var series = new LineSeries
            {
                Title = Printable(curve.Name),
                Color = colour,
                MarkerFill = colour,
                MarkerType =
                    curve.Style == CurveStyle.Crosses ? MarkerType.Cross
                    : curve.Style is CurveStyle.Markers or CurveStyle.MarkedLine || curve.X.Count == 1
                        ? MarkerType.Circle
                    : MarkerType.None,
                LineStyle = curve.Style is CurveStyle.Markers or CurveStyle.Crosses ? LineStyle.None : LineStyle.Solid,
                Dashes = curve.Style switch
                {
                    CurveStyle.Dashed => [5, 3],
                    CurveStyle.Dotted => [1.2, 2],
                    CurveStyle.DashDotted => [7, 2, 1.2, 2],
                    _ => null,
                },
            };
            if (curve.Style == CurveStyle.Crosses)
            {
                (series.MarkerStroke, series.MarkerSize, series.MarkerStrokeThickness) = (colour, 8, 2);
                series.Color = OxyColors.Transparent;
            }
            series.Points.AddRange(
                curve.X.Zip(curve.Y, (a, b) => x.CanShow(a) && y.CanShow(b) ? new DataPoint(a, b) : DataPoint.Undefined)
            );
            series.StrokeThickness = curve.Style == CurveStyle.Thin ? 0.6 : series.StrokeThickness;
            model.Series.Add(series);
            if (curve.Labels.Count > 0)
            {
                LeaveRoomForLabels(model);
            }
            foreach ((string label, DataPoint point) in curve.Labels.Zip(series.Points))
            {
                model.Annotations.Add(
                    new TextAnnotation
                    {
                        Text = Printable(label),
                        TextPosition = point,
                        Offset = new(-8, -4),
                        StrokeThickness = 0,
                    });
            }
        }
        return model;
    }

    /// <summary>A label is clipped to the axes, so the outermost points stay a tenth of their range inside.</summary>
    private static void LeaveRoomForLabels(PlotModel model)
    {
        foreach (Axis axis in model.Axes)
        {
            axis.MinimumPadding = axis.MaximumPadding = 0.1;
        }
    }

    /// <summary>
    /// One cell for each <c>values[column, row]</c>, labelled with its value; a value that the scale cannot show stays
    /// blank. The cells in <paramref name="crossed"/> get a cross in their corner, which the legend explains as
    /// <paramref name="crossMeans"/>.
    /// </summary>
    public static string HeatMap(
        string title, string xLabel, IReadOnlyList<string> columns, string yLabel, IReadOnlyList<string> rows,
        double[,] values, bool logarithmic,
        IReadOnlyList<(int Column, int Row)>? crossed = null, string crossMeans = "")
    {
        PlotModel model = NewModel(title);
        model.Axes.Add(
            new CategoryAxis
            {
                Position = AxisPosition.Bottom,
                Title = Printable(xLabel),
                ItemsSource = columns.Select(Printable),
            });
        model.Axes.Add(
            new CategoryAxis
            {
                Position = AxisPosition.Left,
                Title = Printable(yLabel),
                ItemsSource = rows.Select(Printable),
            });
        foreach ((Axis axis, int count) in model.Axes.Zip([columns.Count, rows.Count]))
        {
            (axis.Minimum, axis.Maximum) = (-0.5, count - 0.5);
        }
        double Level(double value) => logarithmic ? Math.Log(value) : value;
        double[] levels = [.. values.Cast<double>().Select(Level).Where(double.IsFinite).DefaultIfEmpty()];
        (double low, double high) = (levels.Min(), levels.Max());
        IList<OxyColor> palette = OxyPalettes.Viridis(256).Colors;
        for (int i = 0; i < columns.Count; i++)
        {
            foreach (int j in Enumerable.Range(0, rows.Count).Where(j => double.IsFinite(Level(values[i, j]))))
            {
                double share = high > low ? (Level(values[i, j]) - low) / (high - low) : 0.5;
                model.Annotations.Add(new RectangleAnnotation
                {
                    MinimumX = i - 0.5,
                    MaximumX = i + 0.5,
                    MinimumY = j - 0.5,
                    MaximumY = j + 0.5,
                    Layer = AnnotationLayer.BelowSeries,
                    Fill = palette[(int)(share * (palette.Count - 1))],
                    Text = values[i, j].ToString("G3", CultureInfo.InvariantCulture),
                    TextColor = share < 0.6 ? OxyColors.White : OxyColors.Black,
                    FontSize = Math.Min(13, Math.Min(140.0 / columns.Count, 300.0 / rows.Count)),
                });
            }
        }
        if (crossed is [_, ..])
        {
            AddCrosses(model, crossed, crossMeans);
        }
        return Export(model, Width, Height);
    }

    private static void AddCrosses(PlotModel model, IEnumerable<(int Column, int Row)> cells, string meaning)
    {
        const double ToCorner = 0.3;
        var crosses = new LineSeries
        {
            Title = Printable(meaning),
            LineStyle = LineStyle.None,
            Color = OxyColors.Transparent,
            MarkerType = MarkerType.Cross,
            MarkerStroke = OxyColors.Red,
            MarkerStrokeThickness = 2,
            MarkerSize = 5,
        };
        crosses.Points.AddRange(cells.Select(cell => new DataPoint(cell.Column + ToCorner, cell.Row + ToCorner)));
        model.Series.Add(crosses);
        model.Legends.Add(NewLegend());
    }

    private static PlotModel NewModel(string title) => new()
    {
        Title = Printable(title),
        Background = OxyColors.White,
        DefaultFont = "Arial",
        DefaultFontSize = 13,
        Culture = CultureInfo.InvariantCulture,
    };

    private static Legend NewLegend() => new()
    {
        LegendPlacement = LegendPlacement.Outside,
        LegendPosition = LegendPosition.BottomLeft,
        LegendLineSpacing = 6,
        LegendSymbolLength = 48,
    };

    private static Axis NewAxis(PlotAxis description, AxisPosition position)
    {
        Axis axis = description.Logarithmic ? new LogarithmicAxis { StringFormat = "G3" } : new LinearAxis();
        axis.Position = position;
        axis.Title = Printable(description.Label);
        axis.AxisTitleDistance = 12;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.FromRgb(228, 228, 228);
        return axis;
    }

    // XML cannot hold control characters, and OxyPlot reads "^{" and "_{" as markup unless a zero-width space splits
    // them.
    private static string Printable(string text) =>
        string.Concat(
                text.EnumerateRunes()
                    .Select(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? rune.ToString() : " "))
            .Replace("^{", "^\u200B{")
            .Replace("_{", "_\u200B{");

    private static string Export(PlotModel model, int width, int height) =>
        new SvgExporter
        {
            Width = width,
            Height = height,
            UseVerticalTextAlignmentWorkaround = true,
            TextMeasurer = new RoomyText(),
        }.ExportToString(model).TrimStart('\uFEFF');

    // The default measure is too narrow for the fonts that viewers use, and the legend is clipped to it.
#pragma warning disable CS0618 // Obsolete for writing PDF, but still the SVG exporter's own source of font metrics.
    private sealed class RoomyText() : PdfRenderContext(1, 1, OxyColors.White)
#pragma warning restore CS0618
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
        {
            // The metrics cover only Latin letters.
            string latin = string.Concat(text.Select(letter => char.IsAscii(letter) ? letter : 'N'));
            OxySize size = base.MeasureText(latin, fontFamily, fontSize, fontWeight);
            return new OxySize(1.45 * size.Width, size.Height);
        }
    }
}
