using PepLab.Modeling.Numbers;

namespace PepLab.Modeling.Language;

/// <summary>Counts the work of running a model, so that no text can take long.</summary>
internal class Budget
{
    private const int MaxPasses = 1_000_000, MaxLength = 1_000_000, MaxOperations = 30_000_000, MaxKept = 50_000_000;
    private const long MaxWords = 1_000_000_000, MaxProducts = 1_000_000_000, WordsInABall = 24;

    /// <summary>
    /// Stand-ins have 80 bits where format 1 has 52, so the same model takes (80/52)² times the products.
    /// </summary>
    private const int StandInAllowance = 3;

    private long passes, operations, words, products;

    /// <summary>Whether the run has made an inexact number.</summary>
    public bool HasStandIns { get; set; }

    /// <summary>The words in lists that may still be in use.</summary>
    public long Kept { get; set; }

    /// <summary>Ends the run at its next operation.</summary>
    public CancellationToken Cancellation { get; set; }

    /// <summary>The memory that a value takes while it is kept.</summary>
    public static long WordsHeld(object value)
    {
        var size = Size.Of(value);
        long balls = value is InexactForm form ? WordsInABall * form.Truth.Count : 0;
        return size.Count * (size.Words + 1) + balls;
    }

    public static void CheckLength(long length)
    {
        if (length > MaxLength)
        {
            throw new LimitException($"The model is over the limit of {MaxLength} entries in a list.");
        }
    }

    /// <summary>Counts the passes of a loop or a sum before the first of them.</summary>
    public void Enter(long count)
    {
        if ((passes += Math.Max(0, count)) > MaxPasses)
        {
            throw new LimitException($"The model is over the limit of {MaxPasses} loop passes.");
        }
    }

    public virtual void Spend(long count)
    {
        Cancellation.ThrowIfCancellationRequested();
        if ((operations += count) > MaxOperations)
        {
            throw new LimitException($"The model is over the limit of {MaxOperations} operations.");
        }
    }

    /// <summary>
    /// Counts every number in values that become conditions, since a list can repeat one long value for free.
    /// </summary>
    public void SpendOnEntries(IEnumerable<object> entries)
    {
        foreach (object entry in entries)
        {
            Spend(Size.Of(entry).Count);
        }
    }

    /// <summary>
    /// Does one arithmetic operation. What is known of its cost is counted first, since a single one can take long.
    /// </summary>
    /// <remarks>A result that may be long is one that the caller shortens if need be.</remarks>
    public object Apply(string symbol, object left, object right, bool mayBeLong = false)
    {
        (Size first, Size second) = (Size.Of(left), Size.Of(right));
        // Reducing a fraction takes time in the product of the lengths; multiplying is several times faster.
        long pairs = first.Words * second.Words,
            scaling = symbol is "*" or "/" ? first.Count * second.Count * pairs / 8 : 0;
        CountProducts(pairs + scaling + 16 * (first.Words + second.Words));
        CountWords(left is Scalar or OracleSum ? 4 * first.Count * (second.Count + 1) : 0);
        object result = Values.Apply(symbol, left, right);
        Size size = Admit(result, mayBeLong);
        long longer = Math.Max(first.Words, second.Words);
        CountProducts(symbol is "+" or "-" ? size.Count * longer * Math.Max(0, size.Words - longer) / 8 : 0);
        return result;
    }

    /// <summary>Counts the making of a value, and refuses one that is too long.</summary>
    public Size Admit(object value, bool mayBeLong = false)
    {
        var size = Size.Of(value);
        if (size.Bits > Powers.MaxBits && !mayBeLong)
        {
            throw new LimitException($"The model is over the limit of {Powers.MaxBits} bits in a number.");
        }
        CountWords(20 + size.Count * size.Words);
        return size;
    }

    /// <summary>A call hashes its points, and adds up an answer for each term of a sum.</summary>
    public void Pass(object argument)
    {
        var size = Size.Of(argument);
        CountWords(size.Count * size.Words * (argument is OracleSum ? 8 * size.Count : 1));
    }

    /// <summary>Counts an entry of a list by a rule, which stays in memory unlike a passing result.</summary>
    public object Keep(object entry)
    {
        Kept += WordsHeld(entry);
        return Kept <= MaxKept
            ? entry
            : throw new LimitException($"The model is over the limit of {MaxKept} words held in lists.");
    }

    public void CountProducts(long count)
    {
        products += count;
        long limit = HasStandIns ? StandInAllowance * MaxProducts : MaxProducts;
        if (products > limit)
        {
            throw new LimitException(
                $"The model is over the limit of {limit} word products in arithmetic on long numbers.");
        }
    }

    private void CountWords(long count)
    {
        if ((words += count) > MaxWords)
        {
            throw new LimitException($"The model is over the limit of {MaxWords} words of arithmetic.");
        }
    }
}
