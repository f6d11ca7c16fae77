namespace PepLab.Analysis.Search;

/// <summary>
/// Makes a new start from good points. Local minima of a schedule differ mostly in where its long steps stand,
/// so besides noise, values are stretched, and moved among the coefficients of one name.
/// </summary>
internal sealed class RestartPoint(ParametricProgram parametric, int seed, int start)
{
    private readonly Random random =
        new(unchecked((int)(((ulong)seed << 32 | (uint)start) * 0x9E3779B97F4A7C15 >> 33)));

    public double[] From(IReadOnlyList<double[]> elite)
    {
        double[] parent = elite.Count == 0
            ? parametric.Start
            : elite[Math.Min(random.Next(elite.Count), random.Next(elite.Count))];
        double[] point = Change([.. parent]);
        // Exchanging values that are nearly equal would only lead back to the parent.
        for (int attempt = 0; attempt < 10 && IsNear(point, parent); attempt++)
        {
            point = Change([.. parent]);
        }
        return point;
    }

    private bool IsNear(double[] point, double[] parent) =>
        Enumerable.Range(0, point.Length).All(k => Math.Abs(point[k] - parent[k]) < 0.2 * parametric.SizeAt(parent, k));

    private double[] Change(double[] point)
    {
        int k = random.Next(point.Length);
        int[] family = [.. Enumerable.Range(0, point.Length).Where(other => FamilyOf(other) == FamilyOf(k))];
        double[] values = [.. family.Select(member => point[member])];
        int move = random.Next(family.Length > 1 ? 6 : 2);
        if (move == 0)
        {
            double spread = 0.2 + random.NextDouble();
            return parametric.Clamp(
                point.Select((value, j) => value + spread * Size(value, j) * (1.5 * random.NextDouble() - 0.5)));
        }
        int from = Array.IndexOf(family, k);
        int to = (from + 1 + random.Next(Math.Max(1, family.Length - 1))) % family.Length;
        (int low, int high) = (Math.Min(from, to), Math.Max(from, to));
        switch (move)
        {
            case 1:
                values[from] += Size(values[from], k) * (3 * random.NextDouble() - 0.75);
                break;
            case 2:
                (values[from], values[to]) = (values[to], values[from]);
                break;
            case 3:
                Array.Reverse(values, low, high - low + 1);
                break;
            case 4:
                values = from < to
                    ? [.. values[..low], .. values[(low + 1)..(high + 1)], values[low], .. values[(high + 1)..]]
                    : [.. values[..low], values[high], .. values[low..high], .. values[(high + 1)..]];
                break;
            default:
                Array.Copy(values, from, values, to, 1 + random.Next(family.Length - high));
                break;
        }
        for (int j = 0; j < family.Length; j++)
        {
            point[family[j]] = values[j];
        }
        return parametric.Clamp(point);
    }

    private double Size(double value, int k) => Math.Max(parametric.Scales[k], Math.Abs(value)) * (value < 0 ? -1 : 1);

    private string FamilyOf(int k) => parametric.Coefficients[k].Family;
}
