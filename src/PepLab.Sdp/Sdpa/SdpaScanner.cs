using System.Buffers;
using System.Globalization;

namespace PepLab.Sdp;

/// <summary>The numbers of an SDPA file, line by line, without its punctuation, comments and labels.</summary>
internal sealed class SdpaScanner(string text, string name)
{
    private const int MaxNumberLength = 1000;

    private static readonly SearchValues<char> Separators = SearchValues.Create(" \t\r\f\v,;{}()\u00A0\u202F\uFEFF");
    private static readonly SearchValues<char> CommentMarks = SearchValues.Create("\"*=#“”");

    private int at, lineStart, lineEnd = -1, lineNumber, wordStart;

    // Where the numbers of this line end: at its end, or before text that is to be ignored.
    private int contentEnd;
    private bool refusesSections;

    /// <summary>Moves to the next line that holds more than a comment, if there is one.</summary>
    public bool NextLine()
    {
        while (lineEnd < text.Length)
        {
            lineStart = wordStart = at = lineEnd + 1;
            contentEnd = lineEnd = text.IndexOf('\n', at) is >= 0 and int end ? end : text.Length;
            lineNumber++;
            if (!PeekWord().IsEmpty)
            {
                return true;
            }
            if (refusesSections)
            {
                RefuseSection();
            }
        }
        return false;
    }

    /// <summary>From here on, a comment that opens a section of SCIP-SDP's extended format is an error.</summary>
    public void RefuseSections() => refusesSections = true;

    /// <summary>Ignores all that follows the longest number at the start of the next word, if there is one.</summary>
    public void EndLineAfterNumber()
    {
        ReadOnlySpan<char> word = PeekWord();
        for (int length = Math.Min(word.Length, MaxNumberLength); length > 0; length--)
        {
            if (TryParse(word[..length], out _))
            {
                contentEnd = at + length;
                return;
            }
        }
    }

    /// <summary>The next number of this line.</summary>
    public double Number(string what)
    {
        ReadOnlySpan<char> word = PeekWord();
        if (!TryParse(word, out double number))
        {
            string found = word.IsEmpty ? "the end of the line" : $"'{word[..Math.Min(word.Length, 40)]}'";
            throw Error($"expected {what}, and found {found}.");
        }
        at += word.Length;
        return Math.Abs(number) <= SdpLimits.Magnitude
            ? number
            : throw OverLimit("the number is over the limit of 1e100 in size.");
    }

    public int Whole(string what, int least, int most) =>
        Number(what) is var value && double.IsInteger(value) && value >= least && value <= most
            ? (int)value
            : throw Error(
                FormattableString.Invariant(
                    $"{what} must be a whole number from {least} to the limit of {most}, and it is {value}."));

    /// <summary>Items that start on a new line and may run over several.</summary>
    public T[] List<T>(int count, string what, Func<T> read)
    {
        var items = new T[count];
        for (int k = 0; k < count; k++)
        {
            items[k] = (k > 0 && !PeekWord().IsEmpty) || NextLine()
                ? read()
                : throw Error($"the file ends before {what}.");
        }
        return items;
    }

    /// <summary>A label may follow, but one more number means that the line was misread.</summary>
    public void ExpectNoNumber(string what)
    {
        if (TryParse(PeekWord(), out _))
        {
            throw Error(
                $"there are too many numbers for {what}. "
                + "Decimals need a point, not a comma, and the format must be the sparse one.");
        }
    }

    /// <summary>Moves to the end, and counts the numbers on the way.</summary>
    public long CountNumbersBelow()
    {
        long count = 0;
        while (NextLine())
        {
            for (ReadOnlySpan<char> word = PeekWord(); TryParse(word, out _); word = PeekWord())
            {
                at += word.Length;
                count++;
            }
        }
        return count;
    }

    public SdpaScanner Copy() => (SdpaScanner)MemberwiseClone();

    public InputException Error(string message) => new(Place + message);

    public LimitException OverLimit(string message) => new(Place + message);

    private string Place => $"{name}:{lineNumber}:{wordStart - lineStart + 1}: ";

    /// <summary>Other solvers read such a section as comments, and so solve a relaxation without saying so.</summary>
    private void RefuseSection()
    {
        ReadOnlySpan<char> line = text.AsSpan(at, contentEnd - at).TrimEnd(" \t,;");
        ReadOnlySpan<char> keyword = line.StartsWith('*') ? line[1..].TrimStart() : [];
        bool isInteger = keyword.Equals("INTEGER", StringComparison.OrdinalIgnoreCase);
        if (isInteger || keyword.Equals("RANK1", StringComparison.OrdinalIgnoreCase))
        {
            string demand = isInteger ? "integer variables" : "blocks of rank one";
            throw Error(
                $"the section {line} asks for {demand}, which PepLab does not solve for. "
                + "Remove it to solve the relaxation.");
        }
    }

    private static bool TryParse(ReadOnlySpan<char> word, out double number)
    {
        number = 0;
        if (word.Length > MaxNumberLength || !word.ContainsAnyInRange('0', '9'))
        {
            return false;
        }
        if (double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out number))
        {
            return true;
        }
        string plain = word.ToString().Replace('−', '-').Replace('D', 'e').Replace('d', 'e');
        // Fortran leaves out the letter of a three-digit exponent: 1.0-100.
        if (plain is [.., >= '0' and <= '9', '+' or '-', _, _, _] && plain.Contains('.'))
        {
            plain = plain.Insert(plain.Length - 4, "e");
        }
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out number);
    }

    /// <summary>Empty at the end of the line, and where a comment starts.</summary>
    private ReadOnlySpan<char> PeekWord()
    {
        int gap = text.AsSpan(at, contentEnd - at).IndexOfAnyExcept(Separators);
        wordStart = at = gap < 0 ? contentEnd : at + gap;
        ReadOnlySpan<char> rest = text.AsSpan(at, contentEnd - at);
        ReadOnlySpan<char> word = rest.IndexOfAny(Separators) is >= 0 and int end ? rest[..end] : rest;
        // Inside a word only '=' or a last ':' starts a label: 2*3 and 2:3 must not pass for 2.
        word = word is [_, .., ':'] ? word[..^1] : word;
        return word.IsEmpty || CommentMarks.Contains(word[0])
            ? []
            : word.IndexOf('=') is > 0 and int label ? word[..label] : word;
    }
}
