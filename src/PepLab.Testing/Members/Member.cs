namespace PepLab.Testing.Members;

/// <summary>A point, an oracle's answer there, and the value; that is 0 for an operator.</summary>
internal sealed record Jet(double[] Point, double[] Slope, double Value);

/// <summary>The calls that a member is to agree with. The first, the anchor, is met exactly.</summary>
internal sealed record Jets(Jet[] Calls, Jet[] AdjointCalls)
{
    /// <summary>The same in another unit of length.</summary>
    public Jets Scaled(double factor)
    {
        Jet Scale(Jet jet) => new(jet.Point.Times(factor), jet.Slope.Times(factor), jet.Value * factor * factor);
        return new([.. Calls.Select(Scale)], [.. AdjointCalls.Select(Scale)]);
    }
}

/// <summary>A real function or operator, which answers at any point.</summary>
/// <remarks>
/// Each is built from jets. It is in its class whatever they are, and agrees with them if any member does.
/// </remarks>
internal abstract class Member
{
    /// <summary>The gradient, a subgradient or an image. It is NaN outside the domain.</summary>
    public abstract double[] Answer(double[] x);

    /// <summary>The proximal map, or the resolvent.</summary>
    public virtual double[] Resolvent(double step, double[] y) => throw new NotSupportedException();

    public virtual double Value(double[] x) => throw new NotSupportedException();

    public virtual double[] Adjoint(double[] y) => throw new NotSupportedException();
}
