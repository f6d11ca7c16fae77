namespace PepLab.Modeling;

/// <summary>Closed proper convex functions.</summary>
public sealed class Convex : FunctionClass
{
    internal override string Text => "convex()";

    internal override bool IsSetValued => true;

    /// <summary>The maximum of the tangents is such a member.</summary>
    internal override bool ExtendsToFullDomain => true;

    internal override Scalar PairExcess(Sample a, Sample b) => ConvexityExcess(a, b);
}
