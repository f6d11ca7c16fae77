using PepLab.Numerics;
using PepLab.Sdp.InteriorPoint;

namespace PepLab.Sdp.Pooling;

/// <summary>
/// A problem's blocks, with the first cut in two where no term joins its leading coordinates to the others. The second
/// part comes last. Two blocks of half the order take a quarter of the work.
/// </summary>
internal sealed class Spaces(SdpProblem problem, IRowPool pool)
{
    private readonly int cut = pool.SecondSpace, whole = problem.Blocks[0].Order, last = problem.Blocks.Count;
    private readonly Dictionary<SdpForm, SdpForm> forms = new(ReferenceEqualityComparer.Instance);

    public int[] Orders
    {
        get
        {
            int[] given = [.. problem.Blocks.Select(block => block.Order)];
            return IsCut ? [cut, .. given[1..], whole - cut] : given;
        }
    }

    private bool IsCut => cut > 0 && cut < whole;

    public SdpRow Of(SdpRow row) => IsCut ? row with { Form = Of(row.Form) } : row;

    /// <summary>A copy of a vector's part in this block.</summary>
    public double[] Vector(int block, int index) =>
        !IsCut || (block > 0 && block < last) ? [.. pool.Vector(block, index)]
        : block == 0 ? pool.Vector(0, index)[..cut]
        : pool.Vector(0, index)[cut..];

    /// <summary>Copies an iterate of the problem into one with these blocks.</summary>
    public void Split(Iterate<double> source, Iterate<double> target)
    {
        source.Y.CopyTo(target.Y, 0);
        foreach ((ConePoint<double> from, ConePoint<double> to) in new[] { (source.X, target.X), (source.S, target.S) })
        {
            from.Scalars.CopyTo(to.Scalars, 0);
            for (int b = 0; b < to.Blocks.Length; b++)
            {
                (int given, int offset) = PlaceOf(b);
                for (int i = 0; i < to.Blocks[b].Rows; i++)
                {
                    from.Blocks[given].Row(offset + i).Slice(offset, to.Blocks[b].Rows).CopyTo(to.Blocks[b].Row(i));
                }
            }
        }
    }

    /// <summary>The problem's own blocks from these.</summary>
    public Matrix[] Join(Matrix[] parts)
    {
        if (!IsCut)
        {
            return parts;
        }
        var first = new Matrix(whole, whole);
        foreach (int b in (int[])[0, last])
        {
            int offset = PlaceOf(b).Offset;
            for (int i = 0; i < parts[b].Rows; i++)
            {
                parts[b].Row(i).CopyTo(first.Row(offset + i)[offset..]);
            }
        }
        return [first, .. parts[1..last]];
    }

    private (int Block, int Offset) PlaceOf(int part) => part == last ? (0, cut) : (part, 0);

    private SdpForm Of(SdpForm form) =>
        forms.TryGetValue(form, out SdpForm? known)
            ? known
            : forms[form] = form with { Terms = Array.ConvertAll(form.Terms, Of) };

    private SdpTerm Of(SdpTerm term) =>
        term.Block == 0 && pool.Vector(0, term.Left).AsSpan(cut).ContainsAnyExcept(0)
            ? term with { Block = last }
            : term;
}
