namespace PepLab.Proofs.Induction;

/// <summary>The numbers that a proof for all N leaves open.</summary>
internal enum Symbol
{
    /// <summary>The number of passes done.</summary>
    K,

    /// <summary>The model's parameter N.</summary>
    N,

    /// <summary>The current term of Nesterov's sequence.</summary>
    T,

    /// <summary>Stands for t = (u − 1/u)/4 within a pass, which makes the root of 1 + 4t² rational.</summary>
    U,

    /// <summary>The coordinate of the first free parameter.</summary>
    Free,

    /// <summary>The square root of one polynomial in u, for a pass that takes another root than Nesterov's.</summary>
    W,

    /// <summary>The first irrational square root of a number.</summary>
    Root1,

    /// <summary>The second.</summary>
    Root2,

    /// <summary>The square root of N plus a fixed number.</summary>
    S,

    /// <summary>The coordinate of the second free parameter. Those of the others follow.</summary>
    Free2,
    Free3,
    Free4,
    Free5,
    Free6,
    Free7,
    Free8,
}
