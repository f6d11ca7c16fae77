namespace PepLab.Modeling.Numbers;

/// <summary>What a run had too few bits for.</summary>
internal enum Shortage
{
    /// <summary>A stand-in is too far from its true value.</summary>
    StandIns,

    /// <summary>A ball is too wide to tell.</summary>
    Balls,
}

/// <summary>
/// A run cannot go on at its precision. It starts again at the next, and only at the last does the user see this.
/// </summary>
internal sealed class RoundingException(Shortage shortage, string message) : InputException(message)
{
    public Shortage Shortage => shortage;

    public static RoundingException Undecided(string what) => new(
        Shortage.Balls,
        $"The rounding of inexact numbers leaves {what} undecided, even at {Precision.MaxBallBits} bits. "
        + "If two numbers here are equal by an identity, write one for the other.");

    public static RoundingException TooCoarse(Shortage shortage) => new(
        shortage,
        "Cancellation or a long recurrence makes the rounding error here too large, even at the highest precision.");
}

/// <summary>
/// The bits of one run. Stand-ins are short, since coordinates are products of many of them. Balls are long, since
/// their radii grow by a bit or two at each step of a method, far faster than the true error.
/// </summary>
internal sealed record Precision(int StandInBits, int BallBits)
{
    public const int MaxStandInBits = 5120, MaxBallBits = 32_768;
    private const int BallGrowth = 4;

    public static Precision First { get; } = new(80, 512);

    /// <summary>Stand-ins of twice the bits, and balls that are long enough to judge them.</summary>
    public Precision Doubled =>
        new(2 * StandInBits, BallGrowth * StandInBits < BallBits ? BallBits : BallGrowth * BallBits);

    /// <summary>The precision to try after a run failed with this error, or null if none would help.</summary>
    public Precision? After(Exception error) => ShortageOf(error) switch
    {
        Shortage.Balls when BallBits < MaxBallBits => this with { BallBits = BallGrowth * BallBits },
        Shortage.StandIns when StandInBits < MaxStandInBits => Doubled,
        _ => null,
    };

    private static Shortage? ShortageOf(Exception error) =>
        (error as RoundingException ?? error.InnerException as RoundingException)?.Shortage;
}
