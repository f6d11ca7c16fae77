namespace PepLab.Modeling.Language;

/// <summary>
/// Finds ranges such as N..1, which were meant to count down and never ran. One that ends at a computed number, such as
/// 1..N-1, is often empty on purpose.
/// </summary>
internal sealed class IdleRanges(Source source)
{
    private const int MostWarnings = 10;

    private readonly Dictionary<Place, bool> hasRun = [];

    public IEnumerable<string> Warnings =>
        hasRun.ContainsValue(false) ? hasRun.Where(range => !range.Value).Take(MostWarnings).Select(WarningFor) : [];

    public void Note(Domain range, long count)
    {
        if (range is { To: Literal end } and not StridedDomain)
        {
            var place = new Place(range.From.Place.Start, end.Place.End);
            hasRun[place] = hasRun.GetValueOrDefault(place) || count > 0;
        }
    }

    private string WarningFor(KeyValuePair<Place, bool> range) =>
        source.Error(range.Key, "This range is empty, so its loop never runs. To count down, add 'by -1'.").Message;
}
