using System.Globalization;
using System.Numerics;

namespace PepLab.Testing.Tracing;

/// <summary>The precision that some code is judged at.</summary>
/// <param name="Tolerance">
/// The relative error that its rounding may leave in a run. It is 0 for double precision, which every comparison
/// allows for anyway.
/// </param>
/// <param name="Finding">What was seen, as a clause; null for double precision.</param>
internal sealed record CodePrecision(double Tolerance, string? Finding)
{
    private const int SingleBits = 24, HalfBits = 11;

    /// <summary>
    /// A single is printed with up to the first number of digits. More than the second count as a double.
    /// </summary>
    private const int SingleDigits = 9, MostDigits = 13;

    /// <summary>Fewer numbers than this may be short by chance.</summary>
    private const int LeastEvidence = 4;

    /// <summary>A run of n calls may be off by this many unit roundoffs, times √(n + 1).</summary>
    private const double Growth = 16;

    /// <summary>Above this tolerance, a wrong method can hide in the rounding.</summary>
    private const double CoarsestTolerance = 1e-3;

    /// <summary>Runs in double precision follow their script more closely than this.</summary>
    private const double LargestDoubleError = 1e-10;

    /// <summary>
    /// A constant such as 3/8 has at most the first number of bits, and a rounded single nearly always the second.
    /// </summary>
    private const int ShortBits = 12, RoundedBits = 19;

    public static CodePrecision Double { get; } = new(0, null);

    public bool IsTooCoarse => Tolerance > CoarsestTolerance;

    /// <summary>A sentence for the reply; null for double precision.</summary>
    public string? Note => Finding is null
        ? null
        : $"The code {Finding}, so it is judged at that precision, with a relative tolerance of {Tolerance:0.#e+0}.";

    /// <summary>
    /// The format that holds all that the code computed, if it does not also hold all that it was given.
    /// </summary>
    public static CodePrecision OfNumbers(IReadOnlyList<Recording> runs)
    {
        HashSet<double> given = [.. runs.SelectMany(run => run.Given).SelectMany(vector => vector), 0];
        HashSet<double> computed = [.. runs.SelectMany(run => run.Sent).SelectMany(vector => vector)];
        computed.RemoveWhere(entry => given.Contains(entry) || given.Contains(-entry));
        bool IsConfined(Func<double, int> length, int most) => computed.Count >= LeastEvidence
            && computed.All(entry => length(entry) <= most) && given.Any(entry => length(entry) > most);

        if (IsConfined(Bits, HalfBits))
        {
            return Of(Math.ScaleB(1, -computed.Max(Bits)), runs, "has half precision or less");
        }
        if (IsConfined(Bits, SingleBits))
        {
            return Single(runs, "has single precision");
        }
        if (IsConfined(Digits, MostDigits))
        {
            int digits = computed.Max(Digits);
            double roundoff =
                Math.Max(5 * Math.Pow(10, -digits), digits <= SingleDigits ? Math.ScaleB(1, -SingleBits) : 0);
            string kind = digits is SingleDigits or SingleDigits - 1 ? ", as single precision does" : "";
            return Of(roundoff, runs, $"sends only {digits} significant digits{kind}");
        }
        return Double;
    }

    /// <summary>
    /// Code that mixes precisions sends doubles, and shows its singles in how it follows its own script.
    /// </summary>
    public CodePrecision WithErrorsOf(Script script, IReadOnlyList<Recording> runs)
    {
        // Rounding is in most runs, while a branch that changes little is in few.
        double[] errors = [.. runs.Select(run => script.Follow(run, this).Error).Order()];
        double typical = errors.Length == 0 ? 0 : errors[errors.Length / 2];
        bool isSingle = typical > Math.Max(LargestDoubleError, Tolerance) && typical <= Script.Agreement;
        return isSingle ? Single(runs, "has single precision in part of its arithmetic") : this;
    }

    /// <summary>Constants such as a step may be rounded to singles, while all arithmetic is on doubles.</summary>
    /// <remarks>
    /// Powers of a short constant also fit in a single, but they pass through the lengths in between.
    /// </remarks>
    public CodePrecision WithConstantsOf(Script script, IReadOnlyList<Recording> runs)
    {
        IEnumerable<double> constants =
            script.Combinations.SelectMany(weights => weights).Concat(script.Calls.Select(call => call.Step));
        int shortestLong = constants.Select(Bits).Where(bits => bits > ShortBits).DefaultIfEmpty().Min();
        bool isSingle = this == Double && shortestLong is >= RoundedBits and <= SingleBits;
        return isSingle ? Single(runs, "has single precision in its constants") : this;
    }

    private static CodePrecision Single(IReadOnlyList<Recording> runs, string finding) =>
        Of(Math.ScaleB(1, -SingleBits), runs, finding);

    private static CodePrecision Of(double roundoff, IReadOnlyList<Recording> runs, string finding) =>
        new(Growth * roundoff * Math.Sqrt(1 + runs.Select(run => run.Calls.Count).DefaultIfEmpty().Max()), finding);

    /// <summary>The number of significant bits.</summary>
    private static int Bits(double number)
    {
        const int FractionBits = 52;
        long significand = BitConverter.DoubleToInt64Bits(number) | (1L << FractionBits);
        return FractionBits + 1 - BitOperations.TrailingZeroCount(significand);
    }

    /// <summary>The number of significant digits in the shortest decimal that is read as this number.</summary>
    private static int Digits(double number) =>
        Math.Abs(number).ToString("R", CultureInfo.InvariantCulture).Split('E')[0].Replace(".", "").Trim('0').Length;
}
