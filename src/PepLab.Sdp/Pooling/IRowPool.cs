using PepLab.Numerics;

namespace PepLab.Sdp.Pooling;

/// <summary>
/// Inequalities of a problem that are too many to solve with, but cheap to evaluate. Each is known by its number.
/// </summary>
internal interface IRowPool
{
    /// <summary>The right side of each inequality. A number that stands for none has infinity.</summary>
    double[] Bounds { get; }

    /// <summary>
    /// A coordinate of the first block such that each term lies wholly before it or wholly from it on; or else 0.
    /// </summary>
    int SecondSpace { get; }

    /// <summary>The number of groups. Inequalities of one group are so alike that one at a time is enough.</summary>
    int GroupCount { get; }

    /// <summary>The two groups that an inequality is in.</summary>
    (int First, int Second) GroupsOf(int inequality);

    /// <summary>The left side of each inequality, at a point or along a direction.</summary>
    double[] Evaluate(IReadOnlyList<Matrix> blocks, double[] scalars);

    /// <summary>
    /// An inequality as a row of the problem; null, with its bound made infinite, if it holds by itself.
    /// </summary>
    PoolRow? Fetch(int inequality);

    /// <summary>A vector that a row's term refers to. The problem's own vectors come first.</summary>
    double[] Vector(int block, int index);
}

/// <summary>An inequality of a pool, with its number, and divided by its size.</summary>
internal sealed record PoolRow(int Number, SdpRow Row, double Size);
