using PepLab.Analysis.Formulation;
using PepLab.Analysis.Reduction;
using PepLab.Analysis.Scaling;

namespace PepLab.Analysis.Solving;

/// <summary>The face on which a working set is solved while pairs are still missing.</summary>
internal static class WorkingFace
{
    /// <summary>
    /// The structural face, without the rows of forced zeros if each is about an unpinned subgradient. All pairs with
    /// such a subgradient are there from the start, so no missing pair can bring those rows back.
    /// </summary>
    public static Face Of(ExactProgram program, ProgramScaling scaling)
    {
        Face whole = Face.Structural(program, scaling.PivotSizes);
        HashSet<string> unpinned = WorkingSet.UnpinnedPairs(program);
        if (unpinned.Count == 0)
        {
            return whole;
        }
        Face narrow = whole.WithoutForcedZeros();
        bool isSettled = whole.Rows.Except(narrow.Rows)
            .All(row => program.Rows[row].Name is string name && unpinned.Contains(name));
        return isSettled ? narrow : whole;
    }
}
