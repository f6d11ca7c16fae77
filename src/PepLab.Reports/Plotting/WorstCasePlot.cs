using PepLab.Analysis;
using PepLab.Analysis.Writing;
using PepLab.Modeling;
using PepLab.Output;
using PepLab.Testing;
using PepLab.Testing.Members;

namespace PepLab.Reports.Plotting;

/// <summary>
/// A picture of a worst case on the line or in the plane: a real member of each class, and the calls to it.
/// </summary>
internal static class WorstCasePlot
{
    public const int MaxDimension = 2;

    /// <summary>A graph has this many pieces, and the grid under level lines this many cells a side.</summary>
    private const int GraphPieces = 240, GridCells = 40;

    private const int LevelLines = 12;

    /// <summary>The picture goes this share of its width beyond the calls.</summary>
    private const double Margin = 0.12;

    /// <summary>A graph that misses a call's value by this share of the values' range still looks right.</summary>
    private const double UnseenMiss = 1e-3;

    public static string Draw(PepProblem problem, WorstCase worst)
    {
        string title = FormattableString.Invariant($"A worst case, on which the measure is {worst.Value:G6}");
        Dictionary<RationalVector, string> names =
            ModelNames.Of(problem).DistinctBy(named => named.Point.Coordinates).ToDictionary(
            named => named.Point.Coordinates, named =>
                named.Number is int number ? $"{named.Address}@{number}" : $"{named.Address}");
        // Making members adds calls to an oracle's problem, so it gets a copy.
        Oracle[] copies = [.. PepModel.From(problem).Build().Oracles.Cast<Oracle>()];
        Subject[] subjects =
        [
            .. problem
                .Oracles.Cast<Oracle>()
                .Zip(worst.Oracles, copies)
                .Where(pair => pair.Second.Calls.Count > 0)
                .Select(pair => new Subject(
                    pair.First,
                    pair.Second.Calls,
                    Labels(pair.First, names),
                    Extend(pair.Third, pair.Second))),
        ];
        if (worst.Dimension <= 1)
        {
            string quantity = subjects.All(subject => subject.Oracle.IsFunction) ? "value" : "value or answer";
            Curve[][] graphs = [.. subjects.Select(subject => OnLine(subject).ToArray())];
            return Plots.Panels(title, new("x"), new(quantity), graphs.Length > 0 ? graphs : [[]]);
        }
        // An implicit method calls no oracle at its start.
        HashSet<RationalVector> called =
            [.. problem.Oracles.SelectMany(oracle => oracle.Samples).Select(call => call.X.Coordinates)];
        OracleCall[] starts =
        [
            .. from vector in problem.BasisNames.Index()
               let point = RationalVector.Unit(vector.Index)
               where !problem.Answers.Contains(vector.Index) && !called.Contains(point) && names.ContainsKey(point)
               select new OracleCall(names[point], worst.Points[vector.Item], [], null),
        ];
        var free = new Curve("other points of the model", [.. starts.Select(start => At(start.Point, 0))],
            [.. starts.Select(start => At(start.Point, 1))], CurveStyle.Markers)
        { Colour = Plots.Black, Labels = [.. starts.Select(start => start.Label)] };
        OracleCall[] calls = [.. subjects.SelectMany(subject => subject.Calls), .. starts];
        ((double left, double right), (double bottom, double top)) = (Range(calls, 0), Range(calls, 1));
        double side = Math.Max(right - left, top - bottom);
        var window = new PlaneWindow((left + right - side) / 2, (bottom + top - side) / 2, side);
        IEnumerable<Curve> curves = subjects.SelectMany((subject, colour) => InPlane(subject, window, colour));
        return Plots.Plane(title, window, starts is [] ? curves : curves.Append(free));
    }

    /// <summary>The model's name for the point of each call, by the call's label.</summary>
    private static Dictionary<string, string> Labels(Oracle oracle, Dictionary<RationalVector, string> names) =>
        oracle.Samples.ToDictionary(call => call.Label, call =>
            names.GetValueOrDefault(call.X.Coordinates, $"call {call.Label}"));

    /// <summary>A member of the class through the calls; null if none can be made that meets their values.</summary>
    private static Member? Extend(Oracle oracle, WorstCaseOracle found)
    {
        static Jet[] Read(IEnumerable<OracleCall> calls) =>
            [.. calls.Select(call =>
                new Jet([.. call.Point.DefaultIfEmpty()], [.. call.Answer.DefaultIfEmpty()], call.Value ?? 0))];

        if (!oracle.Class.HasValues)
        {
            return null;
        }
        try
        {
            Jets jets = new(Read(found.Calls.OrderBy(call => !IsSolution(call))), Read(found.AdjointCalls));
            Member member = new MemberClass(oracle, step: 1).Extend(jets);
            double size = jets.Calls.Max(jet =>
                Math.Abs(jet.Value - jets.Calls[0].Value) + jet.Point.Norm() * jet.Slope.Norm());
            bool IsMet(Jet jet) => Math.Abs(member.Value(jet.Point) - jet.Value) <= UnseenMiss * size;
            return jets.Calls.All(IsMet) ? member : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static bool IsSolution(OracleCall call) => call.Label.StartsWith('*');

    private static double At(IReadOnlyList<double> vector, int axis) => vector.ElementAtOrDefault(axis);

    private static (double Low, double High) Range(IEnumerable<OracleCall> calls, int axis)
    {
        double[] all = [.. calls.Select(call => At(call.Point, axis)).DefaultIfEmpty()];
        double room = all.Max() > all.Min() ? Margin * (all.Max() - all.Min()) : 1;
        return (all.Min() - room, all.Max() + room);
    }

    private static IEnumerable<Curve> OnLine(Subject subject)
    {
        if (subject.Member is Member member)
        {
            (double low, double high) = Range(subject.Calls, 0);
            double[] x = [.. Enumerable.Range(0, GraphPieces + 1).Select(k => low + (high - low) * k / GraphPieces)];
            yield return new(subject.Oracle.Name, x, [.. x.Select(at => member.Value([at]))]) { Colour = 0 };
        }
        foreach (Curve marks in Marks(subject, call => call.Value ?? At(call.Answer, 0), CurveStyle.Markers, colour: 1))
        {
            yield return marks;
        }
    }

    private static IEnumerable<Curve> InPlane(Subject subject, PlaneWindow window, int colour)
    {
        // An eighth of the window is the length of the longest answer.
        double longest = subject.Calls.Max(call => double.Hypot(At(call.Answer, 0), At(call.Answer, 1)));
        double scale = longest > 0 ? window.Side / 8 / longest : 0;
        double[] Strokes(int axis) => [.. subject.Calls.SelectMany(call =>
            new[] { At(call.Point, axis), At(call.Point, axis) + scale * At(call.Answer, axis), double.NaN })];

        string name = subject.Oracle.Name;
        if (subject.Member is Member member)
        {
            (double[] x, double[] y) = Contours.Of((a, b) => member.Value([a, b]), window, GridCells, LevelLines);
            yield return new($"level lines of {name}", x, y, CurveStyle.Thin) { Colour = colour };
        }
        yield return new(FormattableString.Invariant($"answers of {name}, times {scale:G3}"), Strokes(0), Strokes(1),
            CurveStyle.Dotted)
        { Colour = colour };
        foreach (Curve marks in Marks(subject, call => At(call.Point, 1), CurveStyle.MarkedLine, colour))
        {
            yield return marks;
        }
    }

    private static IEnumerable<Curve> Marks(Subject subject, Func<OracleCall, double> height, CurveStyle style,
        int colour) =>
        from calls in subject.Calls.GroupBy(IsSolution).OrderBy(calls => calls.Key)
        select new Curve(
            calls.Key ? $"solution, for {subject.Oracle.Name}" : $"calls of {subject.Oracle.Name}",
            [.. calls.Select(call => At(call.Point, 0))],
            [.. calls.Select(height)],
            calls.Key ? CurveStyle.Crosses : style)
        {
            Colour = calls.Key ? Plots.Black : colour,
            Labels = [.. calls.Select(call => subject.Labels[call.Label])],
        };

    private sealed record Subject(Oracle Oracle, IReadOnlyList<OracleCall> Calls, Dictionary<string, string> Labels,
        Member? Member);
}
