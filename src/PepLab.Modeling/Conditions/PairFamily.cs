namespace PepLab.Modeling;

/// <summary>
/// One inequality for every pair of an oracle's calls. There can be millions, so each is built only when it is asked
/// for.
/// </summary>
/// <param name="Name">The condition of calls a and b is named Name(a,b).</param>
/// <param name="Samples">The calls, in order.</param>
/// <param name="IsSymmetric">Whether (a,b) and (b,a) are the same condition.</param>
/// <param name="Excess">
/// At most 0 on every member of the class. It may use only X, G and F of its two arguments, and numbers. In an inner
/// product of an answer with a difference of arguments, the difference goes on the right: that is how the directions
/// that nothing bounds are found. </param>
internal sealed record PairFamily(
    string Name,
    IReadOnlyList<Sample> Samples,
    bool IsSymmetric,
    Func<Sample, Sample, Scalar> Excess)
{
    public long Count => (long)Samples.Count * (Samples.Count - 1) / (IsSymmetric ? 2 : 1);

    public Condition At(int first, int second) =>
        new(NameAt(first, second), Excess(Samples[first], Samples[second]), IsEquality: false);

    public string NameAt(int first, int second) => $"{Name}({Samples[first].Label},{Samples[second].Label})";

    public IEnumerable<(int First, int Second)> Pairs()
    {
        for (int first = 0; first < Samples.Count; first++)
        {
            for (int second = IsSymmetric ? first + 1 : 0; second < Samples.Count; second++)
            {
                if (first != second)
                {
                    yield return (first, second);
                }
            }
        }
    }
}
