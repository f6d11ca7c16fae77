using PepLab.Modeling;

namespace PepLab.Proofs.Induction;

/// <summary>The numbers from Low to High, or without High all from Low on. An open end is left out.</summary>
internal sealed record Interval(Rational Low, Rational? High, bool IsLowOpen = false, bool IsHighOpen = false)
{
    public bool HasLow => !IsLowOpen;

    public bool HasHigh => High is not null && !IsHighOpen;

    public bool IsPoint => Low == High;

    public bool IsEmpty => Low > High || (IsPoint && (IsLowOpen || IsHighOpen));

    /// <summary>The number this share of the way from the low end. On a half-line, 1/2 is a distance of 1.</summary>
    public Rational At(Rational share) => Low + share * (High - Low ?? 1 / (1 - share));

    /// <summary>Two intervals that cover it. Those of a half-line grow as they move out.</summary>
    public Interval[] Halves()
    {
        Rational middle = High is Rational high ? (Low + high) / 2 : Low + 1 + Rational.Abs(Low);
        return [this with { High = middle, IsHighOpen = false }, this with { Low = middle, IsLowOpen = false }];
    }
}
