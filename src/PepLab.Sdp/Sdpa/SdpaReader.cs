using System.Globalization;

namespace PepLab.Sdp;

/// <summary>Reads SDPA's sparse format as its dual: maximize ⟨F₀, Y⟩ subject to ⟨Fᵢ, Y⟩ = cᵢ.</summary>
internal static class SdpaReader
{
    private const int MaxCount = 1_000_000;

    public static SdpProblem Parse(string text, string name)
    {
        string[] lines = text.Split('\n');
        int at = 0;
        int rows = Whole(Next(1)[0], 0, MaxCount), blockCount = Whole(Next(1)[0], 1, MaxCount), scalars = 0;
        int[] sizes = [.. Next(blockCount).Select(size => Whole(size, -MaxCount, 20_000))];
        double[] bounds = Next(rows);
        var blocks = new List<SdpBlock>();
        var starts = new int[blockCount];
        for (int b = 0; b < blockCount; b++)
        {
            starts[b] = sizes[b] > 1 ? blocks.Count : scalars;
            scalars = Whole(scalars + (sizes[b] > 1 ? 0 : Math.Abs(sizes[b])), 0, MaxCount);
            blocks.AddRange(sizes[b] > 1 ? [new SdpBlock(sizes[b])] : []);
        }
        (List<SdpTerm> Terms, List<SdpScalarTerm> Scalars)[] forms = [.. Enumerable.Range(0, rows + 1).Select(_ => (new List<SdpTerm>(), new List<SdpScalarTerm>()))];
        var seen = new HashSet<(int, int, int, int)>();
        while (SkipComments())
        {
            double[] entry = Next(5, inOneLine: true);
            int form = Whole(entry[0], 0, rows), b = Whole(entry[1], 1, blockCount) - 1;
            int i = Whole(entry[2], 1, Math.Abs(sizes[b])) - 1, j = Whole(entry[3], 1, Math.Abs(sizes[b])) - 1;
            if (!seen.Add((form, b, Math.Min(i, j), Math.Max(i, j))) || (sizes[b] < 0 && i != j))
            {
                throw Error("the entry is given twice, or lies off the diagonal of a diagonal block.");
            }
            forms[form].Terms.AddRange(sizes[b] > 1 ? [new SdpTerm(starts[b], i, j, i == j ? entry[4] : 2 * entry[4])] : []);
            forms[form].Scalars.AddRange(sizes[b] > 1 ? [] : [new SdpScalarTerm(starts[b] + i, entry[4])]);
        }
        SdpForm Form(int k) => new([.. forms[k].Terms], [.. forms[k].Scalars]);
        return new(blocks, 0, scalars, Form(0), [.. bounds.Select((bound, r) => new SdpRow(Form(r + 1), true, bound))]);

        InputException Error(string message) => new($"{name}:{at}: {message}");

        int Whole(double value, int least, int most) =>
            double.IsInteger(value) && value >= least && value <= most ? (int)value : throw Error($"expected a whole number from {least} to the limit of {most}, and found {value}.");

        bool SkipComments()
        {
            while (at < lines.Length && lines[at].Trim() is "" or ['"' or '*', ..])
            {
                at++;
            }
            return at < lines.Length;
        }

        // Whatever follows the numbers on their last line is a label.
        double[] Next(int count, bool inOneLine = false)
        {
            var numbers = new List<double>();
            while (numbers.Count < count)
            {
                string line = SkipComments() && !(inOneLine && numbers.Count > 0) ? lines[at++] : throw Error($"expected {count} numbers, and found {numbers.Count}.");
                foreach (string word in line.Split([' ', '\t', ',', '{', '}', '(', ')', '='], StringSplitOptions.RemoveEmptyEntries).Take(count - numbers.Count))
                {
                    numbers.Add(double.TryParse(word.Replace('D', 'e').Replace('d', 'e'), NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
                        ? number
                        : throw Error($"'{word}' is not a number."));
                }
            }
            return [.. numbers];
        }
    }
}
