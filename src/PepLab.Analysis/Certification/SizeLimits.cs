namespace PepLab.Analysis;

/// <summary>
/// The sizes at which certify changes its method or leaves a step out. They trade time against tightness, and no
/// verdict's truth depends on them. A solve costs about the cube of its rows.
/// </summary>
internal static class SizeLimits
{
    /// <summary>With this few pairs missing, one solve with all of them costs less than more rounds.</summary>
    public const int FewPairs = 250;

    /// <summary>This many pairs are all taken where a solution cannot show which of them are missing.</summary>
    public const int CheapPairs = 750;

    /// <summary>This many pairs are all taken as a last resort: after a stall, or in search of an instance.</summary>
    public const int AffordablePairs = 1500;

    /// <summary>This many pairs are all taken where an instance of low rank is asked for.</summary>
    public const int PairsForLowRank = 3000;

    /// <summary>
    /// This many pairs are all built, to find those that no proof can use, or a curve that meets all.
    /// </summary>
    public const int PairsToBuild = 6000;

    /// <summary>A working set that proves no bound is widened up to this many rows.</summary>
    public const int WidestSet = 8000;

    /// <summary>With fewer rows to keep in a pool, a solve with all of them is as quick.</summary>
    public const int LeastPooledRows = 700;

    /// <summary>With fewer conditions on triples, all are taken at once.</summary>
    public const int FewTriples = 100;

    /// <summary>
    /// The rows that double-double may have: for an instance, for a better bound, and for a first one.
    /// </summary>
    public const int PreciseRowsForInstance = 700, PreciseRowsToImprove = 1200, PreciseRowsToRescue = 2500;

    /// <summary>The unknowns of Newton's refinement, whose matrix is dense and decomposed several times.</summary>
    public const int NewtonUnknowns = 1000;

    /// <summary>Up to this order of the Gram matrix, a tight claim gets an exact proof without being asked.</summary>
    public const int SmallOrder = 25;

    /// <summary>
    /// Lemmas are folded into a proof up to this order, since a failed try ends in exact elimination.
    /// </summary>
    public const int OrderToFoldLemmas = 40;
}
