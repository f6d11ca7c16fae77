namespace PepLab.Modeling;

internal static class Ownership
{
    /// <summary>The problem that two operands belong to; constants belong to none.</summary>
    public static PepProblem? Shared(PepProblem? left, PepProblem? right) =>
        left is null || right is null || left == right
            ? left ?? right
            : throw new InvalidOperationException("The operands belong to different problems.");
}
